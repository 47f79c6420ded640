import { readDense } from '../core/dense';
import type { DenseInput } from '../core/dense-types';
import { expected } from '../core/errors';
import { callNow } from '../core/native';
import { readInteger, readNumber, readOptions } from '../core/options';
import { sameShape } from '../core/shape';
import { csrArgs } from '../core/storage';
import { now } from '../core/task';
import { adopt } from '../core/values';
import { readGraph, weightedEdgesOf, type Graph } from './graph';

/** The options of `pageRank`. */
export interface PageRankOptions {
  /** The chance that the walk follows an edge rather than restart. Default 0.85. */
  damping?: number;
  /** Stops when the absolute changes of one iteration add up to no more. Default 1e-10. */
  tol?: number;
  /** Default 10,000. */
  maxIter?: number;
  /** For each node, how likely the walk is to restart there, in any scale. Default: all alike. */
  personalization?: DenseInput;
  /** The same for where it goes from a node with no weight out. Default: `personalization`. */
  dangling?: DenseInput;
}

/** Empty if it is not given. */
function readShares(value: unknown, nodes: number, name: string): Float64Array {
  if (value === undefined) return new Float64Array(0);
  const { data, shape } = readDense(value, name, 'float64');
  if (sameShape(shape, [nodes])) return data as Float64Array;
  throw expected('SHAPE', `${name} to have shape [${nodes}], a number for each node`, shape);
}

/**
 * The share of its time that a random walk spends at each node. It picks edges in proportion to their
 * weights, which may not be negative. Throws NO_CONVERGENCE.
 */
export function pageRank(G: Graph, options?: PageRankOptions): Float64Array {
  const given = readOptions(options, ['damping', 'tol', 'maxIter', 'personalization', 'dangling']);
  const { damping = 0.85, tol = 1e-10, maxIter = 10_000 } = given;
  const graph = readGraph(G);
  const args = [
    readNumber(damping, 'damping', 0, 1),
    readNumber(tol, 'tol', 0),
    readInteger(maxIter, 'maxIter', 1),
    readShares(given.personalization, graph.shape[0], 'personalization'),
    readShares(given.dangling, graph.shape[0], 'dangling'),
  ] as const;
  const { data } = callNow('graphPageRank', ...csrArgs(now(weightedEdgesOf(graph))), ...args);
  return adopt('float64', data);
}
