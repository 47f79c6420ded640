// COO arrays of 1000 x 1000 x 1000 with 5 million entries, beside SciPy and beside PyData Sparse.
import { random, type CooArray } from 'nonzero';
import type { Benchmark } from '../measure';
import type { Peer } from '../peer';
import { randomValues, workload } from '../workloads';

type Cube = CooArray<'float64'>;

const SHAPE = [1000, 1000, 1000];

/** The harness passes matrices, so a cube travels with its last two axes as one. */
const CUBE = workload('1000 x 1000 x 1000', (seed) =>
  random([1000, 1_000_000], { nnz: 5_000_000, seed }),
);

/** Python that turns the SciPy array of this name into the peer's own. */
const PEERS = {
  SciPy: (name: string) => `${name}.sum_duplicates()`,
  'PyData Sparse': (name: string) =>
    `import sparse; ${name} = sparse.COO(np.array(${name}.coords), ${name}.data, ${name}.shape)`,
};

type PeerName = keyof typeof PEERS;

async function sendCoo(name: string, array: Cube, peer: Peer, peerName: PeerName): Promise<Cube> {
  for (const [axis, indices] of array.coords.entries()) await peer.send(`axis${axis}`, indices);
  await peer.send('data', array.data);
  const coords = array.coords.map((_, axis) => `axis${axis}`).join();
  await peer.run(`${name} = sp.coo_array((data, (${coords})), shape=(${array.shape.join()}))`);
  await peer.run(PEERS[peerName](name));
  return array;
}

function besideBoth(
  name: string,
  ours: (A: Cube, B: Cube) => unknown,
  theirs: Record<PeerName, string>,
  second?: () => Cube,
): Benchmark[] {
  return (Object.keys(PEERS) as PeerName[]).map((peerName) => ({
    name: `${name} (${peerName})`,
    workloads: [CUBE],
    async prepare(matrix, peer) {
      const A = await sendCoo('A', matrix.reshape(SHAPE), peer, peerName);
      const B = second ? await sendCoo('B', second(), peer, peerName) : A;
      await peer.run('def merged(C):\n    C.sum_duplicates()\n    return C');
      return { ours: () => ours(A, B), theirs: theirs[peerName] };
    },
  }));
}

const alike = (expression: string): Record<PeerName, string> => ({
  SciPy: expression,
  'PyData Sparse': expression,
});

export const benchmarks: readonly Benchmark[] = [
  ...besideBoth(
    'reshape',
    (A) => A.reshape([100, 2500, 4000]),
    alike('A.reshape((100, 2500, 4000))'),
  ),
  ...besideBoth('transpose, merge', (A) => A.transpose([2, 0, 1]).sumDuplicates(), {
    SciPy: 'merged(A.transpose((2, 0, 1)))',
    'PyData Sparse': 'A.transpose((2, 0, 1))',
  }),
  ...besideBoth('sum over an axis', (A) => A.sum({ axis: 1 }), alike('A.sum(axis=1)')),
  // SciPy's sum only joins the two lists of entries. Ours is merged, as PyData's is.
  ...besideBoth(
    'add',
    (A, B) => A.add(B),
    alike('A + B'),
    () => CUBE.make(2).reshape(SHAPE),
  ),
  ...besideBoth(
    'tensordot',
    (A, B) => A.tensordot(B, { axes: 1 }),
    { SciPy: 'A.tensordot(B, axes=1)', 'PyData Sparse': 'sparse.tensordot(A, B, axes=1)' },
    () =>
      random([1000, 1000], {
        nnz: 2000,
        seed: 3,
        format: 'coo',
        sampler: (count) => randomValues(count, 3),
      }),
  ),
];
