import { denseFrom } from '../core/dense';
import type { DenseInput } from '../core/dense-types';
import { expected, isSparseError } from '../core/errors';
import { call } from '../core/native';
import { readInteger, readNumber } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { sameShape } from '../core/shape';
import { csrArgs } from '../core/storage';
import type { AsyncOptions, Task } from '../core/task';
import { adopt } from '../core/values';
import { graphFrom, weightedEdgesOf, type Graph } from './graph';
import { ranksBySolving } from './page-rank-system';

/** The options of `pageRank`. */
export interface PageRankOptions {
  /** The chance that the walk follows an edge rather than restart. Default 0.85. */
  damping?: number;
  /** Stops when the absolute changes of one iteration add up to no more. Default 1e-10. */
  tol?: number;
  /** The most steps. If it is left out, a walk that does not settle is solved as a linear system. */
  maxIter?: number;
  /** For each node, how likely the walk is to restart there, in any scale. Default: all alike. */
  personalization?: DenseInput;
  /** The same for where it goes from a node with no weight out. Default: `personalization`. */
  dangling?: DenseInput;
}

/** Empty if it is not given. */
function* readShares(value: unknown, nodes: number, name: string): Task<Float64Array> {
  if (value === undefined) return new Float64Array(0);
  const { data, shape } = yield* denseFrom(value, name, 'float64');
  if (sameShape(shape, [nodes])) return data as Float64Array;
  throw expected('SHAPE', `${name} to have shape [${nodes}], a number for each node`, shape);
}

const OPTIONS = ['damping', 'tol', 'maxIter', 'personalization', 'dangling'] as const;

const ranks = procedure(OPTIONS, function* (options, G: unknown) {
  const graph = yield* graphFrom(G);
  const damping = readNumber(options.damping ?? 0.85, 'damping', 0, 1);
  const tol = readNumber(options.tol ?? 1e-10, 'tol', 0);
  const maxIter = readInteger(options.maxIter ?? 10_000, 'maxIter', 1);
  const shares = [
    yield* readShares(options.personalization, graph.shape[0], 'personalization'),
    yield* readShares(options.dangling, graph.shape[0], 'dangling'),
  ] as const;
  const edges = yield* weightedEdgesOf(graph);
  const maySolve = options.maxIter === undefined && damping < 1;
  // Each step shrinks the change by the damping at least, so this says whether they must suffice.
  const steps = maySolve && 2 * damping ** maxIter > tol ? 1000 : maxIter;
  try {
    const { data } = yield* call(
      'graphPageRank',
      ...csrArgs(edges),
      damping,
      tol,
      steps,
      ...shares,
    );
    return adopt('float64', data);
  } catch (error) {
    if (!maySolve || !isSparseError(error, 'NO_CONVERGENCE')) throw error;
  }
  return yield* ranksBySolving(edges, damping, ...shares);
});

/**
 * The share of its time that a random walk spends at each node. It picks edges in proportion to their
 * weights, which may not be negative. Throws NO_CONVERGENCE.
 */
export function pageRank(G: Graph, options?: PageRankOptions): Float64Array {
  return runNow(ranks, [G], options);
}

/** `pageRank`, off the event loop. */
export function pageRankAsync(
  G: Graph,
  options?: PageRankOptions & AsyncOptions,
): Promise<Float64Array> {
  return runLater(ranks, [G], options);
}
