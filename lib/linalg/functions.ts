// Functions of a square matrix.
import { eye } from '../construct/diagonals';
import type { DenseInput } from '../core/dense-types';
import { DTYPE_INFO, type Complex, type DType } from '../core/dtypes';
import { sparseError } from '../core/errors';
import { call, scalarArg } from '../core/native';
import { readInteger, readOptions } from '../core/options';
import type { Format } from '../core/storage';
import { now, type Task } from '../core/task';
import { adopt } from '../core/values';
import { denseResult, requireSparse, wrap, type CsrArray, type SparseOperand } from '../formats';
import { toCsr } from '../ops/convert';
import { readAction, type Action } from './action';
import type { OperatorInput } from './linear-operator';
import { norm } from './norms';
import {
  fieldOf,
  fieldOfScalar,
  orderOf,
  readBlock,
  readCoefficient,
  rowsIn,
  type Block,
  type DenseLike,
  type Field,
  type FieldOf,
} from './operands';
import { OperatorCall } from './operator-call';

/** The matrix product of `p` copies of A, in its own dtype. */
export function matrixPower<D extends DType>(A: SparseOperand<Format, D>, p: number): CsrArray<D> {
  const a = requireSparse(A, 'A');
  const order = orderOf(a.shape);
  const exponent = readInteger(p, 'p', 0);
  if (exponent === 0) return eye(order, { dtype: a.dtype, format: 'csr' }) as CsrArray<D>;
  const base = wrap<CsrArray>(now(toCsr(a)));
  let power = exponent === 1 ? base.copy() : base;
  for (const bit of exponent.toString(2).slice(1)) {
    power = power.matmul(power);
    if (bit === '1') power = power.matmul(base);
  }
  return power as CsrArray<D>;
}

/** The degree at which the series is exact in float64 for a matrix of norm 1. */
const TAYLOR_DEGREE = 18;

/** How often `a` has to be halved for the Taylor series. */
function halvingsFor(a: CsrArray<Field>, size: number): number {
  if (size <= 1) return 0;
  // The series converges by the norms of the powers, which can be far below those of A. Halving
  // more often than needed loses accuracy (Al-Mohy and Higham, 2009).
  const fourth = matrixPower(a, 4);
  const reach = Math.max(
    norm(fourth, { ord: 1 }) ** 0.25,
    norm(a.matmul(fourth), { ord: 1 }) ** 0.2,
  );
  return Math.max(0, Math.ceil(Math.log2(reach < size ? reach : size)));
}

/** Each squaring of the whole matrix doubles the error of an entry near 1. This many cost 3 digits. */
const PLAIN_SQUARINGS = 10;

/** `identity + rest`, squared so many times. Adding the two early would round away a slow mode. */
function squared(identity: CsrArray<Field>, rest: CsrArray<Field>, times: number): CsrArray<Field> {
  let left = times;
  for (; left > 0 && norm(rest, { ord: 1 }) < 0.5; left--) {
    rest = rest.matmul(rest).add(rest.multiply(2));
  }
  // In a stiff matrix, each 1 of the diagonal stays apart until its own entry has moved away from 1.
  let ones = identity;
  for (; left > PLAIN_SQUARINGS && ones.nnz > 0; left--) {
    const moved = ones.multiply(rest).abs().ge(0.5);
    [ones, rest] = [ones.subtract(moved), rest.add(moved)];
    rest = rest.matmul(rest.add(ones)).add(ones.matmul(rest));
  }
  let result = rest.add(ones);
  for (; left > 0; left--) result = result.matmul(result);
  return result;
}

/**
 * The matrix exponential, by scaling and squaring. It has an entry for each pair of nodes that a path
 * joins, so for a large matrix use `expmMultiply`.
 */
export function expm<D extends DType>(A: SparseOperand<Format, D>): CsrArray<FieldOf<D>> {
  const given = requireSparse(A, 'A');
  const identity = eye(orderOf(given.shape), { dtype: fieldOf(given.dtype), format: 'csr' });
  const a = wrap<CsrArray<Field>>(now(rowsIn(given)));
  const size = norm(a, { ord: 1 });
  if (!Number.isFinite(size)) {
    throw sparseError(
      'ARGUMENT',
      'Expected every value of A to be finite, found NaN or an infinity',
    );
  }
  const halvings = halvingsFor(a, size);
  const scaled = a.multiply(2 ** -halvings);
  // The series without its first term, I.
  let rest = scaled.divide(TAYLOR_DEGREE);
  for (let degree = TAYLOR_DEGREE - 1; degree > 0; degree--) {
    rest = scaled.matmul(rest.add(identity)).divide(degree);
  }
  const result = squared(identity, rest, halvings);
  if (Number.isFinite(norm(result, { ord: Infinity }))) return result as CsrArray<FieldOf<D>>;
  throw sparseError('ARGUMENT', 'exp(A) overflows float64. Scale or shift A');
}

/** Options of `expmMultiply`. */
export interface ExpmMultiplyOptions<T extends number | Complex = number> {
  /** Computes exp(t A) B. Default 1. */
  t?: T;
}

function meanOfDiagonal(a: Action): number | Complex {
  if (a.kind !== 'matrix' || a.shape[0] === 0) return 0;
  const trace = wrap<CsrArray<Field>>(now(rowsIn(a.matrix))).trace();
  const n = a.shape[0];
  return typeof trace === 'number' ? trace / n : { re: trace.re / n, im: trace.im / n };
}

function* exponentialProduct(a: Action, B: unknown, t: number | Complex): Task<Block> {
  const b = yield* readBlock(B, orderOf(a.shape), 'B');
  const dtype = fieldOf(a.dtype, b.dtype, fieldOfScalar(t));
  const native = new OperatorCall([a]);
  const kernel = call(
    'exponentialProduct',
    ...(yield* native.operator(a, 'A')),
    DTYPE_INFO[dtype].code,
    yield* native.values(b, dtype),
    scalarArg(t),
    scalarArg(meanOfDiagonal(a)),
  );
  return { dtype, data: adopt(dtype, (yield* native.run(kernel)).data), shape: b.shape };
}

/**
 * exp(t A) B as a dense array, from products with A alone. Their number grows with the norm of t A.
 * An operator needs an `rmatvec`, to estimate that.
 */
export function expmMultiply<
  D extends DType,
  X extends DenseInput | SparseOperand,
  T extends number | Complex = number,
>(
  A: OperatorInput<D>,
  B: X,
  options?: ExpmMultiplyOptions<T>,
): DenseLike<T extends Complex ? 'complex128' : D, X> {
  const t = readCoefficient(readOptions(options, ['t']).t ?? 1, 't');
  return denseResult(now(exponentialProduct(readAction(A, 'A'), B, t))) as never;
}
