// What follows from the predecessors that a search returns.
import { denseFrom, type Dense } from '../core/dense';
import type { DenseInput } from '../core/dense-types';
import { expected, sparseError } from '../core/errors';
import { call } from '../core/native';
import { readFlag, readOptions } from '../core/options';
import { formatShape, sameShape, type Shape } from '../core/shape';
import { csrArgs, type Csr } from '../core/storage';
import { now, type Task } from '../core/task';
import { adopt, uninitialized } from '../core/values';
import { wrap, wrapDense, type CsrArray, type DenseArray } from '../formats';
import { compressedResult } from '../ops/compressed-kernel';
import { readNullValue } from './dense';
import {
  graphFrom,
  readDirected,
  weightedEdgesOf,
  type DirectionOptions,
  type Graph,
} from './graph';
import { readNode, requireTable } from './nodes';

interface Predecessors extends Dense {
  readonly data: Int32Array;
}

function* readPredecessors(value: unknown, shape?: Shape): Task<Predecessors> {
  if (value === undefined) {
    throw expected('ARGUMENT', 'predecessors', value, 'Ask for them with { predecessors: true }');
  }
  const table = (yield* denseFrom(value, 'predecessors', 'int32')) as Predecessors;
  if (shape === undefined || sameShape(table.shape, shape)) return table;
  throw expected('SHAPE', `predecessors of shape ${formatShape(shape)}`, table.shape);
}

/** Follows one row of predecessors back from `target`. Null if that never meets `source`. */
function trace(row: Int32Array, source: number, target: number): Int32Array | null {
  let length = 1;
  for (let node = target; node !== source; length++) {
    node = row[node];
    if (node < 0) return null;
    if (node >= row.length) throw expected('INDEX', `predecessors below ${row.length}`, node);
    if (length > row.length) {
      throw sparseError(
        'ARGUMENT',
        `Expected predecessors to lead back to a source, found a cycle through node ${node}. ` +
          'Pass them as a search returned them',
      );
    }
  }
  const path = uninitialized('int32', length);
  for (let node = target; length > 0; node = row[node]) path[--length] = node;
  return path;
}

/**
 * The nodes of the path from `source` to `target`, both included, or null if the predecessors hold
 * none. Of a table with a row for each of several sources, it reads the row of `source`.
 */
export function pathTo(
  predecessors: DenseInput,
  source: number,
  target: number,
): Int32Array | null {
  const { data, shape } = now(readPredecessors(predecessors));
  if (shape.length !== 1 && shape.length !== 2) {
    throw expected('SHAPE', 'predecessors with 1 or 2 axes', shape);
  }
  const nodes = shape[shape.length - 1];
  const from = readNode(source, nodes, 'source');
  const to = readNode(target, nodes, 'target');
  if (shape.length === 1) return trace(data, from, to);
  // Its row is one where the source has no predecessor: for all pairs, the first one tried.
  for (let step = 0; step < shape[0]; step++) {
    const first = ((from + step) % shape[0]) * nodes;
    const path = data[first + from] < 0 && trace(data.subarray(first, first + nodes), from, to);
    if (path) return path;
  }
  return null;
}

/** The edges from each node's predecessor to it, with their weights in `edges`. */
export function treeOf(edges: Csr, predecessors: Int32Array, directed: boolean): Task<Csr> {
  return compressedResult(edges, 'canonical', [edges], ([a]) =>
    call('graphPredecessorTree', ...csrArgs(a), predecessors, directed),
  );
}

function* predecessorTree(
  G: unknown,
  predecessors: unknown,
  options: unknown,
): Task<CsrArray<'float64'>> {
  const directed = readDirected(options);
  const graph = yield* graphFrom(G);
  const { data } = yield* readPredecessors(predecessors, [graph.shape[0]]);
  return wrap(yield* treeOf(yield* weightedEdgesOf(graph), data, directed));
}

/** The tree that one row of predecessors describes: the edge into each node, with its weight in `G`. */
export function reconstructPath(
  G: Graph,
  predecessors: DenseInput,
  options?: DirectionOptions,
): CsrArray<'float64'> {
  return now(predecessorTree(G, predecessors, options));
}

/** The options of `constructDistMatrix`. */
export interface DistMatrixOptions extends DirectionOptions {
  /** The distance where there is no path. Default `Infinity`. */
  nullValue?: number;
}

function* distancesAlong(
  G: unknown,
  predecessors: unknown,
  options: unknown,
): Task<DenseArray<'float64'>> {
  const given = readOptions(options, ['directed', 'nullValue']);
  const directed = readFlag(given.directed, 'directed', true);
  const missing = readNullValue(given.nullValue, Infinity);
  const graph = yield* graphFrom(G);
  const { data, shape } = yield* readPredecessors(predecessors, graph.shape);
  requireTable(shape[0], shape[1], 8, 'Use pathTo for the pairs that you need');
  const edges = yield* weightedEdgesOf(graph);
  const found = yield* call('graphDistancesAlong', ...csrArgs(edges), data, directed, missing);
  return wrapDense({ dtype: 'float64', data: adopt('float64', found.data), shape });
}

/** The length in `G` of each path that an all-pairs table of predecessors describes. */
export function constructDistMatrix(
  G: Graph,
  predecessors: DenseInput,
  options?: DistMatrixOptions,
): DenseArray<'float64'> {
  return now(distancesAlong(G, predecessors, options));
}
