import { requireHeap } from '../core/lists';
import { callNow } from '../core/native';
import { readFlag, readInteger, readOptions } from '../core/options';
import { csrArgs } from '../core/storage';
import { now } from '../core/task';
import { adopt, uninitialized } from '../core/values';
import { wrapDense, type DenseArray } from '../formats';
import {
  edgesOf,
  followed,
  readGraph,
  weightedEdgesOf,
  withUnitWeights,
  type DirectionOptions,
  type Graph,
} from './graph';
import { readNode, requireTable } from './nodes';

/** The options of `yen`. */
export interface YenOptions extends DirectionOptions {
  /** Counts edges instead of adding up weights. Default `false`. */
  unweighted?: boolean;
  /** Also gives the paths as predecessors. Default `false`. */
  predecessors?: boolean;
}

/** What `yen` returns. */
export interface RankedPaths {
  /** The length of each path, ascending. */
  distances: Float64Array;
  /** The nodes of each path, from the source to the sink. */
  paths: Int32Array[];
  /** A row for each path, with -1 for the source and for the nodes off the path. */
  predecessors?: DenseArray<'int32'>;
}

/** The heap bytes of a typed array over an existing buffer, with its place in a list. */
const VIEW_BYTES = 128;

function asPredecessors(paths: readonly Int32Array[], nodes: number): DenseArray<'int32'> {
  requireTable(paths.length, nodes, 4, 'Leave out predecessors, and read paths');
  const data = uninitialized('int32', paths.length * nodes).fill(-1);
  paths.forEach((path, row) => {
    for (let k = 1; k < path.length; k++) data[row * nodes + path[k]] = path[k - 1];
  });
  return wrapDense({ dtype: 'int32', data, shape: [paths.length, nodes] });
}

/** The `k` shortest paths that repeat no node, also as rows of predecessors. */
export function yen(
  G: Graph,
  source: number,
  sink: number,
  k: number,
  options: YenOptions & { predecessors: true },
): Required<RankedPaths>;
/**
 * The `k` shortest paths from `source` to `sink` that repeat no node, or as many as there are.
 * Weights may be negative. Throws NEGATIVE_CYCLE if the graph has one.
 */
export function yen(
  G: Graph,
  source: number,
  sink: number,
  k: number,
  options?: YenOptions,
): RankedPaths;
export function yen(
  G: unknown,
  source: unknown,
  sink: unknown,
  k: unknown,
  options?: unknown,
): RankedPaths {
  const given = readOptions(options, ['directed', 'unweighted', 'predecessors']);
  const directed = readFlag(given.directed, 'directed', true);
  const unweighted = readFlag(given.unweighted, 'unweighted', false);
  const traced = readFlag(given.predecessors, 'predecessors', false);
  const graph = readGraph(G);
  const nodes = graph.shape[0];
  const ends = [readNode(source, nodes, 'source'), readNode(sink, nodes, 'sink')] as const;
  const count = readInteger(k, 'k', 1);
  const edges = unweighted
    ? now(withUnitWeights(now(edgesOf(graph))))
    : now(weightedEdgesOf(graph));
  const found = callNow('graphYen', ...csrArgs(now(followed(edges, directed))), ...ends, count);

  const distances = adopt('float64', found.distances);
  const { length } = distances;
  requireHeap(length * VIEW_BYTES, length, `${length} paths`, 'Ask for fewer');
  const stops = adopt('int32', found.nodes);
  let begin = 0;
  const paths = Array.from(adopt('int64', found.ends), (end) =>
    stops.subarray(begin, (begin = Number(end))),
  );
  return { distances, paths, ...(traced && { predecessors: asPredecessors(paths, nodes) }) };
}
