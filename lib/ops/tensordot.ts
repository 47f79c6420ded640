import type { Dense, Strided } from '../core/dense';
import { readOptions } from '../core/options';
import { isScalar } from '../core/scalars';
import { storageOf, type Storage } from '../core/storage';
import type { Task } from '../core/task';
import { contractDense, contractSparse, tensordotLabels } from './contract';
import { factorFrom } from './dense-product';
import { OPERATORS } from './elementwise/operators';
import { sparseWithScalar } from './elementwise/with-scalar';
import { sparseTimesDense, sparseTimesSparse } from './matmul';

function* readOperand(operand: unknown): Task<Storage | Strided> {
  return storageOf(operand) ?? (yield* factorFrom(operand, 'the right operand'));
}

function* contract(a: Storage, b: Storage | Strided, axes: unknown): Task<Storage | Dense> {
  const labels = tensordotLabels(a.shape, b.shape, axes);
  return 'format' in b ? yield* contractSparse(a, b, labels) : yield* contractDense(a, b, labels);
}

export function* tensordot(a: Storage, operand: unknown, options: unknown): Task<Storage | Dense> {
  const { axes = 2 } = readOptions(options, ['axes']);
  return yield* contract(a, yield* readOperand(operand), axes);
}

/** Sums over the last axis of `a` and the last but one of the operand, or its only one. A scalar scales. */
export function* dot(a: Storage, operand: unknown): Task<Storage | Dense> {
  if (isScalar(operand)) return yield* sparseWithScalar(OPERATORS.multiply, a, operand);
  const b = yield* readOperand(operand);
  if (b.shape.length > 2) return yield* contract(a, b, [-1, -2]);
  return yield* 'format' in b ? sparseTimesSparse(a, b, true) : sparseTimesDense(a, b, {});
}
