'use strict';

const { BsrArray, eye, kron, random } = require('nonzero');

const full = (rows, cols) => random([rows, cols], { density: 1, seed: 1 }).multiply(9).ceil();
const blocky = (rows, cols) =>
  kron(random([40, 40], { density: 0.1, seed: 2 }).sign(), full(rows, cols));

test.each([1, 2, 3, 4, 6])('blocks of %i are detected', (side) => {
  const B = (side === 1 ? eye(12) : blocky(side, side)).toBsr();
  expect(B.blocksize).toEqual([side, side]);
  expect(B.toBsr()).toBe(B);
});

test.each([
  [2, 2],
  [3, 3],
  [4, 4],
  [5, 5],
  [6, 6],
  [2, 3],
])('products with blocks of %i x %i agree with CSR', (rows, cols) => {
  for (const dtype of ['float32', 'float64']) {
    const A = blocky(rows, cols).asType(dtype);
    const B = A.toBsr({ blocksize: [rows, cols] });
    const x = full(1, A.shape[1]).asType(dtype).toDense().data;
    expect(B.matvec(x, { alpha: 2 })).toEqual(A.matvec(x, { alpha: 2 }));
    expect(B.matmul(B.T).equals(A.matmul(A.T))).toBe(true);
  }
});

test('the clean-up methods move whole blocks', () => {
  const B = new BsrArray({
    data: [1, 2, 0, 0, 3, 4, 5, 6],
    indices: [2, 1, 0, 2],
    indptr: [0, 4],
    blocksize: [1, 2],
  });
  expect([B.shape, B.nnz, [...B.sortedIndices().data]]).toEqual([
    [1, 6],
    8,
    [3, 4, 0, 0, 1, 2, 5, 6],
  ]);
  expect([...B.sumDuplicates().data]).toEqual([3, 4, 0, 0, 6, 8]);
  expect([...B.eliminateZeros().indices]).toEqual([0, 2]);
});

test('block sizes must tile the shape', () => {
  expect(() => eye(4).toBsr({ blocksize: [3, 2] })).toFailWith('SHAPE', /divide shape \[4, 4\]/);
  expect(() =>
    eye(4)
      .toBsr({ blocksize: [2, 2] })
      .resize([3, 4]),
  ).toFailWith('SHAPE');
  expect(
    () => new BsrArray({ data: [1], indices: [0], indptr: [0, 1], blocksize: [1, 2] }),
  ).toFailWith('STRUCTURE');
  expect(() => new BsrArray({ data: [], indices: [], indptr: [0], blocksize: [0, 1] })).toFailWith(
    'SHAPE',
  );
});
