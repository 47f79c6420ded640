'use strict';

const fc = require('fast-check');
const { CsrArray, diags, setNumThreads } = require('nonzero');
const { cg, laplacianNd, LinearOperator } = require('nonzero/linalg');
const { arrays, forAll, largeMatrix, realize } = require('../support/arrays');

const ramp = (length, Data = Float64Array) => new Data(length).map((_, k) => (k % 9) - 4);

test('an optimized array multiplies as the array does, in any dtype', () => {
  forAll(arrays({ format: 'csr' }), fc.constantFrom(Float64Array, Float32Array), (spec, Data) => {
    const [A] = realize(spec);
    const tuned = A.optimize();
    const [y, x] = A.shape.map((length) => ramp(length, Data).map((value) => value + 5));
    const X = { data: ramp(2 * x.length), shape: [x.length, 2] };
    const products = (B) => [B.shape, B.dtype, B.matvec(x), B.rmatvec(y), B.matmul(X)];
    expect(products(tuned)).toEqual(products(A));
  });
});

describe.each([
  ['diagonals', 'a stencil', laplacianNd([150, 150])],
  [
    'diagonals',
    'a band',
    diags([ramp(20_000).map((value) => value + 5), [2], [1]], { offsets: [0, 3, -900] }).toCsr(),
  ],
  ['slices', 'a narrow random band', largeMatrix(70_000, 3, 100).rint()],
  ['slices', 'a random matrix', largeMatrix(70_000, 3).rint()],
  ['csr', 'integers', largeMatrix(100, 3).asType('int32')],
])('the layout %s, of %s', (layout, _, A) => {
  const x = ramp(A.shape[1]);
  const differing = (a, b) => a.findIndex((value, k) => !Object.is(value + 0, b[k] + 0));

  test('is chosen, and gives the product on any number of threads', () => {
    for (const threads of [1, 3]) {
      setNumThreads(threads);
      const tuned = A.optimize();
      const scaled = (B) => B.matvec(x, { alpha: 2, beta: -1, out: ramp(A.shape[0]) });
      expect(tuned.layout).toBe(layout);
      expect([
        differing(tuned.matvec(x), A.matvec(x)),
        differing(scaled(tuned), scaled(A)),
      ]).toEqual([-1, -1]);
    }
  });

  test('lets a NaN reach only the rows that store its column', () => {
    const poisoned = x.map((value, k) => (k % 75 === 0 ? NaN : value));
    expect(differing(A.optimize().matvec(poisoned), A.matvec(poisoned))).toBe(-1);
  });
});

test('it is a snapshot, which can be disposed', () => {
  const A = CsrArray.from([[1, 2]]);
  const tuned = A.optimize();
  A.data.fill(0);
  expect([...tuned.matvec([1, 1]), ...tuned.rmatvec([1])]).toEqual([3, 1, 2]);
  expect(() => tuned.matvec([1])).toFailWith('SHAPE');
  expect(tuned.byteLength).toBeGreaterThan(A.byteLength);
  tuned[Symbol.dispose]();
  expect(tuned.byteLength).toBe(0);
  expect(() => tuned.matvec([1, 1])).toFailWith('ARGUMENT', /disposed/);
});

test('a solver takes it', () => {
  const A = laplacianNd([40, 40], { boundary: 'dirichlet' }).negate();
  const tuned = A.optimize();
  const solve = (operator) => cg(operator, ramp(1600), { rtol: 1e-10 });
  const result = solve(tuned);
  // Every product is the layout's, to the last bit, and so is summed in another order than in CSR.
  const byHand = new LinearOperator({ shape: A.shape, matvec: (x) => tuned.matvec(x) });
  expect(result).toEqual({ ...solve(byHand), converged: true });
  const plain = solve(A);
  expect(result.iterations).toBe(plain.iterations);
  plain.x.forEach((value, i) => expect(result.x[i]).toBeCloseTo(value, 11));
});
