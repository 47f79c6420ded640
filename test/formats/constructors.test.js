'use strict';

const { inspect } = require('node:util');
const vm = require('node:vm');
const { CooArray, CscArray, CsrArray, DiaArray, isSparse } = require('nonzero');
const { CLASSES, FORMATS, arrays, expectResult, forAll, realize } = require('../support/arrays');

const parts = () => ({
  data: Float64Array.of(1, 2, 3),
  indices: Int32Array.of(0, 2, 1),
  indptr: Int32Array.of(0, 2, 3),
});

test.each([
  ['a subarray', Float64Array.of(9, 1, 2, 3).subarray(1)],
  ['shared memory', Object.assign(new Float64Array(new SharedArrayBuffer(24)), [1, 2, 3])],
  ['a Buffer', Buffer.from([1, 2, 3])],
  ['another realm', vm.runInNewContext('Float32Array.of(1, 2, 3)')],
])('data in %s is used in place', (_, data) => {
  const A = new CsrArray({ ...parts(), data });
  expect(A.data).toBe(data);
  expect(A.T.data).toBe(data);
  data[0] = 5;
  expect([...A.matvec([1, 1, 1])]).toEqual([7, 3]);
});

test('dtype says how to read a typed array, or what to convert it to', () => {
  const data = Float32Array.of(1, 2, 3, 4, 5, 6);
  const A = new CsrArray({ ...parts(), data, dtype: 'complex64' });
  expect(A.data).toBe(data);
  expect(A.toArray()[1][1]).toEqual({ re: 5, im: 6 });
  expect(A.withData(data.slice()).dtype).toBe('complex64');
  expect(A.withData(data.slice(3)).dtype).toBe('float32');
  expect(new CsrArray({ ...parts(), dtype: 'int64' }).data).toEqual(BigInt64Array.of(1n, 2n, 3n));
});

test('plain lists are float64 unless they hold other kinds of scalar', () => {
  const dtypeOf = (row) => CsrArray.from([row]).dtype;
  expect([[1], [true], [1n], [{ re: 1, im: 1 }], [1, true], []].map(dtypeOf)).toEqual([
    'float64',
    'bool',
    'int64',
    'complex128',
    'float64',
    'float64',
  ]);
});

test('other index arrays are converted to the narrowest type that holds them', () => {
  const indicesOf = (indices) => new CsrArray({ data: [1], indices, indptr: [0, 1] }).indices;
  expect(indicesOf(Uint8Array.of(3))).toEqual(Int32Array.of(3));
  expect(indicesOf(Uint32Array.of(3e9))).toEqual(BigInt64Array.of(3_000_000_000n));
  expect(indicesOf([3n])).toEqual(Int32Array.of(3));
});

test('shapes are inferred, and cannot be edited', () => {
  expect([new CsrArray(parts()).shape, new CscArray(parts()).shape]).toEqual([
    [2, 3],
    [3, 2],
  ]);
  expect(new CooArray({ row: [], col: [], data: [] }).shape).toEqual([0, 0]);
  expect(Object.isFrozen(new CsrArray(parts()).shape)).toBe(true);
});

test('data can be replaced by as many values', () => {
  const A = new CsrArray(parts());
  A.data = [4, 5, 6];
  expect(A.toArray()).toEqual([
    [4, 0, 5],
    [0, 6, 0],
  ]);
  expect(() => (A.data = [1])).toFailWith('STRUCTURE');
});

test('rowView shares memory', () => {
  const A = new CsrArray(parts());
  const { indices, values } = A.rowView(-1);
  values[0] = 8;
  expect([[...indices], A.toArray()[1]]).toEqual([[1], [0, 8, 0]]);
  expect(() => A.rowView(2)).toFailWith('INDEX');
});

test('DIA rows may be flat, short or long', () => {
  const D = new DiaArray({ data: Float64Array.of(1, 2, 3, 4), offsets: [0, -1], shape: [3, 3] });
  expect([D.width, D.nnz, D.toArray()]).toEqual([
    2,
    4,
    [
      [1, 0, 0],
      [3, 2, 0],
      [0, 4, 0],
    ],
  ]);
  expect(new DiaArray({ data: [1, 2, 3], offsets: 1, shape: [2, 2] }).toArray()).toEqual([
    [0, 2],
    [0, 0],
  ]);
});

test.each(FORMATS)('%s has fromTriplets and zeros', (format) => {
  forAll(arrays(), (spec) => {
    const [row, col, data] = [0, 1, 2].map((field) => spec.entries.map((e) => e[field]));
    const { shape, dtype } = spec;
    expectResult(
      CLASSES[format].fromTriplets({ row, col, data, shape, dtype }),
      format,
      realize(spec)[1],
    );
    expectResult(
      CLASSES[format].zeros(shape, { dtype }),
      format,
      realize({ ...spec, entries: [] })[1],
    );
  });
});

test('facts and printing', () => {
  const A = new CsrArray(parts());
  expect([A.ndim, A.nnz, A.density, A.byteLength, A.constructor.name]).toEqual([
    2,
    3,
    0.5,
    48,
    'CsrArray',
  ]);
  expect(inspect([A])).toBe('[ <CsrArray 2 x 3, float64, 3 stored> ]');
  expect(String(A)).toBe(
    '<CsrArray 2 x 3, float64, 3 stored>\n  (0, 0)  1\n  (0, 2)  2\n  (1, 1)  3',
  );
  expect([isSparse(A), isSparse(A, 'csc'), isSparse(parts()), isSparse(null)]).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test.each([
  ['STRUCTURE', /below 2, found 2/, () => new CsrArray({ ...parts(), shape: [2, 2] })],
  ['STRUCTURE', /found -1/, () => new CsrArray({ ...parts(), indices: [0, -1, 1] })],
  ['STRUCTURE', /4 elements/, () => new CsrArray({ ...parts(), shape: [3, 3] })],
  ['STRUCTURE', /indptr/, () => new CsrArray({ ...parts(), indptr: [0, 3, 2, 3] })],
  ['STRUCTURE', /start at 0/, () => new CsrArray({ ...parts(), indptr: [1, 2, 3] })],
  ['STRUCTURE', /3 indices/, () => new CsrArray({ ...parts(), indptr: [0, 2, 4], check: false })],
  ['STRUCTURE', /3 values/, () => new CsrArray({ ...parts(), data: [1, 2] })],
  ['STRUCTURE', /found 5/, () => new CooArray({ row: [5], col: [0], data: [1], shape: [2, 2] })],
  [
    'STRUCTURE',
    /found 5/,
    () => CsrArray.fromTriplets({ row: [0], col: [5], data: [1], shape: [2, 2] }),
  ],
  [
    'STRUCTURE',
    /1 twice/,
    () => new DiaArray({ data: [[1], [2]], offsets: [1, 1], shape: [2, 2] }),
  ],
  [
    'STRUCTURE',
    /one row for each/,
    () => new DiaArray({ data: [[1], [2]], offsets: [1], shape: [2, 2] }),
  ],
  ['INDEX', /0\.5/, () => new CsrArray({ ...parts(), indices: [0, 0.5, 1] })],
  ['INDEX', /NaN/, () => new CsrArray({ ...parts(), indices: Float64Array.of(0, NaN, 1) })],
  ['SHAPE', /-1/, () => CsrArray.zeros([-1, 2])],
  ['SHAPE', /2-D/, () => CsrArray.zeros([2])],
  ['SHAPE', /2 items/, () => CsrArray.from([[1, 2], [3]])],
  ['DTYPE', /Did you mean 'float64'/, () => CsrArray.zeros([1, 1], { dtype: 'Float64' })],
  ['DTYPE', /undefined/, () => CsrArray.from([[1, undefined]])],
  ['ARGUMENT', /Did you mean 'indptr'/, () => new CsrArray({ indPtr: [] })],
  ['ARGUMENT', /from\(\)/, () => new CsrArray([[1]])],
  ['TOO_LARGE', /MB/, () => CsrArray.zeros([2 ** 50, 1])],
  ['TOO_LARGE', /MB/, () => CooArray.zeros([2 ** 30, 2 ** 30]).toDense()],
  ['TOO_LARGE', /heap/, () => CooArray.zeros([2 ** 31, 0]).toArray()],
])('bad input: %s %s', (kind, pattern, action) => {
  expect(action).toFailWith(kind, pattern);
});

test('errors have the matching class, also those from a kernel', () => {
  expect(() => CsrArray.zeros([2 ** 50, 1])).toThrow(RangeError);
  expect(() => CooArray.zeros([2 ** 50, 1]).toCsr()).toThrow(RangeError);
  expect(() => CsrArray.from(null)).toThrow(TypeError);
});
