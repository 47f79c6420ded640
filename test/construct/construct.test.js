'use strict';

const fc = require('fast-check');
const nz = require('nonzero');
const {
  FORMATS,
  anyFormat,
  anyLength,
  arrays,
  expectResult,
  forAll,
  largeMatrix,
  leavingUnchanged,
  realize,
  toDenseArray,
} = require('../support/arrays');
const model = require('../support/model');

const { blockArray, blockDiag, diags, eye, hstack, kron, kronsum, random, tril, triu, vstack } = nz;

/** The models laid out with each one's corner at cornerOf(the rows and columns before it). */
function placed(models, shape, cornerOf) {
  const dtype = models.map((a) => a.dtype).reduce(model.promote);
  const before = [0, 0];
  const entries = models.flatMap((a) => {
    const [top, left] = cornerOf(...before);
    a.shape.forEach((length, axis) => (before[axis] += length));
    return a.cells.flatMap((row, i) => row.map((value, j) => [top + i, left + j, value]));
  });
  return model.fromEntries(dtype, shape(...before), entries);
}

test.each([
  [
    'hstack',
    hstack,
    (n) => fc.tuple(fc.constant(n), anyLength),
    (n) => (_, cols) => [n, cols],
    (_, left) => [0, left],
  ],
  [
    'vstack',
    vstack,
    (n) => fc.tuple(anyLength, fc.constant(n)),
    (n) => (rows) => [rows, n],
    (top) => [top, 0],
  ],
  [
    'blockDiag',
    blockDiag,
    () => undefined,
    () => (rows, cols) => [rows, cols],
    (top, left) => [top, left],
  ],
])('%s', (_, join, shapes, shapeOf, cornerOf) => {
  const cases = anyLength.chain((n) =>
    fc.tuple(
      fc.constant(n),
      fc.array(arrays({ shape: shapes(n) }), { minLength: 1, maxLength: 3 }),
    ),
  );
  forAll(
    cases,
    fc.option(anyFormat, { nil: undefined }),
    ([n, specs], format) => {
      const [blocks, models] = [0, 1].map((part) => specs.map((spec) => realize(spec)[part]));
      const result = leavingUnchanged(blocks, () =>
        join(blocks.with(-1, specs[0].wide ? toDenseArray(models.at(-1)) : blocks.at(-1)), {
          format,
        }),
      );
      expectResult(result, format ?? 'csr', placed(models, shapeOf(n), cornerOf));
    },
    { numRuns: 400 },
  );
});

test('blockArray takes its sizes from the blocks that are there', () => {
  const A = blockArray(
    [
      [eye(1), null, null],
      [null, null, null],
      [null, [[2, 3]], null],
    ],
    { dtype: 'int8', format: 'coo' },
  );
  expect([A.format, A.dtype, A.toArray()]).toEqual([
    'coo',
    'int8',
    [
      [1, 0, 0],
      [0, 2, 3],
    ],
  ]);
  expect(() => blockArray([[eye(1), eye(2)]])).toFailWith(
    'SHAPE',
    /block \(0, 1\) to have shape \[1, 2\]/,
  );
  expect(() => blockArray([[eye(1)], [null, null]])).toFailWith('SHAPE');
  expect(() => hstack([eye(1), eye(2)])).toFailWith('SHAPE', /block 1 to have 1 rows/);
  expect(() => vstack([])).toFailWith('ARGUMENT');
  expect(() => vstack([[[0.5]]], { dtype: 'int8' })).toFailWith('DTYPE');
});

test('stacking takes many blocks, large blocks and wide results', () => {
  expect(blockDiag(Array(30_000).fill(eye(1, { format: 'csr' }))).equals(eye(30_000))).toBe(true);
  const A = largeMatrix(10_000, 12);
  expect(vstack([A, A.T]).equals(hstack([A.T, A]).T)).toBe(true);
  const wide = nz.CsrArray.fromTriplets({ row: [0], col: [2 ** 31 - 2], data: [3] });
  expect(hstack([wide, wide]).get(0, 2 ** 32 - 3)).toBe(3);
});

test('kron', () => {
  forAll(arrays(), arrays(), anyFormat, (left, right, format) => {
    const [[A, a], [B, b]] = [realize(left), realize(right)];
    const [dtype, [m, n]] = [model.promote(a.dtype, b.dtype), b.shape];
    const cell = (i, j) =>
      model.multiply(a.cells[Math.floor(i / m)][Math.floor(j / n)], b.cells[i % m][j % n], dtype);
    expectResult(
      leavingUnchanged([A, B], () => kron(A, B, { format })),
      format,
      model.matrix(dtype, [a.shape[0] * m, a.shape[1] * n], cell),
    );
  });
  const A = largeMatrix(300, 6);
  expect(kron(A, A).T.equals(kron(A.T, A.T))).toBe(true);
  expect(() => kron(largeMatrix(20_000, 100), largeMatrix(20_000, 100))).toFailWith('TOO_LARGE');
});

test('kronsum', () => {
  expect(
    kronsum(
      [
        [1, 2],
        [3, 4],
      ],
      [
        [0, 5],
        [0, 0],
      ],
    ).toArray(),
  ).toEqual([
    [1, 2, 5, 0],
    [3, 4, 0, 5],
    [0, 0, 1, 2],
    [0, 0, 3, 4],
  ]);
  expect(() => kronsum([[1, 2]], [[1]])).toFailWith('SHAPE');
});

test('kron and kronsum compute in the dtype that is asked for', () => {
  const A = nz.CsrArray.from([[100]], { dtype: 'int8' });
  expect(nz.kron(A, A, { dtype: 'int32' }).toArray()).toEqual([[10_000]]);
  expect(nz.kron(A, A.select(0), { dtype: 'uint16' }).toArray()).toEqual([[10_000]]);
  expect(nz.kronsum(A, A, { dtype: 'float64' }).toArray()).toEqual([[200]]);
  const odd = 2n ** 60n + 1n;
  expect(nz.kron([[odd]], [[3n]], { dtype: 'uint64' }).toArray()).toEqual([[3n * odd]]);
  expect(nz.kron([[0.5]], [[4]], { dtype: 'int8' }).toArray()).toEqual([[2]]);
  expect(() => nz.kron([[100]], [[100]], { dtype: 'int8' })).toFailWith('DTYPE');
});

test('tril and triu', () => {
  forAll(arrays({ special: true }), fc.integer({ min: -7, max: 7 }), (spec, k) => {
    const [A, a] = realize(spec);
    expectResult(
      tril(A, { k }),
      'csr',
      model.matrix(a.dtype, a.shape, (i, j) => (j - i <= k ? a.cells[i][j] : 0)),
    );
    expectResult(
      triu(A, { k, format: 'dok' }),
      'dok',
      model.matrix(a.dtype, a.shape, (i, j) => (j - i >= k ? a.cells[i][j] : 0)),
    );
  });
});

test.each(FORMATS)('eye as %s', (format) => {
  forAll(anyLength, anyLength, fc.integer({ min: -7, max: 7 }), (m, n, k) => {
    expectResult(
      eye([m, n], { k, format, dtype: 'complex64' }),
      format,
      model.matrix('complex64', [m, n], (i, j) => j - i === k),
    );
  });
});

test('diags', () => {
  expect([diags([1, 2]).format, diags([1, 2]).toArray()]).toEqual([
    'dia',
    [
      [1, 0],
      [0, 2],
    ],
  ]);
  expect(diags(Float32Array.of(7), { offsets: -1 }).toDense().data).toEqual(
    Float32Array.of(0, 0, 7, 0),
  );
  expect(
    diags(
      [
        [1, 2, 3],
        [4, 5],
      ],
      { offsets: [0, 1] },
    ).toArray(),
  ).toEqual([
    [1, 4, 0],
    [0, 2, 5],
    [0, 0, 3],
  ]);
  expect(diags([1, -2, [1]], { offsets: [-1, 0, 1], shape: [2, 3] }).toArray()).toEqual([
    [-2, 1, 0],
    [1, -2, 1],
  ]);
  expect(() =>
    diags(
      [
        [1, 2],
        [1, 2],
      ],
      { offsets: [0, 1], shape: [3, 3] },
    ),
  ).toFailWith('SHAPE', /offset 0/);
  expect(() => diags([[1], [1]], { offsets: [0, 0] })).toFailWith('STRUCTURE');
  expect(() => diags([[1], [1]])).toFailWith('SHAPE');
});

describe('random', () => {
  test('has the entries asked for, at distinct cells', () => {
    for (const [density, nnz] of [
      [0, 0],
      [0.25, 30],
      [1, 120],
    ])
      expect(random([10, 12], { density }).countNonzero()).toBe(nnz);
    for (const dtype of model.DTYPES)
      expect(random([50, 50], { nnz: 2000, dtype }).countNonzero()).toBe(2000);
    const huge = random([2 ** 50, 2 ** 50], { nnz: 100, format: 'coo' });
    expect([huge.nnz, huge.hasCanonicalFormat]).toEqual([100, true]);
  });

  test('depends on the seed and not on the threads', () => {
    const draw = (threads, seed) => (
      nz.setNumThreads(threads),
      random([3000, 3000], { density: 0.02, seed })
    );
    expect([
      draw(1, 5).equals(draw(4, 5n)),
      draw(2, 5).equals(draw(2, 6)),
      draw(2).equals(draw(2)),
    ]).toEqual([true, false, false]);
  });

  test('is uniform over cells and values', () => {
    const counts = model
      .range(2000)
      .reduce(
        (sum, seed) => sum.add(random([3, 5], { nnz: 4, seed }).sign()),
        nz.CsrArray.zeros([3, 5]),
      );
    // Each count has mean 533 and standard deviation 20.
    expect([counts.min() > 450, counts.max() < 620]).toEqual([true, true]);
    const A = random([400, 400], { density: 0.5, seed: 1 });
    // Counts in a line have variance 100, and values have mean 1/2.
    for (const axis of [0, 1])
      expect(nz.CooArray.from(A.countStored({ axis })).variance() / 100).toBeCloseTo(1, 0);
    expect(A.sum() / A.nnz).toBeCloseTo(0.5, 2);
  });

  test('takes a sampler', () => {
    expect(random([4, 4], { nnz: 3, sampler: (count) => Array(count).fill(2) }).sum()).toBe(6);
    expect(random([4, 4], { nnz: 3, sampler: () => 5 }).sum()).toBe(15);
    expect(() => random([4, 4], { nnz: 3, sampler: () => [1] })).toFailWith('SHAPE');
  });

  test('refuses what cannot be', () => {
    for (const options of [{ density: 2 }, { nnz: 5 }, { nnz: 1, density: 1 }, { seed: 0.5 }])
      expect(() => random([2, 2], options)).toFailWith('ARGUMENT');
    expect(() => random([2 ** 30, 2 ** 30])).toFailWith('TOO_LARGE');
  });
});
