'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { gzipSync } = require('node:zlib');
const { mminfo, mmread } = require('nonzero/io');
const { corpusFacts, corpusFile, describeCorpus } = require('../support/corpus');
const { expectRefusal, RESAVED, scratchFiles, warningsOf } = require('../support/files');
const { plain } = require('../support/model');

const file = (kind, ...lines) => Buffer.from([`%%MatrixMarket ${kind}`, ...lines, ''].join('\n'));
const REAL = 'matrix coordinate real general';
const INTEGER = 'matrix coordinate integer general';
const clean = file(REAL, '% a comment', '2 3 2', '1 1 1.5', '2 3 -2');
const cells = [
  [1.5, 0, 0],
  [0, 0, -2],
];

const scratch = scratchFiles();

test('reads a path, a URL and bytes, and knows gzip by its content', () => {
  for (const bytes of [clean, gzipSync(clean)]) {
    const name = scratch('a.mtx');
    fs.writeFileSync(name, bytes);
    for (const source of [name, pathToFileURL(name), bytes])
      expect(mmread(source).toArray()).toEqual(cells);
  }
});

test.each([
  ...RESAVED,
  ['indented lines', (text) => Buffer.from(text.replaceAll('\n', ' \n\n\t'))],
  ['capitals', (text) => Buffer.from(text.toUpperCase())],
])('reads a file with %s', (_, resave) => {
  expect(mmread(resave(clean.toString())).toArray()).toEqual(cells);
});

test('reads numbers as programs write them', () => {
  const texts = ['-.27', '1.', '+3', '1.5D+2', 'NaN', '-inf', '1e999', '4.9e-324'];
  const A = mmread(file(REAL, `1 1 ${texts.length}`, ...texts.map((text) => `1 1 ${text}`)));
  expect([...A.data]).toEqual([-0.27, 1, 3, 150, NaN, -Infinity, Infinity, 5e-324]);
});

test.each([
  [
    'matrix coordinate pattern symmetric',
    ['2 2 2', '1 1', '1 2'],
    [
      [1, 1],
      [1, 0],
    ],
  ],
  [
    'matrix coordinate real skew-symmetric',
    ['2 2 1', '2 1 3'],
    [
      [0, -3],
      [3, 0],
    ],
  ],
  [
    'matrix array real general',
    ['2 2', '1', '2', '0', '4'],
    [
      [1, 0],
      [2, 4],
    ],
  ],
  [
    'matrix array real symmetric',
    ['2 2', '1', '2', '3'],
    [
      [1, 2],
      [2, 3],
    ],
  ],
  [
    'matrix array real skew-symmetric',
    ['2 2', '5'],
    [
      [0, -5],
      [5, 0],
    ],
  ],
  ['vector coordinate double general', ['2 1', '2 7'], [[0], [7]]],
])('reads %s', (kind, lines, expected) => {
  expect(mmread(file(kind, ...lines)).toArray()).toEqual(expected);
});

test('mirrors a Hermitian matrix with the conjugate', () => {
  const A = mmread(file('matrix coordinate complex hermitian', '2 2 1', '2 1 3 4'));
  expect([A.dtype, plain(A.data)]).toEqual(['complex128', [3, 4, 3, -4]]);
});

test('integers are float64 until a double would lose digits', () => {
  const read = (...values) =>
    mmread(file(INTEGER, `1 1 ${values.length}`, ...values.map((v) => `1 1 ${v}`)));
  expect(read(1, 2n ** 53n).dtype).toBe('float64');
  expect(read(-1, 2n ** 53n + 1n).data).toEqual(BigInt64Array.of(-1n, 2n ** 53n + 1n));
  expect(read(1, 2n ** 64n - 1n).data).toEqual(BigUint64Array.of(1n, 2n ** 64n - 1n));
  expect(() => read(-1, 2n ** 64n - 1n)).toFailWith('PARSE', /float64/);
  expect(mmread(clean, { dtype: 'float32' }).data).toEqual(Float32Array.of(1.5, -2));
  expect(() => mmread(clean, { dtype: 'int32' })).toFailWith('DTYPE', /1\.5/);
  expect(() => mmread(clean, { dtype: 'int64' })).toFailWith('DTYPE', /line 4/);
});

test.each([
  [1, /empty/, Buffer.alloc(0)],
  [1, /banner/, Buffer.from('2 2 1\n1 1 1\n')],
  [1, /bzip2/, Buffer.from('BZh91AY')],
  [1, /tar archive/, Buffer.from(`${'a.mtx'.padEnd(257, '\0')}ustar\0`)],
  [1, /gzip/, gzipSync(clean).subarray(0, 30)],
  [1, /field/, file('matrix coordinate quaternion general', '1 1 0')],
  [2, /rows, columns, entries/, file(REAL, '2 2')],
  [2, /square/, file('matrix coordinate real symmetric', '2 3 0')],
  [3, /row index from 1 to 2, found "0"/, file(REAL, '2 2 1', '0 1 1')],
  [3, /number, found "1,5"/, file(REAL, '2 2 1', '1 1 1,5')],
  [3, /end of the line, found "7"/, file(REAL, '2 2 1', '1 1 1 7')],
  [3, /after 1 of its 1000000000000/, file('matrix array real general', '1000000 1000000', '1')],
  [4, /more entries/, file(REAL, '2 2 1', '1 1 1', '2 2 1')],
  [3, /after 1 of its 9000000000000/, file(REAL, '9 9 9000000000000', '1 1 1')],
])('refuses line %i: %s', (line, pattern, bytes) => {
  expectRefusal(() => mmread(bytes), line, pattern);
});

test('reads whole numbers of every length, wherever the text ends', () => {
  for (let digits = 1; digits <= 19; digits++) {
    const value = BigInt('9081726354453627180'.slice(0, digits));
    for (const rest of ['', '\n% and some more text']) {
      const text = `%%MatrixMarket ${INTEGER}\n1 1 2\n+1 1 -${value}\n1 001 ${value}${rest}`;
      expect(mmread(Buffer.from(text), { dtype: 'int64' }).data).toEqual(
        BigInt64Array.of(-value, value),
      );
    }
  }
});

test('an integer file may hold nan and inf, and a value that only uint64 holds may come first', () => {
  expect([...mmread(file(INTEGER, '1 1 2', '1 1 nan', '1 1 Inf')).data]).toEqual([NaN, Infinity]);
  const A = mmread(file(INTEGER, '1 1 2', `1 1 ${2n ** 63n}`, `1 1 ${2n ** 53n + 1n}`));
  expect(A.data).toEqual(BigUint64Array.of(2n ** 63n, 2n ** 53n + 1n));
});

test('a mirror entry never wraps', () => {
  const skew = file('matrix coordinate integer skew-symmetric', '2 2 1', `2 1 ${-(2n ** 63n)}`);
  expect(() => mmread(skew, { dtype: 'int64' })).toFailWith('DTYPE', /negative/);
});

test('warns of values in a pattern file', () => {
  const bytes = file('matrix coordinate pattern general', '1 2 2', '1 1', '1 2 7');
  const read = () => expect(mmread(bytes).toArray()).toEqual([[1, 1]]);
  expect(warningsOf(read)).toEqual([expect.stringMatching(/line 4: the banner says pattern/)]);
});

test('mminfo reads the header alone', () => {
  const bytes = file('matrix coordinate Double symmetric', '% one', '%two', '3 3 7', 'nonsense');
  expect(mminfo(gzipSync(bytes))).toEqual({
    rows: 3,
    cols: 3,
    entries: 7,
    format: 'coordinate',
    field: 'real',
    symmetry: 'symmetric',
    comment: ' one\ntwo',
  });
});

test('counts lines across blocks and threads', () => {
  const count = 900_000;
  const lines = Array.from({ length: count }, (_, k) => `${k + 1} 1 ${k}.5`);
  const name = scratch('large.mtx');
  const save = (declared) =>
    fs.writeFileSync(
      name,
      `%%MatrixMarket ${REAL}\r\n${count} 1 ${declared}\r\n${lines.join('\r\n')}`,
    );
  save(count);
  const { row, data } = mmread(name);
  expect([row.length, data.every((value, k) => value === k + 0.5 && row[k] === k)]).toEqual([
    count,
    true,
  ]);
  save(count - 5000);
  expect(() => mmread(name)).toFailWith('PARSE', /large\.mtx, line 895003: there are more/);
  lines[800_000] = '1 1 x';
  save(count);
  expect(() => mmread(name)).toFailWith('PARSE', /line 800003/);
});

describeCorpus('the corpus', () => {
  test('every Matrix Market file has its checksum', () => {
    const files = Object.entries(corpusFacts).filter(([name]) => /\.mtx(\.gz)?$/.test(name));
    expect(files.length).toBeGreaterThan(50);
    for (const [name, { shape, checksum, scale }] of files) {
      const A = mmread(corpusFile(name));
      const { row, col, data } = A.asType('complex128');
      let sum = 0;
      row.forEach(
        (i, k) => (sum += (data[2 * k] + 2 * data[2 * k + 1]) * (1 + ((3 * i + 7 * col[k]) % 11))),
      );
      expect([name, A.shape, Math.abs(sum - checksum) <= 1e-9 * scale]).toEqual([
        name,
        shape,
        true,
      ]);
    }
  });

  test('every invalid file is refused', () => {
    const folder = corpusFile('mm-format/fmm/invalid');
    for (const name of fs.readdirSync(folder))
      expect(() => mmread(path.join(folder, name))).toFailWith('PARSE');
  });
});

test('an invisible character shows in the message', () => {
  expect(() => mmread(file(REAL, '1 1 1', '\uFEFF1 1 2'))).toFailWith(
    'PARSE',
    /"\\xEF\\xBB\\xBF1"/,
  );
});
