// Seeing arrays of any format as CSR, for the kernels that work row by row.
import type { Csr, Packed } from '../core/storage';
import { now } from '../core/task';
import { canonical } from './canonical';
import { toCoo, toCsc, toCsr } from './convert';
import { trimmed } from './copy';
import { foldToMatrices } from './fold';
import { flipped } from './transpose';

export interface Rows {
  /** Canonical. Those of canonical CSR, CSC and COO operands keep the order of the entries. */
  readonly matrices: readonly Csr[];
  /** Takes a matrix of their shape back to the operands' shape. */
  readonly restore: (matrix: Csr) => Packed;
}

/**
 * The cheapest CSR view of one or two arrays of one shape, led by the first: CSC is transposed, and
 * COO folded. Unless `everyCell` is set, a result may only have entries where an operand has one.
 */
export function asRows(arrays: readonly Packed[], everyCell = false): Rows {
  const finish = (matrix: Csr): Csr => trimmed(now(canonical(matrix)));
  const { format } = arrays[0];
  if (format === 'coo' && arrays.every((a) => a.format === 'coo')) {
    const { matrices, restore } = now(
      foldToMatrices(
        arrays.map((a) => now(toCoo(a))),
        everyCell,
      ),
    );
    return { matrices: matrices.map(finish), restore: (matrix) => now(restore(matrix)) };
  }
  if (format === 'csc') {
    return {
      matrices: arrays.map((a) => finish(flipped(now(toCsc(a))))),
      restore: (matrix) => flipped(matrix),
    };
  }
  return { matrices: arrays.map((a) => finish(now(toCsr(a)))), restore: (matrix) => matrix };
}
