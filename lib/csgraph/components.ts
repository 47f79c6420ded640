import { call } from '../core/native';
import { readChoice, readFlag } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { patternArgs } from '../core/storage';
import type { AsyncOptions, Task } from '../core/task';
import { adopt } from '../core/values';
import { edgesOf, graphFrom, type DirectionOptions, type Graph } from './graph';

/** The options of `connectedComponents`. */
export interface ComponentOptions extends DirectionOptions {
  /** `'strong'` joins two nodes only if each can reach the other. Default `'weak'`. */
  connection?: 'weak' | 'strong';
}

/** What `connectedComponents` returns. */
export interface Components {
  /** How many components there are. */
  count: number;
  /** The component of each node, from 0 to `count` - 1. */
  labels: Int32Array;
}

const components = procedure(
  ['directed', 'connection'],
  function* (options, G: unknown): Task<Components> {
    const { directed, connection = 'weak' } = options;
    const strong = readChoice(connection, 'connection', ['weak', 'strong']) === 'strong';
    const oneWay = readFlag(directed, 'directed', true);
    const pattern = patternArgs(yield* edgesOf(yield* graphFrom(G)));
    const { count, labels } = yield* call('graphComponents', ...pattern, strong && oneWay);
    return { count, labels: adopt('int32', labels) };
  },
);

/**
 * The connected components. Weak ones are numbered in the order of their first nodes, and strong ones
 * so that no edge leads to a higher number.
 */
export function connectedComponents(G: Graph, options?: ComponentOptions): Components {
  return runNow(components, [G], options);
}

/** `connectedComponents`, off the event loop. */
export function connectedComponentsAsync(
  G: Graph,
  options?: ComponentOptions & AsyncOptions,
): Promise<Components> {
  return runLater(components, [G], options);
}
