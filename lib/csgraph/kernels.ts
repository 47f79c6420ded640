// The signatures of the graph operations, in the order of binding/operations/graph_*.cpp.
// Weights are float64, or int64 for capacities, and every array of nodes is int32.
import type { Buffers } from '../core/kernels';

export type PathArgs = [
  sources: Int32Array,
  limit: number,
  nearestOnly: boolean,
  predecessors: boolean,
];

/** A buffer that was not asked for is empty. */
export type PathBuffers = Buffers<'distances' | 'predecessors' | 'nearest'>;

export type NullArgs = [value: number, nan: boolean, infinite: boolean];

declare module '../core/kernels' {
  interface Kernels {
    graphBothWays(...args: CsrArgs): CsrResult;
    graphFewestEdges(...args: [...PatternArgs, ...PathArgs]): PathBuffers;
    graphShortestPaths(...args: [...CsrArgs, method: number, ...PathArgs]): PathBuffers;
    graphYen(
      ...args: [...CsrArgs, source: number, sink: number, count: number]
    ): Buffers<'distances' | 'ends' | 'nodes'>;
    graphPredecessorTree(
      ...args: [...CsrArgs, predecessors: Int32Array, directed: boolean]
    ): CsrResult;
    graphDistancesAlong(
      ...args: [...CsrArgs, predecessors: Int32Array, directed: boolean, missing: number]
    ): Buffers<'data'>;

    graphTraverse(
      ...args: [...PatternArgs, start: number, depthFirst: boolean]
    ): Buffers<'order' | 'predecessors'>;
    graphComponents(
      ...args: [...PatternArgs, strong: boolean]
    ): Buffers<'labels'> & { count: number };
    graphSpanningForest(...args: CsrArgs): CsrResult;
    graphCuthillMckee(...args: PatternArgs): Buffers<'order'>;
    graphMatching(...args: PatternArgs): Buffers<'columnOfRow' | 'rowOfColumn'> & { size: number };
    graphLaplacian(
      ...args: [...CsrArgs, outDegree: boolean, normed: boolean]
    ): CsrResult & Buffers<'diagonal'>;
    graphFromDense(
      ...args: [rows: number, cols: number, cells: Float64Array, ...NullArgs, wide: boolean]
    ): CsrResult;
    graphToDense(...args: [...CsrArgs, missing: number]): Buffers<'data'>;

    graphMaximumFlow(
      ...args: [...CsrArgs, source: number, sink: number, method: number]
    ): CsrResult;
    graphAssignment(...args: [...CsrArgs, maximize: boolean]): Buffers<'row' | 'col'>;
    graphPageRank(
      ...args: [
        ...CsrArgs,
        damping: number,
        tolerance: number,
        maxSteps: number,
        teleport: Float64Array,
        dangling: Float64Array,
      ]
    ): Buffers<'data'>;
  }
}
