// Each method of factorisation at sizes where its fronts are blocked and its tree is split.
'use strict';

const fc = require('fast-check');
const {
  CsrArray,
  DenseArray,
  blockArray,
  eye,
  kron,
  setNumThreads,
  getNumThreads,
} = require('nonzero');
const la = require('nonzero/linalg');
const { FIELDS, assemble, dense, sparse } = require('./support');
const systems = require('./systems');

const { build, convection, errorByEntries, list, mapped, permuted, poisson } = systems;
const { shifted, shuffled, stokes, uniform, wave } = systems;

/** A complex matrix of the same pattern, which is Hermitian, and definite, if A is. */
const turned = (A) =>
  mapped(
    A,
    (z, i, j) => ({ re: z * Math.cos(i * i - j * j), im: z * Math.sin(i * i - j * j) }),
    'complex128',
  );

function randomCells(n, seed, symmetric) {
  const random = uniform(seed);
  const cells = list(n, () => list(n, () => random() - 0.5));
  return build(n, (add) =>
    cells.forEach((row, i) =>
      row.forEach((z, j) => add(i, j, symmetric ? (z + cells[j][i]) * (i !== j) : z)),
    ),
  );
}

/** Irreducible blocks of every size, each coupled to later ones, in a random numbering. */
function reducible() {
  const blocks = [
    eye(40),
    convection(9, 9, 9),
    kron(eye(30), randomCells(3, 1)),
    convection(25),
    randomCells(60, 2),
    eye(7),
  ];
  const A = blockArray(
    blocks.map((B, i) =>
      blocks.map((C, j) =>
        i === j ? B : i < j ? sparse([B.shape[0], C.shape[0]], 'float64').multiply(0.1) : null,
      ),
    ),
  ).toCsr();
  const random = uniform(3);
  return permuted(A, shuffled(A.shape[0], random), shuffled(A.shape[0], random));
}

const DEFINITE = {
  'a cube': poisson(14, 14, 14),
  'a line': poisson(3000),
  'three unknowns a node': kron(
    poisson(20, 20),
    CsrArray.from([
      [3, 1, 1],
      [1, 3, 1],
      [1, 1, 3],
    ]),
  ).toCsr(),
};
const INDEFINITE = {
  'a shifted cube': shifted(poisson(13, 13, 13), -2.7),
  'a saddle point': stokes(24),
  'a regularised saddle point': stokes(24, -1e-10),
  'a full matrix without a diagonal': randomCells(200, 4, true),
  'a bipartite graph': blockArray([
    [null, convection(20, 20)],
    [convection(20, 20).T, null],
  ]).toCsr(),
};
const GENERAL = {
  convection: convection(13, 13, 13),
  'a full matrix': randomCells(200, 5),
  'a random pattern': sparse([700, 700], 'float64', { shift: () => 0.3 }),
  'a reducible matrix': reducible(),
};
const CASES = [
  ...Object.entries(DEFINITE).map((each) => ['cholesky', ...each]),
  ...Object.entries({ ...DEFINITE, ...INDEFINITE }).map((each) => ['ldl', ...each]),
  ...Object.entries({ ...INDEFINITE, ...GENERAL }).map((each) => ['splu', ...each]),
];

const inverted = (order) => list(order.length, (i) => i).sort((i, j) => order[i] - order[j]);

/** The factors as a list, and the permuted matrix that is their product. */
function factorsOf(factor, A, conjugate = true) {
  const { L, U, D, perm } = factor;
  if (U) return [[L, U], permuted(A, inverted(factor.permR), inverted(factor.permC))];
  return [D ? [L, D, conjugate ? L.H : L.T] : [L, L.H], permuted(A, perm)];
}

function expectProduct(factor, A, conjugate) {
  const [parts, wanted] = factorsOf(factor, A, conjugate);
  expect(la.isSpTriangular(parts[0]).lower && la.isSpTriangular(parts.at(-1)).upper).toBe(true);
  const x = new DenseArray({ data: wave(A.shape[0]), shape: [A.shape[0], 1] });
  const [got, bound] = [parts, parts.map((part) => part.abs())].map((each) =>
    CsrArray.from(each.reduceRight((y, part) => part.matmul(y), x)),
  );
  expect(la.norm(got.subtract(CsrArray.from(wanted.matmul(x))))).toBeLessThan(
    1e-14 * la.norm(bound),
  );
  const stored = parts.slice(0, factor.U || factor.D ? 2 : 1);
  expect(factor.nnz).toBe(stored.reduce((sum, part) => sum + part.nnz, 0));
}

describe.each(FIELDS)('%s', (dtype) => {
  test.each(CASES)('%s of %s', (method, _, real) => {
    const A = dtype === 'float64' ? real : turned(real);
    const n = A.shape[0];
    const factor = la[method](A);
    expectProduct(factor, A);
    for (const [transpose, B] of [
      ['N', A],
      ['T', A.T],
      ['H', A.H],
    ]) {
      for (const columns of [1, 3, 29]) {
        const b = dense([n, columns], dtype);
        expect(errorByEntries(B, factor.solve(b, { transpose }), b)).toBeLessThan(1e-14);
      }
    }
    const changed = mapped(A, (z, i, j) => {
      const by = 1e7 * (2 + Math.cos(i)) * (2 + Math.cos(j)) * (i === j ? 1.1 : 1);
      return dtype === 'float64' ? z * by : { re: z.re * by, im: z.im * by };
    });
    for (const next of [changed, A]) expectProduct(factor.refactor(next), next);
    expect(errorByEntries(A, la.spsolve(A, wave(n)), wave(n))).toBeLessThan(1e-14);
  });
});

test('a complex symmetric matrix has L^T in its product, and no inertia', () => {
  for (const real of Object.values(INDEFINITE)) {
    const A = mapped(real, (z, i, j) => ({ re: z, im: z * Math.cos(i + j) }), 'complex128');
    const factor = la.ldl(A);
    expectProduct(factor, A, false);
    expect(factor.inertia).toBeNull();
    const b = dense([A.shape[0], 13], 'complex128');
    expect(errorByEntries(A.H, factor.solve(b, { transpose: 'H' }), b)).toBeLessThan(1e-14);
    expect(factor.refactor(real.asType('complex128')).inertia).toEqual(la.ldl(real).inertia);
  }
});

test('the inertia counts the eigenvalues on each side of a shift', () => {
  const side = list(11, (k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / 12));
  const values = side.flatMap((x) => side.flatMap((y) => side.map((z) => x + y + z)));
  for (const shift of [0.1, 0.71, 3.3, 5.99, 11.1, 13]) {
    const A = shifted(poisson(11, 11, 11), -shift);
    const negative = values.filter((value) => value < shift).length;
    const logarithm = values.reduce((sum, value) => sum + Math.log(Math.abs(value - shift)), 0);
    for (const factor of [la.ldl(A), la.ldl(turned(A), { pivotThreshold: 1 })]) {
      expect(factor.inertia).toEqual({ positive: 1331 - negative, negative });
      expect(factor.logAbsDet()).toBeCloseTo(logarithm, 7);
    }
  }
  const saddle = systems.disguised(stokes(20), 1, { symmetric: true }).matrix;
  expect(la.ldl(saddle).inertia).toEqual({ positive: 760, negative: 399 });
  expect(() => la.ldl(convection(5))).toFailWith('ARGUMENT', /symmetric/);
});

describe('orderings', () => {
  const ORDERINGS = ['auto', 'amd', 'colamd', 'dissection', 'natural'];

  test('each gives right factors on any pattern', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 400 }),
        fc.nat(),
        fc.constantFrom(...ORDERINGS),
        (n, seed, ordering) => {
          const random = uniform(seed % 100000);
          const pick = () => Math.floor(n * random() ** (1 + (seed % 4)));
          const edges = list(Math.floor(3 * n * random()), () => [pick(), pick(), random() - 0.5]);
          const one = build(n, (add) => edges.forEach((edge) => add(...edge)));
          const weight = eye(n).multiply(2 * n);
          const both = one.add(one.T).add(weight).toCsr();
          expectProduct(la.cholesky(both, { ordering }), both);
          const other = permuted(
            one.add(weight).toCsr(),
            shuffled(n, random),
            list(n, (i) => i),
          );
          expectProduct(la.splu(other, { ordering }), other);
        },
      ),
    );
  });

  test('each beats the natural order, and the default takes the better for a cube', () => {
    const A = poisson(24, 24, 24);
    const [auto, amd, colamd, dissection, natural] = ORDERINGS.map(
      (ordering) => la.cholesky(A, { ordering }).nnz,
    );
    expect(dissection).toBeLessThan(0.75 * amd);
    expect(auto).toBe(dissection);
    expect(Math.max(amd, colamd)).toBeLessThan(0.8 * natural);
  });

  test('a given order is the one that the factors show', () => {
    const ordering = shuffled(400, uniform(1));
    for (const method of ['cholesky', 'ldl']) {
      const factor = la[method](poisson(20, 20), { ordering });
      expect(Array.from(factor.perm)).toEqual(ordering);
      expectProduct(factor, poisson(20, 20));
    }
    const lu = la.splu(convection(20, 20), { ordering: BigInt64Array.from(ordering, BigInt) });
    expect(inverted(lu.permC)).toEqual(ordering);
    expectProduct(lu, convection(20, 20));
    const kept = la.splu(
      CsrArray.from([
        [1, 5],
        [7, 2],
      ]),
      { ordering: 'natural', pivotThreshold: 0 },
    );
    expect(kept.U.toArray()).toEqual([
      [1, 5],
      [0, -33],
    ]);
  });

  test('a dense row and column, or a star, causes no fill', () => {
    for (const ordering of ORDERINGS.slice(0, 4)) {
      const A = build(5000, (add) =>
        list(5000, (i) => (add(i, i, 3), add(i, 77, 1e-3), add(77, i, 1e-3))),
      );
      expect(la.cholesky(A, { ordering }).nnz).toBe(9999);
    }
  });

  test('bad options are refused', () => {
    const A = poisson(3);
    for (const ordering of ['metis', 3, null, [0, 1, 1], [0, 1, 3], [0, 1, -1], [0, 1, 2 ** 40]]) {
      expect(() => la.splu(A, { ordering })).toFailWith('ARGUMENT', /ordering/);
    }
    expect(() => la.ldl(A, { ordering: [0, 1] })).toFailWith('SHAPE', /ordering/);
    expect(() => la.spsolve(A, wave(3), { pivotThreshold: 2 })).toFailWith('ARGUMENT');
    expect(() => la.cholesky(A, { pivotThreshold: 1 })).toFailWith('ARGUMENT');
  });
});

test.each([0, 1e-6, 0.1, 1])(
  'a pivotThreshold of %p still gives accurate solutions',
  (pivotThreshold) => {
    for (const A of Object.values({ ...INDEFINITE, ...GENERAL })) {
      const b = wave(A.shape[0]);
      expect(errorByEntries(A, la.spsolve(A, b, { pivotThreshold }), b)).toBeLessThan(1e-14);
    }
  },
);

test('refactor takes values that need other pivots', () => {
  for (const A of [convection(300), convection(9, 9, 9)]) {
    const factor = la.splu(A);
    const random = uniform(1);
    const next = mapped(A, (z, i, j) => (i === j ? 1e-9 : 1) * (random() + 0.5));
    expectProduct(factor.refactor(next), next);
  }
});

test('solve writes into out, which may be b', async () => {
  const factor = la.splu(convection(30, 30));
  const wanted = factor.solve(wave(900));
  for (const name of ['solve', 'solveAsync']) {
    const [out, b] = [new Float64Array(900), wave(900)];
    expect(await factor[name](b, { out })).toBe(out);
    expect(await factor[name](b, { out: b })).toBe(b);
    expect([out, b]).toEqual([wanted, wanted]);
  }
  const [B, out] = [dense([900, 5], 'complex128'), dense([900, 5], 'complex128', 2)];
  expect(factor.solve(B, { out })).toBe(out);
  expect(out).toEqual(factor.solve(B));
  expect(() => factor.solve(wave(900), { out: new Float64Array(3) })).toFailWith('SHAPE');
  expect(() => factor.solve(wave(900), { out: new Float32Array(900) })).toFailWith('DTYPE');
  expect(() => factor.solve(eye(900), { out })).toFailWith('ARGUMENT', /sparse/);
});

test('conditionEstimate is near the condition number in the 1-norm', () => {
  for (const [method, A] of [
    ['cholesky', poisson(9, 9)],
    ['ldl', stokes(6)],
    ['splu', convection(9, 9)],
  ]) {
    const exact = la.norm(A, { ord: 1 }) * la.norm(la.inv(A), { ord: 1 });
    const estimate = la[method](A).conditionEstimate();
    expect(estimate).toBeGreaterThan(exact / 3);
    expect(estimate).toBeLessThan(exact * (1 + 1e-9));
  }
});

test('the same thread count gives the same bits, however the tasks fall', () => {
  const [before, b] = [getNumThreads(), dense([8000, 30])];
  try {
    for (const threads of [1, 2, 5]) {
      setNumThreads(threads);
      for (const A of [shifted(poisson(20, 20, 20), -1), convection(20, 20, 20)]) {
        const [first, second] = list(2, () => la.spsolve(A, b, { ordering: 'dissection' }));
        expect(Buffer.from(first.data.buffer).equals(Buffer.from(second.data.buffer))).toBe(true);
        expect(errorByEntries(A, first, b)).toBeLessThan(1e-14);
      }
    }
  } finally {
    setNumThreads(before);
  }
});

describe.each(FIELDS)('sparse solutions in %s', (dtype) => {
  const inField = (A) => (dtype === 'float64' ? A : turned(A));
  const chains = build(600, (add) => list(600, (i) => (add(i, i, 2), i % 6 && add(i, i - 1, 1))));

  test.each([
    ['splu', kron(eye(200), randomCells(3, 1))],
    ['splu', kron(eye(20), convection(30))],
    ['splu', chains],
    ['ldl', kron(eye(150), randomCells(4, 2, true))],
    ['cholesky', kron(eye(120), poisson(5))],
  ])('from %s', (method, real) => {
    const A = inField(permuted(real.toCsr(), shuffled(600, uniform(1))));
    const B = sparse([600, 130], dtype);
    const factor = la[method](A);
    for (const [transpose, C] of [
      ['N', A],
      ['T', A.T],
      ['H', A.H],
    ]) {
      expect(la.norm(C.matmul(factor.solve(B, { transpose })).subtract(B))).toBeLessThan(1e-11);
    }
    const inverse = la.inv(A);
    expect(inverse.nnz).toBeLessThanOrEqual(600 * 30);
    expect(la.norm(A.matmul(inverse).subtract(eye(600)))).toBeLessThan(1e-11);
  });

  test('of a triangular matrix', () => {
    const A = inField(chains);
    expect(la.norm(A.matmul(la.inv(A)).subtract(eye(600)))).toBeLessThan(1e-14);
  });
});

// A cost of the order times the columns would take hours.
test('the inverse of a large block diagonal matrix is found', () => {
  const inverse = la.inv(
    kron(
      eye(250_000),
      CsrArray.from([
        [2, 1],
        [1, 1],
      ]),
    ),
  );
  expect(inverse.nnz).toBe(1e6);
  expect(inverse.sum()).toBeCloseTo(250_000, 6);
});

describe('incomplete factors', () => {
  test.each(Object.entries({ ...INDEFINITE, ...GENERAL }))(
    'spilu preconditions %s, in any disguise',
    (_, plain) => {
      const { matrix, solution } = systems.disguised(plain, 1, { decades: 4 });
      const b = matrix.matvec(solution(wave(plain.shape[0])));
      const M = la.spilu(matrix, { dropTol: 1e-5, fillFactor: 50 });
      expect(la.gmres(matrix, b, { M, rtol: 1e-10, maxIter: 60 }).converged).toBe(true);
    },
  );

  test.each(FIELDS)('spilu honours its options in %s', (dtype) => {
    const A = dtype === 'float64' ? convection(30, 30) : turned(convection(30, 30));
    const b = dense([900], dtype);
    const exact = la.spilu(A, { dropTol: 0 });
    expect(errorByEntries(A, exact.solve(b), b)).toBeLessThan(1e-13);
    const sizes = [1e-4, 1e-2, 0.2].map((dropTol) => la.spilu(A, { dropTol }).nnz);
    expect([exact.nnz, ...sizes]).toEqual([exact.nnz, ...new Set(sizes)].sort((x, y) => y - x));
    for (const fillFactor of [1, 1.5, 3]) {
      // The ones on the diagonal of L are not stored.
      const stored = la.spilu(A, { dropTol: 0, fillFactor }).nnz - 900;
      expect(stored).toBeLessThanOrEqual(fillFactor * A.nnz);
      expect(stored).toBeGreaterThan(0.9 * fillFactor * A.nnz);
    }
  });

  // Quadratic time would take many minutes.
  test.each(['ichol', 'spilu'])('%s passes a hub in the middle of the numbering', (method) => {
    const [n, hub] = [1_000_000, 500_000];
    const A = assemble([n, n], 'float64', (add) => {
      for (let i = 0; i < n; i++) {
        add(i, i, i === hub ? n : 3);
        if (i !== hub) (add(i, hub, -1), add(hub, i, -1));
      }
    });
    expect(la.gmres(A, wave(n), { M: la[method](A), maxIter: 10 }).converged).toBe(true);
  });

  test('ichol is exact on a band with a full last row', () => {
    const A = build(300, (add) =>
      list(300, (i) => {
        add(i, i, 400);
        for (const j of i >= 297 ? list(i, (k) => k).filter((k) => i === 297 || k > 290) : [i - 1])
          (add(i, j, 1), add(j, i, 1));
      }),
    );
    expect(errorByEntries(A, la.ichol(A).solve(wave(300)), wave(300))).toBeLessThan(1e-14);
  });
});
