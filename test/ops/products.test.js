'use strict';

const fc = require('fast-check');
const { CooArray, CsrArray, DenseArray, DiaArray, setNumThreads } = require('nonzero');
const {
  FORMATS,
  anyLength,
  arrays,
  expectResult,
  forAll,
  largeMatrix,
  leavingUnchanged,
  realize,
  scalars,
  toDenseArray,
} = require('../support/arrays');
const model = require('../support/model');
const { inChildProcess, peakMegabytes } = require('../support/process');

const chained = (left, right, columns = anyLength) =>
  fc
    .tuple(anyLength, anyLength, columns)
    .chain(([m, k, n]) =>
      fc.tuple(arrays({ ...left, shape: [m, k] }), arrays({ ...right, shape: [k, n] })),
    );

const asVector = ({ dtype, cells }) =>
  new DenseArray({ data: cells.flat(), shape: [cells.length], dtype });

describe.each(FORMATS)('%s', (format) => {
  test.each(FORMATS)('times %s', (other) => {
    forAll(chained({ format }, { format: other }), fc.boolean(), ([left, right], sorted) => {
      const [[A, a], [B, b]] = [realize(left), realize(right)];
      const C = leavingUnchanged([A, B], () => A.matmul(B, { sorted }));
      const expected = model.matmul(a, b);
      expectResult(C, format === other ? format : 'csr', expected);
      if (C.format === 'dia' || C.format === 'bsr') return;
      expect(C.nnz).toBe(expected.cells.flat().filter((v) => !model.isZero(v)).length);
      if (sorted) expect(C.hasCanonicalFormat).not.toBe(false);
    });
  });

  test('times a dense matrix, on either side', () => {
    forAll(chained({ format }, { format }), ([left, right]) => {
      const [[A, a], [B, b]] = [realize(left), realize(right)];
      leavingUnchanged([A, B], () => {
        model.expectMatrix(A.matmul(toDenseArray(b)), model.matmul(a, b));
        model.expectMatrix(toDenseArray(a).matmul(B), model.matmul(a, b));
      });
    });
  });

  test('matvec and rmatvec', () => {
    forAll(chained({ format }, {}, fc.constant(1)), ([left, right]) => {
      const [[A, a], [, x]] = [realize(left), realize(right)];
      const expected = model.matmul(a, x);
      for (const y of [A.matvec(asVector(x)), A.matmul(asVector(x)), A.H.rmatvec(asVector(x))]) {
        expect(model.plain(y)).toEqual(model.plain(expected.cells.flat()));
        expect(y instanceof DenseArray).toBe(
          expected.dtype === 'bool' || model.isComplex(expected.dtype),
        );
      }
    });
  });

  test('alpha, beta and out', () => {
    const cases = chained({ format }, {}).chain(([left, right]) => {
      const dtype = model.promote(left.dtype, right.dtype);
      const start = arrays({ dtype, shape: [left.shape[0], right.shape[1]] });
      const small = scalars(dtype).filter(
        (v) => Math.hypot(...Object.values(model.asComplex(v))) < 9,
      );
      return fc.tuple(fc.constant(left), fc.constant(right), start, small, small);
    });
    forAll(cases, ([left, right, start, alpha, beta]) => {
      const [[A, a], [, x], [, y]] = [left, right, start].map(realize);
      const out = toDenseArray(y);
      expect(A.matmul(toDenseArray(x), { out, alpha, beta })).toBe(out);
      const { dtype, cells } = model.matmul(a, x);
      const cell = (i, j) =>
        model.add(
          model.multiply(alpha, cells[i][j], dtype),
          model.multiply(beta, y.cells[i][j], dtype),
          dtype,
        );
      model.expectMatrix(out, model.matrix(dtype, y.shape, cell));
    });
  });

  test('does not read out when beta is zero', () => {
    const A = CsrArray.from([
      [0, 0],
      [0, 2],
    ]).asFormat(format);
    expect([...A.matvec([1, 1], { out: Float64Array.of(NaN, NaN) })]).toEqual([0, 2]);
    expect([
      ...A.matmul(
        [
          [1, 1],
          [1, 1],
        ],
        { out: new Float64Array(4).fill(NaN) },
      ).data,
    ]).toEqual([0, 0, 2, 2]);
  });
});

test('NaN meets only stored entries', () => {
  const A = CsrArray.from([
    [0, 2],
    [0, 0],
  ]);
  expect([...A.matvec([NaN, 1])]).toEqual([2, 0]);
  expect(
    A.matmul(
      CsrArray.from([
        [NaN, Infinity],
        [0, 1],
      ]),
    ).toArray(),
  ).toEqual([
    [0, 2],
    [0, 0],
  ]);
});

test('DIA products whose diagonals leave the shape are empty', () => {
  const D = new DiaArray({ data: [[1, 2, 3]], offsets: [2], shape: [3, 3] });
  expect([D.matmul(D).offsets.length, D.matmul(DiaArray.zeros([3, 2])).shape]).toEqual([0, [3, 2]]);
});

test('CSR products have the same bits on any number of threads', () => {
  const A = largeMatrix(20_000, 9);
  const X = {
    data: Float64Array.from({ length: 20_000 * 5 }, (_, k) => Math.sin(k)),
    shape: [20_000, 5],
  };
  const bits = [1, 2, 5].map((threads) => {
    setNumThreads(threads);
    const C = A.matmul(A);
    const parts = [
      A.matvec(X.data.subarray(0, 20_000)),
      A.matmul(X).data,
      C.data,
      C.indices,
      C.indptr,
      A.toCsc().indices,
    ];
    return Buffer.concat(parts.map((part) => new Uint8Array(part.buffer)));
  });
  expect([bits[0].equals(bits[1]), bits[0].equals(bits[2])]).toEqual([true, true]);
});

(process.platform === 'linux' ? test : test.skip)(
  'the AVX2 path is used where the CPU has it',
  () => {
    const flags = require('node:fs').readFileSync('/proc/cpuinfo', 'utf8').split(/\s/);
    const capable =
      process.arch === 'x64' && ['avx2', 'fma', 'bmi2'].every((flag) => flags.includes(flag));
    const simd = inChildProcess((nz) => nz.buildInfo().simd, { env: { NONZERO_SIMD: '' } });
    expect(simd).toBe(capable ? 'avx2' : 'baseline');
  },
);

test('the baseline path gives the same answers', () => {
  const main = ({ CsrArray, buildInfo }) => {
    const A = CsrArray.from(
      Array.from({ length: 40 }, (_, i) => Array.from({ length: 40 }, (_, j) => (i * j) % 5)),
    );
    return [
      buildInfo().simd,
      A.matmul(A).toArray(),
      A.matmul(A.toDense()).toArray(),
      [...A.toDia().matvec(A.toArray()[1])],
    ];
  };
  const [simd, ...answers] = inChildProcess(main, { env: { NONZERO_SIMD: 'baseline' } });
  expect(simd).toBe('baseline');
  expect(answers).toEqual(inChildProcess(main).slice(1));
});

test('a product of arrays 2^32 wide takes megabytes', () => {
  const peak = peakMegabytes(({ CooArray }) => {
    const { deepEqual } = require('node:assert');
    const A = new CooArray({
      row: [0, 0, 1],
      col: [7, 3e9, 3e9],
      data: [1, 2, 3],
      shape: [2, 2 ** 32],
    });
    deepEqual(A.toCsr().matmul(A.toCsr().T).toArray(), [
      [5, 6],
      [6, 9],
    ]);
    const gram = A.T.matmul(A);
    deepEqual(
      [...gram.row, ...gram.col, ...gram.data].map(Number),
      [7, 7, 3e9, 3e9, 7, 3e9, 7, 3e9, 1, 2, 2, 13],
    );
  });
  expect(peak).toBeLessThan(120);
});

test('a product that cannot fit is refused at once', () => {
  const n = 2_000_000;
  const column = new CooArray({
    row: new Int32Array(n).map((_, k) => k),
    col: new Int32Array(n),
    data: new Float64Array(n).fill(1),
  });
  expect(() => column.matmul(column.T)).toFailWith('TOO_LARGE');
  expect(() => CooArray.zeros([2 ** 45, 1]).matvec([1])).toFailWith('TOO_LARGE');
});

describe('bad operands', () => {
  const A = CsrArray.from([
    [1, 2],
    [3, 4],
  ]);
  const x = Float64Array.of(1, 2, 3);

  test.each([
    ['SHAPE', /\[2, 2\].*\[3\]/, () => A.matmul(x)],
    ['SHAPE', /\[3, 1\]/, () => A.matmul(CsrArray.zeros([3, 1]))],
    ['SHAPE', /matmul/, () => A.matvec([[1], [2]])],
    ['SHAPE', /out/, () => A.matvec([1, 2], { out: x })],
    ['DTYPE', /float64.*float32/, () => A.matvec([1, 2], { out: new Float32Array(2) })],
    ['DTYPE', /'a'/, () => A.matvec(['a', 'b'])],
    ['DTYPE', /0\.5/, () => A.asType('int32').matvec(Int32Array.of(1, 2), { alpha: 0.5 })],
    ['ARGUMENT', /overlaps/, () => A.matvec(x.subarray(0, 2), { out: x.subarray(1) })],
    ['ARGUMENT', /overlaps/, () => A.matvec([1, 2], { out: A.data.subarray(2) })],
    ['ARGUMENT', /overlaps/, () => A.matvec([1, 2], { out: new Float64Array(A.indices.buffer) })],
    ['ARGUMENT', /out/, () => A.matvec([1, 2], { out: [0, 0] })],
    ['ARGUMENT', /beta/, () => A.matvec([1, 2], { beta: 1 })],
    ['ARGUMENT', /Did you mean 'alpha'/, () => A.matvec([1, 2], { alhpa: 1 })],
    ['ARGUMENT', /sparse/, () => A.matmul(A, { alpha: 2 })],
    ['ARGUMENT', /multiply/, () => A.matmul(2)],
    ['ARGUMENT', /indices/, () => A.matmul({ data: x, indices: [0], shape: [2] })],
  ])('%s %s', (kind, pattern, action) => {
    leavingUnchanged([A], () => expect(action).toFailWith(kind, pattern));
  });
});
