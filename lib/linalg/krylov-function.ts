// Any function of a matrix, times a vector.
import { reversedAxes, rowMajor } from '../core/dense';
import type { DenseInput, DTypeOf } from '../core/dense-types';
import { DTYPE_INFO, type Complex, type DType } from '../core/dtypes';
import { call, scalarArg } from '../core/native';
import { readFlag, readNumber, requireFunction } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import type { AsyncOptions, Task } from '../core/task';
import { adopt } from '../core/values';
import {
  denseResult,
  wrapDense,
  type DenseArray,
  type DenseVector,
  type SparseOperand,
} from '../formats';
import { denseLine } from '../ops/dense-matrix';
import { actionFrom } from './action';
import type { OperatorInput } from './linear-operator';
import {
  fieldOf,
  fieldOfScalar,
  inField,
  orderOf,
  readBlock,
  readCoefficient,
  readVector,
  requireField,
  requireOrder,
  type Field,
  type JointField,
} from './operands';
import { OperatorCall } from './operator-call';
import { requireHermitian } from './spectral';

/** Maps a small square matrix to a function of it as a matrix, not of each of its cells. */
export type MatrixFunction<D extends Field = Field> = (
  H: DenseArray<D>,
) => DenseInput | SparseOperand;

/** Options of `funmMultiplyKrylov`. */
export interface FunmOptions<T extends number | Complex = number> {
  /** Computes f(t A) b. Default 1. */
  t?: T;
  /** It stops when more products change the result by no more than this of it. Default 1e-6. */
  rtol?: number;
  /** Promises a Hermitian A. `f` then gets t times a real, symmetric and tridiagonal matrix. */
  hermitian?: boolean;
}

/** The field that f(t A) b is computed in. */
export type FunmField<D extends DType, B, T> = JointField<
  T extends Complex ? 'complex128' : D,
  DTypeOf<B>
>;

/** The first column of f of a matrix whose cells come column by column. */
function* firstColumn(f: MatrixFunction, cells: Float64Array, dtype: Field): Task<Float64Array> {
  const order = Math.sqrt(cells.length / DTYPE_INFO[dtype].parts);
  const H = yield* rowMajor(reversedAxes({ dtype, data: cells, shape: [order, order] }));
  const name = 'the result of f';
  const result = yield* readBlock(f(wrapDense(H)), order, name);
  requireOrder(result.shape, order, name);
  requireField(result.dtype, dtype, name);
  return (yield* inField(yield* denseLine(result, 1, 0), dtype)).data;
}

const functionProduct = procedure(
  ['t', 'rtol', 'hermitian'],
  function* (options, f: unknown, A: unknown, B: unknown) {
    requireFunction(f, 'f');
    const t = readCoefficient(options.t ?? 1, 't');
    const rtol = readNumber(options.rtol ?? 1e-6, 'rtol', 0, 1);
    const hermitian = readFlag(options.hermitian, 'hermitian', false);
    const a = yield* actionFrom(A, 'A');
    const b = yield* readVector(B, orderOf(a.shape), 'b');
    if (hermitian) yield* requireHermitian(a);
    const dtype = fieldOf(a.dtype, b.dtype, fieldOfScalar(t));
    const native = new OperatorCall([a], true);
    const kernel = call(
      'functionProduct',
      ...(yield* native.operator(a, 'A')),
      DTYPE_INFO[dtype].code,
      yield* native.values(b, dtype),
      scalarArg(t),
      rtol,
      hermitian,
      native.taskCallback((cells) => firstColumn(f as MatrixFunction, cells, dtype)),
    );
    const { data } = yield* native.run(kernel);
    return denseResult({ dtype, data: adopt(dtype, data), shape: b.shape });
  },
);

/**
 * f(t A) b from products with A alone. `f` is called a few times, on matrices that grow until the
 * result has settled. Throws `ERR_SPARSE_NO_CONVERGENCE` if it has not by order 1,500.
 */
export function funmMultiplyKrylov<
  D extends DType,
  B extends DenseInput,
  T extends number | Complex = number,
>(
  f: MatrixFunction<NoInfer<FunmField<D, B, T>>>,
  A: OperatorInput<D>,
  b: B,
  options?: FunmOptions<T>,
): DenseVector<FunmField<D, B, T>> {
  return runNow(functionProduct, [f, A, b], options) as never;
}

/** `funmMultiplyKrylov`, off the event loop. `f` is called on it. */
export function funmMultiplyKrylovAsync<
  D extends DType,
  B extends DenseInput,
  T extends number | Complex = number,
>(
  f: MatrixFunction<NoInfer<FunmField<D, B, T>>>,
  A: OperatorInput<D>,
  b: B,
  options?: FunmOptions<T> & AsyncOptions,
): Promise<DenseVector<FunmField<D, B, T>>> {
  return runLater(functionProduct, [f, A, b], options) as never;
}
