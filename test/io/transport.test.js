// What all readers and writers share: sources, targets, progress, cancellation and limits.
'use strict';

const { execFileSync, spawn } = require('node:child_process');
const fs = require('node:fs');
const { Readable } = require('node:stream');
const { buffer } = require('node:stream/consumers');
const { gunzipSync, gzipSync } = require('node:zlib');
const fc = require('fast-check');
const { CsrArray } = require('nonzero');
const io = require('nonzero/io');
const { forAll, largeMatrix } = require('../support/arrays');
const { expectRefusal, scratchFiles } = require('../support/files');
const { inChildProcess } = require('../support/process');

const scratch = scratchFiles();
const testUnix = process.platform === 'win32' ? test.skip : test;
const BANNER = '%%MatrixMarket matrix coordinate real general\n';
const small = CsrArray.from([[1, 0, 2.5]]);
const large = largeMatrix(30_000, 6);
const largeFile = scratch('large.mtx');
beforeAll(() => io.mmwrite(largeFile, large));

const temporaries = () => fs.readdirSync(scratch()).filter((name) => name.endsWith('.tmp'));

test('an Async reader takes every kind of source', async () => {
  const packed = scratch('large.mtx.gz');
  await io.mmwriteAsync(packed, large);
  expect(gunzipSync(fs.readFileSync(packed)).equals(fs.readFileSync(largeFile))).toBe(true);
  expect(io.mmread(packed).equals(large)).toBe(true);
  for (const source of [
    () => largeFile,
    () => packed,
    () => fs.readFileSync(packed),
    () => fs.createReadStream(packed),
    () => fs.createReadStream(largeFile, 'utf8'),
    () => Readable.toWeb(fs.createReadStream(largeFile)),
  ]) {
    expect((await io.mmreadAsync(source())).equals(large)).toBe(true);
  }
  const text = `${BANNER}1 1 1\r\n1 1 7\r\n`;
  const byteByByte = Readable.from(Array.from(gzipSync(text), (byte) => Uint8Array.of(byte)));
  expect((await io.mmreadAsync(byteByByte)).toArray()).toEqual([[7]]);
  expect(() => io.mmread(Readable.from([]))).toFailWith('ARGUMENT', /Async/);
});

test('failures reject, with their own cause', async () => {
  const rejects = (source, expected) =>
    expect(io.mmreadAsync(source)).rejects.toMatchObject(expected);
  await rejects(scratch('absent'), { code: 'ENOENT' });
  await rejects(fs.createReadStream(scratch('absent')), { code: 'ENOENT' });
  await rejects(Readable.from([{}]), { code: 'ERR_SPARSE_ARGUMENT' });
  await rejects(scratch(), { code: 'ERR_SPARSE_ARGUMENT' });
  const packed = gzipSync(fs.readFileSync(largeFile), { level: 1 });
  const damaged = {
    code: 'ERR_SPARSE_PARSE',
    message: expect.stringMatching(/gzip data is damaged/),
  };
  await rejects(packed.subarray(0, -100), damaged);
  expect(() => io.mmread(packed.subarray(0, -4))).toThrow(expect.objectContaining(damaged));
  async function* broken() {
    yield packed.subarray(0, -100);
    throw new Error('unplugged');
  }
  await rejects(broken(), { message: 'unplugged' });
});

test('progress rises to the size of the file', async () => {
  const { size } = fs.statSync(largeFile);
  const [reads, writes] = [[], []];
  await io.mmreadAsync(largeFile, { onProgress: (progress) => reads.push(progress) });
  await io.mmwriteAsync(scratch('b.mtx'), large, { onProgress: ({ bytes }) => writes.push(bytes) });
  expect([reads.length > 2, reads.at(-1), writes.at(-1)]).toEqual([
    true,
    { bytes: size, totalBytes: size },
    size,
  ]);
  expect(reads).toEqual(reads.toSorted((a, b) => a.bytes - b.bytes));
});

test('an abort ends the wait for a silent stream, and destroys it', async () => {
  const controller = new AbortController();
  const stream = new Readable({ read: () => setImmediate(() => controller.abort('enough')) });
  await expect(io.readTripletsAsync(stream, { signal: controller.signal })).rejects.toBe('enough');
  expect(stream.destroyed).toBe(true);
});

test('an abort cancels a silent web stream', async () => {
  const controller = new AbortController();
  const cancel = jest.fn();
  const stream = new ReadableStream({ cancel });
  setImmediate(() => controller.abort('enough'));
  await expect(io.mmreadAsync(stream, { signal: controller.signal })).rejects.toBe('enough');
  expect(cancel).toHaveBeenCalledTimes(1);
});

test.each([{ signal: AbortSignal.abort() }, { dtyp: 'int8' }, { dtype: 'int7' }])(
  'a stream that is never read is destroyed, and its own failure is not thrown (%#)',
  async (options) => {
    for (const file of [largeFile, scratch('absent')]) {
      const stream = fs.createReadStream(file);
      const closed = new Promise((resolve) => stream.on('close', resolve));
      await expect(io.mmreadAsync(stream, options)).rejects.toBeDefined();
      expect(stream.destroyed).toBe(true);
      await closed;
    }
  },
);

test('a write that fails or is aborted leaves the old file whole, and nothing else', async () => {
  const file = scratch('old.mtx', 'old');
  const broken = large.toCoo().copy();
  broken.col[broken.nnz - 1] = -1;
  expect(() => io.mmwrite(file, broken, { symmetry: 'general' })).toFailWith('STRUCTURE');
  for (const write of [io.mmwriteAsync, io.saveNpzAsync]) {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort('enough') };
    await expect(write(file, large, options)).rejects.toBe('enough');
  }
  expect([fs.readFileSync(file, 'utf8'), temporaries()]).toEqual(['old', []]);
  expect(() => io.mmwrite(scratch('absent/a.mtx'), small)).toThrow(/ENOENT.*absent'/);
});

testUnix('a write keeps permissions and links, and goes through a pipe', async () => {
  const [file, link, pipe] = [scratch('private.mtx', ''), scratch('link.mtx'), scratch('pipe')];
  fs.chmodSync(file, 0o600);
  fs.symlinkSync('private.mtx', link);
  io.mmwrite(link, small);
  expect([fs.lstatSync(link).isSymbolicLink(), fs.statSync(file).mode & 0o777]).toEqual([
    true,
    0o600,
  ]);
  expect(io.mmread(file).equals(small)).toBe(true);
  execFileSync('mkfifo', [pipe]);
  const [received] = await Promise.all([
    buffer(spawn('cat', [pipe]).stdout),
    io.saveNpzAsync(pipe, small),
  ]);
  expect([io.loadNpz(received).equals(small), fs.statSync(pipe).isFIFO()]).toEqual([true, true]);
});

test('a line beyond the limit is refused, also out of a gzip that holds gigabytes', async () => {
  const blanks = gzipSync(Buffer.alloc(16 << 20, ' '));
  const bomb = Buffer.concat([gzipSync(`${BANNER}1 1 1\n`), ...Array(300).fill(blanks)]);
  expectRefusal(() => io.mmread(bomb), 3, /longer than 64 MB/);
  await expect(io.mmreadAsync(bomb)).rejects.toMatchObject({ code: 'ERR_SPARSE_PARSE', line: 3 });
  expect(() => io.mminfo(Buffer.from(BANNER + '%\n'.repeat(1_000_001)))).toFailWith(
    'PARSE',
    /header is longer/,
  );
});

(process.platform === 'linux' ? test : test.skip)('the text is never held whole', () => {
  const file = scratch('padded.mtx', `${BANNER}1 1 200000\n`);
  const lines = Buffer.from(`1 1 1${' '.repeat(1000)}\n`.repeat(1000));
  const packed = scratch('padded.mtx.gz', gzipSync(fs.readFileSync(file)));
  const member = gzipSync(lines);
  for (let k = 0; k < 200; k++) {
    fs.appendFileSync(file, lines);
    fs.appendFileSync(packed, member);
  }
  const [entries, growth] = inChildProcess(
    async () => {
      const { mmread, mmreadAsync } = require('nonzero/io');
      const peak = () =>
        parseInt(require('node:fs').readFileSync('/proc/self/status', 'utf8').split('VmHWM:')[1]);
      const before = peak();
      const count =
        mmread(process.env.FILE).nnz + (await mmreadAsync(`${process.env.FILE}.gz`)).nnz;
      return [count, (peak() - before) / 1024];
    },
    { env: { FILE: file } },
  );
  expect(entries).toBe(400_000);
  expect(growth).toBeLessThan(100);
});

test.each([
  ['mmread', (file) => io.mmwrite(file, small)],
  ['hbRead', (file) => io.hbWrite(file, small)],
  ['readSvmlight', (file) => io.writeSvmlight(file, small, [1])],
  ['readTriplets', (file) => io.writeTriplets(file, small)],
])('%s answers an edited file with a sound array or a parse error', (reader, write) => {
  write(scratch('sample'));
  const text = fs.readFileSync(scratch('sample'), 'latin1');
  const piece = fc.constantFrom(
    '',
    ' ',
    '\n',
    '"',
    ',',
    ';',
    '#',
    '-',
    '.',
    '0',
    '9',
    'e',
    '(',
    '99999999999',
  );
  const edit = fc.tuple(fc.nat(text.length), fc.nat(3), piece);
  forAll(
    fc.array(edit, { minLength: 1, maxLength: 4 }),
    (edits) => {
      const edited = edits.reduce(
        (t, [at, cut, put]) => t.slice(0, at) + put + t.slice(at + cut),
        text,
      );
      let result;
      try {
        result = io[reader](Buffer.from(edited));
      } catch (error) {
        expect(error).toMatchObject({ code: 'ERR_SPARSE_PARSE', line: expect.any(Number) });
        return;
      }
      expect(() => (result.matrix ?? result).checkFormat()).not.toThrow();
    },
    { numRuns: 1000 },
  );
});
