// The exponential of a matrix times a dense array.
import type { DenseInput } from '../core/dense-types';
import { DTYPE_INFO, type Complex, type DType } from '../core/dtypes';
import { call, scalarArg } from '../core/native';
import { procedure, runLater, runNow } from '../core/procedure';
import type { AsyncOptions, Task } from '../core/task';
import { adopt, dtypeOfArray } from '../core/values';
import { denseResult, type SparseOperand } from '../formats';
import { trace } from '../ops/indexing/diagonal';
import { actionFrom, type Action } from './action';
import type { OperatorInput } from './linear-operator';
import {
  fieldOf,
  fieldOfScalar,
  orderOf,
  readBlock,
  readCoefficient,
  rowsIn,
  type DenseLike,
} from './operands';
import { OperatorCall } from './operator-call';

/** Options of `expmMultiply`. */
export interface ExpmMultiplyOptions<T extends Times = number> {
  /** Computes exp(t A) B. A list of times gives a list of results. Default 1. */
  t?: T;
}

/** One time, or a list of them. */
export type Times = number | Complex | readonly (number | Complex)[] | Float64Array;

/** What `expmMultiply` returns for the times `T`. */
export type AtTimes<D extends DType, X, T> = T extends Float64Array | readonly number[]
  ? DenseLike<D, X>[]
  : T extends readonly unknown[]
    ? DenseLike<'complex128', X>[]
    : DenseLike<T extends Complex ? 'complex128' : D, X>;

function* meanOfDiagonal(a: Action): Task<number | Complex> {
  if (a.kind !== 'matrix' || a.shape[0] === 0) return 0;
  const sum = (yield* trace(yield* rowsIn(a.matrix), 0)) as number | Complex;
  const n = a.shape[0];
  return typeof sum === 'number' ? sum / n : { re: sum.re / n, im: sum.im / n };
}

const exponentialProduct = procedure(['t'], function* (options, A: unknown, B: unknown) {
  const { t = 1 } = options;
  const isList = Array.isArray(t) || dtypeOfArray(t) !== undefined;
  const times = Array.from(isList ? (t as unknown[]) : [t ?? 1], (each) =>
    readCoefficient(each, 't'),
  );
  const a = yield* actionFrom(A, 'A');
  const b = yield* readBlock(B, orderOf(a.shape), 'B');
  const dtype = fieldOf(
    a.dtype,
    b.dtype,
    fieldOfScalar(times.find((each) => typeof each === 'object')),
  );
  const parts = times.flatMap((each) =>
    typeof each === 'object' ? [each.re, each.im] : dtype === 'float64' ? [each] : [each, 0],
  );
  const native = new OperatorCall([a]);
  const kernel = call(
    'exponentialProduct',
    ...(yield* native.operator(a, 'A')),
    DTYPE_INFO[dtype].code,
    yield* native.values(b, dtype),
    Float64Array.from(parts),
    scalarArg(yield* meanOfDiagonal(a)),
  );
  const all = adopt(dtype, (yield* native.run(kernel)).data);
  const length = all.length / times.length;
  const results = times.map((_, k) =>
    denseResult({ dtype, data: all.subarray(k * length, (k + 1) * length), shape: b.shape }),
  );
  return isList ? results : results[0];
});

/**
 * exp(t A) B as a dense array, from products with A alone. Their number grows with the norm of t A.
 * An operator needs an `rmatvec`, to estimate that.
 */
export function expmMultiply<
  D extends DType,
  X extends DenseInput | SparseOperand,
  T extends Times = number,
>(A: OperatorInput<D>, B: X, options?: ExpmMultiplyOptions<T>): AtTimes<D, X, T> {
  return runNow(exponentialProduct, [A, B], options) as never;
}

/** `expmMultiply`, off the event loop. */
export function expmMultiplyAsync<
  D extends DType,
  X extends DenseInput | SparseOperand,
  T extends Times = number,
>(
  A: OperatorInput<D>,
  B: X,
  options?: ExpmMultiplyOptions<T> & AsyncOptions,
): Promise<AtTimes<D, X, T>> {
  return runLater(exponentialProduct, [A, B], options) as never;
}
