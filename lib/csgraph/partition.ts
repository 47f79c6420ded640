import { call } from '../core/native';
import { readInteger } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { patternArgs } from '../core/storage';
import type { AsyncOptions } from '../core/task';
import { adopt } from '../core/values';
import { edgesOf, graphFrom, type Graph } from './graph';

/** The options of `partition`. */
export interface PartitionOptions {
  /** How many parts, from 1 to the number of nodes. */
  parts: number;
  /** Another seed gives another partition. Default 0. */
  seed?: number;
}

/** What `partition` returns. */
export interface Partition {
  /** The part of each node, from 0. */
  labels: Int32Array;
  /** How many pairs of neighbours are in different parts. */
  cut: number;
}

const division = procedure(['parts', 'seed'], function* (options, G: unknown) {
  const parts = readInteger(options.parts, 'parts', 1);
  const seed = readInteger(options.seed ?? 0, 'seed');
  const edges = yield* edgesOf(yield* graphFrom(G));
  const { labels, cut } = yield* call('graphPartition', ...patternArgs(edges), parts, seed);
  return { labels: adopt('int32', labels), cut };
});

/**
 * Divides the nodes into parts with few edges between them. The sizes are equal to within 3%, or to
 * within one node where that is more. Direction, weights and self-loops play no role.
 */
export function partition(G: Graph, options: PartitionOptions): Partition {
  return runNow(division, [G], options);
}

/** `partition`, off the event loop. */
export function partitionAsync(
  G: Graph,
  options: PartitionOptions & AsyncOptions,
): Promise<Partition> {
  return runLater(division, [G], options);
}
