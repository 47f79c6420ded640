// Factorising, solving and freeing in one call.
import { eye } from '../construct/diagonals';
import { stridedFrom } from '../core/dense';
import type { DType } from '../core/dtypes';
import { sparseError } from '../core/errors';
import { call } from '../core/native';
import { readFlag, readOptions } from '../core/options';
import { csrArgs, storageOf, type Format } from '../core/storage';
import { now, type AsyncOptions, type Task } from '../core/task';
import { requireSparse, type CsrArray, type SparseOperand } from '../formats';
import { procedure, runLater, runNow } from './drivers';
import {
  byAnyMethod,
  dispose,
  factorize,
  HALVES,
  solveFor,
  type Factored,
  type Factorizer,
} from './factorize';
import type { RightHandSide, SolutionOf } from './factors';
import { fieldOf, orderOf, requireRows, type FieldOf } from './operands';
import { isSpTriangular } from './structure';

export interface DirectSolution {
  readonly x: unknown;
  readonly method: Factored['method'];
}

/** `spsolve`, which also tells the method that it chose. */
export function* solveOnce(A: unknown, b: unknown, factorizer = byAnyMethod): Task<DirectSolution> {
  const a = requireSparse(A, 'A');
  const sparse = storageOf(b);
  const dense = sparse ? undefined : yield* stridedFrom(b, 'b');
  requireRows((sparse ?? dense)?.shape ?? [], orderOf(a.shape), 'b');
  const factored = yield* factorize(a, factorizer, sparse && fieldOf(sparse.dtype));
  try {
    const x = yield* solveFor(factored, dense && !dense.layout ? dense : b, 'plain');
    return { x, method: factored.method };
  } finally {
    dispose(factored);
  }
}

/**
 * Solves A x = b for a vector, a dense matrix or a sparse matrix b: by substitution if A is
 * triangular, by Cholesky if it is Hermitian positive definite, and else by LU. Throws
 * `ERR_SPARSE_SINGULAR` if A is singular to working precision.
 */
export function spsolve<D extends DType, B extends RightHandSide>(
  A: SparseOperand<Format, D>,
  b: B,
  options?: Record<string, never>,
): SolutionOf<D, B> {
  return runNow(
    procedure([], () => solveOnce(A, b)),
    options,
  ).x as SolutionOf<D, B>;
}

/** `spsolve`, off the event loop. */
export async function spsolveAsync<D extends DType, B extends RightHandSide>(
  A: SparseOperand<Format, D>,
  b: B,
  options?: AsyncOptions,
): Promise<SolutionOf<D, B>> {
  const work = procedure([], () => solveOnce(A, b));
  return (await runLater(work, options)).x as SolutionOf<D, B>;
}

/** Options of `spsolveTriangular`. */
export interface TriangularOptions {
  /** Which triangle to use; the other is ignored. If left out, A has to be triangular. */
  lower?: boolean;
  /** Takes the diagonal to be all ones, whatever is stored. Default `false`. */
  unitDiagonal?: boolean;
}

function isLower(A: SparseOperand): boolean {
  orderOf(requireSparse(A, 'A').shape);
  const { lower, upper } = isSpTriangular(A);
  if (lower || upper) return lower;
  throw sparseError(
    'ARGUMENT',
    'Expected a triangular matrix. Pass lower to use one triangle of this one, or call spsolve()',
  );
}

/** Solves A x = b by substitution. */
export function spsolveTriangular<D extends DType, B extends RightHandSide>(
  A: SparseOperand<Format, D>,
  b: B,
  options?: TriangularOptions,
): SolutionOf<D, B> {
  const given = readOptions(options, ['lower', 'unitDiagonal']);
  const unit = readFlag(given.unitDiagonal, 'unitDiagonal', false);
  const lower = given.lower === undefined ? isLower(A) : readFlag(given.lower, 'lower', true);
  const factorizer: Factorizer = (a) =>
    call('factorTriangle', ...csrArgs(a), lower ? HALVES.lower : HALVES.upper, unit);
  return now(solveOnce(A, b, factorizer)).x as SolutionOf<D, B>;
}

/** The inverse, which is usually full: to apply it, `splu` is faster and more accurate. */
export function inv<D extends DType>(A: SparseOperand<Format, D>): CsrArray<FieldOf<D>> {
  const identity = eye(orderOf(requireSparse(A, 'A').shape));
  return now(solveOnce(A, identity)).x as CsrArray<FieldOf<D>>;
}
