'use strict';

const { CsrArray } = require('nonzero');
const la = require('nonzero/linalg');
const {
  FIELDS,
  abs,
  adjoint,
  assemble,
  definite,
  dense,
  diagonal,
  diagonalMatrix,
  distance,
  grid,
  identity,
  partsOf,
  product,
  repeated,
  rowsOf,
  size,
  sparse,
  thrownBy,
} = require('./support');

const ascending = (values) => Array.from(values).sort((a, b) => a - b);
const best = (values, k, score) =>
  Array.from(values)
    .sort((a, b) => score(b) - score(a))
    .slice(0, k);

function expectPairs(A, { values, vectors }, M, tolerance = 1e-12) {
  const images = M ? product(M, vectors) : vectors;
  const error = distance(product(A, vectors), product(images, diagonal(values)));
  expect(error).toBeLessThanOrEqual(tolerance * size(A));
}

function expectOrthonormal(vectors, M) {
  const gram = product(adjoint(vectors), M ? product(M, vectors) : vectors);
  expect(distance(gram, identity(gram.length))).toBeLessThan(1e-11);
}

function expectHermitianPairs(A, pairs, wanted, M, tolerance) {
  expect(distance(pairs.values, ascending(wanted))).toBeLessThan(1e-10);
  expectPairs(A, pairs, M, tolerance);
  expectOrthonormal(pairs.vectors, M);
}

/** Every eigenvalue. That they are all there follows from the vectors being a basis. */
function spectrum(A, M) {
  const pairs = la.eigsh(A, { k: A.shape[0], M });
  expectHermitianPairs(A, pairs, pairs.values, M);
  return Array.from(pairs.values);
}

describe.each(FIELDS)('%s', (dtype) => {
  describe.each([12, 110])('eigsh of order %i', (n) => {
    const A = sparse([n, n], dtype, { hermitian: true, shift: (i) => (i % 5) - 2 });

    test.each([undefined, definite(n, dtype, 3)].map((M) => [M !== undefined, M]))(
      'generalised: %s',
      (_, M) => {
        const all = spectrum(A, M);
        const cases = [
          [{}, best(all, 5, Math.abs)],
          [{ which: 'LA' }, all.slice(-5)],
          [{ which: 'SA' }, all.slice(0, 5)],
          [{ which: 'SM' }, best(all, 5, (x) => -Math.abs(x))],
          [{ which: 'BE' }, [...all.slice(0, 2), ...all.slice(-3)]],
          [{ sigma: 0.1 }, best(all, 5, (x) => -Math.abs(x - 0.1))],
          [{ sigma: 0.1, which: 'LA' }, best(all, 5, (x) => 1 / (x - 0.1))],
          [{ sigma: all[4] }, best(all, 5, (x) => -Math.abs(x - all[4]))],
        ];
        for (const [options, wanted] of cases) {
          expectHermitianPairs(A, la.eigsh(A, { k: 5, M, ...options }), wanted, M);
        }
      },
    );

    test('from an operator, in the background', async () => {
      const [all, operator] = [spectrum(A), new la.LinearOperator(partsOf(A))];
      expectHermitianPairs(A, await la.eigshAsync(operator, { k: 3, which: 'LA' }), all.slice(-3));
      const inner = best(all, 2, (x) => -Math.abs(x));
      expectHermitianPairs(A, la.eigsh(operator, { k: 2, which: 'SM' }), inner);
    });

    test.each([true, false])('lobpcg, largest: %s', (largest) => {
      for (const B of [undefined, definite(n, dtype, 3)]) {
        const all = best(spectrum(A, B), 5, (x) => (largest ? x : -x));
        const first = la.lobpcg(A, dense([n, 3], dtype), { B, largest });
        expectHermitianPairs(A, first, all.slice(0, 3), B, 1e-9);
        const next = la.lobpcg(A, dense([n, 2], dtype), { B, largest, Y: first.vectors });
        expectHermitianPairs(A, next, all.slice(3), B, 1e-9);
      }
    });
  });

  describe.each([12, 110])('eigs of order %i', (n) => {
    const A = sparse([n, n], dtype, { shift: (i) => (i % 7) - 2.5 });
    const imaginary = (z) => (dtype === 'float64' ? Math.abs(z.im) : z.im);
    const near = (re, im) => (z) => -Math.hypot(z.re - re, z.im - im);

    test.each([undefined, definite(n, dtype, 3)].map((M) => [M !== undefined, M]))(
      'generalised: %s',
      (_, M) => {
        const whole = la.eigs(A, { k: n, M });
        expectPairs(A, whole, M);
        const all = whole.values.toArray();
        expect(all.reduce((sum, z) => sum + Math.log(abs(z)), 0)).toBeCloseTo(
          la.splu(A).logAbsDet() - (M ? la.splu(M).logAbsDet() : 0),
          8,
        );
        const cases = [
          [{}, abs],
          [{ which: 'SM' }, near(0, 0)],
          [{ which: 'LR' }, (z) => z.re],
          [{ which: 'SR' }, (z) => -z.re],
          [{ which: 'LI' }, imaginary],
          [{ which: 'SI' }, (z) => -imaginary(z)],
          [{ sigma: 0.3 }, near(0.3, 0)],
          [{ sigma: { re: 0.3, im: 0.2 } }, near(0.3, 0.2)],
          [{ sigma: all[3] }, near(all[3].re, all[3].im)],
        ];
        for (const [options, score] of cases) {
          const pairs = la.eigs(A, { k: 4, M, ...options });
          expectPairs(A, pairs, M);
          expect(size(pairs.vectors)).toBeCloseTo(2, 12);
          const miss = distance(pairs.values.toArray().map(score), best(all, 4, score).map(score));
          expect({ options, miss }).toEqual({ options, miss: expect.closeTo(0, 9) });
        }
      },
    );
  });

  test('eigs finds each copy of an eigenvalue, with independent vectors', async () => {
    const block = sparse([40, 40], dtype, { shift: (i) => i / 4 });
    const [first, second] = la.eigs(block, { k: 2 }).values.toArray().map(abs);
    const A = repeated(block, 3);
    const pairs = await la.eigsAsync(new la.LinearOperator(partsOf(A)), { k: 4 });
    expect(distance(pairs.values.toArray().map(abs), [first, first, first, second])).toBeLessThan(
      1e-10,
    );
    expectPairs(A, pairs);
    expect(la.svds(la.asLinearOperator(pairs.vectors), { k: 4 }).s[3]).toBeGreaterThan(0.01);
  });

  test.each([[[130, 90]], [[90, 130]], [[7, 4]], [[1, 5]]])('svds of shape %j', async (shape) => {
    const A = sparse(shape, dtype, { shift: () => 2 });
    const rank = Math.min(...shape);
    const k = Math.min(4, rank);
    const whole = la.svds(A, { k: rank });
    expect(distance(product(whole.u, diagonal(whole.s), whole.vt), A)).toBeLessThan(1e-11);
    const cases = [
      [whole, whole.s.toSorted().reverse()],
      [la.svds(A, { k }), whole.s.slice(0, k)],
      [
        await la.svdsAsync(new la.LinearOperator(partsOf(A)), { k, which: 'SM' }),
        whole.s.slice(-k),
      ],
    ];
    for (const [{ u, s, vt }, wanted] of cases) {
      expect(distance(s, wanted)).toBeLessThan(1e-12);
      expect(distance(product(A, adjoint(vt)), product(u, diagonal(s)))).toBeLessThan(1e-11);
      expect(distance(product(adjoint(u), A), product(diagonal(s), vt))).toBeLessThan(1e-11);
      expectOrthonormal(u);
      expectOrthonormal(adjoint(vt));
    }
  });
});

test.each([0, 1, 2, 3])('the zeros of a Laplacian with five components, seed %i', (seed) => {
  const A = repeated(grid(30, 1), 5);
  const next = 2 - 2 * Math.cos(Math.PI / 30);
  const wanted = [0, 0, 0, 0, 0, next, next];
  for (const options of [{ which: 'SA' }, { which: 'SM' }, { sigma: 0 }, { sigma: -0.01 }]) {
    expectHermitianPairs(A, la.eigsh(A, { k: 7, seed, ...options }), wanted);
  }
  for (const options of [{ which: 'SR' }, { sigma: 0 }]) {
    expect(distance(la.eigs(A, { k: 7, seed, ...options }).values, wanted)).toBeLessThan(1e-10);
  }
  expect(distance(la.svds(A, { k: 5, seed }).s, Array(5).fill(4 - next))).toBeLessThan(1e-12);
});

test.each([
  ['zero', () => 0],
  ['the identity', () => 1],
  ['of rank two', (i) => [5, 3][i] ?? 0],
  ['of two values', (i) => (i < 3 ? 2 : 1)],
  ['tiny', (i) => 1e-200 * (i + 1)],
  ['huge', (i) => 1e200 * (i + 1)],
])('a matrix that is %s', (_, entry) => {
  const entries = Array.from({ length: 100 }, (__, i) => entry(i));
  const [A, wanted] = [diagonalMatrix(entries), best(entries, 4, Math.abs)];
  const [symmetric, { u, s, vt }] = [la.eigsh(A, { k: 4 }), la.svds(A, { k: 4 })];
  for (const values of [symmetric.values.toReversed(), la.eigs(A, { k: 4 }).values, s]) {
    expect(distance(values, wanted)).toBeLessThanOrEqual(1e-13 * wanted[0]);
  }
  for (const vectors of [symmetric.vectors, u, adjoint(vt)]) expectOrthonormal(vectors);
});

test('svds resolves values far below the largest', () => {
  const entries = Array.from({ length: 150 }, (_, i) => (i === 0 ? 1 : 1e-9 / i));
  const { s } = la.svds(diagonalMatrix(entries), { k: 4 });
  expect(
    distance(
      s.map((value, i) => value / entries[i]),
      [1, 1, 1, 1],
    ),
  ).toBeLessThan(1e-6);
});

test('eigs takes a singular M with sigma, and gives a real matrix real eigenvalues', () => {
  const A = diagonalMatrix(Array.from({ length: 90 }, (_, i) => i + 1));
  const M = diagonalMatrix(Array.from({ length: 90 }, (_, i) => i % 2));
  const { values } = la.eigs(A, { k: 3, M, sigma: 0 });
  expect(distance(values, [2, 4, 6])).toBeLessThan(1e-12);
  expect(values.toArray().map((z) => z.im)).toEqual([0, 0, 0]);
  expect(() => la.eigs(A, { M })).toFailWith('SINGULAR');
  expect(distance(la.eigsh(A, { k: 3, M }).values, [86, 88, 90])).toBeLessThan(1e-11);
});

test('a seed fixes every bit', () => {
  const A = grid(12, 11);
  for (const solve of [la.eigsh, la.eigs, la.svds]) {
    expect(solve(A, { seed: 5 })).toEqual(solve(A, { seed: 5 }));
    expect(solve(A, { seed: 5 })).not.toEqual(solve(A, { seed: 6 }));
  }
});

test('a solver that runs out of iterations throws with what it has', () => {
  const A = diagonalMatrix(Array.from({ length: 400 }, (_, i) => (i === 0 ? 1000 : 1 + i / 400)));
  const errors = [
    thrownBy(() => la.eigsh(A, { k: 3, maxIter: 1 })),
    thrownBy(() => la.eigs(A, { k: 3, maxIter: 1 })),
    thrownBy(() => la.lobpcg(A, dense([400, 3]), { maxIter: 8 })),
  ];
  for (const error of errors) {
    expect(error.code).toBe('ERR_SPARSE_NO_CONVERGENCE');
    expect(distance(error.values, [1000])).toBeLessThan(1e-9);
    expectPairs(A, error, undefined, 1e-9);
  }
  const { code, message, u, s, vt } = thrownBy(() => la.svds(A, { k: 3, maxIter: 1 }));
  expect(message).toMatch(/Raise maxIter or tol$/);
  expect([code, u.shape, vt.shape]).toEqual(['ERR_SPARSE_NO_CONVERGENCE', [400, 1], [1, 400]]);
  expect(s[0]).toBeCloseTo(1000, 9);
});

test('lobpcg is helped by a preconditioner, and repairs a start of low rank', () => {
  const A = grid(25, 20, 0.01);
  const start = { data: new Float64Array(1000), shape: [500, 2] };
  const options = { largest: false, maxIter: 30 };
  expect(() => la.lobpcg(A, start, options)).toFailWith('NO_CONVERGENCE');
  const { values } = la.lobpcg(A, start, { ...options, M: la.cholesky(A) });
  expect(distance(values, [0.01, 2.01 - 2 * Math.cos(Math.PI / 25)])).toBeLessThan(1e-12);
});

test('bad input', () => {
  const A = definite(8, 'float64');
  for (const solve of [la.eigsh, la.eigs, la.svds]) {
    for (const options of [{ k: 0 }, { k: 9 }, { which: 'XX' }, { tol: -1 }, { ncv: 3 }]) {
      expect(() => solve(A, options)).toFailWith('ARGUMENT');
    }
    expect(() => solve(A.withData(A.data.with(0, NaN)))).toFailWith('ARGUMENT', /finite/);
    expect(() => solve(CsrArray.zeros([0, 0]))).toFailWith('SHAPE');
  }
  const cycle = assemble([8, 8], 'float64', (add) =>
    rowsOf(A).forEach((_, i) => add(i, (i + 1) % 8, 1)),
  );
  expect(() => la.eigsh(cycle)).toFailWith('ARGUMENT', /eigs\(\)/);
  expect(() => la.eigsh(new la.LinearOperator(partsOf(cycle)), { k: 2 })).toFailWith(
    'NO_CONVERGENCE',
  );
  expect(() => la.eigs(sparse([3, 4], 'float64'))).toFailWith('SHAPE', /square/);
  expect(() => la.eigs(A, { M: definite(7, 'float64') })).toFailWith('SHAPE', /M/);
  expect(() => la.eigs(new la.LinearOperator(partsOf(A)), { sigma: 1 })).toFailWith('ARGUMENT');
  expect(() => la.lobpcg(A, dense([7, 2]))).toFailWith('SHAPE');
  expect(() => la.lobpcg(A, dense([8, 9]))).toFailWith('SHAPE');
});
