import type { DenseInput, DTypeOf } from '../core/dense-types';
import { DTYPE_INFO, type DType } from '../core/dtypes';
import { call } from '../core/native';
import { readFlag, readInteger, readNumber } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import type { AsyncOptions, Task } from '../core/task';
import { actionFrom, optionalAction } from './action';
import type { OperatorInput } from './linear-operator';
import {
  columnCount,
  fieldOf,
  orderOf,
  readBlock,
  requireField,
  type JointField,
} from './operands';
import { OperatorCall } from './operator-call';
import { adoptPairs, requireHermitian, type Eigenpairs } from './spectral';

/** Options of `lobpcg`. */
export interface LobpcgOptions {
  /** Hermitian positive definite, for A x = lambda B x. */
  B?: OperatorInput;
  /** A preconditioner: about the inverse of A, which helps with the smallest eigenvalues. */
  M?: OperatorInput;
  /** Columns that the eigenvectors have to be orthogonal to, under B. */
  Y?: DenseInput;
  /** The largest eigenvalues, or the smallest. Default `true`. */
  largest?: boolean;
  /** The norm allowed for `A x - lambda B x`. By default it is 1e-9 of the terms that it is made of. */
  tol?: number;
  /** Default 10 times the order, and at least 1000. */
  maxIter?: number;
}

const OPTIONS = ['B', 'M', 'Y', 'largest', 'tol', 'maxIter'] as const;

const blockEigenpairs = procedure(
  OPTIONS,
  function* (options, A: unknown, X: unknown): Task<Eigenpairs> {
    const a = yield* actionFrom(A, 'A');
    const order = orderOf(a.shape);
    const largest = readFlag(options.largest, 'largest', true);
    const tol = readNumber(options.tol ?? 0, 'tol', 0);
    const limit = readInteger(options.maxIter ?? Math.max(10 * order, 1000), 'maxIter', 0);
    const x = yield* readBlock(X, order, 'X');
    const dtype = fieldOf(a.dtype, x.dtype);
    const y = options.Y === undefined ? undefined : yield* readBlock(options.Y, order, 'Y');
    if (y) requireField(y.dtype, dtype, 'Y');
    const b = yield* optionalAction(options.B, 'B', order, dtype);
    const m = yield* optionalAction(options.M, 'M', order, dtype);
    yield* requireHermitian(a);
    if (b) yield* requireHermitian(b);

    const native = new OperatorCall([a, b, m]);
    const kernel = call(
      'blockEigenpairs',
      ...(yield* native.operator(a, 'A')),
      ...(yield* native.operator(b, 'B')),
      ...(yield* native.operator(m, 'M')),
      DTYPE_INFO[dtype].code,
      yield* native.values(x, dtype),
      yield* native.values(y, dtype),
      largest,
      tol,
      limit,
    );
    return adoptPairs(yield* native.run(kernel), [order, columnCount(x)], 'float64', dtype);
  },
);

/**
 * As many extreme eigenpairs of a Hermitian matrix as the start `X` has columns, by a block method
 * that takes a preconditioner and factorises nothing. The values ascend.
 * `ERR_SPARSE_NO_CONVERGENCE` carries the `values` and `vectors` that did converge.
 */
export function lobpcg<D extends DType, X extends DenseInput>(
  A: OperatorInput<D>,
  X: X,
  options?: LobpcgOptions,
): Eigenpairs<'float64', JointField<D, DTypeOf<X>>> {
  return runNow(blockEigenpairs, [A, X], options) as never;
}

/** `lobpcg`, off the event loop. */
export function lobpcgAsync<D extends DType, X extends DenseInput>(
  A: OperatorInput<D>,
  X: X,
  options?: LobpcgOptions & AsyncOptions,
): Promise<Eigenpairs<'float64', JointField<D, DTypeOf<X>>>> {
  return runLater(blockEigenpairs, [A, X], options) as never;
}
