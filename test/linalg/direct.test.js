'use strict';

const fc = require('fast-check');
const { CsrArray } = require('nonzero');
const la = require('nonzero/linalg');
const { inChildProcess } = require('../support/process');
const {
  FIELDS,
  adjoint,
  assemble,
  backwardError,
  definite,
  dense,
  diagonalMatrix,
  distance,
  general,
  grid,
  identity,
  indefinite,
  product,
  rowsOf,
  size,
  sparse,
  transposed,
} = require('./support');

const triangle = (A, keep) =>
  CsrArray.from(
    A.toArray().map((row, i) => row.map((z, j) => (keep(i, j) ? z : 0))),
    { dtype: A.dtype },
  );

describe.each(FIELDS)('%s', (dtype) => {
  const matrices = {
    general: general(90, dtype),
    definite: definite(90, dtype),
    indefinite: indefinite(90, dtype),
    'indefinite with a positive diagonal': sparse([90, 90], dtype, {
      hermitian: true,
      shift: () => 0.1,
    }),
    'tiny diagonal': sparse([90, 90], dtype, { hermitian: true, shift: () => 0.002 }),
    lower: triangle(general(90, dtype), (i, j) => i >= j),
    upper: triangle(general(90, dtype), (i, j) => i <= j),
    'zero diagonal': CsrArray.from(general(90, dtype).toArray().toReversed()),
    full: CsrArray.from(dense([90, 90], dtype)),
  };

  describe.each(Object.entries(matrices))('%s', (_, A) => {
    test.each(FIELDS)('spsolve with %s right-hand sides', (field) => {
      for (const b of [dense([90], field), dense([90, 3], field), sparse([90, 5], field)]) {
        const x = la.spsolve(A, b);
        expect(x.format).toBe(b.format);
        expect(backwardError(A, x, b)).toBeLessThan(1e-15);
      }
    });

    test('splu gives its factors, and solves with the transposes', () => {
      const lu = la.splu(A);
      const { L, U, permR, permC } = lu;
      expect([la.isSpTriangular(L).lower, la.isSpTriangular(U).upper]).toEqual([true, true]);
      expect(rowsOf(L).map((row, i) => row[i].re)).toEqual(Array(90).fill(1));
      const both = product(L, U);
      const restored = Array.from(permR, (i) => Array.from(permC, (j) => both[i][j]));
      expect(distance(restored, A)).toBeLessThan(1e-15 * size(L) * size(U));
      const b = dense([90, 2], 'complex128');
      const [t, h] = [true, 'H'].map((transpose) => lu.solve(b, { transpose }));
      expect(backwardError(transposed(rowsOf(A)), t, b)).toBeLessThan(1e-15);
      expect(backwardError(adjoint(A), h, b)).toBeLessThan(1e-15);
      const B = sparse([90, 4], 'complex128');
      expect(backwardError(A, lu.solve(B), B)).toBeLessThan(1e-15);
    });
  });

  test.each([1, 2, 5, 37, 130, 260])('cholesky of order %i', (n) => {
    const root = sparse([n, n], dtype, { shift: () => 5 });
    const A = root.matmul(root.H).toCsr();
    const factor = la.cholesky(A);
    const [{ L, perm }, rows] = [factor, rowsOf(A)];
    const permuted = Array.from(perm, (i) => Array.from(perm, (j) => rows[i][j]));
    expect(la.isSpTriangular(L).lower).toBe(true);
    expect(distance(L.matmul(L.H), permuted)).toBeLessThan(1e-14 * size(A));
    expect(factor.logAbsDet()).toBeCloseTo(2 * la.splu(root).logAbsDet(), 9);
    const b = dense([n], dtype);
    expect(backwardError(A, factor.solve(b), b)).toBeLessThan(1e-15);
  });

  test.each(['splu', 'cholesky'])('%s refactors, and keeps its factors if that fails', (name) => {
    const A = definite(60, dtype);
    const b = dense([60], dtype);
    const factor = la[name](A);
    const tripled = A.withData(A.data.map((value) => 3 * value));
    expect(backwardError(tripled, factor.refactor(tripled).solve(b), b)).toBeLessThan(1e-15);
    expect(() => factor.refactor(definite(60, dtype, 2))).toFailWith('STRUCTURE', /new entry/);
    expect(() => factor.refactor(definite(59, dtype))).toFailWith('SHAPE');
    expect(() => factor.refactor(CsrArray.zeros([60, 60]))).toFailWith(
      name === 'splu' ? 'SINGULAR' : 'NOT_POSITIVE_DEFINITE',
    );
    expect(backwardError(tripled, factor.solve(b), b)).toBeLessThan(1e-15);
    factor.refactor(diagonalMatrix(Array(60).fill(2)));
    expect(factor.logAbsDet()).toBeCloseTo(60 * Math.LN2, 12);
  });

  test('inv', () => {
    const A = general(50, dtype);
    expect(distance(product(A, la.inv(A)), identity(50))).toBeLessThan(1e-13);
  });

  test.each([true, false])('spsolveTriangular, lower: %s', (lower) => {
    const [A, b] = [general(40, dtype), dense([40, 2], dtype)];
    const half = triangle(A, (i, j) => (lower ? i >= j : i <= j));
    expect(backwardError(half, la.spsolveTriangular(half, b), b)).toBeLessThan(1e-15);
    expect(backwardError(half, la.spsolveTriangular(A, b, { lower }), b)).toBeLessThan(1e-15);
    const unit = rowsOf(half).map((row, i) => row.with(i, 1));
    const x = la.spsolveTriangular(A, b, { lower, unitDiagonal: true });
    expect(backwardError(unit, x, b)).toBeLessThan(1e-15);
    expect(() => la.spsolveTriangular(A, b)).toFailWith('ARGUMENT', /triangular/);
  });
});

test('a small integer matrix is solved, or is singular, as its exact determinant says', () => {
  const determinant = ([first, ...rest]) =>
    first?.reduce(
      (sum, a, j) =>
        a === 0 ? sum : sum + (-1) ** j * a * determinant(rest.map((row) => row.toSpliced(j, 1))),
      0,
    ) ?? 1;
  const entry = fc.oneof(fc.constant(0), fc.integer({ min: -3, max: 3 }));
  const list = (item, n) => fc.array(item, { minLength: n, maxLength: n });
  const square = fc.integer({ min: 1, max: 6 }).chain((n) => list(list(entry, n), n));
  fc.assert(
    fc.property(square, fc.boolean(), (given, gram) => {
      const rows = gram ? product(given, adjoint(given)).map((row) => row.map((z) => z.re)) : given;
      const [A, b, exact] = [CsrArray.from(rows), dense([rows.length]), determinant(rows)];
      if (exact === 0) {
        expect(() => la.spsolve(A, b)).toFailWith('SINGULAR');
        expect(() => la.splu(A)).toFailWith('SINGULAR');
        expect(() => la.cholesky(A)).toFailWith('NOT_POSITIVE_DEFINITE');
      } else {
        expect(backwardError(A, la.spsolve(A, b), b)).toBeLessThan(1e-15);
        expect(la.splu(A).logAbsDet()).toBeCloseTo(Math.log(Math.abs(exact)), 6);
      }
    }),
    { numRuns: 1000 },
  );
});

test('every format and dtype is taken, duplicates and 64-bit indices too', () => {
  const A = CsrArray.from([
    [4, 1, 0],
    [2, 5, 1],
    [0, 1, 3],
  ]);
  const split = new CsrArray({
    data: [1, 3, 1, 2, 5, 1, 1, 3],
    indices: [1, 0, 0, 0, 1, 2, 1, 2],
    indptr: [0, 3, 6, 8],
  });
  const forms = [
    A.toCsc(),
    A.toCoo(),
    A.toDia(),
    A.toBsr(),
    A.toLil(),
    A.toDok(),
    A.asType('int8'),
    A.asType('float32'),
    A.asIndexType('int64'),
    split,
  ];
  for (const form of forms) {
    const x = la.spsolve(form, Int32Array.of(6, 15, 11));
    expect(x).toBeInstanceOf(Float64Array);
    expect(distance(x, [1, 2, 3])).toBeLessThan(1e-14);
  }
});

test('rows and columns of very different sizes do not look singular', () => {
  const scales = Array.from({ length: 30 }, (_, i) => 10 ** (((i * 7) % 30) * 6 - 90));
  const D = diagonalMatrix(scales);
  for (const A of [D.matmul(general(30, 'float64')), D.matmul(definite(30, 'float64')).matmul(D)]) {
    const symmetric = A.toArray()[0][0] < 1e-150;
    const wanted = scales.map((scale) => (symmetric ? 1 / scale : 1));
    const x = la.spsolve(A, A.matvec(wanted));
    expect(
      distance(
        x.map((value, i) => value / wanted[i]),
        Array(30).fill(1),
      ),
    ).toBeLessThan(1e-13);
  }
});

test('pivots on the diagonal are given up when they make the factors grow', () => {
  const n = 60;
  const A = assemble([n, n], 'float64', (add) => {
    for (let i = 0; i < n; i++) {
      add(i, i, 0.01);
      add(i, (i + 1) % n, 1);
      add((i + 1) % n, i, 1e-9);
    }
  });
  const b = dense([n]);
  expect(backwardError(A, la.spsolve(A, b), b)).toBeLessThan(1e-15);
});

test('an empty system has an empty solution', () => {
  const A = CsrArray.zeros([0, 0]);
  for (const make of [la.splu, la.cholesky, la.spilu, la.ichol])
    expect(make(A).solve([])).toHaveLength(0);
  expect(la.spsolve(A, [])).toHaveLength(0);
});

test('bad input gets its coded error', () => {
  const A = general(5, 'float64');
  const b = [1, 2, 3, 4, 5];
  const makers = [
    la.splu,
    la.cholesky,
    la.spilu,
    la.ichol,
    la.jacobi,
    la.inv,
    (a) => la.spsolve(a, b),
  ];
  for (const make of makers) {
    expect(() => make(sparse([5, 4], 'float64'))).toFailWith('SHAPE', /square/);
    expect(() => make(A.withData(A.data.with(2, NaN)))).toFailWith('ARGUMENT', /finite/);
    expect(() => make([[1]])).toFailWith('ARGUMENT', /sparse/);
  }
  expect(() => la.spsolve(A, [1, 2])).toFailWith('SHAPE', /\[5\]/);
  expect(() => la.spsolve(A, sparse([4, 2], 'float64'))).toFailWith('SHAPE');
  expect(() => la.spsolve(A, b.with(1, Infinity))).toFailWith('ARGUMENT', /finite/);
  expect(() => la.spsolve(diagonalMatrix([1e-300]), [1e300])).toFailWith('SINGULAR', /overflow/);
  expect(() => la.spsolve(grid(40, 30), dense([1200]))).toFailWith('SINGULAR');
  expect(() => la.cholesky(A)).toFailWith('NOT_POSITIVE_DEFINITE', /Hermitian/);
  expect(() =>
    la.ichol(
      CsrArray.from([
        [1, 2],
        [2, 1],
      ]),
    ),
  ).toFailWith('NOT_POSITIVE_DEFINITE');
  expect(() => la.jacobi(diagonalMatrix([1, 0]))).toFailWith('SINGULAR', /row 1/);
  expect(() => la.splu(A).solve(b, { transpose: 'X' })).toFailWith('ARGUMENT');
  expect(() => la.splu(A).refactor(A.asType('complex128'))).toFailWith('DTYPE');
});

test('index arrays that were edited give an error', () => {
  for (const index of [-1, 0, 1e9]) {
    const A = grid(4, 4, 1);
    A.indices[5] = index;
    expect(() => la.spsolve(A, dense([16]))).toFailWith('STRUCTURE');
  }
});

test.each([{ NONZERO_SIMD: 'baseline' }, { NONZERO_SIMD: 'avx2' }, { NONZERO_NUM_THREADS: '3' }])(
  'large problems with %j',
  (env) => {
    const errors = inChildProcess(
      () => {
        const linalg = require('nonzero/linalg');
        const A = linalg.laplacianNd([18, 18, 18], { boundary: 'dirichlet' }).negate();
        const b = A.matvec(new Float64Array(18 ** 3).fill(1));
        const worst = (x) => x.reduce((most, value) => Math.max(most, Math.abs(value - 1)), 0);
        const [lowest] = linalg.eigsh(A, { k: 2, which: 'SA' }).values;
        return [
          worst(linalg.spsolve(A, b)),
          worst(
            linalg
              .cholesky(A.asType('complex128'))
              .solve(b)
              .data.filter((_, k) => k % 2 === 0),
          ),
          worst(linalg.splu(A).solve(b)),
          worst(linalg.gmres(A, b, { rtol: 1e-14 }).x),
          Math.abs(lowest - 6 * (1 - Math.cos(Math.PI / 19))),
        ];
      },
      { env },
    );
    for (const error of errors) expect(error).toBeLessThan(1e-11);
  },
);

test('an unknown option is refused, and the known ones are named', () => {
  expect(() => la.spsolve(CsrArray.from([[1]]), [1], { foo: 1 })).toFailWith(
    'ARGUMENT',
    /are ordering, checkCondition, pivotThreshold$/,
  );
});
