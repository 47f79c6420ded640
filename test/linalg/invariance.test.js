// The same eigenvalues under penalties, other units and other numbers, for small and large orders.
'use strict';

const nz = require('nonzero');
const la = require('nonzero/linalg');
const { runExample } = require('../support/examples');
const {
  adjoint,
  assemble,
  definite,
  dense,
  diagonalMatrix,
  distance,
  grid,
  identity,
  partsOf,
  product,
  size,
  thrownBy,
} = require('./support');
const { build, list, mapped, poisson, stokes, uniform } = require('./systems');
const structures = require('./structures');

const { chain, chainValues, consistentMass, expectValues, inOtherUnits, nearest } = structures;
const ORDERS = [14, 60, 90, 450];

function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

describe.each(ORDERS)('order %i', (n) => {
  describe.each([1e12, 1e16, 1e22, 1e30])('supports held by %d', (penalty) => {
    const K = chain(n + 2, penalty);
    const lowest = chainValues(n, 4);
    const highest = [penalty + 1, penalty + 1, ...chainValues(n, n).slice(-2)];

    test.each(['eigsh', 'eigs'])('%s finds the modes of the held structure', (name) => {
      expectValues(la[name](K, { k: 4, sigma: 0 }).values, lowest);
      expectValues(la[name](K, { k: 4, which: 'SM' }).values, lowest);
      expectValues(la[name](K, { k: 3, sigma: 1.1 }).values, nearest(chainValues(n, n), 1.1, 3));
      const [moved, M] = inOtherUnits([K, consistentMass(n + 2)], { seed: n, decades: 6 });
      expectValues(la[name](moved, { k: 4, sigma: 0, M }).values, chainValues(n, 4, true));
    });

    test('so does eigsh without a shift, at either end', () => {
      expectValues(la.eigsh(K, { k: 4, which: 'SA' }).values, lowest);
      expectValues(la.eigsh(K, { k: 4, which: 'LA' }).values, highest);
    });

    test('eigs finds the largest, and refuses the smallest rather than guess', () => {
      expectValues(la.eigs(K, { k: 4 }).values, highest, 1e-6);
      for (const k of [1, 2]) {
        const { values, code } = outcomeOf(() => la.eigs(K, { k, which: 'SR' }));
        expect([undefined, 'ERR_SPARSE_NO_CONVERGENCE']).toContain(code);
        expectValues(values, lowest.slice(0, code ? values.shape[0] : k), 1e-6);
      }
    });

    test('so does lobpcg with a preconditioner', () => {
      const [X, options] = [dense([n + 2, 2]), { M: la.cholesky(K), largest: false }];
      expectValues(la.lobpcg(K, X, options).values, lowest.slice(0, 2));
      const B = consistentMass(n + 2);
      expectValues(la.lobpcg(K, X, { ...options, B }).values, chainValues(n, 2, true));
    });

    test('so does svds', () => {
      expectValues(la.svds(K, { k: 2, which: 'SM' }).s, lowest.slice(0, 2));
      expectValues(la.svds(K, { k: 4 }).s, highest);
    });
  });

  test.each([1, 2, 3, 4])('penalties, a full mass and wild units all at once (seed %i)', (seed) => {
    const random = uniform(seed);
    const held = list(3, () => Math.floor(random() * n));
    const free = list(n, (i) => i).filter((i) => !held.includes(i));
    const [K, mass] = [seed, seed + 50].map((each) => definite(n, 'float64', each));
    const penalty = 10 ** (13 + 17 * random());
    const supported = mapped(K, (z, i, j) => (i === j && held.includes(i) ? penalty : z));
    const [A, M] = inOtherUnits([supported, mass], { seed, decades: 12 });
    const all = la.eigsh(K.select(free, free), {
      k: Math.min(free.length, 70),
      which: 'SA',
      M: mass.select(free, free),
    }).values;
    for (const sigma of [0, all[3] * 1.001, all[5]]) {
      for (const solve of [la.eigsh, la.eigs]) {
        expectValues(solve(A, { k: 3, M, sigma }).values, nearest(all, sigma, 3));
      }
    }
    expectValues(la.eigsh(A, { k: 3, M, which: 'SA' }).values, nearest(all, 0, 3));
    const options = { B: M, M: la.cholesky(A), largest: false };
    expectValues(la.lobpcg(A, dense([n, 3]), options).values, nearest(all, 0, 3));
  });

  test.each([1e-120, 1e-9, 1e9, 1e120])('a factor of %d goes into the values', (factor) => {
    const K = chain(n).multiply(factor);
    const wanted = chainValues(n, n).map((value) => value * factor);
    for (const solve of [la.eigsh, la.eigs]) {
      expectValues(solve(K, { k: 3, sigma: 0 }).values, wanted.slice(0, 3));
      expectValues(solve(K, { k: 3, sigma: wanted[5] }).values, nearest(wanted, wanted[5], 3));
      const M = nz.eye(n).multiply(factor);
      expectValues(solve(K, { k: 3, sigma: 0, M }).values, chainValues(n, 3));
    }
  });

  test.each([1, 2])('a diagonal similarity changes nothing (seed %i)', (seed) => {
    const [A] = inOtherUnits([chain(n)], { seed, decades: 16, similarity: true });
    expectValues(la.eigs(A, { k: 3 }).values, chainValues(n, n).slice(-3));
    expectValues(la.eigs(A, { k: 3, sigma: 0 }).values, chainValues(n, 3));
  });

  test('a stochastic matrix in other units has the eigenvalue 1', () => {
    const random = uniform(n);
    const P = build(n, (add) => {
      for (let i = 0; i < n; i++) {
        add(i, (i + 1) % n, 0.5);
        for (const share of [0.3, 0.2]) add(i, Math.floor(random() * n), share);
      }
    });
    const [A] = inOtherUnits([P], { seed: 3, decades: 24, similarity: true });
    for (const given of [A, new la.LinearOperator(partsOf(A))]) {
      expectValues(la.eigs(given, { k: 1 }).values, [1], 1e-11);
    }
  });

  test('a damped structure in first-order form decays', () => {
    const [stiffness, damping] = [1e10, 1e-7];
    const K = chain(n).multiply(stiffness);
    const A = nz.blockArray([
      [null, nz.eye(n)],
      [K.negate(), K.multiply(-damping)],
    ]);
    const roots = (values) =>
      values.flatMap((value) => {
        const re = (-damping * stiffness * value) / 2;
        return [1, -1].map((sign) => ({ re, im: sign * Math.sqrt(stiffness * value - re * re) }));
      });
    expectValues(la.eigs(A, { k: 4, sigma: 0 }).values, roots(chainValues(n, 2)), 1e-9);
    expectValues(la.eigs(A, { k: 4 }).values, roots(chainValues(n, n).slice(-2)), 1e-9);
  });

  test.each([1e14, 1e30])('sigma on an eigenvalue, beside an entry of %d', (large) => {
    const A = diagonalMatrix(list(n, (i) => (i === 0 ? large : i)));
    for (const solve of [la.eigsh, la.eigs]) {
      expectValues(solve(A, { k: 3, sigma: 9 }).values, [8, 9, 10], 1e-12);
    }
  });

  test('nodes without mass leave the finite eigenvalues', () => {
    // Two springs in a row act as one of half the stiffness.
    const given = [chain(2 * n + 1), diagonalMatrix(list(2 * n + 1, (i) => i % 2))];
    const wanted = chainValues(n, n).map((value) => value / 2);
    for (const [K, M] of [given, inOtherUnits(given, { seed: 1, decades: 10 })]) {
      for (const choice of [{ sigma: 0 }, { which: 'SM' }, { which: 'SA' }]) {
        const { values, vectors } = la.eigsh(K, { k: 3, M, ...choice });
        expectValues(values, wanted.slice(0, 3));
        expect(distance(product(adjoint(vectors), M.matmul(vectors)), identity(3))).toBeLessThan(
          1e-10,
        );
      }
      expectValues(la.eigsh(K, { k: 3, M }).values, wanted.slice(-3));
      expectValues(la.eigs(K, { k: 3, M, sigma: 0 }).values, wanted.slice(0, 3));
    }
  });

  test('a free structure has its rigid mode', () => {
    const wanted = list(3, (j) => 4 * Math.sin((j * Math.PI) / (2 * n)) ** 2);
    for (const choice of [{ sigma: 0 }, { which: 'SM' }, { which: 'SA' }]) {
      expectValues(la.eigsh(chain(n, 0), { k: 3, ...choice }).values, wanted, 1e-8, 1e-6);
    }
  });

  test.each(['square', 'tall', 'wide'])('svds gives null vectors of a %s matrix', (form) => {
    const free = mapped(chain(n, 0), (z, i) => z * (1 + (i % 3)));
    const stacked = nz.vstack([free, free.multiply(2)]);
    const A = { square: free, tall: stacked, wide: stacked.T }[form];
    const { u, s, vt } = la.svds(A, { k: 2, which: 'SM' });
    expect(s[1]).toBeLessThan(1e-12);
    expect(size(A.rmatvec(u.getCol(1)))).toBeLessThan(1e-10);
    expect(size(A.matvec(vt.getRow(1)))).toBeLessThan(1e-10);
    expect(distance(product(adjoint(u), u), identity(2))).toBeLessThan(1e-11);
  });
});

test.each([4, 9])('Stokes flow on %i cells a side has the modes of a slightly soft fluid', (m) => {
  const [A, velocities] = [stokes(m), 2 * m * (m - 1)];
  const M = diagonalMatrix(list(A.shape[0], (i) => (i < velocities ? 1 : 0)));
  const [first, rest] = [list(velocities, (i) => i), list(m * m - 1, (i) => velocities + i)];
  const B = A.select(rest, first);
  const soft = A.select(first, first).add(B.T.matmul(B).multiply(1e7));
  const wanted = Array.from(la.eigsh(soft, { k: velocities }).values.slice(0, 4));
  for (const solve of [la.eigsh, la.eigs]) {
    expectValues(solve(A, { k: 4, M, sigma: 0 }).values, wanted, 1e-5);
  }
});

test.each([1e8, 1e16, 1e30])('a column in units of %d leaves the other singular values', (unit) => {
  const A = nz.random([300, 120], { density: 0.1, seed: 1 }).toCsr();
  const [wanted, found] = [1e7, unit].map((large) =>
    la
      .svds(
        mapped(A, (z, i, j) => (j === 7 ? z * large : z)),
        { k: 4 },
      )
      .s.slice(1),
  );
  expectValues(found, Array.from(wanted), 1e-11);
});

test('too few finite eigenvalues, and a mass that is negative, are named', () => {
  const masses = (last) => diagonalMatrix(list(90, (i) => (i < 2 ? 1 : i === 89 ? last : 0)));
  expect(() => la.eigsh(chain(90), { k: 4, M: masses(0), sigma: 0 })).toFailWith('SINGULAR');
  expect(() => la.eigsh(chain(90), { k: 1, M: masses(-1), sigma: 0 })).toFailWith(
    'NOT_POSITIVE_DEFINITE',
  );
});

describe('inside the spectrum of a cube, whose values come up to six times', () => {
  const line = chainValues(8, 8);
  const all = line.flatMap((x) => line.flatMap((y) => line.map((z) => x + y + z)));
  const gaps = (values, sigma) => Array.from(values, (value) => Math.abs(value - sigma));

  test.each([1.9, 3.3, 5.95, 8.2])('none near %d is skipped', (sigma) => {
    const wanted = gaps(nearest(all, sigma, 10), sigma);
    const A = poisson(8, 8, 8);
    for (const tol of [0, 1e-6]) {
      expectValues(gaps(la.eigsh(A, { k: 10, sigma, tol }).values, sigma), wanted, 1e-5);
    }
    const moved = new la.LinearOperator(partsOf(A.subtract(nz.eye(512).multiply(sigma))));
    expectValues(gaps(la.eigsh(moved, { k: 10, which: 'SM' }).values, 0), wanted, 1e-5);
  });
});

test('SM gives the same on a graph whose factors would fill', () => {
  const [n, random] = [3000, uniform(4)];
  const L = assemble([n, n], 'float64', (add) => {
    for (let edge = 0; edge < 8 * n; edge++) {
      const [i, j] = [edge % n, Math.floor(random() * n)];
      for (const [p, q] of [
        [i, j],
        [j, i],
      ])
        (add(p, p, 1), add(p, q, -1));
    }
  });
  for (const A of [L, L.subtract(nz.eye(n).multiply(12))]) {
    const wanted = Array.from(la.eigsh(A, { k: 3, sigma: 0 }).values);
    expectValues(la.eigsh(A, { k: 3, which: 'SM' }).values, wanted, 1e-9, 1e-3);
  }
});

describe('what a caller may supply', () => {
  const n = 120;
  const [K, M] = [chain(n), consistentMass(n)];
  const asOperator = (A) => new la.LinearOperator(partsOf(A));

  test.each(['eigsh', 'eigs'])('%s takes OPinv and an operator as M', async (name) => {
    const factors = la.splu(K);
    const solving = new la.LinearOperator({ shape: K.shape, matvec: (x) => factors.solve(x) });
    const wanted = chainValues(n, n, true);
    for (const OPinv of [factors, solving]) {
      const options = { k: 3, sigma: 0, OPinv, M: asOperator(M) };
      expectValues(la[name](asOperator(K), options).values, wanted.slice(0, 3));
      expectValues((await la[`${name}Async`](K, options)).values, wanted.slice(0, 3));
    }
    expectValues(la[name](K, { k: 3, M: asOperator(M) }).values, wanted.slice(-3));
    expect(() => la[name](K, { OPinv: factors })).toFailWith('ARGUMENT');
    expect(() => la[name](asOperator(K), { sigma: 0 })).toFailWith('ARGUMENT');
  });

  test.each(['eigsh', 'eigs'])('%s refuses the pairs that a wrong OPinv gives', (name) => {
    const error = thrownBy(() => la[name](K, { k: 3, sigma: 0, OPinv: la.splu(chain(n, 5)) }));
    expect(error.code).toBe('ERR_SPARSE_NO_CONVERGENCE');
    expect(error.vectors.shape).toEqual([n, 0]);
  });

  test.each(['eigsh', 'eigs', 'svds'])('%s starts from v0, even one that lacks a mode', (name) => {
    const v0 = new Float64Array(n).fill(1);
    const found = la[name](K, { k: 4, v0 });
    expectValues(found.values ?? found.s, chainValues(n, n).slice(-4));
    expect(found).not.toEqual(la[name](K, { k: 4 }));
    expect(() => la[name](K, { v0: [1, 2] })).toFailWith('SHAPE');
    expect(() => la[name](K, { v0: v0.map(() => 0) })).toFailWith('ARGUMENT');
    expect(() => la[name](grid(3, 1), { v0: [1, NaN, 2] })).toFailWith('ARGUMENT');
  });
});

test('the example finds the frequencies of a cantilever', () => {
  const output = runExample('natural-frequencies');
  const rows = output.trim().split('\n').slice(1);
  expect(rows).toHaveLength(5);
  for (const [, found, exact] of rows.map((row) => row.trim().split(/\s+/).map(Number))) {
    expect(Math.abs(found / exact - 1)).toBeLessThan(1e-3);
  }
});
