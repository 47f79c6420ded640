// Where the nonzeros of a matrix lie. Stored zeros, and duplicates that cancel, do not count.
import { call } from '../core/native';
import { requireMatrix } from '../core/shape';
import type { Storage } from '../core/storage';
import { now, type Task } from '../core/task';
import { requireSparse, type SparseOperand } from '../formats';
import { canonical, withoutZeros } from '../ops/canonical';
import { toCoo } from '../ops/convert';

function* bandwidthOf(a: Storage): Task<{ lower: number; upper: number }> {
  const shape = requireMatrix(a.shape, 'A bandwidth');
  const [row, col] = (yield* withoutZeros(yield* canonical(yield* toCoo(a)))).coords;
  const { lower, upper } = yield* call('bandwidth', ...shape, row, col);
  return { lower, upper };
}

export function* trianglesOf(a: Storage): Task<{ lower: boolean; upper: boolean }> {
  const { lower, upper } = yield* bandwidthOf(a);
  return { lower: upper === 0, upper: lower === 0 };
}

/** How many diagonals the nonzeros reach below the main one, and above it. */
export function spbandwidth(A: SparseOperand): { lower: number; upper: number } {
  return now(bandwidthOf(requireSparse(A, 'A')));
}

/** Whether the matrix is lower triangular, and whether it is upper triangular. */
export function isSpTriangular(A: SparseOperand): { lower: boolean; upper: boolean } {
  return now(trianglesOf(requireSparse(A, 'A')));
}
