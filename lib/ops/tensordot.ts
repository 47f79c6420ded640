import type { Dense } from '../core/dense';
import { readOptions } from '../core/options';
import type { Shape } from '../core/shape';
import { storageOf, type Storage } from '../core/storage';
import { now } from '../core/task';
import { contractDense, contractSparse, tensordotLabels } from './contract';
import { readFactor } from './dense-product';
import { sparseTimesDense, sparseTimesSparse } from './matmul';

function contract(
  a: Storage,
  operand: unknown,
  axesFor: (other: Shape) => unknown,
): Storage | Dense {
  const b = storageOf(operand) ?? readFactor(operand, 'the right operand');
  const labels = tensordotLabels(a.shape, b.shape, axesFor(b.shape));
  return 'format' in b ? now(contractSparse(a, b, labels)) : now(contractDense(a, b, labels));
}

export function tensordot(a: Storage, operand: unknown, options: unknown): Storage | Dense {
  const { axes = 2 } = readOptions(options, ['axes']);
  return contract(a, operand, () => axes);
}

/** Sums over the last axis of `a` and the last but one of the operand, or its only one. */
export function dot(a: Storage, operand: unknown): Storage | Dense {
  const b = storageOf(operand) ?? readFactor(operand, 'the right operand');
  if (b.shape.length > 2) return contract(a, operand, ({ length }) => [-1, length - 2]);
  return now('format' in b ? sparseTimesSparse(a, b, true) : sparseTimesDense(a, b, {}));
}
