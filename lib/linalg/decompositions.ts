// The complete factorisations that are kept for later solves.
import type { DType } from '../core/dtypes';
import { procedure, runLater, runNow } from '../core/procedure';
import type { Format } from '../core/storage';
import type { AsyncOptions } from '../core/task';
import type { SparseOperand } from '../formats';
import {
  CHOLESKY_OPTIONS,
  FACTOR_OPTIONS,
  readFactorOptions,
  type CholeskyOptions,
  type FactorOptions,
} from './factor-options';
import { byMethod, requireInvertible } from './factorize';
import { CholeskyFactorization, factorInto, LdlFactorization, LuFactorization } from './factors';
import type { FieldOf } from './operands';

const general = procedure(FACTOR_OPTIONS, function* (options, A: unknown) {
  const a = requireInvertible(A);
  const settings = yield* readFactorOptions(options, a.shape[0]);
  return yield* factorInto<never>(LuFactorization, a, byMethod('factorLu', settings));
});

const definite = procedure(CHOLESKY_OPTIONS, function* (options, A: unknown) {
  const a = requireInvertible(A, 'NOT_POSITIVE_DEFINITE');
  const settings = yield* readFactorOptions(options, a.shape[0]);
  return yield* factorInto<never>(CholeskyFactorization, a, byMethod('factorCholesky', settings));
});

const indefinite = procedure(FACTOR_OPTIONS, function* (options, A: unknown) {
  const a = requireInvertible(A);
  const settings = yield* readFactorOptions(options, a.shape[0]);
  return yield* factorInto<never>(LdlFactorization, a, byMethod('factorLdl', settings));
});

/** The LU factorisation of a square matrix. Throws `ERR_SPARSE_SINGULAR`. */
export function splu<D extends DType>(
  A: SparseOperand<Format, D>,
  options?: FactorOptions,
): LuFactorization<FieldOf<D>> {
  return runNow(general, [A], options);
}

/** `splu`, off the event loop. */
export function spluAsync<D extends DType>(
  A: SparseOperand<Format, D>,
  options?: FactorOptions & AsyncOptions,
): Promise<LuFactorization<FieldOf<D>>> {
  return runLater(general, [A], options);
}

/** The Cholesky factorisation of a Hermitian matrix. Throws `ERR_SPARSE_NOT_POSITIVE_DEFINITE`. */
export function cholesky<D extends DType>(
  A: SparseOperand<Format, D>,
  options?: CholeskyOptions,
): CholeskyFactorization<FieldOf<D>> {
  return runNow(definite, [A], options);
}

/** `cholesky`, off the event loop. */
export function choleskyAsync<D extends DType>(
  A: SparseOperand<Format, D>,
  options?: CholeskyOptions & AsyncOptions,
): Promise<CholeskyFactorization<FieldOf<D>>> {
  return runLater(definite, [A], options);
}

/**
 * The factorisation of a symmetric or Hermitian matrix that may be indefinite, such as a saddle
 * point. It takes half the time and memory of `splu`. Throws `ERR_SPARSE_SINGULAR`.
 */
export function ldl<D extends DType>(
  A: SparseOperand<Format, D>,
  options?: FactorOptions,
): LdlFactorization<FieldOf<D>> {
  return runNow(indefinite, [A], options);
}

/** `ldl`, off the event loop. */
export function ldlAsync<D extends DType>(
  A: SparseOperand<Format, D>,
  options?: FactorOptions & AsyncOptions,
): Promise<LdlFactorization<FieldOf<D>>> {
  return runLater(indefinite, [A], options);
}
