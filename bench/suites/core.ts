// Products and conversions.
import { CooArray } from 'nonzero';
import type { Benchmark, Contest } from '../measure';
import type { Peer } from '../peer';
import {
  LARGE,
  permutation,
  randomValues,
  REAL,
  skewed,
  SMALL,
  STENCIL,
  stencil,
  uniform,
  workload,
  type Matrix,
} from '../workloads';

const SQUARED = [
  STENCIL,
  workload('uniform', () => uniform(100_000, 10)),
  workload('skewed', () => skewed(50_000, 200_000)),
];

async function vectorFor(A: Matrix, peer: Peer): Promise<Float64Array> {
  const x = randomValues(A.shape[1], 7);
  await peer.send('x', x);
  return x;
}

async function matvec(A: Matrix, peer: Peer): Promise<Contest> {
  const x = await vectorFor(A, peer);
  return { ours: () => A.matvec(x), theirs: 'A @ x' };
}

function timesDense(format: 'csr' | 'csc'): Benchmark['prepare'] {
  return async (A, peer) => {
    const single = A.asType('float32').asFormat(format);
    const X = { data: new Float32Array(randomValues(A.shape[1] * 64, 7)), shape: [A.shape[1], 64] };
    await peer.send('X', X.data);
    await peer.run(`A = A.astype(np.float32).to${format}(); X = X.reshape(-1, 64)`);
    return { ours: () => single.matmul(X), theirs: 'A @ X', tolerance: 1e-6 };
  };
}

async function shuffledTriplets(A: Matrix, peer: Peer): Promise<CooArray<'float64'>> {
  const sorted = A.toCoo().asIndexType('int32');
  const order = permutation(A.nnz, 9);
  const { row, col, data } = sorted;
  const C = new CooArray({
    row: order.map((k) => row[k]),
    col: order.map((k) => col[k]),
    data: data.map((_, k) => data[order[k]]),
    shape: A.shape,
  });
  await peer.send('row', C.row);
  await peer.send('col', C.col);
  await peer.send('data', C.data);
  await peer.run('C = sp.coo_array((data, (row, col)), shape=A.shape)');
  return C;
}

/** Of 100 to 100,000 entries, as `SMALL`. */
const SMALL_STENCILS = [5, 15, 45, 141].map((side) =>
  workload(`${side} x ${side} stencil`, () => stencil(side), false),
);

export const benchmarks: readonly Benchmark[] = [
  {
    name: 'CSR matvec',
    kernel: 'matvec',
    headline: true,
    workloads: [...LARGE, ...REAL, ...SMALL],
    prepare: matvec,
  },
  {
    // The ratio is the product's share of the machine's bandwidth.
    name: 'CSR matvec (only reading as many bytes)',
    needs: 'Eigen',
    workloads: [STENCIL],
    async prepare(A, peer) {
      const contest = await matvec(A, peer);
      const doubles = A.byteLength / 8 + A.shape[0] + A.shape[1];
      await peer.run(`from rivals.eigen import read_all; block = np.ones(${Math.round(doubles)})`);
      return { ...contest, theirs: 'read_all(block)', expected: contest.theirs };
    },
  },
  {
    name: 'optimize()d matvec',
    kernel: 'prepared matvec',
    workloads: [...LARGE, ...REAL],
    async prepare(A, peer) {
      const [tuned, x] = [A.optimize(), await vectorFor(A, peer)];
      return { ours: () => tuned.matvec(x), theirs: 'A @ x' };
    },
  },
  {
    name: 'matvec call overhead',
    workloads: [workload('10 x 10', () => uniform(10, 3))],
    prepare: matvec,
  },
  {
    name: 'CSR rmatvec',
    kernel: 'rmatvec',
    workloads: LARGE,
    async prepare(A, peer) {
      const x = await vectorFor(A, peer);
      await peer.run('T = A.T');
      return { ours: () => A.rmatvec(x), theirs: 'T @ x' };
    },
  },
  {
    name: 'CSR x 64 dense float32 columns',
    kernel: 'dense product',
    headline: true,
    workloads: [...LARGE, ...REAL, ...SMALL],
    prepare: timesDense('csr'),
  },
  {
    name: 'CSC x 64 dense float32 columns',
    kernel: 'dense product',
    workloads: LARGE,
    prepare: timesDense('csc'),
  },
  {
    name: 'CSR x CSR, unsorted',
    kernel: 'unsorted product',
    headline: true,
    workloads: [...SQUARED, ...SMALL],
    prepare: (A) => ({ ours: () => A.matmul(A, { sorted: false }), theirs: 'A @ A' }),
  },
  {
    // SciPy's result stays unsorted here as well.
    name: 'CSR x CSR, sorted',
    kernel: 'sorted product',
    workloads: [...SQUARED, ...REAL],
    prepare: (A) => ({ ours: () => A.matmul(A), theirs: 'A @ A' }),
  },
  {
    name: 'CSR to CSC',
    kernel: 'to CSC',
    headline: true,
    workloads: [...LARGE, ...REAL, ...SMALL],
    prepare: (A) => ({ ours: () => A.toCsc(), theirs: 'A.tocsc()' }),
  },
  {
    name: 'shuffled COO to CSR',
    kernel: 'from COO',
    headline: true,
    workloads: [...LARGE, ...SMALL],
    async prepare(A, peer) {
      const C = await shuffledTriplets(A, peer);
      return { ours: () => C.toCsr(), theirs: 'C.tocsr()' };
    },
  },
  {
    name: 'DIA matvec',
    kernel: 'matvec',
    headline: true,
    workloads: [STENCIL, ...SMALL_STENCILS],
    async prepare(A, peer) {
      const [D, x] = [A.toDia(), await vectorFor(A, peer)];
      await peer.run('D = A.todia()');
      return { ours: () => D.matvec(x), theirs: 'D @ x' };
    },
  },
  {
    name: 'DIA to CSR',
    headline: true,
    workloads: [STENCIL, ...SMALL_STENCILS],
    async prepare(A, peer) {
      const D = A.toDia();
      await peer.run('D = A.todia()');
      return { ours: () => D.toCsr(), theirs: 'D.tocsr()' };
    },
  },
];
