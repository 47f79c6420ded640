'use strict';

const { CsrArray, tril, triu } = require('nonzero');
const la = require('nonzero/linalg');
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
  indefinite,
  partsOf,
  product,
  size,
  sparse,
} = require('./support');

const GENERAL = ['gmres', 'lgmres', 'gcrotmk', 'bicg', 'bicgstab', 'cgs', 'qmr', 'tfqmr'];
const SQUARE = ['cg', 'minres', ...GENERAL];
const LEAST_SQUARES = ['lsqr', 'lsmr'];
const ALL = [...SQUARE, ...LEAST_SQUARES];

const matrixFor = (name, n, dtype) => (GENERAL.includes(name) ? general : definite)(n, dtype);
const tight = (name) => (SQUARE.includes(name) ? { rtol: 1e-10 } : { atol: 1e-13, btol: 1e-13 });

function expectSolved(A, b, { x, converged, residualNorm }, rtol = 1e-10) {
  const residual = distance(product(A, x), b);
  expect(converged).toBe(true);
  expect(residual).toBeLessThanOrEqual(rtol * size(b));
  expect(Math.abs(residualNorm - residual)).toBeLessThanOrEqual(1e-13 * size(b));
}

describe.each(ALL)('%s', (name) => {
  const solve = (A, b, options) => la[name](A, b, { ...tight(name), ...options });

  test.each(FIELDS)(
    'a %s system, the same from an operator and in the background',
    async (dtype) => {
      const [A, b] = [matrixFor(name, 120, dtype), dense([120], dtype)];
      const result = solve(A, b);
      expectSolved(A, b, result);
      expect(result.iterations).toBeLessThan(100);
      const seen = [];
      const other = await la[`${name}Async`](new la.LinearOperator(partsOf(A)), b, {
        ...tight(name),
        onIteration: (info) => seen.push(info),
      });
      expect(distance(other.x, result.x)).toBeLessThan(1e-9);
      expect(seen.map((info) => info.iteration)).toEqual(
        Array.from({ length: other.iterations }, (_, k) => k + 1),
      );
    },
  );

  test('a real matrix with a complex right-hand side', () => {
    const [A, b] = [matrixFor(name, 50, 'float64'), dense([50], 'complex128')];
    expectSolved(A, b, solve(A, b));
  });

  test.each(FIELDS)('stops at maxIter, where its %s estimate is the residual', (dtype) => {
    const [A, b] = [matrixFor(name, 80, dtype), dense([80], dtype)];
    let estimate;
    const result = solve(A, b, {
      maxIter: 5,
      onIteration: (info) => (estimate = info.residualNorm),
    });
    expect(result).toMatchObject({ converged: false, iterations: 5 });
    expect(result.residualNorm).toBeCloseTo(distance(product(A, result.x), b), 12);
    expect(estimate).toBeCloseTo(result.residualNorm, 10);
  });

  test('a zero right-hand side, a start that solves, and a system of one step', () => {
    const A = matrixFor(name, 20, 'float64');
    const x0 = dense([20]).data;
    const zero = new Float64Array(20);
    const done = { converged: true, iterations: 0 };
    expect(solve(A, zero, { x0 })).toEqual({ ...done, x: zero, residualNorm: 0 });
    expect(solve(A, A.matvec(x0), { x0 })).toMatchObject({ ...done, x: x0 });
    expect(solve(diagonalMatrix([2, 2]), [2, 0])).toMatchObject({
      converged: true,
      iterations: 1,
      x: Float64Array.of(1, 0),
    });
    expect(solve(CsrArray.zeros([0, 0]), [])).toMatchObject(done);
  });

  test.each([1e-200, 1e200])('a right-hand side of size %d', (scale) => {
    const [A, b] = [matrixFor(name, 30, 'float64'), dense([30]).data.map((v) => v * scale)];
    expectSolved(A, b, solve(A, b));
  });

  test('a tolerance out of reach is not claimed, and does no harm', () => {
    const [A, b] = [matrixFor(name, 60, 'float64'), dense([60])];
    const result = solve(A, b, SQUARE.includes(name) ? { rtol: 0 } : { atol: 0, btol: 0 });
    expect(result.converged).toBe(false);
    expect(result.residualNorm).toBeLessThan(1e-13);
  });

  test('a system without a solution gives finite values', () => {
    for (const A of [CsrArray.zeros([30, 30]), grid(6, 5)]) {
      const result = solve(A, dense([30]));
      expect(result.converged).toBe(LEAST_SQUARES.includes(name));
      expect([...result.x, result.residualNorm].every(Number.isFinite)).toBe(true);
    }
  });

  test('bad input', () => {
    const [A, b] = [matrixFor(name, 3, 'float64'), [1, 2, 3]];
    expect(() => solve(A, [1, 2])).toFailWith('SHAPE');
    expect(() => solve(A, dense([3, 2]))).toFailWith('SHAPE');
    expect(() => solve(A, b, { x0: [1] })).toFailWith('SHAPE', /x0/);
    expect(() => solve(A, [1, NaN, 3])).toFailWith('ARGUMENT', /finite/);
    expect(() => solve(A, b, { x0: [1, NaN, 3] })).toFailWith('ARGUMENT', /finite/);
    expect(() => solve(A.withData(A.data.with(0, Infinity)), b)).toFailWith('ARGUMENT', /finite/);
    expect(() => solve(A, b, { maxiter: 1 })).toFailWith('ARGUMENT', /maxIter/);
    expect(() => solve(A, b, { atol: -1 })).toFailWith('ARGUMENT');
  });
});

describe.each(SQUARE)('%s', (name) => {
  test.each(FIELDS)('with each %s preconditioner', (dtype) => {
    const [A, b] = [matrixFor(name, 120, dtype), dense([120], dtype)];
    const iterations = (M) => {
      const result = la[name](A, b, { rtol: 1e-10, M });
      expectSolved(A, b, result);
      return result.iterations;
    };
    const incomplete = GENERAL.includes(name) ? la.spilu(A, { dropTol: 0.01 }) : la.ichol(A);
    expect(iterations(incomplete)).toBeLessThanOrEqual(iterations(la.jacobi(A)) / 2);
    expect(iterations(new la.LinearOperator(partsOf(incomplete)))).toBe(iterations(incomplete));
    expect(iterations(la.splu(A))).toBe(1);
  });

  test('needs a square A and an M to match', () => {
    const A = definite(3, 'float64');
    expect(() => la[name](sparse([3, 2], 'float64'), [1, 2, 3])).toFailWith('SHAPE', /square/);
    expect(() => la[name](A, [1, 2, 3], { M: definite(2, 'float64') })).toFailWith('SHAPE', /M/);
    expect(() => la[name](A, [1, 2, 3], { M: definite(3, 'complex128') })).toFailWith('DTYPE');
  });
});

test.each(['minres', ...GENERAL])('%s recovers from a breakdown in its first step', (name) => {
  const A = CsrArray.from([
    [0, 1],
    [1, 0],
  ]);
  expectSolved(A, [1, 0], la[name](A, [1, 0], { rtol: 1e-10 }));
});

test.each(GENERAL)('%s solves a skew-symmetric system', (name) => {
  const A = CsrArray.from([
    [0, 1, 0, 0],
    [-1, 0, 2, 0],
    [0, -2, 0, 3],
    [0, 0, -3, 0],
  ]);
  expectSolved(A, [1, 2, 3, 4], la[name](A, [1, 2, 3, 4], { rtol: 1e-10 }));
});

test.each(FIELDS)('a %s indefinite matrix is for minres, not cg', (dtype) => {
  const [A, b] = [indefinite(80, dtype), dense([80], dtype)];
  expectSolved(A, b, la.minres(A, b, { rtol: 1e-10 }));
  expect(() => la.cg(A, b)).toFailWith('NOT_POSITIVE_DEFINITE', /minres/);
  expect(() => la.minres(A, b, { M: A })).toFailWith('NOT_POSITIVE_DEFINITE', /M/);
});

test('cg takes a negative definite matrix, and a consistent singular one', () => {
  const A = grid(9, 8);
  const b = A.matvec(dense([72]));
  expectSolved(A, b, la.cg(A, b, { rtol: 1e-10 }));
  const negative = A.withData(A.data.map((value) => -value));
  expectSolved(negative, b, la.cg(negative, b, { rtol: 1e-10 }));
});

test.each(FIELDS)('what lgmres and gcrotmk keep saves %s iterations', (dtype) => {
  const [A, b] = [grid(20, 20, 0.01), dense([400], dtype)];
  const plain = la.gmres(A, b, { rtol: 1e-10, restart: 8 });
  expectSolved(A, b, plain);
  for (const result of [
    la.lgmres(A, b, { rtol: 1e-10, innerM: 8 }),
    la.gcrotmk(A, b, { rtol: 1e-10, m: 8 }),
    la.gcrotmk(A, b, { rtol: 1e-10, m: 8, k: 2, M: la.jacobi(A) }),
  ]) {
    expectSolved(A, b, result);
    expect(result.iterations).toBeLessThan(plain.iterations / 2);
  }
});

test('gmres gives up when its cycles are too short to gain anything', () => {
  const shift = assemble([30, 30], 'float64', (add) => {
    for (let i = 0; i < 30; i++) add((i + 1) % 30, i, 1);
  });
  const b = new Float64Array(30).with(0, 1);
  expect(la.gmres(shift, b, { maxIter: 1e9 })).toMatchObject({ converged: false, residualNorm: 1 });
  expectSolved(shift, b, la.gmres(shift, b, { restart: 1e9 }));
});

test.each(FIELDS)('incomplete %s factors are exact where nothing is dropped', (dtype) => {
  const full = CsrArray.from(dense([12, 12], dtype));
  const band = tril(triu(general(60, dtype), { k: -2 }), { k: 2 });
  const diagonal = diagonalMatrix([2, 4, 8], dtype);
  const gram = full.matmul(full.H);
  for (const [A, M] of [
    [gram, la.ichol(gram)],
    [band, la.spilu(band, { dropTol: 0 })],
    [diagonal, la.jacobi(diagonal)],
  ]) {
    const b = dense([A.shape[0]], dtype);
    expect(backwardError(A, M.matvec(b), b)).toBeLessThan(1e-15);
  }
});

test("ichol shifts the diagonal where it breaks down, as on Kershaw's matrix", () => {
  const A = CsrArray.from([
    [3, -2, 0, 2],
    [-2, 3, -2, 0],
    [0, -2, 3, -2],
    [2, 0, -2, 3],
  ]);
  expectSolved(A, [1, 2, 3, 4], la.cg(A, [1, 2, 3, 4], { rtol: 1e-10, M: la.ichol(A) }));
});

describe.each(LEAST_SQUARES)('%s', (name) => {
  test.each(FIELDS)('meets the %s normal equations', (dtype) => {
    for (const shape of [
      [90, 40],
      [40, 90],
    ]) {
      for (const damp of [0, 0.7]) {
        const [A, b] = [sparse(shape, dtype, { shift: () => 2 }), dense([shape[0]], dtype)];
        const { x, converged } = la[name](A, b, { ...tight(name), damp });
        const gram = product(adjoint(A), A);
        gram.forEach((row, i) => (row[i].re += damp ** 2));
        expect(converged).toBe(true);
        expect(distance(product(gram, x), product(adjoint(A), b))).toBeLessThan(1e-9);
      }
    }
  });

  test('finds the shortest of many solutions', () => {
    expect(
      distance(
        la[name](
          CsrArray.from([
            [1, 1],
            [1, 1],
          ]),
          [1, 3],
        ).x,
        [1, 1],
      ),
    ).toBeLessThan(1e-14);
  });
});
