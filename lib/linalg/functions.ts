// Functions of a square matrix.
import type { DType } from '../core/dtypes';
import { sparseError } from '../core/errors';
import { readInteger } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { storedCount, type Csr, type Format } from '../core/storage';
import type { AsyncOptions, Task } from '../core/task';
import { requireSparse, wrap, type CsrArray, type SparseOperand } from '../formats';
import { toCsr } from '../ops/convert';
import { copy } from '../ops/copy';
import { identity } from '../ops/create';
import { OPERATORS, type OperatorName } from '../ops/elementwise/operators';
import { unary } from '../ops/elementwise/unary';
import { sparseWithScalar } from '../ops/elementwise/with-scalar';
import { sparseWithSparse } from '../ops/elementwise/with-sparse';
import { sparseProduct } from '../ops/sparse-product';
import { matrixNorm } from './norms';
import { fieldOf, orderOf, rowsIn, type FieldOf } from './operands';

// Arithmetic on CSR matrices, which gives CSR again.
const times = (a: Csr, b: Csr): Task<Csr> => sparseProduct(a, b, true) as Task<Csr>;
const cellwise = (name: OperatorName, a: Csr, b: Csr | number): Task<Csr> =>
  (typeof b === 'number'
    ? sparseWithScalar(OPERATORS[name], a, b)
    : sparseWithSparse(OPERATORS[name], a, b)) as Task<Csr>;
const plus = (a: Csr, b: Csr): Task<Csr> => cellwise('add', a, b);

/** By repeated squaring. `exponent` is at least 1. */
function* raised(base: Csr, exponent: number): Task<Csr> {
  let result = exponent === 1 ? yield* copy(base) : base;
  for (const bit of exponent.toString(2).slice(1)) {
    result = yield* times(result, result);
    if (bit === '1') result = yield* times(result, base);
  }
  return result;
}

const repeatedProduct = procedure([], function* (_, A: unknown, p: unknown): Task<CsrArray> {
  const a = requireSparse(A, 'A');
  const order = orderOf(a.shape);
  const exponent = readInteger(p, 'p', 0);
  return wrap(yield* exponent === 0 ? identity(order, a.dtype) : raised(yield* toCsr(a), exponent));
});

/** The matrix product of `p` copies of A, in its own dtype. */
export function matrixPower<D extends DType>(A: SparseOperand<Format, D>, p: number): CsrArray<D> {
  return runNow(repeatedProduct, [A, p]) as CsrArray<D>;
}

/** `matrixPower`, off the event loop. */
export function matrixPowerAsync<D extends DType>(
  A: SparseOperand<Format, D>,
  p: number,
  options?: AsyncOptions,
): Promise<CsrArray<D>> {
  return runLater(repeatedProduct, [A, p], options) as Promise<CsrArray<D>>;
}

/** The degree at which the series is exact in float64 for a matrix of norm 1. */
const TAYLOR_DEGREE = 18;

/** How often `a` has to be halved for the Taylor series. */
function* halvingsFor(a: Csr, size: number): Task<number> {
  if (size <= 1) return 0;
  // The series converges by the norms of the powers, which can be far below those of A. Halving
  // more often than needed loses accuracy (Al-Mohy and Higham, 2009).
  const fourth = yield* raised(a, 4);
  const reach = Math.max(
    (yield* matrixNorm(fourth, 1)) ** 0.25,
    (yield* matrixNorm(yield* times(a, fourth), 1)) ** 0.2,
  );
  return Math.max(0, Math.ceil(Math.log2(reach < size ? reach : size)));
}

/** Each squaring of the whole matrix doubles the error of an entry near 1. This many cost 3 digits. */
const PLAIN_SQUARINGS = 10;

/** `unit + rest`, squared so many times. Adding the two early would round away a slow mode. */
function* squared(unit: Csr, rest: Csr, count: number): Task<Csr> {
  let left = count;
  for (; left > 0 && (yield* matrixNorm(rest, 1)) < 0.5; left--) {
    rest = yield* plus(yield* times(rest, rest), yield* cellwise('multiply', rest, 2));
  }
  // In a stiff matrix, each 1 of the diagonal stays apart until its own entry has moved away from 1.
  let ones = unit;
  for (; left > PLAIN_SQUARINGS && storedCount(ones) > 0; left--) {
    const distances = (yield* unary('abs', yield* cellwise('multiply', ones, rest))) as Csr;
    const moved = yield* cellwise('ge', distances, 0.5);
    [ones, rest] = [yield* cellwise('subtract', ones, moved), yield* plus(rest, moved)];
    rest = yield* plus(yield* times(rest, yield* plus(rest, ones)), yield* times(ones, rest));
  }
  let result = yield* plus(rest, ones);
  for (; left > 0; left--) result = yield* times(result, result);
  return result;
}

const exponential = procedure([], function* (_, A: unknown): Task<CsrArray> {
  const given = requireSparse(A, 'A');
  const unit = yield* identity(orderOf(given.shape), fieldOf(given.dtype));
  const a = yield* rowsIn(given);
  const size = yield* matrixNorm(a, 1);
  if (!Number.isFinite(size)) {
    throw sparseError(
      'ARGUMENT',
      'Expected every value of A to be finite, found NaN or an infinity',
    );
  }
  const halvings = yield* halvingsFor(a, size);
  const scaled = yield* cellwise('multiply', a, 2 ** -halvings);
  // The series without its first term, I.
  let rest = yield* cellwise('divide', scaled, TAYLOR_DEGREE);
  for (let degree = TAYLOR_DEGREE - 1; degree > 0; degree--) {
    rest = yield* cellwise('divide', yield* times(scaled, yield* plus(rest, unit)), degree);
  }
  const result = yield* squared(unit, rest, halvings);
  if (Number.isFinite(yield* matrixNorm(result, Infinity))) return wrap(result);
  throw sparseError('ARGUMENT', 'exp(A) overflows float64. Scale or shift A');
});

/**
 * The matrix exponential, by scaling and squaring. It has an entry for each pair of nodes that a path
 * joins, so for a large matrix use `expmMultiply`.
 */
export function expm<D extends DType>(A: SparseOperand<Format, D>): CsrArray<FieldOf<D>> {
  return runNow(exponential, [A]) as CsrArray<FieldOf<D>>;
}

/** `expm`, off the event loop. */
export function expmAsync<D extends DType>(
  A: SparseOperand<Format, D>,
  options?: AsyncOptions,
): Promise<CsrArray<FieldOf<D>>> {
  return runLater(exponential, [A], options) as Promise<CsrArray<FieldOf<D>>>;
}
