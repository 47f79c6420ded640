import { type Dense, type Strided } from '../core/dense';
import { readOptions } from '../core/options';
import { storageOf, type Storage } from '../core/storage';
import { now } from '../core/task';
import { contractDense, contractSparse, tensordotLabels } from './contract';
import { readFactor } from './dense-product';
import { sparseTimesDense, sparseTimesSparse } from './matmul';

function readOperand(operand: unknown): Storage | Strided {
  return storageOf(operand) ?? readFactor(operand, 'the right operand');
}

function contract(a: Storage, b: Storage | Strided, axes: unknown): Storage | Dense {
  const labels = tensordotLabels(a.shape, b.shape, axes);
  return 'format' in b ? now(contractSparse(a, b, labels)) : now(contractDense(a, b, labels));
}

export function tensordot(a: Storage, operand: unknown, options: unknown): Storage | Dense {
  const { axes = 2 } = readOptions(options, ['axes']);
  return contract(a, readOperand(operand), axes);
}

/** Sums over the last axis of `a` and the last but one of the operand, or its only one. */
export function dot(a: Storage, operand: unknown): Storage | Dense {
  const b = readOperand(operand);
  if (b.shape.length > 2) return contract(a, b, [-1, -2]);
  return now('format' in b ? sparseTimesSparse(a, b, true) : sparseTimesDense(a, b, {}));
}
