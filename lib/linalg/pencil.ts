// The matrices A - shift M of a sparse pencil: their factors, and what those say of the spectrum.
import type { Complex } from '../core/dtypes';
import { isSparseError } from '../core/errors';
import { call, scalarArg, type ResultOf } from '../core/native';
import { csrArgs, storedCount, type Csr, type Storage } from '../core/storage';
import type { Task } from '../core/task';
import { adopt } from '../core/values';
import { identity } from '../ops/create';
import { OPERATORS } from '../ops/elementwise/operators';
import { sparseWithScalar } from '../ops/elementwise/with-scalar';
import { sparseWithSparse } from '../ops/elementwise/with-sparse';
import { DEFAULT_FACTOR_OPTIONS, UNCHECKED_FACTOR_OPTIONS } from './factor-options';
import { byMethod, dispose, factorize, handleOf, type Factored } from './factorize';
import { fieldOfScalar, squareRows, type Field } from './operands';

export type Shift = number | Complex;

/** Both are canonical and of one field. M is the identity for the standard problem. */
export interface Pencil {
  readonly a: Csr;
  readonly m: Csr;
}

export function* pencilOf(a: Storage, m: Storage | undefined, field: Field): Task<Pencil> {
  const mass = m ?? (yield* identity(a.shape[0], field));
  return { a: yield* squareRows(a, field), m: yield* squareRows(mass, field) };
}

/** Undefined if the task finds a singular matrix. */
export function* unlessSingular<T>(task: Task<T>): Task<T | undefined> {
  try {
    return yield* task;
  } catch (error) {
    if (isSparseError(error, 'SINGULAR')) return undefined;
    throw error;
  }
}

export function* factorShifted(
  { a, m }: Pencil,
  shift: Shift,
  factorizer = byMethod('factorAny'),
): Task<Factored> {
  if (shift === 0) return yield* factorize(a, factorizer);
  const scaled = yield* sparseWithScalar(OPERATORS.multiply, m, shift);
  const shifted = yield* sparseWithSparse(OPERATORS.subtract, a, scaled);
  return yield* factorize(shifted, factorizer, fieldOfScalar(shift));
}

/** The least and the greatest size that an unknown gives to the eigenvalues. */
export function scalesOf({ a, m }: Pencil): Task<ResultOf<'pencilScales'>> {
  return call('pencilScales', ...csrArgs(a), ...csrArgs(m));
}

/** Units for the unknowns in which the pencil is balanced. None if it is so already. */
export function* unitsOf({ a, m }: Pencil, shift: Shift): Task<Float64Array> {
  const { data } = yield* call('balance', ...csrArgs(a), ...csrArgs(m), scalarArg(shift));
  return adopt('float64', data);
}

/** How many restarts of a Krylov method would take as long as factorising A. */
export function* restartsPerFactorization({ a }: Pencil): Task<number> {
  const { products } = yield* call('factorCost', ...csrArgs(a));
  return Math.floor(products / (200 * (storedCount(a) + 10 * a.shape[0])));
}

/**
 * The negative eigenvalues of a Hermitian A - shift M. That is how many of the pencil's lie below the
 * shift, plus a constant if M is singular. Undefined if rounding could decide it either way.
 */
export function* countBelow(
  pencil: Pencil,
  shift: number,
  strictly = true,
): Task<number | undefined> {
  const options = strictly ? DEFAULT_FACTOR_OPTIONS : UNCHECKED_FACTOR_OPTIONS;
  const factored = yield* unlessSingular(
    factorShifted(pencil, shift, byMethod('factorLdl', options)),
  );
  if (factored === undefined) return undefined;
  try {
    return (yield* call('factorInertia', handleOf(factored)))?.negative;
  } finally {
    dispose(factored);
  }
}

/**
 * A shift just beyond the lowest finite eigenvalue of a Hermitian pencil (`side` -1) or the highest
 * (1), by bisection on a logarithmic scale.
 */
export function* shiftBeyond(pencil: Pencil, side: -1 | 1): Task<number> {
  const { least, most } = yield* scalesOf(pencil);
  const unit = least * 2 ** -30;
  const shiftAt = (place: number): number =>
    side * Math.sign(place) * unit * (2 ** Math.abs(place) - 1);
  let outside = Math.log2(most / least) + 50;
  let inside = -outside;
  const all = yield* countBelow(pencil, shiftAt(outside), false);
  while (outside - inside > 1 / 16) {
    const middle = (inside + outside) / 2;
    if ((yield* countBelow(pencil, shiftAt(middle), false)) !== all) inside = middle;
    else if (middle === 0 && side < 0) return 0;
    else outside = middle;
  }
  return shiftAt(outside + 1 / 64);
}
