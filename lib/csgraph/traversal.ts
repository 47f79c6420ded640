import { call } from '../core/native';
import { readFlag } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { patternArgs, type Csr } from '../core/storage';
import type { AsyncOptions, Task } from '../core/task';
import { adopt } from '../core/values';
import { wrap, type CsrArray } from '../formats';
import {
  edgesOf,
  followed,
  graphFrom,
  weightedEdgesOf,
  type DirectionOptions,
  type Graph,
} from './graph';
import { readNode } from './nodes';
import { treeOf } from './predecessors';

/** What a breadth-first or depth-first search finds. */
export interface Traversal {
  /** The nodes that it reaches, in the order in which it does. */
  order: Int32Array;
  /** For every node, the one it was reached from: -1 for the start, and for those not reached. */
  predecessors: Int32Array;
}

type Strategy = 'breadth' | 'depth';

function* search(
  strategy: Strategy,
  edges: Csr,
  start: unknown,
  directed: boolean,
): Task<Traversal> {
  const node = readNode(start, edges.shape[0], 'start');
  const pattern = patternArgs(yield* followed(edges, directed));
  const found = yield* call('graphTraverse', ...pattern, node, strategy === 'depth');
  return { order: adopt('int32', found.order), predecessors: adopt('int32', found.predecessors) };
}

const searchOrder = procedure(
  ['directed'],
  function* (options, strategy: Strategy, G: unknown, start: unknown): Task<Traversal> {
    const directed = readFlag(options.directed, 'directed', true);
    return yield* search(strategy, yield* edgesOf(yield* graphFrom(G)), start, directed);
  },
);

const searchTree = procedure(
  ['directed'],
  function* (options, strategy: Strategy, G: unknown, start: unknown): Task<CsrArray<'float64'>> {
    const directed = readFlag(options.directed, 'directed', true);
    const edges = yield* weightedEdgesOf(yield* graphFrom(G));
    const { predecessors } = yield* search(strategy, edges, start, directed);
    return wrap(yield* treeOf(edges, predecessors, directed));
  },
);

/** A breadth-first search. It takes a node's edges out by rising node, and then if undirected those in. */
export function breadthFirstOrder(G: Graph, start: number, options?: DirectionOptions): Traversal {
  return runNow(searchOrder, ['breadth', G, start], options);
}

/** `breadthFirstOrder`, off the event loop. */
export function breadthFirstOrderAsync(
  G: Graph,
  start: number,
  options?: DirectionOptions & AsyncOptions,
): Promise<Traversal> {
  return runLater(searchOrder, ['breadth', G, start], options);
}

/** A depth-first search, in preorder. It takes edges in the order of `breadthFirstOrder`. */
export function depthFirstOrder(G: Graph, start: number, options?: DirectionOptions): Traversal {
  return runNow(searchOrder, ['depth', G, start], options);
}

/** `depthFirstOrder`, off the event loop. */
export function depthFirstOrderAsync(
  G: Graph,
  start: number,
  options?: DirectionOptions & AsyncOptions,
): Promise<Traversal> {
  return runLater(searchOrder, ['depth', G, start], options);
}

/** The edges that `breadthFirstOrder` follows, pointing away from `start`, with their weights. */
export function breadthFirstTree(
  G: Graph,
  start: number,
  options?: DirectionOptions,
): CsrArray<'float64'> {
  return runNow(searchTree, ['breadth', G, start], options);
}

/** The edges that `depthFirstOrder` follows, pointing away from `start`, with their weights. */
export function depthFirstTree(
  G: Graph,
  start: number,
  options?: DirectionOptions,
): CsrArray<'float64'> {
  return runNow(searchTree, ['depth', G, start], options);
}
