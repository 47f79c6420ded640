// The solvers on an optimize()d array, whose layout they use in C++.
'use strict';

const { CsrArray, diags, eye, random } = require('nonzero');
const linalg = require('nonzero/linalg');

const n = 2500;
const b = Float64Array.from({ length: n }, (_, i) => Math.sin(i + 1));
const ramp = (scale, length) => Float64Array.from({ length }, (_, i) => scale * (1 + (i % 7) / 9));
const noise = random([n, n], { density: 4 / n, seed: 1, format: 'csr' });

/** Unsymmetric and well conditioned: each layout, with values that vary and values that repeat. */
const MATRICES = [
  ['diagonals', diags([ramp(-1, n - 1), ramp(9, n), ramp(2, n - 3)], { offsets: [-1, 0, 3] })],
  ['diagonals', diags([-1, 9, 2], { offsets: [-1, 0, 3], shape: [n, n] })],
  ['slices', noise.add(eye(n).multiply(9))],
].map(([layout, A]) => [layout, A.toCsr()]);

const symmetric = MATRICES[2][1].add(MATRICES[2][1].T).toCsr();

function expectSolves(A, x, rhs = b) {
  const product = A.matvec(x);
  expect(Math.max(...rhs.map((value, i) => Math.abs(value - product[i])))).toBeLessThan(1e-7);
}

/** Spoils the CSR snapshot, so that only a solver which uses the layout can be right. */
function layoutAlone(A) {
  const tuned = A.optimize();
  tuned.rows.data.fill(0);
  return tuned;
}

describe.each(MATRICES)('on %s', (layout, A) => {
  // The last three also multiply by the adjoint.
  test.each(['gmres', 'bicgstab', 'qmr', 'bicg', 'lsqr'])('%s uses the layout', (method) => {
    const tuned = layoutAlone(A);
    expect(tuned.layout).toBe(layout);
    const options = method === 'lsqr' ? { atol: 1e-13, btol: 1e-13 } : { rtol: 1e-11 };
    expectSolves(A, linalg[method](tuned, b, options).x);
  });

  test('a value that is not finite is refused', () => {
    const spoilt = A.copy();
    spoilt.data[spoilt.nnz - 1] = NaN;
    expect(() => linalg.gmres(spoilt.optimize(), b)).toFailWith('ARGUMENT', /finite/);
  });
});

test('a rectangular pattern gives the singular values of its array', () => {
  const A = random([700, 90], { density: 0.05, seed: 2, format: 'csr' }).sign();
  const { s } = linalg.svds(layoutAlone(A), { k: 3 });
  linalg.svds(A, { k: 3 }).s.forEach((value, k) => expect(s[k]).toBeCloseTo(value, 9));
});

test('eigsh, a preconditioner and a LinearOperator use the layout', () => {
  const tuned = layoutAlone(symmetric);
  const { values } = linalg.eigsh(tuned, { k: 2 });
  linalg
    .eigsh(symmetric, { k: 2 })
    .values.forEach((value, k) => expect(values[k]).toBeCloseTo(value, 9));
  const M = layoutAlone(eye(n, { format: 'csr' }));
  expectSolves(symmetric, linalg.cg(linalg.asLinearOperator(tuned), b, { M, rtol: 1e-11 }).x);
});

test('a real layout serves a complex system', () => {
  const tuned = layoutAlone(
    CsrArray.from([
      [2, 1],
      [0, 4],
    ]),
  );
  const rhs = { dtype: 'complex128', shape: [2], data: Float64Array.of(3, 2, 4, 8) };
  const { x } = linalg.qmr(tuned, rhs, { rtol: 1e-13 });
  [1, 0, 1, 2].forEach((value, k) => expect(x.data[k]).toBeCloseTo(value, 10));
});

test.each(['float32', 'int32'])('an array of %s is solved in float64', (dtype) => {
  const A = MATRICES[1][1];
  expectSolves(A, linalg.gmres(A.asType(dtype).optimize(), b, { rtol: 1e-11 }).x);
});

test('many jobs use one array at once, and each gives the bits of a call by itself', async () => {
  const tuned = layoutAlone(MATRICES[2][1]);
  const sides = Array.from({ length: 8 }, (_, k) => b.map((value, i) => value + k * (i % 3)));
  const results = await Promise.all(sides.map((rhs) => linalg.qmrAsync(tuned, rhs)));
  results.forEach(({ x }, k) => expect(x).toEqual(linalg.qmr(tuned, sides[k]).x));
});

test('dispose() stops neither a solve that has begun nor an operator made before', async () => {
  const tuned = symmetric.optimize();
  const operator = linalg.asLinearOperator(tuned);
  // Converting b and M takes steps of their own, before and after the layout is taken.
  const options = { rtol: 1e-11, M: eye(n, { format: 'coo' }) };
  const solves = [];
  for (let turn = 0; turn < 6; turn++) {
    solves.push(linalg.cgAsync(tuned, b, options));
    if (turn < 5) await new Promise(setImmediate);
  }
  tuned.dispose();
  for (const { x } of await Promise.all(solves)) expectSolves(symmetric, x);
  expectSolves(symmetric, linalg.cg(operator, b, options).x);
  expect(() => linalg.cg(tuned, b)).toFailWith('ARGUMENT', /disposed/);
});
