// The eigenvalues near a shift, from the factors of A - shift M.
import { sparseError } from '../core/errors';
import type { Task } from '../core/task';
import { dispose, type Factored } from './factorize';
import {
  countBelow,
  factorShifted,
  scalesOf,
  unlessSingular,
  type Pencil,
  type Shift,
} from './pencil';
import type { PairsResult } from './spectral';

/** One run of the addon's solver. Each later `attempt` starts elsewhere, and is more thorough. */
export type ShiftedSearch = (inverse: Factored, shift: Shift, attempt: number) => Task<PairsResult>;

export interface ShiftedResult {
  readonly pairs: PairsResult;
  /** What was factorised, which is `nudge` below what was asked for. */
  readonly shift: Shift;
  readonly nudge: number;
  /** Whether Cholesky has shown that no eigenvalue lies below the shift. */
  readonly isBelowAll: boolean;
}

const lowered = (shift: Shift, by: number): Shift =>
  typeof shift === 'number' ? shift - by : { re: shift.re - by, im: shift.im };

function* searchAt(
  pencil: Pencil,
  sigma: Shift,
  nudge: number,
  search: ShiftedSearch,
  attempt: number,
): Task<ShiftedResult | undefined> {
  const shift = lowered(sigma, nudge);
  const inverse = yield* unlessSingular(factorShifted(pencil, shift));
  if (inverse === undefined) return undefined;
  try {
    const pairs = yield* search(inverse, shift, attempt);
    return { pairs, shift, nudge, isBelowAll: inverse.method === 'Cholesky' };
  } finally {
    dispose(inverse);
  }
}

function isBetter({ pairs }: ShiftedResult, other: ShiftedResult | undefined): boolean {
  if (other === undefined || pairs.complete > other.pairs.complete) return true;
  return pairs.complete === other.pairs.complete && pairs.worstResidual < other.pairs.worstResidual;
}

/**
 * If sigma is an eigenvalue to working precision, the factorisation fails or the residuals come out
 * large. The shift then moves down, at first by as little as the smallest entries can feel.
 */
export function* searchNear(
  pencil: Pencil,
  sigma: Shift,
  tol: number,
  search: ShiftedSearch,
  attempt = 0,
): Task<ShiftedResult> {
  const { least, most } = yield* scalesOf(pencil);
  const size = typeof sigma === 'number' ? Math.abs(sigma) : Math.hypot(sigma.re, sigma.im);
  const firstNudge = 2 ** -36 * Math.max(size, least);
  let best: ShiftedResult | undefined;
  let searches = 0;
  for (
    let nudge = 0;
    searches < 3 && nudge < Math.max(size, most);
    nudge = 1024 * nudge || firstNudge
  ) {
    const found = yield* searchAt(pencil, sigma, nudge, search, attempt);
    if (found === undefined) continue;
    searches++;
    if (isBetter(found, best)) best = found;
    const { complete, exhausted, worstResidual } = found.pairs;
    if (exhausted || (complete && worstResidual <= Math.max(1e-12, 100 * tol))) break;
  }
  if (best) return best;
  throw sparseError(
    'SINGULAR',
    'A - sigma M is singular for every sigma, so every number is an eigenvalue. Remove the unknowns that neither A nor M acts on',
  );
}

/** Whether a Hermitian pencil has more eigenvalues among those found than were found. */
function* hasSkipped(
  pencil: Pencil,
  found: ShiftedResult,
  which: string,
  tol: number,
): Task<boolean> {
  const shift = found.shift as number;
  const offsets = new Float64Array(found.pairs.values).map((value) => value - shift);
  const side = which === 'LA' ? 1 : which === 'SA' ? -1 : 0;
  const radius = offsets.reduce((most, offset) => Math.max(most, Math.abs(offset)), 0);
  if (radius <= 4 * found.nudge || offsets.some((offset) => side * offset < 0)) return false;
  // Far enough inside the last value that neither its copies nor its rounding can be counted.
  const margin = Math.max(1e-3, 10 * tol);
  const reach = radius * Math.max(0, 1 - 2 * margin);
  const within = offsets.filter((offset) => Math.abs(offset) < reach + margin * radius).length;
  const low = found.isBelowAll ? 0 : yield* countBelow(pencil, side > 0 ? shift : shift - reach);
  const high = yield* countBelow(pencil, side < 0 ? shift : shift + reach);
  return low !== undefined && high !== undefined && high - low > within;
}

/** Up to this order the search is a dense one, which finds every eigenvalue. */
const LARGEST_DENSE = 64;

/** `searchNear` for a Hermitian pencil, where the inertia shows whether an eigenvalue was passed over. */
export function* searchAndCount(
  pencil: Pencil,
  sigma: number,
  which: string,
  tol: number,
  search: ShiftedSearch,
): Task<PairsResult> {
  const canCount = pencil.a.shape[0] > LARGEST_DENSE && ['LM', 'LA', 'SA'].includes(which);
  for (let attempt = 0; ; attempt++) {
    const found = yield* searchNear(pencil, sigma, tol, search, attempt);
    if (!canCount || !found.pairs.complete) return found.pairs;
    if (!(yield* hasSkipped(pencil, found, which, tol))) return found.pairs;
    if (attempt === 2) return { ...found.pairs, complete: 0 };
  }
}
