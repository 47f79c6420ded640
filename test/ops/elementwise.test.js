'use strict';

const fc = require('fast-check');
const { BsrArray, CooArray, CsrArray, DenseArray, DiaArray, eye } = require('nonzero');
const {
  FORMATS,
  anyDType,
  anyShape,
  arrays,
  expectTrueFlags,
  forAll,
  largeMatrix,
  leavingUnchanged,
  realize,
  toDenseArray,
} = require('../support/arrays');
const model = require('../support/model');
const { inChildProcess, peakMegabytes } = require('../support/process');
const { BINARY, expectClose, operation, withScalar } = require('../support/reference');

const anyName = fc.constantFrom(...Object.keys(BINARY));
const realDType = anyDType.filter((dtype) => !model.isComplex(dtype));

/** Two operands whose shapes broadcast. NaN and infinities come with real dtypes only. */
const pairs = (left, right) =>
  fc
    .tuple(anyShape, fc.constantFrom(0, 0, 0, 1, 2, 3, 4, 6, 8, 9, 12), fc.boolean())
    .chain(([shape, ones, special]) => {
      const shapeOf = (bits) => shape.map((length, axis) => ((bits >> axis) & 1 ? 1 : length));
      const dtype = special ? realDType : anyDType;
      return fc.tuple(
        arrays({ ...left, dtype, special, shape: shapeOf(ones) }),
        arrays({ ...right, dtype, special, shape: shapeOf(ones >> 2) }),
      );
    });

const at = ({ cells, shape }, i, j) => cells[shape[0] === 1 ? 0 : i][shape[1] === 1 ? 0 : j];
const broadcastShape = (a, b) =>
  a.shape.map((length, axis) => (length === 1 ? b.shape[axis] : length));

/** Which cells have an entry that takes part where only stored entries do. */
function storedCells(A) {
  const padded = A.format === 'dia' || A.format === 'bsr';
  const merged = padded ? A.toCoo().copy().sumDuplicates().eliminateZeros() : A;
  return model.fromEntries(
    'bool',
    A.shape,
    Array.from(merged.entries(), ([i, j]) => [i, j, true]),
  );
}

function expectCells(result, format, expected) {
  expect([result.format, result.dtype, result.shape]).toEqual([
    format,
    expected.dtype,
    expected.shape,
  ]);
  expectClose(result, expected.cells);
  expectTrueFlags(result);
}

describe.each(FORMATS)('%s', (format) => {
  test.each([format, 'any format'])('with a sparse operand of %s', (other) => {
    for (const name of Object.keys(BINARY)) {
      forAll(
        pairs({ format }, other === format ? { format } : {}),
        ([left, right]) => {
          const [[A, a], [B, b]] = [realize(left), realize(right)];
          const [dtype, apply] = operation(name, model.promote(a.dtype, b.dtype));
          const C = leavingUnchanged([A, B], () => A[name](B));
          // A product that broadcasts pairs up stored entries, so an absent one does not meet a NaN.
          const paired = name === 'multiply' && String(a.shape) !== String(b.shape);
          const [inA, inB] = [storedCells(A), storedCells(B)];
          const cell = (i, j) =>
            paired && !(at(inA, i, j) && at(inB, i, j)) ? 0 : apply(at(a, i, j), at(b, i, j));
          const expected = model.matrix(dtype, broadcastShape(a, b), cell);
          const common = left.format === right.format ? format : 'csr';
          expectCells(C, name === 'divide' ? undefined : common, expected);
          if (name !== 'divide' && common !== 'dia' && common !== 'bsr')
            expect(C.nnz).toBe(C.countNonzero());
        },
        { numRuns: 40 },
      );
    }
  });

  test('with a dense operand', () => {
    forAll(
      pairs({ format }, {}),
      anyName,
      ([left, right], name) => {
        const [[A, a], [, b]] = [realize(left), realize(right)];
        const [dtype, apply] = operation(name, model.promote(a.dtype, b.dtype));
        const C = leavingUnchanged([A], () => A[name](toDenseArray(b)));
        const scales = name === 'multiply' || name === 'divide';
        const stored = storedCells(A);
        const cell = (i, j) => (scales && !at(stored, i, j) ? 0 : apply(at(a, i, j), at(b, i, j)));
        expectCells(
          C,
          scales ? format : undefined,
          model.matrix(dtype, broadcastShape(a, b), cell),
        );
      },
      { numRuns: 500 },
    );
  });

  test('with a scalar', () => {
    const scalar = fc.constantFrom(0, 2, -1.5, NaN, Infinity, 0n, 3n, true, false);
    forAll(
      arrays({ format, dtype: realDType, special: true }),
      anyName,
      scalar,
      (spec, name, value) => {
        const [A, a] = realize(spec);
        if ((name === 'add' || name === 'subtract') && !model.isZero(value)) {
          expect(() => A[name](value)).toFailWith('ARGUMENT', /withFill/);
          return;
        }
        const [dtype, apply] = operation(name, withScalar(a.dtype, value));
        const stored = storedCells(A);
        const cell = (i, j) =>
          ['multiply', 'divide'].includes(name) && !stored.cells[i][j]
            ? 0
            : apply(a.cells[i][j], value);
        expectCells(
          leavingUnchanged([A], () => A[name](value)),
          format,
          model.matrix(dtype, a.shape, cell),
        );
      },
      { numRuns: 600 },
    );
  });

  test('powers and scaling', () => {
    forAll(arrays({ format }), (spec) => {
      const [A, a] = realize(spec);
      const dtype = withScalar(a.dtype, 2n);
      expectCells(
        A.power(2n),
        format,
        model.matrix(dtype, a.shape, (i, j) => model.multiply(a.cells[i][j], a.cells[i][j], dtype)),
      );
      const scaled = A.scaleRows(model.range(a.shape[0])).scaleColumns(
        model.range(a.shape[1]).map((j) => j + 1),
      );
      expectCells(
        scaled,
        format,
        model.matrix(scaled.dtype, a.shape, (i, j) =>
          model.multiply(a.cells[i][j], i * (j + 1), scaled.dtype),
        ),
      );
    });
    expect(
      CsrArray.from([
        [2, 0],
        [0, 4],
      ])
        .toBsr({ blocksize: [2, 2] })
        .eliminateZeros()
        .toDia()
        .asFormat(format)
        .power(-1)
        .toArray(),
    ).toEqual([
      [0.5, 0],
      [0, 0.25],
    ]);
  });

  test('unary functions of real values', () => {
    const functions = {
      sqrt: Math.sqrt,
      sin: Math.sin,
      tan: Math.tan,
      sinh: Math.sinh,
      tanh: Math.tanh,
      arcsin: Math.asin,
      arctan: Math.atan,
      arcsinh: Math.asinh,
      arctanh: Math.atanh,
      expm1: Math.expm1,
      log1p: Math.log1p,
      deg2rad: (v) => (v * Math.PI) / 180,
      rad2deg: (v) => (v * 180) / Math.PI,
      rint: (v) => (Math.abs(v % 1) === 0.5 ? 2 * Math.round(v / 2) : Math.round(v)),
    };
    const keepingDType = {
      negate: (v) => -v,
      abs: Math.abs,
      sign: Math.sign,
      ceil: Math.ceil,
      floor: Math.floor,
      trunc: Math.trunc,
      round: functions.rint,
      conj: Number,
      real: Number,
      imag: () => 0,
    };
    const names = fc.constantFrom(...Object.keys({ ...functions, ...keepingDType }));
    forAll(
      arrays({ format, dtype: realDType.filter((d) => d !== 'bool'), special: true }),
      names,
      (spec, name) => {
        const [A, a] = realize(spec);
        const dtype = name in functions ? withScalar(a.dtype, 1) : a.dtype;
        const apply = functions[name] ?? keepingDType[name];
        const B = leavingUnchanged([A], () => A[name]());
        expectCells(
          B,
          format,
          model.matrix(dtype, a.shape, (i, j) => apply(Number(a.cells[i][j]))),
        );
        if (B.data?.buffer) expect(B.data.buffer).not.toBe(A.data.buffer);
      },
      { numRuns: 400 },
    );
  });

  test('mapValues sees each merged entry once', () => {
    forAll(arrays({ format, dtype: 'int16' }), (spec) => {
      const [A, a] = realize(spec);
      const stored = storedCells(A);
      const B = A.mapValues((value, i, j) => value * value + i + j / 2, { dtype: 'float64' });
      expectCells(
        B,
        format,
        model.matrix('float64', a.shape, (i, j) =>
          stored.cells[i][j] ? a.cells[i][j] ** 2 + i + j / 2 : 0,
        ),
      );
    });
  });

  test('equals and allClose look at values alone', () => {
    forAll(pairs({ format }, {}), ([left, right]) => {
      const [[A, a], [B, b]] = [realize(left), realize(right)];
      const [, equal] = operation('eq', model.promote(a.dtype, b.dtype));
      const same =
        String(a.shape) === String(b.shape) &&
        a.cells.every((row, i) => row.every((v, j) => equal(v, b.cells[i][j])));
      expect([A.equals(B), A.equals(toDenseArray(b)), A.allClose(B)]).toEqual([same, same, same]);
      expect(A.equals(A.asFormat(right.format), { equalNan: true })).toBe(true);
    });
  });
});

test('stored zeros survive unary and scalar operations, and sparse ones drop them', () => {
  const A = CsrArray.fromTriplets({ row: [0, 0], col: [0, 1], data: [0, 4] });
  expect(
    [A.sqrt(), A.multiply(0), A.multiply([[1, 0]]), A.add(A), A.subtract(A), A.gt(1)].map(
      (B) => B.nnz,
    ),
  ).toEqual([2, 2, 2, 1, 0, 1]);
});

test('dividing by a scalar really divides, and keeps float32', () => {
  expect(
    CsrArray.from([[49]])
      .divide(49)
      .get(0, 0),
  ).toBe(1);
  expect(CsrArray.from([[1]], { dtype: 'float32' }).divide(3).data).toEqual(Float32Array.of(1 / 3));
  expect(
    CsrArray.from([[1]])
      .multiply({ re: 0, im: 2 })
      .get(0, 0),
  ).toEqual({ re: 0, im: 2 });
});

test('a bigint just beyond a 64-bit dtype compares exactly', () => {
  const signed = CsrArray.from([[2n ** 63n - 1n, -(2n ** 63n)]]);
  const unsigned = CsrArray.from([[2n ** 64n - 1n, 0n]], { dtype: 'uint64' });
  for (const A of [signed, signed.toCoo().withFill(0n)]) {
    expect(A.lt(2n ** 63n).toArray()).toEqual([[true, true]]);
    expect(A.eq(-(2n ** 63n) - 1n).toArray()).toEqual([[false, false]]);
  }
  expect(unsigned.ge(2n ** 64n).toArray()).toEqual([[false, false]]);
  expect(unsigned.gt(-1n).toArray()).toEqual([[true, true]]);
});

test('allClose uses its tolerances', () => {
  const [A, B] = [CsrArray.from([[100, 0]]), CooArray.from([[100.01, 1e-9]])];
  expect([
    A.allClose(B),
    A.allClose(B, { rtol: 1e-3 }),
    A.allClose(B, { rtol: 1e-3, atol: 0 }),
  ]).toEqual([false, true, false]);
});

test('round takes decimals', () => {
  expect(
    CsrArray.from([[0.125, 1250, 2.5]])
      .round({ decimals: 2 })
      .toArray(),
  ).toEqual([[0.12, 1250, 2.5]]);
  expect(CsrArray.from([[1250, 1351]], { dtype: 'int16' }).round({ decimals: -2 }).data).toEqual(
    Int16Array.of(1200, 1400),
  );
});

test('DIA and BSR keep their layouts', () => {
  const D = new DiaArray({ data: [[1, 2, NaN]], offsets: [-1], shape: [3, 3] });
  expect([[...D.add(eye(3)).offsets], [...D.multiply(eye(3)).offsets]]).toEqual([[-1, 0], []]);
  const B = new BsrArray({ data: [1, 0, 0, 2], indices: [1], indptr: [0, 1], blocksize: [2, 2] });
  expect([B.add(B).blocksize, B.add(B).nnz, B.subtract(B).nnz, B.matmul(B.T).blocksize]).toEqual([
    [2, 2],
    4,
    0,
    [2, 2],
  ]);
});

test('large operands are split among threads without a seam', () => {
  const [A, B] = [largeMatrix(30_000, 8, 20), largeMatrix(30_000, 5, 30).T.toCsr()];
  const x = new Float64Array(30_000).map((_, k) => k % 5);
  const [Ax, Bx] = [A.matvec(x), B.matvec(x)];
  const worst = A.subtract(B)
    .matvec(x)
    .reduce((most, v, i) => Math.max(most, Math.abs(v - Ax[i] + Bx[i])), 0);
  expect(worst).toBeLessThan(1e-9);
  expect(A.maximum(B).add(A.minimum(B)).equals(A.add(B))).toBe(true);
});

test('huge shapes cost only their entries', () => {
  const peak = peakMegabytes(({ CooArray, DokArray }) => {
    const { equal, throws } = require('node:assert');
    const n = 2 ** 40;
    const A = new CooArray({ row: [n - 1, 3], col: [5, n - 2], data: [2, 3], shape: [n, n] });
    equal(A.add(A.T).multiply(A).sum(), 13);
    equal(A.multiply(A.select([n - 1])).get(n - 1, 5), 4);
    equal(DokArray.from(A).maximum(DokArray.from(A.negate())).sqrt().nnz, 2);
    throws(() => A.eq(0), { code: 'ERR_SPARSE_TOO_LARGE' });
  });
  expect(peak).toBeLessThan(120);
});

test('slow uses warn once for each kind', () => {
  const codes = inChildProcess(async ({ CsrArray }) => {
    const seen = [];
    process.on('warning', ({ name, code }) => seen.push(`${name} ${code}`));
    const A = CsrArray.zeros([40, 40]);
    for (let k = 0; k < 40; k++) A.set(k, k, 1).eq(0);
    await new Promise(setImmediate);
    return seen;
  });
  expect(codes).toEqual([
    'SparseEfficiencyWarning SPARSE_FILLED_RESULT',
    'SparseEfficiencyWarning SPARSE_MANY_INSERTS',
  ]);
});

describe('bad operands', () => {
  const A = CsrArray.from(
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
    { dtype: 'int8' },
  );
  test.each([
    ['SHAPE', /\[2, 3\] and \[3, 2\]/, () => A.add(A.T)],
    ['SHAPE', /\[2, 3\] and \[2\]/, () => A.lt([1, 2])],
    ['SHAPE', /each row/, () => A.scaleRows([1, 2, 3])],
    ['DTYPE', /int8 cannot hold 300n/, () => A.multiply(300n)],
    ['DTYPE', /int8 cannot hold 0\.5/, () => A.mapValues((v) => v / 2)],
    ['DTYPE', /bool/, () => A.gt(0).negate()],
    ['DTYPE', /complex/, () => A.asType('complex64').floor()],
    ['ARGUMENT', /every cell/, () => A.power(0)],
    ['ARGUMENT', /negative/, () => A.power(-1n)],
    ['ARGUMENT', /scalar/, () => A.power([2])],
    ['ARGUMENT', /'2'/, () => A.multiply('2')],
  ])('%s %s', (kind, pattern, action) => {
    leavingUnchanged([A], () => expect(action).toFailWith(kind, pattern));
  });

  test('a comparison takes any bigint, and a dense operand gives a DenseArray', () => {
    expect(A.lt(300n).countNonzero()).toBe(6);
    expect(A.add([1, 1, 1])).toBeInstanceOf(DenseArray);
  });
});
