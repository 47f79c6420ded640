import { call } from '../core/native';
import { csrArgs } from '../core/storage';
import { now } from '../core/task';
import { wrap, type CsrArray } from '../formats';
import { compressedResult } from '../ops/compressed-kernel';
import { readGraph, weightedEdgesOf, type Graph } from './graph';

/**
 * The lightest edges that connect each component, whatever their direction. An edge stays where it
 * was stored, also one of weight 0, and of equal edges the first in row-major order wins.
 */
export function minimumSpanningTree(G: Graph): CsrArray<'float64'> {
  const edges = now(weightedEdgesOf(readGraph(G)));
  const forest = compressedResult(edges, 'canonical', [edges], ([a]) =>
    call('graphSpanningForest', ...csrArgs(a)),
  );
  return wrap(now(forest));
}
