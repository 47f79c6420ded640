// Solvers, eigenvalues and singular values.
import { mmread } from 'nonzero/io';
import { bicgstab, cg, eigsh, gmres, laplacianNd, spsolve, svds } from 'nonzero/linalg';
import type { Benchmark } from '../measure';
import type { Peer } from '../peer';
import {
  corpusFile,
  randomValues,
  skewed,
  STENCIL,
  stencil,
  uniform,
  workload,
  type Matrix,
} from '../workloads';

const POISSON = [
  workload('300 x 300', () => stencil(300)),
  workload('25 x 25 x 25', () => laplacianNd([25, 25, 25], { boundary: 'dirichlet' }).negate()),
];

const UNSYMMETRIC = [
  'af23560.mtx.gz',
  'cage9.mtx.gz',
  'memplus.mtx.gz',
  'orsirr_1.mtx.gz',
  'sherman5.mtx.gz',
  'west0479.mtx',
].flatMap((name) => {
  const file = corpusFile(`matrices/${name}`);
  if (file === undefined) return [];
  return [workload(name.split('.')[0], () => mmread(file, { dtype: 'float64' }).toCsr())];
});

const GRID = workload('100 x 100', () => stencil(100));

const GRAPH = workload('skewed graph', () => {
  const edges = skewed(100_000, 500_000).abs();
  return edges.add(edges.T).toCsr();
});

async function importSolvers(peer: Peer): Promise<void> {
  await peer.run('import scipy.sparse.linalg as la');
}

async function rightHandSide(A: Matrix, peer: Peer): Promise<Float64Array> {
  const b = A.matvec(randomValues(A.shape[1], 7));
  await peer.send('b', b);
  await importSolvers(peer);
  return b;
}

const direct: Benchmark['prepare'] = async (A, peer) => {
  const b = await rightHandSide(A, peer);
  await peer.run('C = A.tocsc()');
  return { ours: () => spsolve(A, b), theirs: 'la.spsolve(C, b)', tolerance: 1e-6 };
};

/** `limit` is SciPy's maxiter, which for gmres counts cycles of 20. */
function iterations(name: string, solve: typeof cg, maxIter: number, limit = maxIter): Benchmark {
  return {
    name: `${name}, ${maxIter} iterations`,
    workloads: [STENCIL],
    async prepare(A, peer) {
      const b = await rightHandSide(A, peer);
      return {
        ours: () => solve(A, b, { rtol: 1e-14, maxIter }).x,
        theirs: `la.${name}(A, b, rtol=1e-14, maxiter=${limit})[0]`,
        tolerance: 1e-6,
      };
    },
  };
}

export const benchmarks: readonly Benchmark[] = [
  { name: 'spsolve, Poisson', workloads: POISSON, prepare: direct },
  { name: 'spsolve, unsymmetric', workloads: UNSYMMETRIC, prepare: direct },
  iterations('cg', cg, 40),
  iterations('bicgstab', bicgstab, 20),
  iterations('gmres', gmres, 20, 1),
  {
    name: 'eigsh, 6 largest',
    workloads: [GRID, GRAPH],
    async prepare(A, peer) {
      await importSolvers(peer);
      return { ours: () => eigsh(A).values, theirs: 'np.sort(la.eigsh(A, rng=0)[0])' };
    },
  },
  {
    name: 'eigsh, 6 nearest zero',
    workloads: [GRID],
    async prepare(A, peer) {
      await importSolvers(peer);
      return {
        ours: () => eigsh(A, { sigma: 0 }).values,
        theirs: 'np.sort(la.eigsh(A, sigma=0, rng=0)[0])',
      };
    },
  },
  {
    name: 'svds, 6 largest',
    workloads: [
      workload('uniform', () => uniform(20_000, 10)),
      workload('skewed', () => skewed(100_000, 1_000_000)),
    ],
    async prepare(A, peer) {
      await importSolvers(peer);
      return { ours: () => svds(A).s, theirs: 'np.sort(la.svds(A, rng=0)[1])[::-1]' };
    },
  },
];
