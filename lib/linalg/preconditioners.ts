// Approximate inverses, for the option M. A solver applies them without leaving C++.
import type { DType } from '../core/dtypes';
import { call } from '../core/native';
import { readNumber } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { compressed, csrArgs, type Format } from '../core/storage';
import { now, type AsyncOptions, type Task } from '../core/task';
import { adopt } from '../core/values';
import { progression } from '../core/vectors';
import { requireSparse, type SparseOperand } from '../formats';
import { matrixAction } from './action';
import { requireInvertible } from './factorize';
import { factorInto, Factorization } from './factors';
import { wrapAction, type LinearOperator } from './linear-operator';
import { squareRows, type FieldOf } from './operands';

/** Options of `spilu`. */
export interface SpiluOptions {
  /** Entries below this, relative to the largest of their row, are dropped. Default 1e-4. */
  dropTol?: number;
  /** The factors have at most this many times the entries of A. Default 10. */
  fillFactor?: number;
}

const incompleteLu = procedure(
  ['dropTol', 'fillFactor'],
  ({ dropTol = 1e-4, fillFactor = 10 }, A: unknown) => {
    const drop = readNumber(dropTol, 'dropTol', 0, 1);
    const fill = readNumber(fillFactor, 'fillFactor', 1);
    return factorInto<never>(Factorization, requireInvertible(A), (a) =>
      call('factorIlu', ...csrArgs(a), drop, fill),
    );
  },
);

/** An incomplete LU factorisation by threshold, with pivoting (ILUTP). */
export function spilu<D extends DType>(
  A: SparseOperand<Format, D>,
  options?: SpiluOptions,
): Factorization<FieldOf<D>> {
  return runNow(incompleteLu, [A], options);
}

/** `spilu`, off the event loop. */
export function spiluAsync<D extends DType>(
  A: SparseOperand<Format, D>,
  options?: SpiluOptions & AsyncOptions,
): Promise<Factorization<FieldOf<D>>> {
  return runLater(incompleteLu, [A], options);
}

const incompleteCholesky = procedure([], (_, A: unknown) =>
  factorInto<never>(Factorization, requireInvertible(A, 'NOT_POSITIVE_DEFINITE'), (a) =>
    call('factorIchol', ...csrArgs(a)),
  ),
);

/** An incomplete Cholesky factorisation without fill, of a Hermitian positive definite matrix. */
export function ichol<D extends DType>(A: SparseOperand<Format, D>): Factorization<FieldOf<D>> {
  return runNow(incompleteCholesky, [A]);
}

/** `ichol`, off the event loop. */
export function icholAsync<D extends DType>(
  A: SparseOperand<Format, D>,
  options?: AsyncOptions,
): Promise<Factorization<FieldOf<D>>> {
  return runLater(incompleteCholesky, [A], options);
}

function* inverseDiagonal(A: unknown): Task<unknown> {
  const a = yield* squareRows(requireSparse(A, 'A'));
  const data = adopt(a.dtype, (yield* call('inverseDiagonal', ...csrArgs(a))).data);
  const steps = yield* progression(a.shape[0] + 1);
  const values = { dtype: a.dtype, data };
  return wrapAction(
    matrixAction(compressed('csr', a.shape, values, steps, steps.subarray(0, -1), 'canonical')),
  );
}

/** The inverse of the diagonal. Throws `ERR_SPARSE_SINGULAR` if that has a zero. */
export function jacobi<D extends DType>(A: SparseOperand<Format, D>): LinearOperator<FieldOf<D>> {
  return now(inverseDiagonal(A)) as LinearOperator<FieldOf<D>>;
}
