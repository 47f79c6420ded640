import { call } from '../core/native';
import { procedure, runLater, runNow } from '../core/procedure';
import { csrArgs } from '../core/storage';
import type { AsyncOptions, Task } from '../core/task';
import { wrap, type CsrArray } from '../formats';
import { compressedResult } from '../ops/compressed-kernel';
import { graphFrom, weightedEdgesOf, type Graph } from './graph';

const spanningForest = procedure([], function* (_, G: unknown): Task<CsrArray<'float64'>> {
  const edges = yield* weightedEdgesOf(yield* graphFrom(G));
  return wrap(
    yield* compressedResult(edges, 'canonical', [edges], ([a]) =>
      call('graphSpanningForest', ...csrArgs(a)),
    ),
  );
});

/**
 * The lightest edges that connect each component, whatever their direction. An edge stays where it
 * was stored, also one of weight 0, and of equal edges the first in row-major order wins.
 */
export function minimumSpanningTree(G: Graph): CsrArray<'float64'> {
  return runNow(spanningForest, [G]);
}

/** `minimumSpanningTree`, off the event loop. */
export function minimumSpanningTreeAsync(
  G: Graph,
  options?: AsyncOptions,
): Promise<CsrArray<'float64'>> {
  return runLater(spanningForest, [G], options);
}
