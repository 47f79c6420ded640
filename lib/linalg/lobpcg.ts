import type { DenseInput, DTypeOf } from '../core/dense-types';
import { DTYPE_INFO, type DType } from '../core/dtypes';
import { call } from '../core/native';
import { readFlag, readInteger, readNumber, readOptions } from '../core/options';
import { now, type Task } from '../core/task';
import { readAction } from './action';
import type { OperatorInput } from './linear-operator';
import {
  columnCount,
  fieldOf,
  orderOf,
  readBlock,
  requireField,
  requireOrder,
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
  /** The norm allowed for `A x - lambda B x`. Default 1e-10 of the norm of A. */
  tol?: number;
  /** Default 10 times the order, and at least 1000. */
  maxIter?: number;
}

function* blockEigenpairs(A: unknown, X: unknown, optionsArgument: unknown): Task<Eigenpairs> {
  const options = readOptions(optionsArgument, ['B', 'M', 'Y', 'largest', 'tol', 'maxIter']);
  const a = readAction(A, 'A');
  const order = orderOf(a.shape);
  const largest = readFlag(options.largest, 'largest', true);
  const tol = readNumber(options.tol ?? 0, 'tol', 0);
  const limit = readInteger(options.maxIter ?? Math.max(10 * order, 1000), 'maxIter', 0);
  const x = yield* readBlock(X, order, 'X');
  const dtype = fieldOf(a.dtype, x.dtype);
  const y = options.Y === undefined ? undefined : yield* readBlock(options.Y, order, 'Y');
  if (y) requireField(y.dtype, dtype, 'Y');
  const [b, m] = (['B', 'M'] as const).map((name) => {
    if (options[name] === undefined) return undefined;
    const action = readAction(options[name], name);
    requireOrder(action.shape, order, name);
    requireField(action.dtype, dtype, name);
    return action;
  });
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
}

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
  return now(blockEigenpairs(A, X, options)) as never;
}
