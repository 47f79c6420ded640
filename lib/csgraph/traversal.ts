import { callNow } from '../core/native';
import { patternArgs, type Csr } from '../core/storage';
import { now } from '../core/task';
import { adopt } from '../core/values';
import { wrap, type CsrArray } from '../formats';
import {
  edgesOf,
  followed,
  readDirected,
  readGraph,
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

function search(strategy: Strategy, edges: Csr, start: unknown, directed: boolean): Traversal {
  const node = readNode(start, edges.shape[0], 'start');
  const pattern = patternArgs(now(followed(edges, directed)));
  const found = callNow('graphTraverse', ...pattern, node, strategy === 'depth');
  return { order: adopt('int32', found.order), predecessors: adopt('int32', found.predecessors) };
}

function searchTree(
  strategy: Strategy,
  G: unknown,
  start: unknown,
  directed: boolean,
): CsrArray<'float64'> {
  const edges = now(weightedEdgesOf(readGraph(G)));
  const { predecessors } = search(strategy, edges, start, directed);
  return wrap(now(treeOf(edges, predecessors, directed)));
}

/** A breadth-first search. It takes a node's edges out by rising node, and then if undirected those in. */
export function breadthFirstOrder(G: Graph, start: number, options?: DirectionOptions): Traversal {
  return search('breadth', now(edgesOf(readGraph(G))), start, readDirected(options));
}

/** A depth-first search, in preorder. It takes edges in the order of `breadthFirstOrder`. */
export function depthFirstOrder(G: Graph, start: number, options?: DirectionOptions): Traversal {
  return search('depth', now(edgesOf(readGraph(G))), start, readDirected(options));
}

/** The edges that `breadthFirstOrder` follows, pointing away from `start`, with their weights. */
export function breadthFirstTree(
  G: Graph,
  start: number,
  options?: DirectionOptions,
): CsrArray<'float64'> {
  return searchTree('breadth', G, start, readDirected(options));
}

/** The edges that `depthFirstOrder` follows, pointing away from `start`, with their weights. */
export function depthFirstTree(
  G: Graph,
  start: number,
  options?: DirectionOptions,
): CsrArray<'float64'> {
  return searchTree('depth', G, start, readDirected(options));
}
