// The element-wise operations of two operands, on plain values.
import { broadcastDense, type Dense } from '../../core/dense';
import type { DType } from '../../core/dtypes';
import { isSparseError } from '../../core/errors';
import type { CsrArgs } from '../../core/kernels';
import type { KernelOf } from '../../core/native';
import { inexact, promote, promoteScalar } from '../../core/promotion';
import type { Scalar } from '../../core/scalars';
import { broadcastShapes, cellCount, type Shape } from '../../core/shape';
import type { CsrResult } from '../../core/storage';
import { mapTasks, type Task } from '../../core/task';
import { castValues, type Values } from '../../core/values';
import { combine, single, type BinaryKernel } from '../../core/vectors';

export type MergeKernel = KernelOf<[...CsrArgs, ...CsrArgs], CsrResult>;

export interface Operator {
  readonly kernel: BinaryKernel;
  readonly kind: 'arithmetic' | 'division' | 'comparison' | 'logic';
  /** Whether the kernel takes the operands the other way round. */
  readonly swapped?: boolean;
  /** A kernel that does the whole job for two CSR arrays. */
  readonly merge?: MergeKernel;
  /** Whether two zeros give true, so that a result stores the cells that both operands lack. */
  readonly fills?: boolean;
}

export const OPERATORS = {
  add: { kernel: 'add', kind: 'arithmetic', merge: 'csrAdd' },
  subtract: { kernel: 'subtract', kind: 'arithmetic', merge: 'csrSubtract' },
  multiply: { kernel: 'multiply', kind: 'arithmetic', merge: 'csrMultiply' },
  divide: { kernel: 'divide', kind: 'division' },
  maximum: { kernel: 'maximum', kind: 'arithmetic', merge: 'csrMaximum' },
  minimum: { kernel: 'minimum', kind: 'arithmetic', merge: 'csrMinimum' },
  eq: { kernel: 'equal', kind: 'comparison', fills: true },
  ne: { kernel: 'notEqual', kind: 'comparison', merge: 'csrNotEqual' },
  lt: { kernel: 'less', kind: 'comparison', merge: 'csrLess' },
  le: { kernel: 'lessOrEqual', kind: 'comparison', fills: true },
  gt: { kernel: 'less', kind: 'comparison', merge: 'csrLess', swapped: true },
  ge: { kernel: 'lessOrEqual', kind: 'comparison', swapped: true, fills: true },
  and: { kernel: 'multiply', kind: 'logic', merge: 'csrMultiply' },
  or: { kernel: 'add', kind: 'logic', merge: 'csrAdd' },
  xor: { kernel: 'subtract', kind: 'logic', merge: 'csrSubtract' },
} as const satisfies Record<string, Operator>;

export type OperatorName = keyof typeof OPERATORS;

/** The dtype that the operands are brought to, given the one that they promote to. */
export function workingDType({ kind }: Operator, promoted: DType): DType {
  if (kind === 'logic') return 'bool';
  return kind === 'division' ? inexact(promoted) : promoted;
}

/** A scalar in the working dtype of its operation with an array of `dtype`. */
export function scalarOperand(operator: Operator, dtype: DType, scalar: Scalar): Values {
  try {
    return single(scalar, workingDType(operator, promoteScalar(dtype, scalar)));
  } catch (error) {
    if (operator.kind !== 'comparison' || !isSparseError(error, 'DTYPE')) throw error;
    // A bigint beyond the dtype is beyond every value of the array. As a float it could equal one.
    return single(Math.sign(Number(scalar)) * Infinity, 'float64');
  }
}

/** The operands have the working dtype. */
export function* applyOperator({ kernel, swapped }: Operator, a: Values, b: Values): Task<Values> {
  return swapped ? yield* combine(kernel, b, a) : yield* combine(kernel, a, b);
}

/** A single cell stays one, since the kernels take it for that value everywhere. */
function* denseOperand(x: Dense, dtype: DType, shape: Shape): Task<Values> {
  const values = { dtype, data: yield* castValues(x, dtype), shape: x.shape };
  return cellCount(x.shape) === 1 ? values : yield* broadcastDense(values, shape);
}

export function* denseWithDense(operator: Operator, a: Dense, b: Dense): Task<Dense> {
  const shape = broadcastShapes(a.shape, b.shape);
  const dtype = workingDType(operator, promote(a.dtype, b.dtype));
  const [left, right] = yield* mapTasks([a, b], (x) => denseOperand(x, dtype, shape));
  return { ...(yield* applyOperator(operator, left, right)), shape };
}
