// Factorisations that are kept. Each is also the LinearOperator that applies the inverse.
import type { DenseInput, ShapedInput, TensorInput } from '../core/dense-types';
import type { DType } from '../core/dtypes';
import { expected } from '../core/errors';
import { FACTOR_PART_CODES } from '../core/kernels';
import { call } from '../core/native';
import { procedure, runLater, runNow } from '../core/procedure';
import { coo, csrArgs, type Format, type Storage } from '../core/storage';
import { now, type AsyncOptions, type Task } from '../core/task';
import { adopt } from '../core/values';
import { requireSparse, wrap, type CsrArray, type SparseOperand } from '../formats';
import { toCsr } from '../ops/convert';
import type { Side } from '../ops/dense-product';
import { ACTION, inverseAction } from './action';
import {
  dispose,
  factorize,
  handleOf,
  solveFor,
  type Factored,
  type Factorizer,
} from './factorize';
import { LinearOperatorClass, wrapAction } from './linear-operator';
import {
  requireField,
  requireOrder,
  squareRows,
  type DenseLike,
  type Field,
  type JointField,
} from './operands';

/** A dense vector or matrix, or a sparse matrix. */
export type RightHandSide = DenseInput | SparseOperand;

/** The solution for a right-hand side of type `B`: sparse if that is a sparse matrix. */
export type SolutionOf<D extends DType, B> =
  B extends SparseOperand<Format, infer E> ? CsrArray<JointField<D, E>> : DenseLike<D, B>;

/** Options of a factorisation's `solve`. */
export interface FactorSolveOptions {
  /** `true` or `'T'` solves with the transpose, and `'H'` with the conjugate transpose. */
  transpose?: boolean | 'N' | 'T' | 'H';
  /** Receives the solution for a dense b, and has its dtype and shape. It may be b itself. */
  out?: Float64Array | ShapedInput | TensorInput;
}

function readSide(transpose: unknown = false): Side {
  if (transpose === false || transpose === 'N') return 'plain';
  if (transpose === true || transpose === 'T') return 'transpose';
  if (transpose === 'H') return 'adjoint';
  throw expected('ARGUMENT', "transpose to be true, false, 'N', 'T' or 'H'", transpose);
}

function factoredOf(factor: Factorization): Factored {
  return (factor[ACTION] as { factored: Factored }).factored;
}

function* partOf<D extends Field>(
  factor: Factorization<D>,
  part: 'L' | 'U' | 'D',
): Task<CsrArray<D>> {
  const { row, col, data } = yield* call(
    'factorPart',
    handleOf(factoredOf(factor)),
    FACTOR_PART_CODES[part],
  );
  const values = { dtype: factor.dtype, data: adopt(factor.dtype, data) };
  const coords = [adopt('int32', row), adopt('int32', col)];
  return wrap(yield* toCsr(coo([...factor.shape], values, coords, undefined)));
}

function* permutationOf(
  factor: Factorization,
  ofColumns: boolean,
  inverted: boolean,
): Task<Int32Array> {
  const { data } = yield* call('factorOrder', handleOf(factoredOf(factor)), ofColumns, inverted);
  return adopt('int32', data);
}

const solution = procedure(
  ['transpose', 'out'],
  ({ transpose, out }, factored: Factored, b: unknown) =>
    solveFor(factored, b, readSide(transpose), out),
);

const refactoring = procedure([], function* (_, factored: Factored, A: unknown) {
  const a = requireSparse(A, 'A');
  requireOrder(a.shape, factored.order, 'A');
  requireField(a.dtype, factored.dtype, 'the new matrix');
  const rows = yield* squareRows(a, factored.dtype);
  const { handle, bytes } = yield* call('refactor', handleOf(factored), ...csrArgs(rows));
  // Factors that were disposed while the job ran stay so, and `handleOf` says it.
  if (factored.handle === undefined) dispose({ ...factored, handle });
  handleOf(factored);
  dispose(factored);
  Object.assign(factored, { handle, bytes });
});

/** Factors in native memory, which is freed by `dispose()`, by `using`, or on collection. */
export class Factorization<out D extends Field = Field> extends LinearOperatorClass<D> {
  /** The native memory held; 0 once disposed. */
  get byteLength(): number {
    return factoredOf(this).bytes;
  }

  /** The nonzero entries of L, and of U or D if there is one. Each read counts them. */
  get nnz(): number {
    return now(call('factorCount', handleOf(factoredOf(this)))).value;
  }

  /** The x for which A x = b, or about that if the factors are incomplete. */
  solve<B extends RightHandSide>(b: B, options?: FactorSolveOptions): SolutionOf<D, B>;
  solve(b: unknown, options?: unknown): unknown {
    return runNow(solution, [factoredOf(this), b], options);
  }

  /** `solve`, off the event loop. */
  solveAsync<B extends RightHandSide>(
    b: B,
    options?: FactorSolveOptions & AsyncOptions,
  ): Promise<SolutionOf<D, B>>;
  solveAsync(b: unknown, options?: unknown): Promise<unknown> {
    return runLater(solution, [factoredOf(this), b], options);
  }

  /** Frees the factors, as soon as no running job is using them. */
  dispose(): void {
    dispose(factoredOf(this));
  }

  /** `dispose`, for `using`. */
  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** Factors whose product is the matrix, to rounding. */
abstract class CompleteFactorization<out D extends Field> extends Factorization<D> {
  /** A copy of the lower triangular factor. */
  get L(): CsrArray<D> {
    return now(partOf(this, 'L'));
  }

  /** The natural logarithm of the absolute value of the determinant. */
  logAbsDet(): number {
    return now(call('logAbsDet', handleOf(factoredOf(this)))).value;
  }

  /** A lower bound of the condition number of A in the 1-norm, which is usually close to it. */
  conditionEstimate(): number {
    return now(call('conditionEstimate', handleOf(factoredOf(this)))).value;
  }

  /**
   * Factorises new values on the same pattern, or on a part of it, without ordering it again.
   * If that fails, the old factors stay.
   */
  refactor(A: SparseOperand): this {
    runNow(refactoring, [factoredOf(this), A]);
    return this;
  }

  /** `refactor`, off the event loop. Solves use the old factors until it is done. */
  async refactorAsync(A: SparseOperand, options?: AsyncOptions): Promise<this> {
    await runLater(refactoring, [factoredOf(this), A], options);
    return this;
  }
}

/** `(L U)[permR[i], permC[j]]` is `A[i, j]`, as in SciPy. L has a unit diagonal. */
export class LuFactorization<out D extends Field = Field> extends CompleteFactorization<D> {
  /** A copy of the upper triangular factor. */
  get U(): CsrArray<D> {
    return now(partOf(this, 'U'));
  }

  /** Where each row of A is in L U. */
  get permR(): Int32Array {
    return now(permutationOf(this, false, true));
  }

  /** Where each column of A is in L U. */
  get permC(): Int32Array {
    return now(permutationOf(this, true, true));
  }
}

/** `(L L^H)[i, j]` is `A[perm[i], perm[j]]`, as in CHOLMOD. */
export class CholeskyFactorization<out D extends Field = Field> extends CompleteFactorization<D> {
  /** The rows and columns of A, in the order of their elimination. */
  get perm(): Int32Array {
    return now(permutationOf(this, false, false));
  }
}

/** How many eigenvalues of a Hermitian matrix lie on each side of zero. */
export interface Inertia {
  /** Those above it. */
  readonly positive: number;
  /** Those below it. */
  readonly negative: number;
}

/**
 * `(L D L^H)[i, j]` is `A[perm[i], perm[j]]`, and L has a unit diagonal. A complex symmetric matrix
 * has `L^T` in place of `L^H`.
 */
export class LdlFactorization<out F extends Field = Field> extends CholeskyFactorization<F> {
  /** A copy of the block diagonal factor, whose blocks have order 1 or 2. */
  get D(): CsrArray<F> {
    return now(partOf(this, 'D'));
  }

  /** The signs of the eigenvalues of A. It is `null` if A is complex symmetric. */
  get inertia(): Inertia | null {
    const factored = factoredOf(this);
    const negative = now(call('factorInertia', handleOf(factored)))?.negative;
    return negative === undefined ? null : { positive: factored.order - negative, negative };
  }
}

/** Factorises a matrix into an instance of `Class`. The caller states the static type. */
export function* factorInto<T>(
  Class: { prototype: Factorization },
  a: Storage,
  factorizer: Factorizer,
): Task<T> {
  return wrapAction(inverseAction(yield* factorize(a, factorizer)), Class);
}
