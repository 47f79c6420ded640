'use strict';

const { inspect } = require('node:util');
const fc = require('fast-check');
const { CsrArray, DenseArray } = require('nonzero');
const { anyLength, arrays, forAll, realize, toDenseArray } = require('../support/arrays');
const model = require('../support/model');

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

describe('as a matrix', () => {
  const X = new DenseArray({ data, shape: [2, 3] });
  const modelOf = (spec) => realize(spec)[1];

  test('T, toRows, getRow and getCol agree with the model in every dtype', () => {
    forAll(arrays({ format: 'coo', special: true }), (spec) => {
      const cells = modelOf(spec);
      const [A, turned] = [toDenseArray(cells), model.transpose(cells)];
      model.expectMatrix(A.T, turned);
      expect(model.plain(A.toRows())).toEqual(model.plain(cells.cells));
      expect(model.plain(cells.cells.map((_, i) => A.getRow(i)))).toEqual(model.plain(cells.cells));
      expect(model.plain(turned.cells.map((_, j) => A.getCol(j)))).toEqual(
        model.plain(turned.cells),
      );
    });
  });

  test('a line is a bare typed array if it is real, and may be counted from the end', () => {
    expect([X.getRow(-1), X.getCol(-3)]).toEqual([Float64Array.of(4, 5, 6), Float64Array.of(1, 4)]);
    const column = DenseArray.from(X, { dtype: 'complex64' }).getCol(1);
    expect([column.dtype, column.shape, [...column.data]]).toEqual([
      'complex64',
      [2],
      [2, 0, 5, 0],
    ]);
  });

  test('no result shares its memory with the array', () => {
    const [row, vector] = [[1, 6], [6]].map((shape) => new DenseArray({ data, shape }));
    for (const result of [X.T.data, row.T.data, vector.T.data, row.getRow(0)]) {
      expect(result.buffer).not.toBe(data.buffer);
    }
  });

  test('T reverses any number of axes', () => {
    const cube = new DenseArray({ data, shape: [1, 2, 3] }).T;
    expect([cube.shape, [...cube.data]]).toEqual([
      [3, 2, 1],
      [1, 4, 2, 5, 3, 6],
    ]);
  });

  test('a product of two dense arrays agrees with the model in every pair of dtypes', () => {
    const operands = fc.tuple(anyLength, anyLength, anyLength).chain(([m, k, n]) =>
      fc.tuple(
        ...[
          [m, k],
          [k, n],
        ].map((shape) => arrays({ format: 'coo', shape })),
      ),
    );
    forAll(operands, (specs) => {
      const [a, b] = specs.map(modelOf);
      model.expectMatrix(toDenseArray(a).matmul(toDenseArray(b)), model.matmul(a, b));
    });
  });

  test('vectors add no axis to a product, and further axes broadcast', () => {
    expect(X.matmul([1, 0, 2])).toEqual(Float64Array.of(7, 16));
    expect(DenseArray.from([1, 2]).matmul(X)).toEqual(Float64Array.of(9, 12, 15));
    expect(DenseArray.from([1, 2]).matmul([3, 4])).toBe(11);
    const batch = new DenseArray({ data, shape: [2, 1, 3] });
    expect(batch.matmul(X.T).toArray()).toEqual([[[14, 32]], [[32, 77]]]);
    expect(X.matmul(new DenseArray({ data, shape: [2, 3, 1] })).toArray()).toEqual([
      [[14], [32]],
      [[32], [77]],
    ]);
  });

  test('a zero takes part in a dense product', () => {
    expect(DenseArray.from([[0, 1]]).matmul([NaN, 1])).toEqual(Float64Array.of(NaN));
    expect(
      DenseArray.from([[[0, 1]]])
        .matmul([Infinity, 1])
        .toArray(),
    ).toEqual([[NaN]]);
  });

  test('says what is wrong', () => {
    const vector = DenseArray.from(data);
    expect(() => X.getRow(2)).toFailWith('INDEX');
    expect(() => X.getCol(0.5)).toFailWith('INDEX');
    expect(() => vector.getRow(0)).toFailWith('SHAPE');
    expect(() => vector.getCol(0)).toFailWith('SHAPE');
    expect(() => vector.toRows()).toFailWith('SHAPE');
    expect(() => X.matmul(X)).toFailWith('SHAPE');
    expect(() => X.matmul({ data: [1], shape: [] })).toFailWith('SHAPE');
    expect(() => X.matmul(2)).toFailWith('ARGUMENT');
  });
});

test('an out whose data does not store its dtype is refused, as no result could reach it', () => {
  const out = { data: new Float32Array(1), shape: [1], dtype: 'float64' };
  expect(() => CsrArray.from([[2]]).matvec([3], { out })).toFailWith('DTYPE');
});
