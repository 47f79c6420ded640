'use strict';

const fs = require('node:fs');
const { CsrArray } = require('nonzero');
const { readSvmlight, readSvmlightAsync, writeSvmlight } = require('nonzero/io');
const { arrays, forAll, largeMatrix, realize } = require('../support/arrays');
const { expectRefusal, RESAVED, scratchFiles } = require('../support/files');
const model = require('../support/model');

const file = scratchFiles()('a.svm');
const read = (text, options) => readSvmlight(Buffer.from(text), options);

test.each(RESAVED)('reads a file with %s', (_, resave) => {
  const result = readSvmlight(resave('# data\n+1 3:2 1:.5 # one\n-1.5\n0\t2:1e1#two\n'));
  expect({ ...result, matrix: result.matrix.toArray() }).toEqual({
    matrix: [
      [0.5, 0, 2],
      [0, 0, 0],
      [0, 10, 0],
    ],
    labels: Float64Array.of(1, -1.5, 0),
  });
});

test('indices count from 1 unless there is a 0, or an option says so', () => {
  const cells = (text, options) => read(text, options).matrix.toArray()[0];
  expect(cells('1 2:7')).toEqual([0, 7]);
  expect(cells('1 0:6 2:7')).toEqual([6, 0, 7]);
  expect(cells('1 2:7', { zeroBased: true })).toEqual([0, 0, 7]);
  expect(cells('1 2:7', { columns: 4 })).toEqual([0, 7, 0, 0]);
  expect([...read(`1 1:1 ${2 ** 40}:7`).matrix.indices]).toEqual([0n, 2n ** 40n - 1n]);
});

test('reads and writes query ids and lists of labels', () => {
  const text = '1,2 1:5\n qid:7 2:6\n 1:0\n';
  const { matrix, labels, queryIds } = read(text, { multilabel: true });
  expect([labels, [...queryIds]]).toEqual([
    [[1, 2], [], []],
    [NaN, 7, NaN],
  ]);
  writeSvmlight(file, matrix.eliminateZeros(), labels, { queryIds });
  expect(fs.readFileSync(file, 'utf8')).toBe(text);
});

test.each([
  [1, /no rows/, ''],
  [2, /multilabel: true/, '1 1:1\n1,2 1:1'],
  [1, /number as the label, found "cat"/, 'cat 1:1'],
  [1, /index:value, found "2:"/, '1 1:1 2:'],
  [1, /index:value, found "-2:1"/, '1 -2:1'],
  [1, /qid/, '1 qid:x 1:1'],
  [2, /at least 1 .* zeroBased/, '1 1:1\n1 0:1', { zeroBased: false }],
  [1, /below 3, found "3:1"/, '1 3:1', { columns: 2 }],
  [2, /more than 2 columns/, '1 2:1\n1 0:1', { columns: 2 }],
])('refuses line %i: %s', (line, pattern, text, options = undefined) => {
  expectRefusal(() => read(text, options), line, pattern);
});

test('every format and real dtype reads back', () => {
  forAll(arrays({ special: true }), (spec) => {
    const [A, expected] = realize(spec);
    const labels = model.range(A.shape[0]);
    if (model.isComplex(A.dtype)) {
      expect(() => writeSvmlight(file, A, labels)).toFailWith('DTYPE');
      return;
    }
    writeSvmlight(file, A, labels);
    const result = readSvmlight(file, { dtype: A.dtype, columns: A.shape[1] });
    model.expectMatrix(result.matrix, expected);
    expect([...result.labels]).toEqual(labels);
  });
  expect(() => writeSvmlight(file, CsrArray.from([[1]]), [1, 2])).toFailWith(
    'SHAPE',
    /one for each row/,
  );
});

test('many rows, and one row longer than a block, read back', async () => {
  const A = largeMatrix(30_000, 6);
  for (const B of [A, A.reshape([1, -1]).toCsr()]) {
    const labels = new Float64Array(B.shape[0]).map((_, i) => i / 7);
    writeSvmlight(file, B, labels, { zeroBased: true });
    const result = await readSvmlightAsync(file, { zeroBased: true, columns: B.shape[1] });
    expect([result.matrix.equals(B), result.labels.join()]).toEqual([true, labels.join()]);
  }
});
