import { DTYPE_INFO, type DType } from '../../core/dtypes';
import { warnOfInefficiency } from '../../core/errors';
import { call, scalarArg } from '../../core/native';
import type { Scalar } from '../../core/scalars';
import { cellCount, formatShape, type Shape } from '../../core/shape';
import { csrArgs, type Csr } from '../../core/storage';
import type { Task } from '../../core/task';
import { requireMemory } from '../../core/values';
import { compressedResult } from '../compressed-kernel';

/** For an operation that turns absent cells into values of `dtype`: refuses at once if that cannot fit, and warns. */
export function prepareToFill(shape: Shape, dtype: DType): void {
  const what = `A result that is not zero where its operands are, of shape ${formatShape(shape)},`;
  requireMemory(cellCount(shape) * (4 + DTYPE_INFO[dtype].bytes), what);
  warnOfInefficiency(
    'FILLED_RESULT',
    `${what} stores nearly every cell. Use the opposite operation, or withFill(0) to keep it sparse`,
  );
}

/** Every cell that is not zero, once the absent ones of a canonical matrix hold `fill`. */
export function fillAbsent(a: Csr, fill: Scalar): Task<Csr> {
  return compressedResult(a, 'canonical', [a], ([b]) =>
    call('csrFillAbsent', ...csrArgs(b), scalarArg(fill)),
  );
}
