import { DTYPE_INFO } from '../core/dtypes';
import { expected } from '../core/errors';
import { call } from '../core/native';
import { readInteger, readNumber } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import { requireMatrix } from '../core/shape';
import { csrArgs, type Storage } from '../core/storage';
import type { AsyncOptions, Task } from '../core/task';
import { adopt, valueCount, valuesArgs, type Values } from '../core/values';
import { requireSparse, type SparseOperand } from '../formats';
import { canonical } from '../ops/canonical';
import { promoted } from '../ops/cast';
import { toCompressed, toCoo } from '../ops/convert';
import { trimmed } from '../ops/copy';
import { withoutEmptyLines } from '../ops/fold';
import { actionFrom, matrixAction } from './action';
import type { OperatorInput } from './linear-operator';
import { fieldOf } from './operands';
import { OperatorCall } from './operator-call';
import { singularTriplets } from './svd';

/** Frobenius; the largest (1) or least (-1) column sum; the same of rows (±Infinity); spectral (2). */
export type MatrixNormOrder = 'fro' | number;

/** Of a vector of that length, whose other elements are zero. */
function* vectorNorm(values: Values, length: number, p: number): Task<number> {
  return (yield* call('valuesNorm', ...valuesArgs(values), length, p)).value;
}

/** The values of `a` in its field, with duplicates merged. */
function* entriesOf(a: Storage): Task<Values> {
  const compressed = a.format === 'csr' || a.format === 'csc';
  const merged = yield* canonical(compressed ? a : yield* toCoo(a));
  return yield* promoted(trimmed(merged), fieldOf(a.dtype));
}

/** The p-norm of each column for axis 0, and of each row for axis 1. */
function* normsAlong(a: Storage, axis: number, p: number): Task<Float64Array> {
  const lines = yield* canonical(yield* toCompressed(a, axis === 0 ? 'csc' : 'csr'));
  const { data } = yield* call(
    'lineNorms',
    ...csrArgs(yield* promoted(lines, fieldOf(a.dtype))),
    p,
  );
  return adopt('float64', data);
}

/** For `ord` ±1 or ±Infinity. */
export function* matrixNorm(a: Storage, ord: number): Task<number> {
  const axis = Math.abs(ord) === 1 ? 0 : 1;
  const data = yield* normsAlong(yield* withoutEmptyLines(a), axis, 1);
  return yield* vectorNorm({ dtype: 'float64', data }, a.shape[1 - axis], ord * Infinity);
}

function* wholeNorm(a: Storage, ord: unknown): Task<number> {
  if (a.shape.length === 1 && ord !== 'fro') {
    return yield* vectorNorm(yield* entriesOf(a), a.shape[0], readNumber(ord ?? 2, 'ord'));
  }
  if (ord !== undefined && ord !== 'fro') requireMatrix(a.shape, 'A matrix norm');
  if (ord === 1 || ord === -1 || ord === Infinity || ord === -Infinity) {
    return yield* matrixNorm(a, ord);
  }
  if (ord !== undefined && ord !== 'fro' && ord !== 2) {
    throw expected('ARGUMENT', "ord to be 'fro', 1, -1, 2, Infinity or -Infinity", ord);
  }
  const entries = yield* entriesOf(a);
  const frobenius = yield* vectorNorm(entries, valueCount(entries), 2);
  if (ord !== 2 || frobenius === 0 || !Number.isFinite(frobenius)) return frobenius;
  const used = yield* withoutEmptyLines(a);
  return (yield* singularTriplets(matrixAction(used), { k: 1 })).s[0];
}

const anyNorm = procedure(['ord', 'axis'], function* ({ ord, axis }, A: unknown): Task<
  number | Float64Array
> {
  const a = requireSparse(A, 'A');
  const ndim = a.shape.length;
  if (axis === undefined) return yield* wholeNorm(a, ord);
  const along = (readInteger(axis, 'axis', -ndim, ndim - 1) + ndim) % ndim;
  if (ndim === 1) return yield* wholeNorm(a, ord);
  return yield* normsAlong(a, along, readNumber(ord ?? 2, 'ord'));
});

/** The `ord`-norm, by default 2, of each column (`axis` 0) or of each row (`axis` 1). */
export function norm(A: SparseOperand, options: { ord?: number; axis: number }): Float64Array;
/** A norm of a matrix, by default Frobenius's, or any p-norm of a 1-D array. */
export function norm(A: SparseOperand, options?: { ord?: MatrixNormOrder }): number;
export function norm(A: SparseOperand, options?: unknown): number | Float64Array {
  return runNow(anyNorm, [A], options);
}

/** `norm`, off the event loop. */
export function normAsync(
  A: SparseOperand,
  options: { ord?: number; axis: number } & AsyncOptions,
): Promise<Float64Array>;
/** `norm`, off the event loop. */
export function normAsync(
  A: SparseOperand,
  options?: { ord?: MatrixNormOrder } & AsyncOptions,
): Promise<number>;
export function normAsync(A: SparseOperand, options?: unknown): Promise<number | Float64Array> {
  return runLater(anyNorm, [A], options);
}

const oneNorm = procedure([], function* (_, A: unknown) {
  const a = yield* actionFrom(A, 'A');
  if (a.kind === 'matrix') return yield* matrixNorm(a.matrix, 1);
  const native = new OperatorCall([a]);
  const operator = yield* native.operator(a, 'A');
  return (yield* native.run(call('oneNormEstimate', DTYPE_INFO[a.dtype].code, ...operator))).value;
});

/**
 * A lower bound of an operator's 1-norm, usually exact, from a few products with A and A^H. For a
 * sparse array it is the 1-norm itself, which costs less.
 */
export function onenormest(A: OperatorInput): number {
  return runNow(oneNorm, [A]);
}

/** `onenormest`, off the event loop. */
export function onenormestAsync(A: OperatorInput, options?: AsyncOptions): Promise<number> {
  return runLater(oneNorm, [A], options);
}
