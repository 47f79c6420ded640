'use strict';

const fs = require('node:fs');
const { CooArray, CsrArray, DenseArray } = require('nonzero');
const { mminfo, mmread, mmwrite } = require('nonzero/io');
const { arrays, forAll, largeMatrix, leavingUnchanged, realize } = require('../support/arrays');
const { HARD_DOUBLES, scratchFiles } = require('../support/files');
const { expectMatrix } = require('../support/model');

const scratch = scratchFiles();
const file = scratch('a.mtx');

function written(A, options) {
  mmwrite(file, A, options);
  return fs.readFileSync(file, 'utf8').split('\n').slice(0, -1);
}

const column = (data) =>
  new CooArray({ data, row: [...data.keys()], col: Array(data.length).fill(0) });
const z = (re, im) => ({ re, im });

test('every format and dtype reads back', () => {
  forAll(arrays({ special: true }), (spec) => {
    const [A, model] = realize(spec);
    leavingUnchanged([A], () => mmwrite(file, A));
    expectMatrix(mmread(file, { dtype: A.dtype }), model);
  });
});

test.each([
  Float64Array.from(HARD_DOUBLES),
  BigInt64Array.of(-(2n ** 63n), 2n ** 63n - 1n),
  BigUint64Array.of(2n ** 64n - 1n, 0n),
])('gives back %p exactly', (data) => {
  mmwrite(file, column(data));
  expect(mmread(file).data).toEqual(data);
});

test('writes the text of the standard, and a comment stays a comment', () => {
  expect(
    written(
      CsrArray.from([
        [1.5, 0, 1e6],
        [0, -2, 0],
      ]),
      { comment: 'a\r\n9 9 9\rb' },
    ),
  ).toEqual([
    '%%MatrixMarket matrix coordinate real general',
    '%a',
    '%9 9 9',
    '%b',
    '2 3 3',
    '1 1 1.5',
    '1 3 1000000',
    '2 2 -2',
  ]);
  expect(written(column([Math.PI]), { precision: 3 }).at(-1)).toBe('1 1 3.14');
  expect(written(column([2, 3]), { field: 'pattern' }).slice(2)).toEqual(['1 1', '2 1']);
  expect(written(CooArray.from([0, 7]), { object: 'vector', field: 'integer' })).toEqual([
    '%%MatrixMarket vector coordinate integer general',
    '2 1',
    '2 7',
  ]);
  expect(() => written(column([0.5]), { field: 'integer' })).toFailWith('DTYPE', /0\.5/);
  expect(() => written([[1, 2]], { object: 'vector' })).toFailWith('SHAPE', /one column/);
});

test.each([
  [
    'symmetric',
    2,
    [
      [4, 3],
      [3, 0],
    ],
  ],
  [
    'skew-symmetric',
    1,
    [
      [0, -3],
      [3, 0],
    ],
  ],
  [
    'hermitian',
    2,
    [
      [z(1, 0), z(2, -3)],
      [z(2, 3), z(0, 0)],
    ],
  ],
  [
    'general',
    3,
    [
      [4, -3],
      [3, 0],
    ],
  ],
  [
    'general',
    3,
    [
      [z(1, 1), z(2, -3)],
      [z(2, 3), z(0, 0)],
    ],
  ],
])('finds that a matrix is %s', (symmetry, entries, cells) => {
  const A = CsrArray.from(cells);
  mmwrite(file, A);
  expect(mminfo(file)).toMatchObject({ symmetry, entries });
  expect(mmread(file).equals(A)).toBe(true);
  mmwrite(file, cells, { symmetry });
  expect(mminfo(file)).toMatchObject({ symmetry, format: 'array' });
  expect(mmread(file).equals(A)).toBe(true);
});

test('a named symmetry is checked, and stored zeros do not break it', () => {
  expect(() =>
    written(
      CsrArray.from([
        [1, 2],
        [3, 4],
      ]),
      { symmetry: 'symmetric' },
    ),
  ).toFailWith('ARGUMENT', /not symmetric/);
  const A = new CooArray({ data: [5, 0], row: [0, 0], col: [0, 1], shape: [2, 2] });
  expect(written(A, { symmetry: 'symmetric' }).slice(1)).toEqual(['2 2 1', '1 1 5']);
});

test('a symmetric matrix of a huge shape needs no pointer for each row', () => {
  const far = 2 ** 40;
  const A = new CooArray({ data: [2, 2], row: [0, far], col: [far, 0] });
  expect(written(A).slice(1)).toEqual([`${far + 1} ${far + 1} 1`, `${far + 1} 1 2`]);
  expect([...mmread(file).row]).toEqual([BigInt(far), 0n]);
});

test('large files of every kind read back across blocks and threads', () => {
  const A = largeMatrix(30_000, 6);
  const side = 600;
  const data = new Float64Array(side * side).map((_, k) => (k % 7 ? k / 3 : 0));
  const full = CsrArray.from(new DenseArray({ data, shape: [side, side] }));
  const skew = full.subtract(full.T);
  for (const [given, expected, options] of [
    [A, A],
    [A.add(A.T), A.add(A.T)],
    [full.toDense(), full],
    [skew.toDense(), skew, { symmetry: 'skew-symmetric' }],
  ]) {
    mmwrite(file, given, options);
    expect(mmread(file).equals(expected)).toBe(true);
  }
});
