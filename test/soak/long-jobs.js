// A long job of each kind, on about 5 million entries.
'use strict';

const path = require('node:path');
const nz = require('nonzero');
const graph = require('nonzero/csgraph');
const io = require('nonzero/io');
const la = require('nonzero/linalg');
const ml = require('nonzero/ml');

const ORDER = 1_000_000;

function lazy(make) {
  let value;
  return () => (value ??= make());
}

const scatter = (seed) => nz.random([ORDER, ORDER], { nnz: 5e6, seed });
const poisson = (...lengths) => la.laplacianNd(lengths, { boundary: 'dirichlet' }).negate();

const grid = lazy(() => poisson(1000, 1000));
const cube = lazy(() => poisson(45, 45, 45));
const mesh = lazy(() => grid().abs());
const bands = lazy(() => grid().toDia());
const scattered = lazy(() => scatter(1));
const other = lazy(() => scatter(2));
const entries = lazy(() => scattered().T.toCoo());
const matchable = lazy(() => scattered().add(nz.eye(ORDER)));
const withHub = lazy(() => nz.vstack([[ones()], scattered().select(nz.slice(1))]));
const crowded = lazy(() => nz.random([4000, 4000], { nnz: 5e6, seed: 2 }));
const ones = lazy(() => new Float64Array(ORDER).fill(1));
const block = (shape) => nz.random(shape, { density: 1, seed: 4 }).toDense();
const lopsided = lazy(() => {
  const rows = Int32Array.from({ length: ORDER }, (_, k) => (k + 7) % ORDER);
  return grid().add(nz.triu(grid()).select(rows));
});
/** Small blocks along the diagonal, whose inverse and exponential are as sparse as they are. */
const blocks = lazy(() => nz.kron(nz.eye(ORDER / 5), block([5, 5])).add(nz.eye(ORDER).multiply(5)));

/** For each name, a function that prepares the operands and gives `start(options)`. */
function longJobs(folder) {
  const file = (name) => path.join(folder, name);
  const saved = (name, write, A) => (write(file(name), A), file(name));
  const jobs = {};
  /** `operands()` gives the owner of the function and its arguments. The name may go on after a comma. */
  const add = (names, operands, settings = () => ({})) => {
    for (const name of names) {
      jobs[name] = () => {
        const [[owner, ...args], fixed] = [operands(), settings()];
        return (options) => owner[`${name.split(',')[0]}Async`](...args, { ...fixed, ...options });
      };
    }
  };

  add(['matmul', 'add', 'subtract', 'multiply'], () => [scattered(), other()]);
  add(['add, COO'], () => [entries(), other().toCoo()]);
  add(['add, DIA'], () => [bands(), nz.eye(ORDER, { k: 2 })]);
  add(['add, dense', 'multiply, dense'], () => [crowded(), crowded().toDense()]);
  add(['add, LIL on the heap'], () => [scattered().toLil(), other().toLil()]);
  add(['add, DOK'], () => [scattered().toDok(), other().toDok()]);
  add(['add, nested lists on the heap'], () => [
    nz.CsrArray.zeros([ORDER, 5]),
    block([ORDER, 5]).toRows(),
  ]);
  add(['multiply, broadcast'], () => [scattered(), other().getRow(1)]);
  add(['sum', 'toCoo', 'toCsc'], () => [scattered()]);
  add(
    ['sum, columns'],
    () => [scattered()],
    () => ({ axis: 0, out: new Float64Array(ORDER) }),
  );
  add(['toCsr'], () => [entries()]);
  add(['toDense'], () => [crowded()]);
  add(['hstack', 'vstack'], () => [nz, [scattered(), entries()]]);
  add(['kron'], () => [nz, scattered(), [[1, 2]]]);

  add(['cholesky', 'splu', 'spilu', 'ichol', 'eigsh', 'eigs'], () => [la, grid()]);
  add(['ldl'], () => [la, grid().subtract(nz.eye(grid().shape[0]).multiply(0.01))]);
  add(
    ['partition'],
    () => [graph, grid()],
    () => ({ parts: 8 }),
  );
  add(['cholesky, 3-D'], () => [la, cube()]);
  add(['splu, any pattern'], () => [la, lopsided()]);
  add(['refactor'], () => [la.splu(blocks()), blocks()]);
  add(['spsolveTriangular'], () => [la, nz.tril(grid()), ones()]);
  add(['inv', 'expm'], () => [la, blocks()]);
  add(['gmres', 'expmMultiply'], () => [la, grid(), ones()]);
  add(['funmMultiplyKrylov'], () => [la, (H) => la.expm(nz.CsrArray.from(H)), grid(), ones()]);
  add(
    ['eigs, dense'],
    () => [la, nz.random([400, 400], { density: 0.1, seed: 3 })],
    () => ({ k: 400 }),
  );
  add(['lobpcg'], () => [la, grid(), block([ORDER, 4])]);
  add(['svds', 'norm', 'onenormest'], () => [la, scattered()]);
  add(
    ['norm, spectral'],
    () => [la, entries()],
    () => ({ ord: 2 }),
  );
  add(
    ['norm, of a vector'],
    () => [la, scattered().reshape(-1)],
    () => ({ ord: 3 }),
  );
  add(['matrixPower'], () => [la, grid(), 3]);

  const sources = () => ({ indices: [0, 1, 2, 3], predecessors: true });
  add(
    ['dijkstra'],
    () => [graph, scattered()],
    () => ({ ...sources(), directed: false }),
  );
  add(['bellmanFord', 'johnson'], () => [graph, scattered()], sources);
  add(['johnson, negative'], () => [graph, nz.triu(scattered(), { k: 1 }).negate()], sources);
  add(['floydWarshall', 'shortestPath'], () => [graph, crowded()]);
  add(
    ['yen'],
    () => [graph, matchable(), 0, 7, 5],
    () => ({ predecessors: true }),
  );
  add(
    ['connectedComponents, strong'],
    () => [graph, scattered()],
    () => ({ connection: 'strong' }),
  );
  add(
    ['breadthFirstOrder', 'depthFirstOrder'],
    () => [graph, scattered(), 0],
    () => ({ directed: false }),
  );
  add(['maximumFlow'], () => [graph, scattered(), 0, 7]);
  add(
    ['maximumFlow, mesh'],
    () => [graph, mesh(), 0, ORDER - 1],
    () => ({ method: 'edmonds_karp' }),
  );
  add(
    [
      'connectedComponents',
      'minimumSpanningTree',
      'pageRank',
      'reverseCuthillMckee',
      'maximumBipartiteMatching',
    ],
    () => [graph, scattered()],
  );
  add(['yen, chain'], () => [graph, nz.triu(mesh(), { k: 1 }), 0, ORDER - 1, 1000]);
  add(['reverseCuthillMckee, hub'], () => [graph, withHub()]);
  add(['minWeightFullBipartiteMatching'], () => [graph, matchable()]);

  add(
    ['matmulTopK', 'cosineSimilarity'],
    () => [ml, scattered(), other()],
    () => ({ k: 5 }),
  );
  add(['sampledMatmul'], () => [ml, scattered(), block([ORDER, 8]), block([8, ORDER])]);
  add(['sampledMatmul, one row'], () => [
    ml,
    nz.random([1, 5e6], { density: 1, seed: 5 }),
    block([1, 4]),
    block([4, 5e6]),
  ]);
  add(['fit, TruncatedSvd'], () => [new ml.TruncatedSvd({ tol: 0.5 }), scattered()]);

  add(['mmread'], () => [io, saved('a.mtx', io.mmwrite, scattered())]);
  add(['mmwrite'], () => [io, file('b.mtx.gz'), grid()]);
  add(['loadNpz'], () => [io, saved('a.npz', io.saveNpz, grid())]);
  return jobs;
}

module.exports = { longJobs };
