// Bipartite graphs, whose edges join the rows of a matrix to its columns.
import { call } from '../core/native';
import { readChoice, readFlag } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { csrArgs, isPadded, patternArgs } from '../core/storage';
import { now, type AsyncOptions, type Task } from '../core/task';
import { adopt } from '../core/values';
import { withoutEmptyLines } from '../ops/fold';
import {
  bipartiteFrom,
  edgesOf,
  isStorage,
  matrixFrom,
  weightedEdgesOf,
  type Graph,
} from './graph';

/** The options of `maximumBipartiteMatching`. */
export interface MatchingOptions {
  /** `'row'`, the default, gives the row of each column; `'column'` the column of each row. */
  permType?: 'row' | 'column';
}

/** Matched pairs `(row[k], col[k])`, by rising row. */
export interface Assignment {
  /** The matched rows, ascending. */
  row: Int32Array;
  /** The column of each of them. */
  col: Int32Array;
}

const largestMatching = procedure(['permType'], function* ({ permType = 'row' }, G: unknown) {
  const side = readChoice(permType, 'permType', ['row', 'column']);
  const found = yield* call(
    'graphMatching',
    ...patternArgs(yield* edgesOf(yield* bipartiteFrom(G))),
  );
  return adopt('int32', side === 'row' ? found.rowOfColumn : found.columnOfRow);
});

/** As many edges as can be chosen with no two in one row or column. -1 marks the unmatched. */
export function maximumBipartiteMatching(G: Graph, options?: MatchingOptions): Int32Array {
  return runNow(largestMatching, [G], options);
}

/** `maximumBipartiteMatching`, off the event loop. */
export function maximumBipartiteMatchingAsync(
  G: Graph,
  options?: MatchingOptions & AsyncOptions,
): Promise<Int32Array> {
  return runLater(largestMatching, [G], options);
}

function* matchingSize(G: unknown): Task<number> {
  const matrix = yield* matrixFrom(G);
  // Padding is no edge, and would pass for one in COO.
  const entries = isStorage(matrix) && !isPadded(matrix) ? matrix : yield* edgesOf(matrix);
  const edges = yield* edgesOf(yield* withoutEmptyLines(entries));
  return (yield* call('graphMatching', ...patternArgs(edges))).size;
}

/** The size of a maximum matching: the highest rank that any values at these positions can give. */
export function structuralRank(G: Graph): number {
  return now(matchingSize(G));
}

const bestAssignment = procedure(['maximize'], function* (options, G: unknown): Task<Assignment> {
  const maximize = readFlag(options.maximize, 'maximize', false);
  const edges = yield* weightedEdgesOf(yield* bipartiteFrom(G));
  const { row, col } = yield* call('graphAssignment', ...csrArgs(edges), maximize);
  return { row: adopt('int32', row), col: adopt('int32', col) };
});

/**
 * The lightest matching that covers all rows or all columns, whichever are fewer; with `maximize`,
 * the heaviest. A stored zero is an edge. Throws INFEASIBLE if there is no such matching.
 */
export function minWeightFullBipartiteMatching(
  G: Graph,
  options?: { maximize?: boolean },
): Assignment {
  return runNow(bestAssignment, [G], options);
}

/** `minWeightFullBipartiteMatching`, off the event loop. */
export function minWeightFullBipartiteMatchingAsync(
  G: Graph,
  options?: { maximize?: boolean } & AsyncOptions,
): Promise<Assignment> {
  return runLater(bestAssignment, [G], options);
}
