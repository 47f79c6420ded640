import { expected } from '../core/errors';
import { call } from '../core/native';
import { readAxes } from '../core/positions';
import { swapped } from '../core/shape';
import {
  adoptDia,
  compressed,
  coo,
  diaArgs,
  type Compressed,
  type Coo,
  type Csc,
  type Csr,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { adopt, valuesArgs } from '../core/values';
import { trimmed, withOwnValues } from './copy';

/** The transpose over the same arrays: CSR becomes CSC, and CSC becomes CSR. */
export function flipped(a: Csr): Csc;
export function flipped(a: Csc): Csr;
export function flipped(a: Compressed): Csr | Csc;
export function flipped(a: Compressed): Compressed {
  const format = a.format === 'csr' ? 'csc' : 'csr';
  return compressed(format, swapped(a.shape), a, a.indptr, a.indices, a.order);
}

/** The axes in another order, over the same arrays. */
export function permuted(a: Coo, axes: readonly number[]): Coo {
  const unmoved = axes.every((axis, k) => axis === k);
  return coo(
    axes.map((axis) => a.shape[axis]),
    a,
    axes.map((axis) => a.coords[axis]),
    unmoved ? a.order : undefined,
  );
}

/** A permutation of the axes; by default their reverse. */
export function readPermutation(axes: unknown, ndim: number): number[] {
  if (axes === undefined) return Array.from({ length: ndim }, (_, axis) => ndim - 1 - axis);
  if (!Array.isArray(axes) || axes.length !== ndim) {
    throw expected('ARGUMENT', `axes to list each of the ${ndim} axes once`, axes);
  }
  return readAxes(axes, ndim);
}

/** CSR, CSC and COO share their arrays with the result. */
export function* transpose(a: Storage, axesOption?: unknown): Task<Storage> {
  const axes = readPermutation(axesOption, a.shape.length);
  if (a.format === 'coo') return permuted(a, axes);
  const unmoved = axes[0] === 0;
  if (a.format === 'dia') {
    if (unmoved) return yield* withOwnValues(a);
    return adoptDia(yield* call('diaCopy', ...diaArgs(a, true)), swapped(a.shape), a.dtype);
  }
  return unmoved ? { ...a } : flipped(a);
}

/** The conjugate transpose, with values of its own. */
export function* adjoint(a: Storage): Task<Storage> {
  const result = trimmed(yield* transpose(a));
  const { data } = yield* call('conjugate', ...valuesArgs(result));
  return { ...result, data: adopt(result.dtype, data) };
}
