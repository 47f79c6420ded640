// Graph algorithms. Equal weights allow shortcuts, so the real graphs also run with random ones.
import { CsrArray } from 'nonzero';
import * as csgraph from 'nonzero/csgraph';
import { readTriplets } from 'nonzero/io';
import type { Benchmark, Contest } from '../measure';
import type { Peer } from '../peer';
import {
  corpusFile,
  generator,
  randomIndices,
  REAL,
  SKEWED,
  uniform,
  workload,
  type Matrix,
  type Workload,
} from '../workloads';

function readEdgeList(file: string): Matrix {
  const edges = readTriplets(file, { dtype: 'float64' }).matrix;
  const nodes = Math.max(...edges.shape);
  edges.resize([nodes, nodes]);
  return edges.toCsr();
}

/** Whole numbers from 1 to 10,000, since SciPy's flows take nothing else. */
function weighted({ name, make }: Workload, label = `${name}, weighted`): Workload {
  return workload(label, () => {
    const next = generator(5);
    return make().withData(make().data.map(() => Math.ceil(10_000 * (1 - next()))));
  });
}

const gnutella = corpusFile('snap/p2p-Gnutella08.txt.gz');
const PUBLIC = [
  ...REAL.filter(({ name }) => name === 'luxembourg_osm').map(({ make }) =>
    workload('luxembourg', make),
  ),
  ...(gnutella === undefined ? [] : [workload('Gnutella', () => readEdgeList(gnutella))]),
];
const LARGE = weighted(SKEWED, 'skewed');
const PATTERNS = [...PUBLIC, LARGE];
const GRAPHS = [...PUBLIC.flatMap((graph) => [graph, weighted(graph)]), LARGE];

/** The nodes with the most edges out: a search from them is never trivial. */
function hubs(A: Matrix, count: number): Int32Array {
  const { indptr } = A.asIndexType('int32');
  const nodes = new Int32Array(A.shape[0]).map((_, node) => node);
  const degree = (node: number): number => indptr[node + 1] - indptr[node];
  return nodes.sort((a, b) => degree(b) - degree(a) || a - b).slice(0, count);
}

/** The large graph gets a benchmark of its own, as the peer can take minutes over it. */
function contests(
  name: string,
  workloads: readonly Workload[],
  contest: (A: Matrix, peer: Peer) => Contest | Promise<Contest>,
): Benchmark[] {
  const prepare: Benchmark['prepare'] = async (A, peer) => {
    await peer.run('from scipy.sparse import csgraph');
    return contest(A, peer);
  };
  return [
    { name, workloads: workloads.filter((graph) => graph !== LARGE), prepare },
    { name: `${name}, large`, workloads: workloads.filter((graph) => graph === LARGE), prepare },
  ];
}

/** Compares distances, which a digest cannot do where some are infinite, outside the timing. */
async function distancesContest(
  peer: Peer,
  search: () => Float64Array,
  theirs: string,
): Promise<Contest> {
  await peer.send('ours', search());
  await peer.run(`assert np.array_equal(ours, ${theirs}.ravel())`);
  return { ours: () => search().length, theirs: `${theirs}.size` };
}

export const benchmarks: readonly Benchmark[] = [
  contests('Dijkstra, one source', GRAPHS, (A, peer) => {
    const [source] = hubs(A, 1);
    const search = (): Float64Array => csgraph.dijkstra(A, { indices: source }).distances;
    return distancesContest(peer, search, `csgraph.dijkstra(A, indices=${source})`);
  }),
  contests('Dijkstra, 64 sources', GRAPHS, async (A, peer) => {
    const indices = hubs(A, 64);
    await peer.send('sources', indices);
    const search = (): Float64Array => csgraph.dijkstra(A, { indices }).distances.data;
    return distancesContest(peer, search, 'csgraph.dijkstra(A, indices=sources)');
  }),
  contests(
    'Floyd-Warshall',
    [
      weighted(
        workload('', () => uniform(600, 150)),
        '600 nodes',
      ),
    ],
    (A, peer) =>
      distancesContest(
        peer,
        () => csgraph.floydWarshall(A).distances.data,
        'csgraph.floyd_warshall(A)',
      ),
  ),
  contests('weak components', PATTERNS, (A) => ({
    ours: () => csgraph.connectedComponents(A).labels,
    theirs: 'csgraph.connected_components(A)[1]',
  })),
  contests('strong components', PATTERNS, (A) => ({
    ours: () => csgraph.connectedComponents(A, { connection: 'strong' }).count,
    theirs: "csgraph.connected_components(A, connection='strong')[0]",
  })),
  contests('spanning tree', GRAPHS, (A) => ({
    ours: () => csgraph.minimumSpanningTree(A),
    theirs: 'csgraph.minimum_spanning_tree(A)',
  })),
  // Matchings and flows are not unique, so their sizes are compared.
  contests('maximum matching', PATTERNS, (A) => ({
    ours: () => csgraph.maximumBipartiteMatching(A).reduce((n, row) => n + Number(row >= 0), 0),
    theirs: 'np.count_nonzero(csgraph.maximum_bipartite_matching(A) >= 0)',
  })),
  contests(
    'minimum-weight matching',
    PUBLIC.map((graph) => weighted(graph)),
    async (A, peer) => {
      // A costly diagonal makes a full matching possible.
      const { row, col, data } = A.toCoo().asIndexType('int32');
      const nodes = Array.from({ length: A.shape[0] }, (_, node) => node);
      const B = CsrArray.fromTriplets({
        row: [...row, ...nodes],
        col: [...col, ...nodes],
        data: [...data, ...randomIndices(nodes.length, 10_000, 3).map((cost) => 10_000 + cost)],
      });
      await peer.sendCsr('B', B);
      const pairs = csgraph.minWeightFullBipartiteMatching(B);
      await peer.send('ours', pairs.col);
      const theirs = 'csgraph.min_weight_full_bipartite_matching(B)';
      await peer.run(`assert B[np.arange(len(ours)), ours].sum() == B[${theirs}].sum()`);
      return {
        ours: () => csgraph.minWeightFullBipartiteMatching(B).row,
        theirs: `${theirs}[0]`,
      };
    },
  ),
  contests('maximum flow', GRAPHS, async (A, peer) => {
    const [source, sink] = hubs(A, 2);
    const capacities = A.asType('int32');
    await peer.run('A = A.astype(np.int32)');
    return {
      ours: () => csgraph.maximumFlow(capacities, source, sink).value,
      theirs: `csgraph.maximum_flow(A, ${source}, ${sink}).flow_value`,
    };
  }),
].flat();
