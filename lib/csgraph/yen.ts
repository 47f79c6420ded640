import { requireHeap } from '../core/lists';
import { call } from '../core/native';
import { readFlag, readInteger } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { filledWith, inSlices } from '../core/slices';
import { csrArgs } from '../core/storage';
import type { AsyncOptions, Task } from '../core/task';
import { adopt, uninitialized } from '../core/values';
import { wrapDense, type DenseArray } from '../formats';
import {
  edgesOf,
  followed,
  graphFrom,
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

function* asPredecessors(paths: readonly Int32Array[], nodes: number): Task<DenseArray<'int32'>> {
  requireTable(paths.length, nodes, 4, 'Leave out predecessors, and read paths');
  const data = yield* filledWith(uninitialized('int32', paths.length * nodes), -1);
  const link = (begin: number, end: number): void => {
    for (let row = begin; row < end; row++) {
      const path = paths[row];
      for (let k = 1; k < path.length; k++) data[row * nodes + path[k]] = path[k - 1];
    }
  };
  // One path can pass through every node.
  yield* inSlices(paths.length, link, 1);
  return wrapDense({ dtype: 'int32', data, shape: [paths.length, nodes] });
}

const OPTIONS = ['directed', 'unweighted', 'predecessors'] as const;

const rankedPaths = procedure(
  OPTIONS,
  function* (options, G: unknown, source: unknown, sink: unknown, k: unknown): Task<RankedPaths> {
    const directed = readFlag(options.directed, 'directed', true);
    const unweighted = readFlag(options.unweighted, 'unweighted', false);
    const traced = readFlag(options.predecessors, 'predecessors', false);
    const graph = yield* graphFrom(G);
    const nodes = graph.shape[0];
    const ends = [readNode(source, nodes, 'source'), readNode(sink, nodes, 'sink')] as const;
    const count = readInteger(k, 'k', 1);
    const edges = unweighted
      ? yield* withUnitWeights(yield* edgesOf(graph))
      : yield* weightedEdgesOf(graph);
    const found = yield* call(
      'graphYen',
      ...csrArgs(yield* followed(edges, directed)),
      ...ends,
      count,
    );

    const distances = adopt('float64', found.distances);
    const { length } = distances;
    requireHeap(length * VIEW_BYTES, length, `${length} paths`, 'Ask for fewer');
    const [stops, pathEnds] = [adopt('int32', found.nodes), adopt('int64', found.ends)];
    const paths: Int32Array[] = [];
    let first = 0;
    yield* inSlices(length, (begin, end) => {
      for (let p = begin; p < end; p++)
        paths.push(stops.subarray(first, (first = Number(pathEnds[p]))));
    });
    return {
      distances,
      paths,
      ...(traced && { predecessors: yield* asPredecessors(paths, nodes) }),
    };
  },
);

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
  return runNow(rankedPaths, [G, source, sink, k], options);
}

/** `yen`, off the event loop. */
export function yenAsync(
  G: Graph,
  source: number,
  sink: number,
  k: number,
  options: YenOptions & { predecessors: true } & AsyncOptions,
): Promise<Required<RankedPaths>>;
/** `yen`, off the event loop. */
export function yenAsync(
  G: Graph,
  source: number,
  sink: number,
  k: number,
  options?: YenOptions & AsyncOptions,
): Promise<RankedPaths>;
export function yenAsync(
  G: unknown,
  source: unknown,
  sink: unknown,
  k: unknown,
  options?: unknown,
): Promise<RankedPaths> {
  return runLater(rankedPaths, [G, source, sink, k], options);
}
