import { callNow } from '../core/native';
import { readFlag, readOptions } from '../core/options';
import { patternArgs } from '../core/storage';
import { now } from '../core/task';
import { adopt } from '../core/values';
import { canonical } from '../ops/canonical';
import { bothWays, edgesOf, readGraph, type Graph } from './graph';

/** The options of `reverseCuthillMckee`. */
export interface CuthillMckeeOptions {
  /** Promises a symmetric pattern, which saves adding the transpose. Default `false`. */
  symmetricMode?: boolean;
}

/** An order of the rows and columns that brings the entries near the diagonal. */
export function reverseCuthillMckee(G: Graph, options?: CuthillMckeeOptions): Int32Array {
  const { symmetricMode } = readOptions(options, ['symmetricMode']);
  const symmetric = readFlag(symmetricMode, 'symmetricMode', false);
  const stored = now(edgesOf(readGraph(G)));
  const edges = symmetric ? stored : now(canonical(now(bothWays(stored))));
  return adopt('int32', callNow('graphCuthillMckee', ...patternArgs(edges)).order);
}
