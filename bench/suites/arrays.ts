// Element-wise operations, selection, reductions and construction.
import { AssemblyPlan, DokArray, hstack, kron, LilArray, vstack } from 'nonzero';
import type { Benchmark } from '../measure';
import type { Peer } from '../peer';
import {
  LARGE,
  permutation,
  randomIndices,
  randomValues,
  SMALL,
  STENCIL,
  stencil,
  uniform,
  workload,
  type Matrix,
  type Workload,
} from '../workloads';

/** Another matrix of the kind. For the stencil that is its pattern with other values, in other memory. */
async function secondOperand(A: Matrix, peer: Peer, { make }: Workload): Promise<Matrix> {
  const B = make === STENCIL.make ? A.copy().withData(randomValues(A.nnz, 2)) : make(2);
  await peer.sendCsr('B', B);
  return B;
}

function ofTwo(name: string, ours: (A: Matrix, B: Matrix) => unknown, theirs: string): Benchmark {
  return {
    name,
    workloads: LARGE,
    async prepare(A, peer, kind) {
      const B = await secondOperand(A, peer, kind);
      return { ours: () => ours(A, B), theirs };
    },
  };
}

function ofOne(name: string, ours: (A: Matrix) => unknown, theirs: string): Benchmark {
  return { name, workloads: LARGE, prepare: (A) => ({ ours: () => ours(A), theirs }) };
}

/** Half of the rows or columns, in random order. */
function selection(
  name: string,
  ours: (A: Matrix, picks: Int32Array) => unknown,
  theirs: string,
): Benchmark {
  return {
    name,
    workloads: LARGE,
    async prepare(A, peer) {
      const picks = permutation(A.shape[0], 3).subarray(0, A.shape[0] / 2);
      await peer.send('picks', picks);
      return { ours: () => ours(A, picks), theirs };
    },
  };
}

function building(format: 'lil' | 'dok'): Benchmark {
  return {
    name: `10,000 sets, ${format.toUpperCase()} to CSR`,
    workloads: [workload('1,000 x 100,000', () => uniform(1, 1))],
    async prepare(_, peer) {
      const [row, col, data] = [
        randomIndices(10_000, 1000, 1),
        randomIndices(10_000, 100_000, 2),
        randomValues(10_000, 3),
      ];
      for (const [name, array] of Object.entries({ row, col, data })) await peer.send(name, array);
      await peer.run(`
writes = list(zip(row.tolist(), col.tolist(), data.tolist()))
def build():
    M = sp.${format}_array((1000, 100_000))
    for i, j, value in writes:
        M[i, j] = value
    return M.tocsr()`);
      const ours = (): unknown => {
        const M = (format === 'lil' ? LilArray : DokArray).zeros([1000, 100_000]);
        for (let k = 0; k < data.length; k++) M.set(row[k], col[k], data[k]);
        return M.toCsr();
      };
      return { ours, theirs: 'build()' };
    },
  };
}

/** The 16 positions of each square element of a grid, element after element. */
function elementPositions(side: number): Record<'row' | 'col', Int32Array> {
  const node = (k: number, corner: number): number => {
    const element = k >> 4;
    return element + Math.floor(element / side) + (corner & 1) + (corner >> 1) * (side + 1);
  };
  const all = new Int32Array(16 * side * side);
  return { row: all.map((_, k) => node(k, (k >> 2) & 3)), col: all.map((_, k) => node(k, k & 3)) };
}

/** One of the twelve, which the rivals know by its name. */
function headline(benchmark: Benchmark): Benchmark {
  return { ...benchmark, kernel: benchmark.name, headline: true, workloads: [...LARGE, ...SMALL] };
}

export const benchmarks: readonly Benchmark[] = [
  headline(ofTwo('add', (A, B) => A.add(B), 'A + B')),
  headline(ofTwo('multiply', (A, B) => A.multiply(B), 'A * B')),
  ofTwo('maximum', (A, B) => A.maximum(B), 'A.maximum(B)'),
  headline(selection('row selection', (A, picks) => A.select(picks), 'A[picks]')),
  selection('column selection', (A, picks) => A.select(null, picks), 'A[:, picks]'),
  headline(ofOne('column sums', (A) => A.sum({ axis: 0 }), 'A.sum(axis=0)')),
  ofOne('row sums', (A) => A.sum({ axis: 1 }), 'A.sum(axis=1)'),
  ofOne('column maxima', (A) => A.max({ axis: 0 }), 'A.max(axis=0)'),
  headline(ofOne('row maxima', (A) => A.max({ axis: 1 }), 'A.max(axis=1)')),
  {
    name: 'BSR matvec, 3 x 3 blocks',
    workloads: [
      workload('stencil', () => stencil(333)),
      workload('uniform', () => uniform(22_000, 25)),
    ],
    async prepare(A, peer) {
      const block = { data: randomValues(9, 4), shape: [3, 3] };
      const [B, x] = [kron(A, block).toBsr({ blocksize: [3, 3] }), randomValues(3 * A.shape[1], 7)];
      await peer.send('block', block.data);
      await peer.send('x', x);
      await peer.run('B = sp.kron(A, block.reshape(3, 3), format="csr").tobsr((3, 3))');
      return { ours: () => B.matvec(x), theirs: 'B @ x' };
    },
  },
  ofTwo('hstack', (A, B) => hstack([A, B]), 'sp.hstack([A, B], format="csr")'),
  ofTwo('vstack', (A, B) => vstack([A, B]), 'sp.vstack([A, B], format="csr")'),
  {
    name: 'kron',
    workloads: [workload('stencil', () => stencil(21)), workload('uniform', () => uniform(250, 9))],
    prepare: (A) => ({ ours: () => kron(A, A), theirs: 'sp.kron(A, A, format="csr")' }),
  },
  building('lil'),
  building('dok'),
  {
    name: 'AssemblyPlan.assemble',
    workloads: [workload('560 x 560 elements', () => uniform(1, 1))],
    async prepare(_, peer) {
      const { row, col } = elementPositions(560);
      const [plan, data] = [new AssemblyPlan({ row, col }), randomValues(row.length, 5)];
      for (const [name, array] of Object.entries({ row, col, data })) await peer.send(name, array);
      await peer.run('C = sp.coo_array((data, (row, col)))');
      return { ours: () => plan.assemble(data), theirs: 'C.tocsr()' };
    },
  },
];
