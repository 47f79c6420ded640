'use strict';

const fc = require('fast-check');
const { CooArray, CsrArray, DenseArray, setNumThreads } = require('nonzero');
const {
  FORMATS,
  anyDType,
  arrays,
  forAll,
  largeMatrix,
  leavingUnchanged,
  realize,
} = require('../support/arrays');
const model = require('../support/model');
const { REDUCTIONS, expectClose } = require('../support/reference');

const linesOf = (a, axis) =>
  axis === undefined ? [a.cells.flat()] : (axis === 0 ? model.transpose(a) : a).cells;

describe.each(FORMATS)('%s', (format) => {
  const specs = fc.oneof(
    arrays({ format }),
    arrays({ format, special: true, dtype: anyDType.filter((d) => d.startsWith('float')) }),
  );
  const anyAxis = fc.constantFrom(undefined, 0, 1, -1);

  test.each(Object.keys(REDUCTIONS))('%s', (name) => {
    forAll(specs, anyAxis, fc.boolean(), (spec, axis, keepDims) => {
      const [A, a] = realize(spec);
      const reduce = () => leavingUnchanged([A], () => A[name]({ axis, keepDims }));
      if (
        /min|max/i.test(name) &&
        (axis === undefined ? a.shape.includes(0) : a.shape.at(axis) === 0)
      ) {
        expect(reduce).toFailWith('SHAPE');
        return;
      }
      const expected = linesOf(a, axis).map((cells) => REDUCTIONS[name](cells, a.dtype));
      if (keepDims) expectClose(reduce(), axis === 0 ? [expected] : expected.map((v) => [v]));
      else expectClose(reduce(), axis === undefined ? expected[0] : expected);
    });
  });

  test('countStored counts what entries() lists', () => {
    forAll(specs, (spec) => {
      const [A] = realize(spec);
      const counts = model.fromEntries(
        'int32',
        A.shape,
        Array.from(A.entries(), ([i, j]) => [i, j, 1]),
      );
      expect(A.countStored()).toBe(A.nnz);
      for (const axis of [0, 1])
        expect([...A.countStored({ axis })]).toEqual(
          linesOf(counts, axis).map((cells) => REDUCTIONS.sum(cells, 'int32')),
        );
    });
  });

  test('diagonal and trace', () => {
    forAll(specs, fc.integer({ min: -7, max: 7 }), (spec, k) => {
      const [A, a] = realize(spec);
      const cells = a.cells.flatMap((row, i) => row.filter((_, j) => j - i === k));
      expectClose(A.diagonal(k), cells, 0);
      expectClose(A.trace(k), REDUCTIONS.sum(cells, a.dtype));
    });
  });
});

test.each(['coo', 'dok'])('the trace of a huge %s array costs only its entries', (format) => {
  const last = 2 ** 40 - 1;
  const A = new CooArray({
    row: [last, 5, 0, 5, 7],
    col: [last, 5, last, 5, 6],
    data: Int8Array.of(100, 50, 3, 50, 9),
  }).asFormat(format);
  expect([A.trace(), A.trace(last), A.trace(-1), A.trace(1)]).toEqual([200, 3, 9, 0]);
});

test('narrow integers are summed without wrapping', () => {
  const count = 300_001;
  const data = new Int32Array(count).fill(2 ** 31 - 1);
  const A = new CsrArray({ data, indices: data.map((_, k) => k), indptr: [0, count] });
  expect([A.sum(), A.mean(), A.gt(0).sum()]).toEqual([count * (2 ** 31 - 1), 2 ** 31 - 1, count]);
});

test('explicit looks at stored entries only, zeros included', () => {
  const A = CsrArray.fromTriplets({
    row: [0, 0, 1, 1],
    col: [1, 2, 1, 2],
    data: [-3, -1, 0, -2],
    shape: [3, 3],
  });
  const explicit = true;
  expect([...A.max({ axis: 1, explicit }), ...A.argMax({ axis: 1, explicit })]).toEqual([
    -1, 0, 0, 2, 1, 0,
  ]);
  expect([A.argMax({ explicit }), A.argMax(), A.negate().min({ explicit }) + 0]).toEqual([4, 0, 0]);
  expect(() => CsrArray.zeros([2, 2]).argMax({ explicit })).toFailWith('ARGUMENT');
});

test('dtype, out and ddof', () => {
  const A = CsrArray.from([
    [0.6, 0.6],
    [100, 100],
  ]);
  expect(A.sum({ axis: 1, dtype: 'int8' })).toEqual(Int8Array.of(0, -56));
  expect(A.mean({ axis: 0, dtype: 'float32' })).toEqual(Float32Array.of(50.3, 50.3));
  const out = new Float64Array(2);
  expect(A.sum({ axis: 1, out })).toBe(out);
  expect([...out, CsrArray.from([[1, 0, 5]]).variance({ ddof: 1 })]).toEqual([
    1.2,
    200,
    expect.closeTo(7, 12),
  ]);
  expect(A.sum({ axis: [0, 1], keepDims: true })).toBeInstanceOf(DenseArray);
  expect(() => A.sum({ axis: 2 })).toFailWith('ARGUMENT', /-2 to 1/);
  expect(() => A.sum({ keepdims: true })).toFailWith('ARGUMENT', /Did you mean 'keepDims'/);
  expect(() => A.sum({ axis: 0, out: new Float32Array(2) })).toFailWith('DTYPE');
});

test('sums and variances lose little to rounding', () => {
  const count = 3_000_000;
  const row = (data) =>
    new CsrArray({ data, indices: new Int32Array(count).map((_, k) => k), indptr: [0, count] });
  const tenths = row(new Float32Array(count).fill(0.1));
  for (const sum of [
    tenths.sum(),
    tenths.sum({ axis: 1 })[0],
    tenths.T.toCoo().sum({ axis: 0 })[0],
  ])
    expect(sum).toBe(Math.fround(count * Math.fround(0.1)));
  expect(row(new Float64Array(count).map((_, k) => 1e9 + (k % 2))).variance()).toBeCloseTo(0.25, 6);
});

test('rows and columns of a large array agree on any number of threads', () => {
  const A = largeMatrix(5000, 60).rint();
  const columns = A.toCsc();
  for (const threads of [1, 3]) {
    setNumThreads(threads);
    for (const name of ['sum', 'max', 'min', 'argMax', 'countNonzero'])
      expect(A[name]({ axis: 0 })).toEqual(columns[name]({ axis: 0 }));
  }
});

test('a flat position beyond 2^31 is a number, and one beyond 2^53 is refused', () => {
  const corner = (n) => new CooArray({ row: [n - 1], col: [n - 1], data: [1] });
  expect([corner(2 ** 20).argMax(), corner(2 ** 40).min(), corner(2 ** 40).max()]).toEqual([
    2 ** 40 - 1,
    0,
    1,
  ]);
  expect(() => corner(2 ** 40).argMax()).toFailWith('TOO_LARGE');
  expect(() => corner(2 ** 40).sum({ axis: 0 })).toFailWith('TOO_LARGE');
});
