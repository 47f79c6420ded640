// Factorising, solving and freeing in one call.
import { stridedFrom } from '../core/dense';
import type { DType } from '../core/dtypes';
import { sparseError } from '../core/errors';
import { HALF_CODES } from '../core/kernels';
import { call } from '../core/native';
import { readFlag } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { csrArgs, storageOf, type Format, type Storage } from '../core/storage';
import type { AsyncOptions, Task } from '../core/task';
import { requireSparse, wrap, type CsrArray, type SparseOperand } from '../formats';
import { identity } from '../ops/create';
import { FACTOR_OPTIONS, readFactorOptions, type FactorOptions } from './factor-options';
import {
  byAnyMethod,
  byMethod,
  dispose,
  factorize,
  requireInvertible,
  solveFor,
  type Factored,
  type Factorizer,
} from './factorize';
import type { RightHandSide, SolutionOf } from './factors';
import { fieldOf, orderOf, requireRows, type FieldOf } from './operands';
import { trianglesOf } from './structure';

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

const solution = procedure(FACTOR_OPTIONS, function* (options, A: unknown, b: unknown) {
  const settings = yield* readFactorOptions(options, requireInvertible(A).shape[0]);
  return (yield* solveOnce(A, b, byMethod('factorAny', settings))).x;
});

/**
 * Solves A x = b for a vector, a dense matrix or a sparse matrix b: by substitution if A is
 * triangular, by Cholesky if it is positive definite, by `ldl` if it is symmetric or Hermitian, and
 * else by LU. The solution is refined and checked. Throws `ERR_SPARSE_SINGULAR` if A is singular to
 * working precision.
 */
export function spsolve<D extends DType, B extends RightHandSide>(
  A: SparseOperand<Format, D>,
  b: B,
  options?: FactorOptions,
): SolutionOf<D, B> {
  return runNow(solution, [A, b], options) as SolutionOf<D, B>;
}

/** `spsolve`, off the event loop. */
export function spsolveAsync<D extends DType, B extends RightHandSide>(
  A: SparseOperand<Format, D>,
  b: B,
  options?: FactorOptions & AsyncOptions,
): Promise<SolutionOf<D, B>> {
  return runLater(solution, [A, b], options) as Promise<SolutionOf<D, B>>;
}

/** Options of `spsolveTriangular`. */
export interface TriangularOptions {
  /** Which triangle to use; the other is ignored. If left out, A has to be triangular. */
  lower?: boolean;
  /** Takes the diagonal to be all ones, whatever is stored. Default `false`. */
  unitDiagonal?: boolean;
}

function* isLower(a: Storage): Task<boolean> {
  orderOf(a.shape);
  const { lower, upper } = yield* trianglesOf(a);
  if (lower || upper) return lower;
  throw sparseError(
    'ARGUMENT',
    'Expected a triangular matrix. Pass lower to use one triangle of this one, or call spsolve()',
  );
}

const substitution = procedure(
  ['lower', 'unitDiagonal'],
  function* (options, A: unknown, b: unknown) {
    const unit = readFlag(options.unitDiagonal, 'unitDiagonal', false);
    const lower =
      options.lower === undefined
        ? yield* isLower(requireSparse(A, 'A'))
        : readFlag(options.lower, 'lower', true);
    const factorizer: Factorizer = (a) =>
      call('factorTriangle', ...csrArgs(a), lower ? HALF_CODES.lower : HALF_CODES.upper, unit);
    return (yield* solveOnce(A, b, factorizer)).x;
  },
);

/** Solves A x = b by substitution. */
export function spsolveTriangular<D extends DType, B extends RightHandSide>(
  A: SparseOperand<Format, D>,
  b: B,
  options?: TriangularOptions,
): SolutionOf<D, B> {
  return runNow(substitution, [A, b], options) as SolutionOf<D, B>;
}

/** `spsolveTriangular`, off the event loop. */
export function spsolveTriangularAsync<D extends DType, B extends RightHandSide>(
  A: SparseOperand<Format, D>,
  b: B,
  options?: TriangularOptions & AsyncOptions,
): Promise<SolutionOf<D, B>> {
  return runLater(substitution, [A, b], options) as Promise<SolutionOf<D, B>>;
}

const inverse = procedure([], function* (_, A: unknown) {
  const [order] = requireInvertible(A).shape;
  return (yield* solveOnce(A, wrap(yield* identity(order, 'float64')))).x;
});

/** The inverse, which is usually full: to apply it, `splu` is faster and more accurate. */
export function inv<D extends DType>(A: SparseOperand<Format, D>): CsrArray<FieldOf<D>> {
  return runNow(inverse, [A]) as CsrArray<FieldOf<D>>;
}

/** `inv`, off the event loop. */
export function invAsync<D extends DType>(
  A: SparseOperand<Format, D>,
  options?: AsyncOptions,
): Promise<CsrArray<FieldOf<D>>> {
  return runLater(inverse, [A], options) as Promise<CsrArray<FieldOf<D>>>;
}
