// Bipartite graphs, whose edges join the rows of a matrix to its columns.
import { callNow } from '../core/native';
import { readChoice, readFlag, readOptions } from '../core/options';
import { csrArgs, isPadded, patternArgs } from '../core/storage';
import { now } from '../core/task';
import { adopt } from '../core/values';
import { withoutEmptyLines } from '../ops/fold';
import {
  edgesOf,
  isStorage,
  readBipartite,
  readMatrix,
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

/** As many edges as can be chosen with no two in one row or column. -1 marks the unmatched. */
export function maximumBipartiteMatching(G: Graph, options?: MatchingOptions): Int32Array {
  const { permType = 'row' } = readOptions(options, ['permType']);
  const side = readChoice(permType, 'permType', ['row', 'column']);
  const found = callNow('graphMatching', ...patternArgs(now(edgesOf(readBipartite(G)))));
  return adopt('int32', side === 'row' ? found.rowOfColumn : found.columnOfRow);
}

/** The size of a maximum matching: the highest rank that any values at these positions can give. */
export function structuralRank(G: Graph): number {
  const matrix = readMatrix(G);
  // Padding is no edge, and would pass for one in COO.
  const entries = isStorage(matrix) && !isPadded(matrix) ? matrix : now(edgesOf(matrix));
  const edges = now(edgesOf(now(withoutEmptyLines(entries))));
  return callNow('graphMatching', ...patternArgs(edges)).size;
}

/**
 * The lightest matching that covers all rows or all columns, whichever are fewer; with `maximize`,
 * the heaviest. A stored zero is an edge. Throws INFEASIBLE if there is no such matching.
 */
export function minWeightFullBipartiteMatching(
  G: Graph,
  options?: { maximize?: boolean },
): Assignment {
  const maximize = readFlag(readOptions(options, ['maximize']).maximize, 'maximize', false);
  const edges = now(weightedEdgesOf(readBipartite(G)));
  const { row, col } = callNow('graphAssignment', ...csrArgs(edges), maximize);
  return { row: adopt('int32', row), col: adopt('int32', col) };
}
