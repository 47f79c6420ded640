// Every public operation with valid arguments, for the tests of promises that hold for all of them.
'use strict';

const nz = require('nonzero');
const graph = require('nonzero/csgraph');
const io = require('nonzero/io');
const la = require('nonzero/linalg');
const ml = require('nonzero/ml');

/**
 * `operands(kit)` gives the arguments of `call`, a method's object first. `callAsync` is the `Async`
 * form, if there is one. `leads` marks the first of several that take the same operands.
 */
const OPERATIONS = [];

function add(names, operands, describe) {
  for (const [k, name] of names.split(/\s+/).entries()) {
    OPERATIONS.push({ name, operands, leads: k === 0, ...describe(name) });
  }
}

const functions = (module, names, operands) =>
  add(names, operands, (name) => ({ call: module[name], callAsync: module[`${name}Async`] }));

const drained = (result) => (typeof result?.next === 'function' ? Array.from(result) : result);

const ASYNC_METHODS =
  'toCsr toCsc toCoo toDense matmul add subtract multiply sum solve refactor fit'.split(' ');
const NO_TWIN = { hasAsync: false };

function methods(names, operands, { hasAsync = true } = {}) {
  const caller =
    (name) =>
    (object, ...args) => {
      const member = object[name];
      return typeof member === 'function' ? drained(member.apply(object, args)) : member;
    };
  add(names, operands, (name) => ({
    isMethod: true,
    call: caller(name),
    callAsync: hasAsync && ASYNC_METHODS.includes(name) ? caller(`${name}Async`) : undefined,
  }));
}

function constructors(module, names, operands) {
  add(names, operands, (name) => ({ call: (...args) => new module[name](...args) }));
}

function partsOf(A) {
  const parts = A.toParts();
  delete parts.format;
  return parts;
}

const CLASSES = 'CsrArray CscArray CooArray BsrArray DiaArray LilArray DokArray';
const statics = (module, classes, name, operands) =>
  add(classes, operands, (Class) => ({ name: `${Class}.${name}`, call: module[Class][name] }));

const one = (k) => [k.matrix()];
const two = (k) => [k.matrix(), k.definite()];
const positions = (k) => ({ row: k.picks(), col: k.picks(), shape: [k.order, k.order] });
const indexed = (k) => k.in('csr', 'csc', 'coo', 'bsr');
const filled = (k) => k.in('coo').withFill(1);
const half = (k) => k.picks(k.order / 2);

// Making arrays
for (const format of ['csr', 'csc', 'coo', 'bsr', 'dia']) {
  const name = `${format[0].toUpperCase()}${format.slice(1)}Array`;
  constructors(nz, name, (k) => [partsOf(k.in(format))]);
}
constructors(nz, 'DenseArray', (k) => [k.dense()]);
statics(nz, CLASSES, 'from', (k) => [k.dense(), { dtype: 'float32' }]);
statics(nz, 'DenseArray', 'from', (k) => [k.small()]);
statics(nz, CLASSES, 'zeros', (k) => [[k.order, 3], { dtype: k.dtype }]);
statics(nz, CLASSES, 'fromTriplets', (k) => [
  { row: k.picks(), col: k.vector(), data: k.vector(), shape: [k.order, 8] },
]);
functions(nz, 'eye', (k) => [k.order, { k: 1, format: k.format }]);
functions(nz, 'diags', (k) => [[k.vector(), [2]], { offsets: [0, 1] }]);
functions(nz, 'random', (k) => [[k.order, 9], { density: 0.5, seed: 1, sampler: () => 2 }]);
functions(nz, 'kron kronsum', (k) => [k.matrix(), k.matrix({ order: 8 })]);
functions(nz, 'hstack vstack blockDiag concatenate stack', (k) => [two(k)]);
functions(nz, 'blockArray', (k) => [[two(k), [null, k.matrix()]]]);
functions(nz, 'tril triu', (k) => [k.matrix(), { k: 1 }]);
functions(nz, 'find isSparse spy spySvg', one);
functions(nz, 'expandDims permuteDims', (k) => [k.cube()]);
functions(nz, 'swapAxes', (k) => [k.cube(), 0, 2]);
functions(nz, 'fromParts', (k) => [k.matrix().toParts()]);
functions(nz, 'fromJSON', (k) => [k.matrix().toJSON()]);
functions(nz, 'slice', () => [1, 5, 2]);
constructors(nz, 'CooBuilder CsrBuilder', () => [{ dtype: 'float32' }]);
constructors(nz, 'AssemblyPlan', (k) => [positions(k)]);
const plan = (k) => new nz.AssemblyPlan(positions(k));
methods('assemble', (k) => [plan(k), k.vector()]);
methods('add', () => [new nz.CooBuilder(), 1, 2, 3], NO_TWIN);
methods('addBlock', (k) => [new nz.CooBuilder(), k.picks(), k.picks(3), k.dense()]);
methods('appendRow', (k) => [new nz.CsrBuilder(), k.picks(), k.vector()]);
methods('build', (k) => [new nz.CsrBuilder().appendRow(k.picks(), k.vector())]);
methods('build', (k) => [new nz.CooBuilder().addBlock(k.picks(), k.picks(3), k.dense())]);

// On every format
const UNARY = `negate abs sign sqrt sin tan sinh tanh arcsin arctan arcsinh arctanh expm1 log1p ceil floor
  rint trunc round deg2rad rad2deg conj real imag`;
const BINARY = 'add subtract multiply maximum minimum ne lt gt and or xor';
const FILLING = 'divide eq le ge';
const REDUCING = 'sum mean variance min max nanMin nanMax argMin argMax countNonzero';

methods('format shape ndim dtype nnz density byteLength toString', one);
methods('toCsc toCsr toCoo toDia toBsr toLil toDok', one);
methods('copy T H transpose diagonal trace nonzero entries toParts toJSON', one);
methods('toShared', one);
methods('asFormat', (k) => [k.matrix(), 'coo']);
methods('asType', (k) => [k.matrix(), 'complex128', { casting: 'unsafe' }]);
methods('toDense toArray', (k) => [k.small()]);
methods('reshape resize', (k) => [k.matrix(), [k.order / 2, k.order * 2]]);
methods('matmul dot equals allClose', two);
methods('matmul dot', (k) => [k.matrix(), k.dense()]);
methods('matvec rmatvec matmul', (k) => [k.matrix(), k.vector(), { alpha: 2 }]);
methods('matvec', (k) => [k.matrix(), k.vector(), { out: k.own(new Float64Array(k.order)) }]);
methods('scaleRows scaleColumns multiply divide', (k) => [k.matrix(), k.vector()]);
methods(BINARY, two);
methods(FILLING, (k) => [k.small(), k.small()]);
methods('add maximum', (k) => [k.small(), k.vector(Math.min(k.order, 400))]);
methods('multiply divide power gt', (k) => [k.matrix(), 2]);
methods(UNARY, one);
methods('mapValues forEach', (k) => [k.matrix(), (value) => value]);
for (const axis of [0, 1, undefined]) {
  methods(`${REDUCING} countStored`, (k) => [k.matrix(), { axis }]);
}
methods('get', (k) => [k.matrix(), 1, 2]);
methods('getRow getCol', (k) => [k.matrix(), 1]);
methods('getMany select', (k) => [k.matrix(), k.picks(), k.picks()]);
methods('select', (k) => [k.matrix(), k.list((i) => i % 2 === 0), nz.slice(null, null, -1)]);
methods('set', (k) => [k.matrix(), 0, 2, 5]);
methods('setMany', (k) => [k.matrix(), k.picks(), k.picks(), k.vector()]);
methods('assign', (k) => [k.matrix(), [half(k), [1, 2, 3]], k.dense(k.order / 2)]);
methods('assign', (k) => [k.matrix(), [], k.definite()]);
methods('setDiag', (k) => [k.matrix(), k.vector(k.order - 2), 2]);

// Per format
methods(
  'sumDuplicates eliminateZeros checkFormat hasSortedIndices hasCanonicalFormat data',
  (k) => [indexed(k)],
);
methods('asIndexType', (k) => [indexed(k), k.wide ? 'int32' : 'int64']);
methods('withData', (k) => [k.in('csr'), k.vector(5 * k.order - 10)]);
methods('sortedIndices sortIndices prune indices indptr', (k) => [k.in('csr', 'csc', 'bsr')]);
methods('rowView', (k) => [k.in('csr'), 1]);
methods('optimize', (k) => [k.in('csr')]);
const tuned = (k) => k.in('csr').optimize();
methods('matvec rmatvec matmul', (k) => [tuned(k), k.vector()], NO_TWIN);
methods('byteLength dispose', (k) => [tuned(k)]);
methods('blocksize', (k) => [k.in('bsr')]);
methods('offsets width', (k) => [k.in('dia')]);
methods('coords row col', (k) => [k.in('coo')]);
methods('rows', (k) => [k.in('lil')]);
methods('getRowView', (k) => [k.in('lil'), 1]);
methods('has delete', (k) => [k.in('dok'), 1, 2]);
methods('keys values clear', (k) => [k.in('dok')]);
methods('update', (k) => [k.in('dok'), k.list((i) => [i, 0, 1])]);
methods('tensordot', (k) => [k.cube(), k.dense(), { axes: 1 }]);
methods('matmul multiply', (k) => [k.cube(), k.cube().select(0, 0)]);
methods('sum max', (k) => [k.cube(), { axis: [0, 1] }]);
methods('withFill', (k) => [k.cube(), 1]);
methods(`not fillValue toString ${UNARY} ${REDUCING}`, (k) => [filled(k)], NO_TWIN);
methods(`${BINARY} ${FILLING}`, (k) => [filled(k), filled(k)], NO_TWIN);
methods('matmul', (k) => [nz.DenseArray.from(k.dense(3, k.order)), k.matrix()], NO_TWIN);
const cells = (k, ...shape) => new nz.DenseArray(k.dense(...shape));
methods('matmul', (k) => [cells(k, 3, k.order), k.dense()], NO_TWIN);
methods('T toRows', (k) => [cells(k)]);
methods('getRow getCol', (k) => [cells(k), 1]);

// Files
const labelsOf = (A) => new Int8Array(A.shape[0]);
const writeSamples = (file, A) => io.writeSvmlight(file, A, labelsOf(A));
const saveStored = (file, A) => io.saveNpz(file, A, { compressed: false });
const names = (k) => k.list((i) => `item ${i}`);
functions(io, 'mmread mminfo', (k) => [k.file('a.mtx.gz', io.mmwrite)]);
functions(io, 'mmread', (k) => [k.bytes('a.mtx', io.mmwrite), { dtype: 'float32' }]);
functions(io, 'loadNpz', (k) => [k.bytes('a.npz', io.saveNpz)]);
functions(io, 'loadNpz', (k) => [k.file('stored.npz', saveStored), { mmap: true }]);
functions(io, 'hbRead', (k) => [k.bytes('a.rua', io.hbWrite)]);
functions(io, 'readSvmlight', (k) => [k.bytes('a.svm', writeSamples), { zeroBased: false }]);
functions(io, 'readTriplets', (k) => [k.bytes('a.csv', io.writeTriplets), { ids: 'map' }]);
functions(io, 'mmwrite hbWrite writeTriplets', (k) => [k.path('out'), k.definite()]);
functions(io, 'mmwrite', (k) => [k.path('out.gz'), k.dense(), { comment: 'dense' }]);
functions(io, 'saveNpz', (k) => [k.path('out'), k.matrix()]);
functions(io, 'writeSvmlight', (k) => [k.path('out'), k.matrix(), k.vector()]);
functions(io, 'writeTriplets', (k) => [k.path('out'), k.matrix(), { rowIds: names(k) }]);

// Linear algebra
function operator({ order, hook }) {
  const scale = (x) => (x.forEach((value, i) => (x[i] = value * (1 + 9 / (i + 1)))), x);
  return new la.LinearOperator({ shape: [order, order], matvec: hook(scale), rmatvec: scale });
}
const few = { maxIter: 3 };
const KRYLOV = 'cg minres gmres lgmres gcrotmk bicg bicgstab cgs qmr tfqmr';
functions(la, 'spsolve', (k) => [k.definite(), k.vector()]);
functions(la, 'spsolve', (k) => [k.small(), k.small()]);
functions(la, 'spsolveTriangular', (k) => [k.matrix(), k.dense(), { lower: true }]);
functions(la, 'inv expm', (k) => [k.small()]);
for (const name of ['splu', 'spilu', 'cholesky', 'ldl', 'ichol'])
  functions(la, name, (k) => [k.definite()]);
for (const ordering of ['colamd', 'dissection'])
  functions(la, 'splu', (k) => [k.matrix(), { ordering, pivotThreshold: 1 }]);
functions(la, 'cholesky', (k) => [k.definite(), { ordering: k.list((i) => i) }]);
functions(la, 'jacobi norm onenormest spbandwidth isSpTriangular asLinearOperator', one);
functions(la, `${KRYLOV} lsqr lsmr`, (k) => [k.definite(), k.vector(), { ...few, x0: k.vector() }]);
functions(la, KRYLOV, (k) => [
  operator(k),
  k.vector(),
  { ...few, M: la.ichol(k.definite()), onIteration() {} },
]);
functions(la, 'lsqr', (k) => [k.dense(), k.vector(), { damp: 1 }]);
functions(la, 'eigsh eigs svds', (k) => [k.definite(), { k: 1, tol: 1e-3 }]);
functions(la, 'eigsh eigs', (k) => [k.definite(), { k: 1, tol: 1e-3, sigma: 110 }]);
functions(la, 'eigsh', (k) => [operator(k), { k: 1, tol: 1e-3, M: nz.eye(k.order) }]);
functions(la, 'lobpcg', (k) => [k.definite(), k.dense(k.order, 1), { tol: 1 }]);
functions(la, 'expmMultiply', (k) => [k.matrix(), k.vector(), { t: 0.01 }]);
functions(la, 'funmMultiplyKrylov', (k) => [(H) => H, k.matrix(), k.vector()]);
functions(la, 'matrixPower', (k) => [k.matrix(), 3]);
functions(la, 'laplacianNd', (k) => [[k.order, 2], { boundary: 'periodic' }]);
constructors(la, 'LinearOperator', () => [{ shape: [2, 2], matvec: (x) => x }]);
methods('T H toString', (k) => [operator(k)]);
methods('matvec rmatvec matmul', (k) => [operator(k).multiply(2), k.vector()], NO_TWIN);
methods('compose add', (k) => [operator(k), k.matrix()], NO_TWIN);
methods('multiply', (k) => [operator(k), 2], NO_TWIN);
methods('solve', (k) => [la.splu(k.matrix()), k.dense(), { transpose: true }]);
methods('refactor', (k) => [la.splu(k.matrix()), k.definite()]);
methods('L U permR permC nnz logAbsDet conditionEstimate byteLength dispose', (k) => [
  la.splu(k.matrix()),
]);
methods('L D perm inertia', (k) => [la.ldl(k.definite().negate())]);
methods('L perm', (k) => [la.cholesky(k.definite())]);

// Graphs
const traced = (G, options) => graph.dijkstra(G, { ...options, predecessors: true }).predecessors;
const tree = (k) => k.own(traced(k.matrix(), { indices: 0 }), true);
functions(graph, 'dijkstra shortestPath bellmanFord johnson', (k) => [
  k.matrix(),
  { indices: k.picks(3), predecessors: true },
]);
functions(graph, 'dijkstra', (k) => [
  k.matrix(),
  { indices: k.list((i) => i), minOnly: true, directed: false, unweighted: true },
]);
functions(graph, 'floydWarshall shortestPath csgraphToDense', (k) => [k.small()]);
functions(graph, 'csgraphFromDense dijkstra', (k) => [k.small().toArray()]);
functions(graph, 'pathTo', (k) => [tree(k), 0, k.order - 1]);
functions(graph, 'reconstructPath', (k) => [k.matrix(), tree(k)]);
functions(graph, 'constructDistMatrix', (k) => [k.small(), traced(k.small())]);
functions(graph, 'yen', (k) => [k.matrix(), 0, 7, 3]);
functions(graph, 'maximumFlow', (k) => [k.matrix(), 0, 7]);
functions(graph, 'breadthFirstOrder depthFirstOrder breadthFirstTree depthFirstTree', (k) => [
  k.matrix(),
  0,
]);
functions(graph, 'connectedComponents', (k) => [k.matrix(), { connection: 'strong' }]);
functions(
  graph,
  `minimumSpanningTree connectedComponents laplacian reverseCuthillMckee structuralRank
  maximumBipartiteMatching minWeightFullBipartiteMatching`,
  one,
);
functions(graph, 'partition', (k) => [k.matrix(), { parts: 3 }]);
functions(graph, 'pageRank', (k) => [k.matrix(), { tol: 0.1, personalization: k.vector() }]);

// Features and search
functions(ml, 'matmulTopK', (k) => [...two(k), { k: 2 }]);
functions(ml, 'matmulTopK', (k) => [k.dense(3, k.order), k.matrix(), { k: 2 }]);
functions(ml, 'sampledMatmul', (k) => [k.matrix(), k.dense(), k.dense(3, k.order)]);
functions(ml, 'topKPerRow', (k) => [k.matrix(), 2]);
functions(ml, 'normalize toSparseVectors compactColumns', one);
functions(ml, 'cosineSimilarity', (k) => [k.matrix(), null]);
functions(ml, 'cosineSimilarity', (k) => [...two(k), { k: 2 }]);
functions(ml, 'compactColumns', (k) => [k.matrix(), { columnIds: [1, 3] }]);
functions(ml, 'trainTestSplit', (k) => [k.matrix(), { seed: 1 }]);
functions(ml, 'euclideanDistances', (k) => [k.small()]);
functions(ml, 'fromSparseVectors', (k) => [[{ indices: k.picks(), values: k.vector() }]]);
const MODELS = {
  CountVectorizer: [{ ngramRange: [1, 2] }, names, 'vocabulary featureNames'],
  HashingVectorizer: [{ nFeatures: 64 }, names],
  DictVectorizer: [{ separator: ':' }, (k) => k.list((i) => ({ size: i, kind: `${i % 3}` }))],
  OneHotEncoder: [{ handleUnknown: 'ignore' }, names, 'categories'],
  TfidfTransformer: [{ norm: 'l1' }, (k) => k.matrix(), 'idf'],
  Bm25Transformer: [{ k1: 2 }, (k) => k.matrix()],
  MaxAbsScaler: [{}, (k) => k.matrix(), 'scale'],
  StandardScaler: [{}, (k) => k.matrix()],
  TruncatedSvd: [
    { nComponents: 1, tol: 1e-3 },
    (k) => k.matrix(),
    'components singularValues explainedVarianceRatio',
  ],
};
for (const [name, [options, input, learnt = '']] of Object.entries(MODELS)) {
  const fitted = (k) => new ml[name](options).fit(input(k));
  constructors(ml, name, () => [{ ...options }]);
  methods('fitTransform fit', (k) => [new ml[name](options), input(k)], {
    hasAsync: name === 'TruncatedSvd',
  });
  methods(name.endsWith('Scaler') ? 'transform inverseTransform' : 'transform', (k) => [
    fitted(k),
    input(k),
  ]);
  methods(`toJSON ${learnt}`.trim(), (k) => [fitted(k)]);
  statics(ml, name, 'fromJSON', (k) => [fitted(k).toJSON()]);
}

module.exports = { OPERATIONS, MODULES: [nz, io, la, graph, ml] };
