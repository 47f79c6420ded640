'use strict';

const { inspect } = require('node:util');
const { CsrArray, DenseArray } = require('nonzero');

const data = Float64Array.of(1, 2, 3, 4, 5, 6);

test('wraps its data, and reads cells', () => {
  const X = new DenseArray({ data, shape: [2, 3] });
  expect(X.data).toBe(data);
  expect([X.dtype, X.get(1, -1), X.toArray()]).toEqual([
    'float64',
    6,
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
  ]);
  expect(inspect(X)).toBe('<DenseArray 2 x 3, float64> [ [ 1, 2, 3 ], [ 4, 5, 6 ] ]');
  expect(() => X.get(2, 0)).toFailWith('INDEX');
  expect(() => X.get(0)).toFailWith('INDEX');
  expect(() => new DenseArray({ data, shape: [2, 2] })).toFailWith('SHAPE');
});

test.each([
  [
    'column-major strides',
    { data, shape: [2, 2], stride: [1, 3] },
    [
      [1, 4],
      [2, 5],
    ],
  ],
  ['a negative stride', { data, shape: [3], stride: [-2], offset: 5 }, [6, 4, 2]],
  [
    'an offset',
    { data, shape: [2, 2], offset: 1 },
    [
      [2, 3],
      [4, 5],
    ],
  ],
  [
    'an ndarray over a list',
    { data: [1, 2], shape: [2], stride: [1], offset: 0, dtype: 'array' },
    [1, 2],
  ],
  ['a tensor', { data: Uint8Array.of(1, 0), dims: [1, 2], type: 'bool' }, [[true, false]]],
  ['rows of typed arrays', [data.subarray(0, 1), data.subarray(5)], [[1], [6]]],
])('reads %s', (_, input, expected) => {
  expect(DenseArray.from(input).toArray()).toEqual(expected);
});

test('a strided operand multiplies like its copy', () => {
  const X = { data, shape: [3, 2], stride: [1, 3] };
  expect(
    CsrArray.from([[1, 0, 2]])
      .matmul(X)
      .toArray(),
  ).toEqual([[7, 16]]);
});

test('refuses strides that leave the data, and half floats that look like integers', () => {
  expect(() => DenseArray.from({ data, shape: [3], stride: [3] })).toFailWith('SHAPE');
  expect(() => DenseArray.from({ data, shape: [3], stride: [-1] })).toFailWith('SHAPE');
  expect(() =>
    DenseArray.from({ data: new Uint16Array(1), dims: [1], type: 'float16' }),
  ).toFailWith('DTYPE');
});

test('refuses lists that contain themselves', () => {
  const loop = [];
  loop.push(loop);
  expect(() => DenseArray.from(loop)).toFailWith('SHAPE');
});
