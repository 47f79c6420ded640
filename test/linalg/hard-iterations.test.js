// Systems on which a Krylov method stalls, diverges or has no solution to find.
'use strict';

const la = require('nonzero/linalg');
const { diagonalMatrix, distance, size } = require('./support');
const { chain } = require('./structures');
const { build, list, wave } = require('./systems');

const residualOf = (A, x, b) => distance(A.matvec(x), b);
const SOLVERS = 'minres gmres lgmres gcrotmk bicg bicgstab cgs qmr tfqmr'.split(' ');

describe.each([7, 60, 301])('order %i', (n) => {
  const skew = build(n, (add) => list(n, (i) => (add(i, i - 1, -1), add(i - 1, i, 1))));
  const cases = [
    ...['cg', ...SOLVERS].map((name) => [name, 'inconsistent', chain(n, 0)]),
    ...SOLVERS.slice(1).map((name) => [name, 'skew', skew]),
  ];

  test.each(cases)('%s ends no worse than it began on a system that is %s', (name, kind, A) => {
    const b = wave(n);
    for (const maxIter of [3, 40, 2000]) {
      const { x, converged, residualNorm } = la[name](A, b, { maxIter });
      expect(residualNorm).toBeLessThanOrEqual(size(b) * (1 + 1e-12));
      expect(residualNorm).toBeCloseTo(residualOf(A, x, b), 6);
      expect(converged).toBe(kind === 'skew' && residualNorm <= 1e-5 * size(b));
    }
  });

  test('minres reaches the least residual of an inconsistent system', () => {
    const b = wave(n);
    const least = b.reduce((sum, value) => sum + value) / Math.sqrt(n);
    expect(la.minres(chain(n, 0), b).residualNorm / least).toBeCloseTo(1, 5);
  });
});

test.each(['lsqr', 'lsmr'])('%s with damp pulls x0 towards a zero b', (name) => {
  const found = la[name](diagonalMatrix([1, 1]), [0, 0], { damp: 1, x0: [2, 4] });
  expect(distance(found.x, [1, 2])).toBeLessThan(1e-12);
  const { x } = la[name](diagonalMatrix([1, 2, 0]), [0, 0, 0], { damp: 2, x0: [5, 4, 3] });
  expect(distance(x, [4, 2, 3])).toBeLessThan(1e-6);
});

test.each([100, 200, 250])('gmres solves a rod of %i nodes by default', (n) => {
  expect(la.gmres(chain(n), new Float64Array(n).fill(1)).converged).toBe(true);
});

test.each([21, 30, 40])('gcrotmk solves a cyclic shift of order %i', (n) => {
  const A = build(n, (add) => list(n, (i) => add((i + 1) % n, i, 1)));
  const unit = (at) => list(n, (i) => (i === at ? 1 : 0));
  expect(distance(la.gcrotmk(A, unit(0)).x, unit(n - 1))).toBeLessThan(1e-10);
});
