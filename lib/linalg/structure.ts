// Where the nonzeros of a matrix lie. Stored zeros, and duplicates that cancel, do not count.
import { callNow } from '../core/native';
import { requireMatrix } from '../core/shape';
import { now } from '../core/task';
import { requireSparse, type SparseOperand } from '../formats';
import { canonical, withoutZeros } from '../ops/canonical';
import { toCoo } from '../ops/convert';

/** How many diagonals the nonzeros reach below the main one, and above it. */
export function spbandwidth(A: SparseOperand): { lower: number; upper: number } {
  const a = requireSparse(A, 'A');
  const shape = requireMatrix(a.shape, 'A bandwidth');
  const [row, col] = now(withoutZeros(now(canonical(now(toCoo(a)))))).coords;
  const { lower, upper } = callNow('bandwidth', ...shape, row, col);
  return { lower, upper };
}

/** Whether the matrix is lower triangular, and whether it is upper triangular. */
export function isSpTriangular(A: SparseOperand): { lower: boolean; upper: boolean } {
  const { lower, upper } = spbandwidth(A);
  return { lower: upper === 0, upper: lower === 0 };
}
