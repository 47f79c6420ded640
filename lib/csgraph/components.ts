import { callNow } from '../core/native';
import { readChoice, readFlag, readOptions } from '../core/options';
import { patternArgs } from '../core/storage';
import { now } from '../core/task';
import { adopt } from '../core/values';
import { edgesOf, readGraph, type DirectionOptions, type Graph } from './graph';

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

/**
 * The connected components. Weak ones are numbered in the order of their first nodes, and strong ones
 * so that no edge leads to a higher number.
 */
export function connectedComponents(G: Graph, options?: ComponentOptions): Components {
  const { directed, connection = 'weak' } = readOptions(options, ['directed', 'connection']);
  const strong = readChoice(connection, 'connection', ['weak', 'strong']) === 'strong';
  const oneWay = readFlag(directed, 'directed', true);
  const pattern = patternArgs(now(edgesOf(readGraph(G))));
  const { count, labels } = callNow('graphComponents', ...pattern, strong && oneWay);
  return { count, labels: adopt('int32', labels) };
}
