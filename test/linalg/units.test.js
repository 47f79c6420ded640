// The direct solvers on systems that are badly scaled, badly numbered, unstable or singular.
'use strict';

const fc = require('fast-check');
const { CooArray, CsrArray, blockDiag } = require('nonzero');
const la = require('nonzero/linalg');
const { peakMegabytes } = require('../support/process');
const { grid, sparse } = require('./support');
const systems = require('./systems');

const { build, cantilever, convection, disguised, errorByEntries, list, mapped } = systems;
const { poisson, relativeError, shifted, stokes, uniform, wave } = systems;

const INVERTIBLE = {
  'a line': poisson(500),
  'a cube': poisson(12, 12, 12),
  'a shifted square': shifted(poisson(30, 30), -1.234),
  'a saddle point': stokes(20),
  'a grid held by penalties': mapped(poisson(30, 30), (z, i, j) =>
    i === j && i % 30 === 0 ? 1e30 : z,
  ),
  convection: convection(40, 40),
  'a random pattern': sparse([600, 600], 'float64', { shift: () => 1.5 }),
};

test.each(Object.entries(INVERTIBLE))(
  '%s gives the same solution in any units and numbering',
  (_, A) => {
    const x = wave(A.shape[0]);
    for (let seed = 0; seed < 6; seed++) {
      const { matrix, solution } = disguised(A, seed, {
        symmetric: seed % 2 === 0,
        decades: seed < 4 ? 24 : 200,
      });
      const b = matrix.matvec(solution(x));
      for (const found of [la.spsolve(matrix, b), la.splu(matrix).solve(b)]) {
        expect(errorByEntries(matrix, found, b)).toBeLessThan(1e-14);
        expect(relativeError(found, solution(x))).toBeLessThan(1e-8);
      }
    }
  },
);

/** The Laplacian of a grid with random weights, whose rows add up to zero only to rounding. */
function weighted(side, seed, symmetric = true) {
  const random = uniform(seed);
  return build(side * side, (add) =>
    grid(side, side).forEach((_, i, j) => {
      if (i >= j) return;
      const there = 0.1 + random();
      const back = symmetric ? there : 0.1 + random();
      (add(i, j, -there), add(i, i, there), add(j, i, -back), add(j, j, back));
    }),
  );
}

const SINGULAR = {
  'a free grid': grid(40, 40),
  'a free grid with rounded weights': weighted(40, 1),
  'a Markov chain': weighted(30, 2, false),
  'a saddle point with every pressure': build(14, (add) => {
    list(7, (u) => add(u, u, 2 + u / 7));
    for (let u = 0; u < 7; u++) {
      for (const [p, sign] of [
        [u, 1],
        [(u + 1) % 7, -1],
      ])
        (add(u, 7 + p, sign / (u + 3)), add(7 + p, u, sign / (u + 3)));
    }
  }),
  'a skew matrix of odd order': mapped(
    poisson(15, 15),
    (z, i, j) => Math.sign(i - j) * (2 + Math.cos(i + j)),
  ),
  'one singular block among others': blockDiag([
    convection(10, 10),
    weighted(5, 3),
    poisson(50),
  ]).toCsr(),
  'an eigenvalue for a shift': shifted(poisson(19, 19), -4),
};

test.each(Object.entries(SINGULAR))('%s is singular in any units and numbering', (_, A) => {
  for (let seed = 0; seed < 9; seed++) {
    const matrix = seed === 0 ? A : disguised(A, seed, { symmetric: seed % 2 === 0 }).matrix;
    expect(() => la.spsolve(matrix, wave(A.shape[0]))).toFailWith('SINGULAR');
    expect(() => la.splu(matrix)).toFailWith('SINGULAR');
    expect(() => la.cholesky(matrix)).toFailWith('NOT_POSITIVE_DEFINITE');
  }
});

test('small integer matrices keep their verdict in any units', () => {
  const entry = fc.oneof(fc.constant(0), fc.integer({ min: -3, max: 3 }));
  const cells = (item, n) => fc.array(item, { minLength: n, maxLength: n });
  const square = fc.integer({ min: 2, max: 7 }).chain((n) => cells(cells(entry, n), n));
  const verdict = (A) => {
    try {
      return la.splu(A).shape;
    } catch (error) {
      return error.code;
    }
  };
  fc.assert(
    fc.property(square, fc.nat(1e5), (rows, seed) => {
      const A = CsrArray.from(rows);
      expect(verdict(disguised(A, seed).matrix)).toEqual(verdict(A));
    }),
    { numRuns: 2000 },
  );
});

test.each([60, 130, 500, 3000])('pivots that grow at order %i are replaced', (n) => {
  const chain = build(n, (add) => {
    for (let i = 0; i < n; i++) {
      add(i, i, 1);
      if (i > 1) (add(i, i - 2, -0.9), add(i, (i - 2) ^ 1, -0.3));
    }
    add(0, n - 2, 1);
    add(1, n - 1, 1);
  });
  // Wilkinson's matrix, whose last column doubles at each step of partial pivoting.
  const m = Math.min(n, 300);
  const full = build(m, (add) =>
    list(m, (i) => list(m, (j) => add(i, j, i === j || j === m - 1 ? 1 : -(j < i)))),
  );
  for (const A of [chain, chain.T, full, full.T]) {
    for (const ordering of ['auto', 'natural']) {
      const b = wave(A.shape[0]);
      const factor = la.splu(A, { ordering });
      expect(errorByEntries(A, la.spsolve(A, b, { ordering }), b)).toBeLessThan(1e-14);
      expect(errorByEntries(A.T, factor.solve(b, { transpose: true }), b)).toBeLessThan(1e-14);
    }
  }
});

test('a triangular system is solved in any numbering, however fast its solution grows', () => {
  for (const n of [100, 900]) {
    const A = build(n, (add) => list(n, (i) => (add(i, i, 1), add(i, i - 1, -2))));
    for (let seed = 0; seed < 5; seed++) {
      const { matrix, solution } = disguised(A, seed, { decades: 0 });
      const x = solution(list(n, (i) => 2 ** i));
      expect(la.spsolve(matrix, matrix.matvec(x))).toEqual(x);
    }
  }
});

test('a fine beam is solved, and a finer one on request', () => {
  const tip = (A, options) =>
    la
      .spsolve(
        A,
        list(A.shape[0], (i) => (i === A.shape[0] - 2 ? 3 : 0)),
        options,
      )
      .at(-2);
  expect(tip(cantilever(5000))).toBeCloseTo(1, 1);
  expect(() => tip(cantilever(7000))).toFailWith('SINGULAR', /checkCondition/);
  expect(tip(cantilever(7000), { checkCondition: false })).toBeCloseTo(1, 0);
  const zeroPivot = CsrArray.from([
    [1, 2],
    [2, 4],
  ]);
  expect(() => la.splu(zeroPivot, { checkCondition: false })).toFailWith('SINGULAR', /pivot/);
});

test('a tiny diagonal or a dense column does not multiply the fill', () => {
  const K = poisson(50, 50);
  const coupled = build(5000, (add) => {
    K.forEach((z, i, j) => (add(i, 2500 + j, z), add(2500 + i, j, z)));
    list(2500, (i) => (add(i, i, 1e-4), add(2500 + i, 2500 + i, -1e-4)));
  });
  const plain = la.cholesky(K).nnz;
  expect(la.splu(coupled).nnz).toBeLessThan(10 * plain);
  expect(la.ldl(coupled).nnz).toBeLessThan(6 * plain);
  const column = build(4000, (add) =>
    list(4000, (i) => (add(i, i, +(i < 3999)), add(i, i - 1, -1), add(i, 3999, 1))),
  );
  for (const A of [column, column.T]) expect(la.splu(A).nnz).toBeLessThan(2 * A.nnz);
});

test('an empty row or column is named', () => {
  const A = CsrArray.from([
    [1, 2, 3],
    [0, 0, 0],
    [4, 5, 7],
  ]);
  expect(() => la.splu(A)).toFailWith('SINGULAR', /row 1 is zero/);
  expect(() => la.spilu(A.T)).toFailWith('SINGULAR', /column 1 is zero/);
  expect(() => la.cholesky(CooArray.zeros([5, 5]))).toFailWith('NOT_POSITIVE_DEFINITE');
});

test('a huge matrix without entries is refused before any work', () => {
  const peak = peakMegabytes(() => {
    const linalg = require('nonzero/linalg');
    const A = require('nonzero').CooArray.zeros([1e9, 1e9]);
    for (const name of ['splu', 'ldl', 'cholesky', 'spilu', 'ichol', 'inv']) {
      require('node:assert').throws(() => linalg[name](A), /0 entries for 1000000000 rows/);
    }
  });
  expect(peak).toBeLessThan(120);
});

test('factors that cannot fit are refused with their size', () => {
  const n = 2_000_000;
  const star = build(n, (add) => list(n, (i) => (add(i, i, n), i && (add(i, 0, 1), add(0, i, 1)))));
  expect(() => la.cholesky(star, { ordering: 'natural' })).toFailWith(
    'TOO_LARGE',
    /2000001000000 entries/,
  );
  expect(() => la.splu(star, { ordering: 'natural' })).toFailWith(
    'TOO_LARGE',
    /4000002000000 entries/,
  );
});
