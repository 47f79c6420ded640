'use strict';

const fc = require('fast-check');
const { Tensor } = require('onnxruntime-common');
const { CsrArray, random } = require('nonzero');
const ml = require('nonzero/ml');
const {
  anyDType,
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
const { peakMegabytes } = require('../support/process');
const { expectClose } = require('../support/reference');
const reference = require('./sklearn-reference.json');

const dtype = anyDType.filter((name) => !model.isComplex(name));
const chained = fc
  .tuple(anyLength, anyLength, anyLength)
  .chain(([m, k, n]) =>
    fc.tuple(
      arrays({ dtype, shape: [m, k] }),
      arrays({ dtype, shape: [k, n] }),
      arrays({ shape: [m, n], format: 'coo' }),
    ),
  );
const floatOf = (a, b) => (model.promote(a.dtype, b.dtype) === 'float32' ? 'float32' : 'float64');
const productOf = (a, b) =>
  model.matmul(...[a, b].map((x) => model.matrix(floatOf(a, b), x.shape, (i, j) => x.cells[i][j])));

/** The k best of each row's nonzero cells above the threshold. */
function best({ dtype: type, shape, cells }, k, threshold = -Infinity) {
  const kept = cells.map((row) =>
    [...row.keys()]
      .filter((j) => !model.isZero(row[j]) && row[j] > threshold)
      .sort((i, j) => Number(row[j]) - Number(row[i]))
      .slice(0, k),
  );
  return model.matrix(type, shape, (i, j) => (kept[i].includes(j) ? cells[i][j] : 0));
}

test('matmulTopK is the top of the full product', () => {
  forAll(
    chained,
    fc.nat(4),
    fc.option(fc.integer({ min: -3, max: 3 }), { nil: undefined }),
    ([left, right], k, threshold) => {
      const [[A, a], [B, b]] = [realize(left), realize(right)];
      expectResult(
        leavingUnchanged([A, B], () => ml.matmulTopK(A, B, { k, threshold })),
        'csr',
        best(productOf(a, b), k, threshold),
      );
      expectResult(ml.topKPerRow(CsrArray.from(toDenseArray(a)), k), 'csr', best(a, k));
    },
    { numRuns: 500 },
  );
});

test('long rows with many ties, on several threads and off the event loop', async () => {
  const A = largeMatrix(1500, 25).divide(30).rint();
  const full = A.matmul(A).select([0, 700, 1499]);
  const top = await ml.matmulTopKAsync(A, A, { k: 7 });
  model.expectMatrix(
    top.select([0, 700, 1499]),
    best({ dtype: 'float64', shape: full.shape, cells: full.toArray() }, 7),
  );
  expect([
    top.equals(ml.topKPerRow(A.matmul(A), 7)),
    top.equals(ml.matmulTopK(A, A, { k: 7 })),
  ]).toEqual([true, true]);
});

test('the product is never held', () => {
  const peak = peakMegabytes(({ CsrArray }) => {
    const column = CsrArray.from({ data: new Float64Array(15_000).fill(1), shape: [15_000, 1] });
    require('node:assert').equal(
      require('nonzero/ml').matmulTopK(column, column.T, { k: 3 }).nnz,
      45_000,
    );
  });
  expect(peak).toBeLessThan(120);
});

test('sampledMatmul', () => {
  forAll(chained, ([left, right, maskSpec]) => {
    const [[, x], [, y], [mask]] = [left, right, maskSpec].map(realize);
    const { dtype: type, shape, cells } = productOf(x, y);
    const stored = (i, j) => maskSpec.entries.some((e) => e[0] === i && e[1] === j);
    expectResult(
      ml.sampledMatmul(mask, toDenseArray(x), toDenseArray(y)),
      'csr',
      model.matrix(type, shape, (i, j) => (stored(i, j) ? cells[i][j] : 0)),
    );
  });
  const [mask, X] = [
    random([300, 300], { seed: 1 }).sign(),
    random([300, 37], { density: 1, seed: 2 }),
  ];
  expect(
    ml
      .sampledMatmul(mask, X.toDense(), X.T.toDense())
      .allClose(mask.multiply(X.matmul(X.T)), { rtol: 1e-12 }),
  ).toBe(true);
  expect(() => ml.sampledMatmul(mask, X.toDense(), X.toDense())).toFailWith('SHAPE');
});

test("norms, cosines and distances are scikit-learn's", () => {
  const A = CsrArray.from(reference.inputs.signed);
  for (const [options, expected] of reference.normalize)
    expectClose(ml.normalize(A, options), expected, 1e-14);
  expectClose(ml.cosineSimilarity(A), reference.cosineSimilarity, 1e-14);
  expectClose(ml.euclideanDistances(A), reference.euclideanDistances, 1e-14);
  expectClose(
    ml.euclideanDistances(A.getRow(2), A.toCoo()),
    [reference.euclideanDistances[2]],
    1e-14,
  );
  expect([...ml.cosineSimilarity(A, null, { k: 1 }).indices]).toEqual([0, 2, 3]);
  expectClose(
    ml.normalize([
      [3e200, 4e200],
      [3e-200, 4e-200],
    ]),
    [
      [0.6, 0.8],
      [0.6, 0.8],
    ],
    1e-14,
  );
  expect(() => ml.cosineSimilarity(A, A.T)).toFailWith('SHAPE');
  expect(() => ml.normalize(A.asType('complex64'))).toFailWith('DTYPE');
});

test('vectors with hashed ids round-trip, and are scored in megabytes', () => {
  const peak = peakMegabytes(() => {
    const { deepEqual } = require('node:assert');
    const {
      compactColumns,
      cosineSimilarity,
      fromSparseVectors,
      matmulTopK,
      normalize,
      toSparseVectors,
    } = require('nonzero/ml');
    const wide = (vectors) => fromSparseVectors(vectors, { columns: 2 ** 32 });
    const corpus = wide([
      { indices: Uint32Array.of(2 ** 32 - 1, 5), values: [3, 4] },
      { indices: [], values: [] },
      { indices: [3e9], values: [2] },
    ]);
    const query = wide([{ indices: [2 ** 32 - 1, 6, 3e9], values: [1, 9, 1] }]);
    deepEqual(
      JSON.stringify(toSparseVectors(corpus)[0]),
      '{"indices":[5,4294967295],"values":[4,3]}',
    );
    deepEqual(matmulTopK(query, corpus.T, { k: 1 }).toArray(), [[3, 0, 0]]);
    deepEqual(toSparseVectors(matmulTopK([[1, 1, 1]], corpus, { k: 2 })), [
      { indices: [5, 2 ** 32 - 1], values: [4, 3] },
    ]);
    deepEqual([cosineSimilarity(corpus).nnz, normalize(corpus, { axis: 0 }).sum()], [2, 3]);
    const { matrix, columnIds } = compactColumns(corpus);
    deepEqual(compactColumns(query, { columnIds }).matrix.matmul(matrix.T).toArray(), [[3, 0, 2]]);
  });
  expect(peak).toBeLessThan(120);
});

test('a query of any width meets the columns of a corpus, whose ids have to ascend', () => {
  const onIds = (columnIds) => ml.compactColumns([[4, 5, 6]], { columnIds }).matrix.toArray();
  expect([onIds([0, 2, 50]), onIds([1, 3e9]), onIds([])]).toEqual([[[4, 6, 0]], [[5, 0]], [[]]]);
  for (const wrong of [[2, 0], [0, 0], [-1], BigInt64Array.of(50n, 2n)])
    expect(() => onIds(wrong)).toFailWith('ARGUMENT', /ascending/);
});

test('the zeros that fill a block are no entries', () => {
  const A = CsrArray.from([
    [-1, 0],
    [-2, 0],
  ]);
  const blocks = A.toBsr({ blocksize: [2, 2] });
  expect(ml.topKPerRow(blocks, 1).toArray()).toEqual(A.toArray());
  expect(ml.toSparseVectors(blocks)).toEqual(ml.toSparseVectors(A));
  expect([...ml.compactColumns(blocks).columnIds]).toEqual([0]);
  expect(ml.sampledMatmul(blocks, [[1], [1]], [[1, 1]]).nnz).toBe(2);
});

test('trainTestSplit gives each row to one side', () => {
  const A = random([30, 4], { density: 0.5, seed: 1 });
  const { train, test: held, trainIndices, testIndices } = ml.trainTestSplit(A, { seed: 3 });
  expect([
    train.shape[0],
    held.shape[0],
    train.equals(A.select(trainIndices)),
    held.equals(A.select(testIndices)),
  ]).toEqual([22, 8, true, true]);
  expect([...trainIndices, ...testIndices].sort((i, j) => i - j)).toEqual(model.range(30));
  expect(ml.trainTestSplit(A, { seed: 3 }).testIndices).toEqual(testIndices);
  expect([...ml.trainTestSplit(A, { testSize: 2, shuffle: false }).testIndices]).toEqual([28, 29]);
  expect(() => ml.trainTestSplit(A, { testSize: 30 })).toFailWith('ARGUMENT');
});

test('a dense product goes into an ONNX tensor and back without a copy', () => {
  const A = CsrArray.from(
    [
      [1, 2],
      [0, 3],
    ],
    { dtype: 'float32' },
  );
  const product = A.matmul({ data: Float32Array.of(1, 0, 0, 1), shape: [2, 2] });
  const tensor = new Tensor('float32', product.data, product.shape);
  const out = new Tensor('float32', new Float32Array(4), [2, 2]);
  expect(tensor.data).toBe(product.data);
  expect(A.matmul(tensor, { out }).data).toBe(out.data);
  expect([...out.data]).toEqual([1, 8, 0, 9]);
});
