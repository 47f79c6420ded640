import { call } from '../core/native';
import { readFlag } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { patternArgs } from '../core/storage';
import type { AsyncOptions } from '../core/task';
import { adopt } from '../core/values';
import { canonical } from '../ops/canonical';
import { bothWays, edgesOf, graphFrom, type Graph } from './graph';

/** The options of `reverseCuthillMckee`. */
export interface CuthillMckeeOptions {
  /** Promises a symmetric pattern, which saves adding the transpose. Default `false`. */
  symmetricMode?: boolean;
}

const bandOrder = procedure(['symmetricMode'], function* ({ symmetricMode }, G: unknown) {
  const symmetric = readFlag(symmetricMode, 'symmetricMode', false);
  const stored = yield* edgesOf(yield* graphFrom(G));
  const edges = symmetric ? stored : yield* canonical(yield* bothWays(stored));
  return adopt('int32', (yield* call('graphCuthillMckee', ...patternArgs(edges))).order);
});

/** An order of the rows and columns that brings the entries near the diagonal. */
export function reverseCuthillMckee(G: Graph, options?: CuthillMckeeOptions): Int32Array {
  return runNow(bandOrder, [G], options);
}

/** `reverseCuthillMckee`, off the event loop. */
export function reverseCuthillMckeeAsync(
  G: Graph,
  options?: CuthillMckeeOptions & AsyncOptions,
): Promise<Int32Array> {
  return runLater(bandOrder, [G], options);
}
