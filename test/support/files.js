'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { gzipSync } = require('node:zlib');

/** Returns a function that names files in a folder which is removed after the tests. */
function scratchFiles() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'nonzero-'));
  afterAll(() => fs.rmSync(folder, { recursive: true }));
  return (name = '', contents = undefined) => {
    const file = path.join(folder, name);
    if (contents !== undefined) fs.writeFileSync(file, contents);
    return file;
  };
}

/** Ways to save a text that must not change what it means. */
const RESAVED = [
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
  ['no last line end', (text) => Buffer.from(text.replace(/\n$/, ''))],
  ['blank lines', (text) => Buffer.from(text.replaceAll('\n', '\n \n'))],
  ['a final Control-Z', (text) => Buffer.from(`${text}\x1a`)],
  ['a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16 without a mark', (text) => Buffer.from(text, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['gzip', (text) => gzipSync(text)],
];

/** Doubles that printing or parsing could get wrong. */
const HARD_DOUBLES = [
  0.1,
  -0,
  5e-324,
  2.2250738585072014e-308,
  Number.MAX_VALUE,
  1e23,
  2 ** 63,
  1e15,
  1 / 3,
  NaN,
  -Infinity,
];

/** The warnings that `action` emits. */
function warningsOf(action) {
  const spy = jest.spyOn(process, 'emitWarning');
  try {
    action();
    return spy.mock.calls.map(([message]) => message);
  } finally {
    spy.mockRestore();
  }
}

/** `read` throws PARSE, on that line and for that cause. */
function expectRefusal(read, line, pattern) {
  expect(read).toFailWith('PARSE', pattern);
  expect(read).toThrow(expect.objectContaining({ line }));
}

module.exports = { scratchFiles, RESAVED, HARD_DOUBLES, warningsOf, expectRefusal };
