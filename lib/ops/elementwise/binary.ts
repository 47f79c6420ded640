// Which element-wise operation an operand calls for, and whether the result is sparse.
import { readDense, type Dense } from '../../core/dense';
import { isScalar } from '../../core/scalars';
import { broadcastShapes } from '../../core/shape';
import { storageOf, type Storage } from '../../core/storage';
import { now } from '../../core/task';
import { toDense } from '../densify';
import { denseWithDense, OPERATORS, type Operator } from './operators';
import { scaleByDense } from './with-dense';
import { sparseWithScalar } from './with-scalar';
import { sparseWithSparse } from './with-sparse';

export function binary(operator: Operator, a: Storage, operand: unknown): Storage | Dense {
  if (isScalar(operand)) return sparseWithScalar(operator, a, operand);
  const b = storageOf(operand);
  if (b !== undefined && operator !== OPERATORS.divide) return sparseWithSparse(operator, a, b);
  const other = b ?? readDense(operand, 'the operand');
  if (!('format' in other) && (operator === OPERATORS.multiply || operator === OPERATORS.divide)) {
    return scaleByDense(operator, a, other);
  }
  // The shapes are checked before anything is made dense.
  broadcastShapes(a.shape, other.shape);
  return denseWithDense(operator, now(toDense(a)), 'format' in other ? now(toDense(other)) : other);
}
