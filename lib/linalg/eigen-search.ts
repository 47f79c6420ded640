// Choosing how a few eigenpairs are found: by products, by factors, or by one after the other.
import { DTYPE_INFO } from '../core/dtypes';
import { isSparseError, sparseError } from '../core/errors';
import type { OperatorArgs } from '../core/kernels';
import { call, scalarArg } from '../core/native';
import { csrArgs } from '../core/storage';
import type { Task } from '../core/task';
import type { Action } from './action';
import { byAnyMethod, byCholesky, dispose, factorize, type Factored } from './factorize';
import { NO_VALUES, type Field } from './operands';
import { inverseArgs } from './operator-call';
import {
  pencilOf,
  restartsPerFactorization,
  scalesOf,
  shiftBeyond,
  unitsOf,
  type Pencil,
  type Shift,
} from './pencil';
import { searchAndCount, searchNear, type ShiftedSearch } from './shift-invert';
import { searchArgs, type PairsResult, type Search } from './spectral';

/** A checked request, with the arguments of its operators. */
export interface Eigenproblem {
  readonly hermitian: boolean;
  readonly dtype: Field;
  readonly a: Action;
  readonly m: Action | undefined;
  readonly operators: readonly [...OperatorArgs, ...OperatorArgs];
  readonly start: Float64Array;
  readonly search: Search;
  readonly sigma: Shift | undefined;
  /** The caller's inverse of A - sigma M. */
  readonly inverse: OperatorArgs | undefined;
}

/** What every run of the addon's solver on one problem shares. */
interface Setting extends Eigenproblem {
  /** Undefined unless A and M are sparse. */
  readonly pencil: Pencil | undefined;
  readonly ofM: Factored | undefined;
  readonly units: Float64Array;
}

function run(
  setting: Setting,
  search: Search,
  inverse = inverseArgs(undefined),
  shift: Shift = 0,
): Task<PairsResult> {
  const { hermitian, pencil } = setting;
  return call(
    'eigenpairs',
    DTYPE_INFO[setting.dtype].code,
    hermitian,
    ...setting.operators,
    ...inverseArgs(setting.ofM, hermitian),
    ...inverse,
    scalarArg(shift),
    setting.start,
    setting.units,
    !hermitian && pencil === undefined,
    ...searchArgs(search),
  );
}

function* nearShift(
  setting: Setting,
  pencil: Pencil,
  sigma: Shift,
  search: Search,
): Task<PairsResult> {
  const runAt: ShiftedSearch = (inverse, shift, attempt) =>
    run(
      setting,
      { ...search, seed: search.seed + attempt, thorough: attempt > 0 },
      inverseArgs(inverse),
      shift,
    );
  if (!setting.hermitian) return (yield* searchNear(pencil, sigma, search.tol, runAt)).pairs;
  return yield* searchAndCount(pencil, sigma as number, search.which, search.tol, runAt);
}

/** Whether the values of least real part are also those of least magnitude. */
function areInnermost({ values }: PairsResult, hermitian: boolean): boolean {
  const parts = new Float64Array(values);
  let [largest, rightmost] = [0, -Infinity];
  for (let k = 0; k < parts.length; k += hermitian ? 1 : 2) {
    largest = Math.max(largest, Math.hypot(parts[k], hermitian ? 0 : parts[k + 1]));
    rightmost = Math.max(rightmost, parts[k]);
  }
  return largest <= rightmost * (1 + 1e-9);
}

/** Products are tried first where factors would fill, for no longer than those would take. */
function* innermost(setting: Setting, pencil: Pencil): Task<PairsResult> {
  const { search, hermitian } = setting;
  const restarts = setting.m ? 0 : yield* restartsPerFactorization(pencil);
  if (restarts >= 20) {
    const maxIter = Math.min(search.maxIter, restarts);
    const found = yield* run(setting, { ...search, which: 'SR', maxIter });
    if (found.complete && areInnermost(found, hermitian)) return found;
    // Rounding leaves an eigenvalue of zero on either side.
    const { least } = yield* scalesOf(pencil);
    const areZero = new Float64Array(found.values).every((part) => Math.abs(part) < 1e-13 * least);
    if (found.complete && areZero) return found;
  }
  return yield* nearShift(setting, pencil, 0, { ...search, which: 'LM' });
}

/** The end of a Hermitian spectrum that is wanted, if that is only one. */
function* wantedEnd(pencil: Pencil, which: Search['which']): Task<-1 | 1 | undefined> {
  if (which !== 'LM') return which === 'LA' ? 1 : which === 'SA' ? -1 : undefined;
  const lowest = yield* shiftBeyond(pencil, -1);
  const { least } = yield* scalesOf(pencil);
  if (lowest > -1e-6 * least) return 1;
  return (yield* shiftBeyond(pencil, 1)) < 1e-6 * least ? -1 : undefined;
}

/** An end of a Hermitian spectrum by factors, where products cannot resolve it. */
function* endByFactors(setting: Setting, pencil: Pencil): Task<PairsResult | undefined> {
  const side = yield* wantedEnd(pencil, setting.search.which);
  if (side === undefined) return undefined;
  const shift = yield* shiftBeyond(pencil, side);
  const found = yield* nearShift(setting, pencil, shift, { ...setting.search, which: 'LM' });
  // A value far smaller than the shift has lost its digits to it.
  const keepsDigits = new Float64Array(found.values).every(
    (value) => Math.abs(value) > 1e-6 * side * shift,
  );
  return found.complete && keepsDigits ? found : undefined;
}

function* solve(setting: Setting, isMassSingular: boolean): Task<PairsResult> {
  const { pencil, sigma, search, inverse } = setting;
  if (inverse) return yield* run(setting, search, inverse, sigma);
  if (pencil === undefined) return yield* run(setting, search);
  if (sigma !== undefined) return yield* nearShift(setting, pencil, sigma, search);
  if (search.which === 'SM') return yield* innermost(setting, pencil);
  const first = isMassSingular ? undefined : yield* run(setting, search);
  if (first && (first.complete || first.exhausted || !setting.hermitian)) return first;
  const found = (yield* endByFactors(setting, pencil)) ?? first;
  if (found) return found;
  throw sparseError(
    'NOT_POSITIVE_DEFINITE',
    `M is singular, and then which: '${search.which}' cannot be found for this matrix. Pass sigma, or ask for 'SM', 'SA' or 'LA'`,
  );
}

/** What the solver needs of a sparse M: its inverse, or for a Hermitian problem that of its root. */
function* factorMass(problem: Eigenproblem): Task<{ ofM?: Factored; isSingular: boolean }> {
  const { m, hermitian, sigma, search, a } = problem;
  const isShifted = sigma !== undefined || (search.which === 'SM' && a.kind === 'matrix');
  if (m?.kind !== 'matrix' || (isShifted && !hermitian)) return { isSingular: false };
  try {
    return {
      ofM: yield* factorize(m.matrix, hermitian ? byCholesky : byAnyMethod),
      isSingular: false,
    };
  } catch (error) {
    if (!isSparseError(error, 'NOT_POSITIVE_DEFINITE') || (!isShifted && a.kind !== 'matrix'))
      throw error;
    const ofM = yield* factorize(m.matrix, (rows) => call('factorSemidefinite', ...csrArgs(rows)));
    return { ofM, isSingular: true };
  }
}

export function* findEigenpairs(problem: Eigenproblem): Task<PairsResult> {
  const { a, m, hermitian, sigma } = problem;
  const mass = m?.kind === 'matrix' ? m.matrix : undefined;
  const pencil =
    a.kind === 'matrix' && (mass || !m)
      ? yield* pencilOf(a.matrix, mass, problem.dtype)
      : undefined;
  if (sigma !== undefined && !pencil && !problem.inverse) {
    throw sparseError(
      'ARGUMENT',
      'sigma needs a sparse A and M to factorise. For an operator, pass the inverse of A - sigma M as OPinv',
    );
  }
  const units = pencil && !hermitian ? yield* unitsOf(pencil, sigma ?? 0) : NO_VALUES;
  const { ofM, isSingular } = yield* factorMass(problem);
  try {
    return yield* solve({ ...problem, pencil, ofM, units }, isSingular);
  } finally {
    if (ofM) dispose(ofM);
  }
}
