// Element-wise operations between a sparse array and a scalar.
import { isInexact } from '../../core/dtypes';
import { describe, expected, sparseError } from '../../core/errors';
import { promoteScalar } from '../../core/promotion';
import { isFiniteScalar, isScalar, isZero, type Scalar } from '../../core/scalars';
import { isPadded, type Packed, type Storage } from '../../core/storage';
import type { Task } from '../../core/task';
import { withValues, type Values } from '../../core/values';
import { combine, firstOf, single } from '../../core/vectors';
import { withoutZeros } from '../canonical';
import { castCanonical, promoted } from '../cast';
import { packed } from '../convert';
import { trimmed } from '../copy';
import { likeOperand } from '../reformat';
import { asRows } from '../rows';
import { fillAbsent, prepareToFill } from './fill';
import { applyOperator, OPERATORS, scalarOperand, type Operator } from './operators';

/**
 * `a` with new values from an operation that only stored entries take part in. The zeros that DIA and
 * BSR store stand for absent cells, so they stay zero.
 */
export function* withStoredValues(a: Packed, values: Values): Task<Packed> {
  return withValues(a, isPadded(a) ? yield* combine('whereNonzero', a, values) : values);
}

function* scaled(operator: Operator, source: Storage, factor: Values): Task<Packed> {
  const value = firstOf(factor);
  // An ordinary factor distributes over duplicates and keeps zeros at zero.
  if (isFiniteScalar(value) && (operator === OPERATORS.multiply || !isZero(value))) {
    const a = trimmed(yield* promoted(yield* packed(source), factor.dtype));
    return withValues(a, yield* applyOperator(operator, a, factor));
  }
  const a = yield* castCanonical(source, factor.dtype);
  return yield* withStoredValues(a, yield* applyOperator(operator, a, factor));
}

function* mapped(operator: Operator, source: Storage, operand: Values): Task<Packed> {
  const fill = yield* applyOperator(operator, single(0, operand.dtype), operand);
  const fills = !isZero(firstOf(fill));
  if (fills) prepareToFill(source.shape, fill.dtype);
  const a = yield* castCanonical(source, operand.dtype);
  if (fills) {
    const {
      matrices: [rows],
      restore,
    } = yield* asRows([a], true);
    return yield* restore(
      yield* fillAbsent(
        withValues(rows, yield* applyOperator(operator, rows, operand)),
        firstOf(fill),
      ),
    );
  }
  const result = withValues(a, yield* applyOperator(operator, a, operand));
  return result.format === 'dia' ? result : yield* withoutZeros(result);
}

export function* sparseWithScalar(operator: Operator, a: Storage, scalar: Scalar): Task<Storage> {
  const operand = scalarOperand(operator, a.dtype, scalar);
  let result: Packed;
  if (operator === OPERATORS.add || operator === OPERATORS.subtract) {
    if (!isZero(scalar)) {
      throw sparseError(
        'ARGUMENT',
        `Cannot ${operator.kernel} the scalar ${describe(scalar)}: every absent cell would change. ` +
          'Use toCoo().withFill(0), whose FilledArray stays sparse, or toDense()',
      );
    }
    const stored = yield* castCanonical(a, operand.dtype);
    result = withValues(stored, yield* applyOperator(operator, stored, single(0, operand.dtype)));
  } else {
    const scales = operator === OPERATORS.multiply || operator === OPERATORS.divide;
    result = scales ? yield* scaled(operator, a, operand) : yield* mapped(operator, a, operand);
  }
  return yield* likeOperand(result, a);
}

/** The exponent in the dtype of the power. */
export function readExponent(base: Pick<Storage, 'dtype'>, exponent: unknown): Values {
  if (!isScalar(exponent)) throw expected('ARGUMENT', 'the exponent to be a scalar', exponent);
  const dtype = promoteScalar(base.dtype, exponent);
  if (!isInexact(dtype) && typeof exponent === 'bigint' && exponent < 0n) {
    throw expected(
      'ARGUMENT',
      'an integer power not to be negative',
      exponent,
      'Pass a number to get floats',
    );
  }
  return single(exponent, dtype);
}

/** Only stored entries are raised, so a negative power leaves absent cells at zero. */
export function* power(source: Storage, exponentArgument: unknown): Task<Storage> {
  const exponent = readExponent(source, exponentArgument);
  if (isZero(firstOf(exponent))) {
    throw sparseError(
      'ARGUMENT',
      'The power 0 is 1 in every cell. Use toCoo().withFill(0).power(0)',
    );
  }
  const a = yield* castCanonical(source, exponent.dtype);
  return yield* likeOperand(
    yield* withStoredValues(a, yield* combine('power', a, exponent)),
    source,
  );
}
