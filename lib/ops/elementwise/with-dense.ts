// Multiplying or dividing the stored entries of a sparse array by a dense one.
import { broadcastStrides, type Dense } from '../../core/dense';
import { expected } from '../../core/errors';
import { call } from '../../core/native';
import { promote } from '../../core/promotion';
import { axesOf, broadcastShapes, requireMatrix, withLeadingOnes } from '../../core/shape';
import { bsrArgs, type Coo, type Packed, type Storage } from '../../core/storage';
import type { Task } from '../../core/task';
import { valuesArgs, withValues, type Values } from '../../core/values';
import { cast, valuesOf } from '../../core/vectors';
import { broadcast } from '../broadcast';
import { castCanonical } from '../cast';
import { toCsr } from '../convert';
import { trimmed } from '../copy';
import { readDenseOrVector } from '../create';
import { foldAxes } from '../fold';
import { likeOperand } from '../reformat';
import { applyOperator, OPERATORS, workingDType, type Operator } from './operators';
import { withStoredValues } from './with-scalar';

/** The dense operand at each entry. */
function* sampled(a: Coo, dense: Dense): Task<Values> {
  const lengths = withLeadingOnes(dense.shape, a.shape.length);
  const varying = axesOf(lengths).filter((axis) => lengths[axis] !== 1);
  const [positions] = (yield* foldAxes([[a, varying]], 'never')).indices;
  return valuesOf(dense.dtype, yield* call('gather', ...valuesArgs(dense), positions));
}

function* scaledEntries(operator: Operator, source: Packed, dense: Dense): Task<Packed> {
  const a = trimmed(source.format === 'dia' ? yield* toCsr(source) : source);
  if (a.format === 'coo')
    return withValues(a, yield* applyOperator(operator, a, yield* sampled(a, dense)));
  const [down, across] = broadcastStrides(dense.shape, 2);
  const [major, minor] = a.format === 'csc' ? [across, down] : [down, across];
  const kernel = operator === OPERATORS.divide ? 'divideByDense' : 'multiplyByDense';
  return yield* withStoredValues(
    a,
    valuesOf(a.dtype, yield* call(kernel, ...bsrArgs(a), dense.data, major, minor)),
  );
}

/** `operator` is multiply or divide. The result keeps the format. */
export function* scaleByDense(operator: Operator, a: Storage, dense: Dense): Task<Storage> {
  const shape = broadcastShapes(a.shape, dense.shape);
  const dtype = workingDType(operator, promote(a.dtype, dense.dtype));
  const entries = yield* broadcast(yield* castCanonical(a, dtype), shape);
  return yield* likeOperand(
    yield* scaledEntries(operator, entries, { ...dense, ...(yield* cast(dense, dtype)) }),
    a,
  );
}

/** Multiplies each row (axis 0) or column (axis 1) by its own factor. */
export function* scaleLines(a: Storage, factors: unknown, axis: 0 | 1): Task<Storage> {
  const length = requireMatrix(a.shape, 'Scaling rows or columns')[axis];
  const vector = yield* readDenseOrVector(factors, 'the factors');
  if (vector.shape.length !== 1 || vector.shape[0] !== length) {
    throw expected(
      'SHAPE',
      `a factor for each ${axis === 0 ? 'row' : 'column'}, in shape [${length}]`,
      vector.shape,
    );
  }
  return yield* scaleByDense(OPERATORS.multiply, a, {
    ...vector,
    shape: axis === 0 ? [length, 1] : [1, length],
  });
}
