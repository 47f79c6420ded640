import { expected } from '../core/errors';
import { call } from '../core/native';
import { readAxes } from '../core/positions';
import { atAxes, swapped } from '../core/shape';
import {
  adoptDia,
  bsrArgs,
  compressed,
  coo,
  diaArgs,
  isPacked,
  orderIfCanonical,
  type Compressed,
  type Coo,
  type Csc,
  type Csr,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { adopt, valuesArgs } from '../core/values';
import { blockResult } from './compressed-kernel';
import { packed } from './convert';
import { copy, trimmed } from './copy';
import { intoFormat } from './reformat';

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
  return coo(atAxes(a.shape, axes), a, atAxes(a.coords, axes), unmoved ? a.order : undefined);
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
  if (axes[0] === 0) return a.format === 'csr' || a.format === 'csc' ? { ...a } : yield* copy(a);
  const shape = swapped(a.shape);
  switch (a.format) {
    case 'csr':
    case 'csc':
      return flipped(a);
    case 'dia':
      return yield* adoptDia(yield* call('diaCopy', ...diaArgs(a, true)), shape, a.dtype);
    case 'bsr': {
      const kind = { shape, blocksize: swapped(a.blocksize), dtype: a.dtype };
      const order = orderIfCanonical(a);
      return yield* blockResult(kind, order, [a], ([b]) => call('bsrTranspose', ...bsrArgs(b)));
    }
    case 'lil':
    case 'dok':
      return yield* intoFormat(yield* transpose(yield* packed(a)), a.format);
  }
}

/** The conjugate transpose, with values of its own. */
export function* adjoint(a: Storage): Task<Storage> {
  const result = trimmed(yield* packed(yield* transpose(yield* packed(a))));
  const { data } = yield* call('conjugate', ...valuesArgs(result));
  return yield* intoFormat(
    { ...result, data: adopt(a.dtype, data) },
    isPacked(a) ? result.format : a.format,
  );
}
