// Which element-wise operation an operand calls for, and whether the result is sparse.
import { denseFrom, type Dense } from '../../core/dense';
import { isScalar } from '../../core/scalars';
import { broadcastShapes } from '../../core/shape';
import { storageOf, type Storage } from '../../core/storage';
import type { Task } from '../../core/task';
import { toDense } from '../densify';
import { denseWithDense, OPERATORS, type Operator } from './operators';
import { scaleByDense } from './with-dense';
import { sparseWithScalar } from './with-scalar';
import { sparseWithSparse } from './with-sparse';

export function* binary(operator: Operator, a: Storage, operand: unknown): Task<Storage | Dense> {
  if (isScalar(operand)) return yield* sparseWithScalar(operator, a, operand);
  const b = storageOf(operand);
  if (b !== undefined && operator !== OPERATORS.divide)
    return yield* sparseWithSparse(operator, a, b);
  const other = b ?? (yield* denseFrom(operand, 'the operand'));
  if (!('format' in other) && (operator === OPERATORS.multiply || operator === OPERATORS.divide)) {
    return yield* scaleByDense(operator, a, other);
  }
  // The shapes are checked before anything is made dense.
  broadcastShapes(a.shape, other.shape);
  return yield* denseWithDense(
    operator,
    yield* toDense(a),
    'format' in other ? yield* toDense(other) : other,
  );
}
