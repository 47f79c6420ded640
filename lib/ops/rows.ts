// Seeing arrays of any format as CSR, for the kernels that work row by row.
import type { Csr, Packed } from '../core/storage';
import { finished, type Task } from '../core/task';
import { canonical } from './canonical';
import { toCsc, toCsr } from './convert';
import { trimmed } from './copy';
import { foldToMatrices } from './fold';
import { flipped } from './transpose';

export interface Rows {
  /** Canonical. Those of canonical CSR, CSC and COO operands keep the order of the entries. */
  readonly matrices: readonly Csr[];
  /** Takes a matrix of their shape back to the operands' shape. */
  readonly restore: (matrix: Csr) => Task<Packed>;
}

/**
 * The cheapest CSR view of one or two arrays of one shape, led by the first: CSC is transposed, and
 * COO folded. Unless `everyCell` is set, a result may only have entries where an operand has one.
 */
export function* asRows(arrays: readonly Packed[], everyCell = false): Task<Rows> {
  const matrices: Csr[] = [];
  if (arrays.every((a) => a.format === 'coo')) {
    const folded = yield* foldToMatrices(arrays, everyCell);
    for (const matrix of folded.matrices) matrices.push(trimmed(yield* canonical(matrix)));
    return { matrices, restore: folded.restore };
  }
  const byColumns = arrays[0].format === 'csc';
  for (const a of arrays) {
    const matrix = byColumns ? flipped(yield* toCsc(a)) : yield* toCsr(a);
    matrices.push(trimmed(yield* canonical(matrix)));
  }
  return { matrices, restore: (matrix) => finished(byColumns ? flipped(matrix) : matrix) };
}
