// Reading and writing files of 5 million entries, from and to the page cache.
import path from 'node:path';
import { loadNpz, mmread, mmwrite, readTriplets, saveNpz, writeTriplets } from 'nonzero/io';
import type { Benchmark } from '../measure';
import type { Peer } from '../peer';
import { UNIFORM, type Matrix } from '../workloads';

/** A path in the scratch folder, which the peer has as `file`. */
async function sharedFile(peer: Peer, name: string): Promise<string> {
  const file = path.join(peer.scratch, name);
  await peer.run(`import scipy.io, pandas; file = ${JSON.stringify(file)}`);
  return file;
}

function loading(compressed: boolean): Benchmark['prepare'] {
  return async (_, peer) => {
    const file = await sharedFile(peer, 'a.npz');
    await peer.run(`sp.save_npz(file, A, compressed=${compressed ? 'True' : 'False'})`);
    return { ours: () => loadNpz(file), theirs: 'sp.load_npz(file)' };
  };
}

/** A writer has no result to compare, so the peer reads our file once, and both return 0. */
function writing(
  name: string,
  write: (file: string, A: Matrix) => void,
  theirWrite: string,
  theirRead: string,
): Benchmark['prepare'] {
  return async (A, peer) => {
    const file = await sharedFile(peer, name);
    const ours = (): number => (write(file, A), 0);
    ours();
    await peer.run(`assert (${theirRead} != A).nnz == 0`);
    return { ours, theirs: `${theirWrite} or 0` };
  };
}

const workloads = [UNIFORM];

export const benchmarks: readonly Benchmark[] = [
  {
    name: 'mmread',
    workloads,
    async prepare(_, peer) {
      const file = await sharedFile(peer, 'a.mtx');
      await peer.run('scipy.io.mmwrite(file, A)');
      return { ours: () => mmread(file), theirs: 'scipy.io.mmread(file, spmatrix=False)' };
    },
  },
  {
    name: 'mmwrite',
    workloads,
    prepare: writing('a.mtx', mmwrite, 'scipy.io.mmwrite(file, A)', 'scipy.io.mmread(file)'),
  },
  { name: 'loadNpz, deflated', workloads, prepare: loading(true) },
  { name: 'loadNpz, stored', workloads, prepare: loading(false) },
  {
    name: 'saveNpz, stored',
    workloads,
    prepare: writing(
      'a.npz',
      (file, A) => saveNpz(file, A, { compressed: false }),
      'sp.save_npz(file, A, compressed=False)',
      'sp.load_npz(file)',
    ),
  },
  {
    name: 'readTriplets (pandas)',
    workloads,
    async prepare(A, peer) {
      const file = await sharedFile(peer, 'a.csv');
      writeTriplets(file, A);
      await peer.run(
        'matrix = lambda t: sp.coo_array((t["value"], (t["row"], t["col"])), shape=A.shape)',
      );
      return {
        ours: () => readTriplets(file, { shape: A.shape }).matrix,
        theirs: 'matrix(pandas.read_csv(file))',
      };
    },
  },
];
