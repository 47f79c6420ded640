// Whole-array operations on flat values. Operands have one dtype.
import { DTYPE_INFO, type DataOf, type DType } from './dtypes';
import { indexTypeFor, indexTypeOf, indexValues, type IndexArray, type IndexType } from './indices';
import type { TypedArray, ValuesArgs } from './kernels';
import { call, listArgs, type KernelOf } from './native';
import { readScalar, toScalar, writeScalar, type Scalar } from './scalars';
import type { Task } from './task';
import {
  adopt,
  castValues,
  copyValues,
  valueCount,
  valuesArgs,
  zeros,
  type Values,
} from './values';

/** The kernels of two arrays of values. An array of one value stands for that value everywhere. */
export type BinaryKernel = KernelOf<[...ValuesArgs, TypedArray], { data: ArrayBuffer }>;

const COMPARISONS: readonly BinaryKernel[] = ['equal', 'notEqual', 'less', 'lessOrEqual'];

export function valuesOf(dtype: DType, { data }: { data: ArrayBuffer }): Values {
  return { dtype, data: adopt(dtype, data) };
}

/** One value, which stands for that value everywhere in `combine` and `scatter`. */
export function single(value: unknown, dtype: DType): Values {
  const data = zeros(dtype, 1);
  writeScalar(data, 0, toScalar(value, dtype));
  return { dtype, data };
}

export function firstOf({ dtype, data }: Values): Scalar {
  return readScalar(dtype, data, 0);
}

export function* repeated(value: unknown, dtype: DType, count: number): Task<Values> {
  const layout = [...listArgs([count]), ...listArgs([0])];
  return valuesOf(
    dtype,
    yield* call('gatherStrided', ...valuesArgs(single(value, dtype)), 0, ...layout),
  );
}

export function* copied(values: Values): Task<Values> {
  return { dtype: values.dtype, data: yield* copyValues(values) };
}

/** NumPy's cast; the same memory if the dtype is the same. */
export function* cast(values: Values, dtype: DType): Task<Values> {
  return { dtype, data: yield* castValues(values, dtype) };
}

export function* combine(kernel: BinaryKernel, a: Values, b: Values): Task<Values> {
  const dtype = COMPARISONS.includes(kernel) ? 'bool' : a.dtype;
  return valuesOf(dtype, yield* call(kernel, DTYPE_INFO[a.dtype].code, a.data, b.data));
}

/** The positions of the values that are not zero. */
export function* nonzeros(values: Values): Task<IndexArray> {
  const type = indexTypeFor(valueCount(values));
  return adopt(type, (yield* call('nonzeros', ...valuesArgs(values), type === 'int64')).data);
}

/** Where a list of positions has -1, which stands for none. */
export function* whereMissing(positions: IndexArray): Task<IndexArray> {
  return yield* nonzeros(
    yield* combine('less', indexValues(positions), single(0, indexTypeOf(positions))),
  );
}

/** The value, or block of values, at each position; zero for a position of -1. */
export function* gather(values: Values, positions: IndexArray, block = 1): Task<Values> {
  return valuesOf(
    values.dtype,
    yield* call('gatherOrZero', ...valuesArgs(values), positions, block),
  );
}

/** Writes in place and in order, so the last value for a position wins. -1 is skipped. */
export function* scatter(
  target: Values,
  positions: IndexArray,
  values: { data: DataOf },
): Task<void> {
  yield* call('scatter', ...valuesArgs(target), positions, values.data);
}

/** `count` indices from `start` on, in steps of `step`. */
export function* progression(
  count: number,
  type: IndexType = indexTypeFor(count),
  start = 0,
  step = 1,
): Task<IndexArray> {
  return adopt(type, (yield* call('progression', start, step, count, type === 'int64')).data);
}
