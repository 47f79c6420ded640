// Index arrays: Int32Array where everything fits, else BigInt64Array.
import { DTYPE_INFO } from './dtypes';
import { expected, type SparseError } from './errors';
import type { IndexArray } from './kernels';
import { call } from './native';
import { finished, mapTasks, type Task } from './task';
import {
  adopt,
  convertValues,
  copyValues,
  dtypeOfArray,
  valuesArgs,
  zeros,
  type Values,
} from './values';

export type { IndexArray };

export const INDEX_TYPES = ['int32', 'int64'] as const;

/** The element type of an array's indices. */
export type IndexType = (typeof INDEX_TYPES)[number];

/** The typed array for an index type. */
export type IndexArrayOf<I extends IndexType> = { int32: Int32Array; int64: BigInt64Array }[I];

/** Indices as a user may give them. Only an Int32Array or a BigInt64Array is used without a copy. */
export type IndexInput = ArrayLike<number> | ArrayLike<bigint>;

export const INT32_MAX = 2 ** 31 - 1;

/** The narrowest type that holds every one of these lengths and counts. */
export function indexTypeFor(...sizes: number[]): IndexType {
  return sizes.every((size) => size <= INT32_MAX) ? 'int32' : 'int64';
}

export function indexTypeOf(indices: IndexArray): IndexType {
  return indices.BYTES_PER_ELEMENT === 4 ? 'int32' : 'int64';
}

export function indexValues(data: IndexArray): Values {
  return { dtype: indexTypeOf(data), data };
}

export function setIndex(indices: IndexArray, k: number, value: number): void {
  indices[k] = indices.BYTES_PER_ELEMENT === 4 ? value : BigInt(value);
}

/** An index array of safe integers that `type` is known to hold. */
export function indicesOf(list: ArrayLike<number>, type: IndexType): IndexArray {
  const indices = zeros(type, list.length);
  if (type === 'int32') (indices as Int32Array).set(list);
  else for (let k = 0; k < list.length; k++) indices[k] = BigInt(list[k]);
  return indices;
}

/** Returns the same array if it has that type. An index that does not fit is out of range. */
export function* castIndices(indices: IndexArray, type: IndexType): Task<IndexArray> {
  const refuse = (index: unknown): Error =>
    expected('STRUCTURE', 'every stored index to lie within the shape', index);
  return (yield* convertValues(indexValues(indices), type, refuse)) as IndexArray;
}

export function* copyIndices(indices: IndexArray): Task<IndexArray> {
  return (yield* copyValues(indexValues(indices))) as IndexArray;
}

/** `table[positions[k]]` for each k. */
export function* gatherIndices(table: IndexArray, positions: IndexArray): Task<IndexArray> {
  const { data } = yield* call('gather', ...valuesArgs(indexValues(table)), positions);
  return adopt(indexTypeOf(table), data);
}

/** The shortest axis that holds these indices. */
export function* extentOf(indices: IndexArray): Task<number> {
  const { count } = yield* call('indexExtent', indices);
  if (!Number.isSafeInteger(count)) throw expected('SHAPE', 'indices below 2^53 - 1', count - 1);
  return count;
}

/** An Int32Array or a BigInt64Array as it is; any other list in the narrowest type that holds it. */
export function* readIndices(input: unknown, name: string): Task<IndexArray> {
  const notWhole = (value: unknown): SparseError =>
    expected('INDEX', `${name} to hold integers`, value);
  if (Array.isArray(input)) return listToIndices(input, notWhole);
  const dtype = dtypeOfArray(input);
  if (dtype === undefined)
    throw expected('ARGUMENT', `${name} to be a typed array or a list`, input);
  if (dtype === 'int32' || dtype === 'int64') return input as IndexArray;
  const values = { dtype, data: input as Values['data'] };
  const narrow = yield* call('cast', ...valuesArgs(values), DTYPE_INFO.int32.code);
  if (narrow.firstLossy === undefined) return adopt('int32', narrow.data);
  return (yield* convertValues(values, 'int64', notWhole)) as IndexArray;
}

function listToIndices(list: readonly unknown[], notWhole: (value: unknown) => Error): IndexArray {
  const numbers = zeros('float64', list.length);
  let largest = 0;
  for (let k = 0; k < numbers.length; k++) {
    const item = list[k];
    const index = typeof item === 'bigint' ? Number(item) : item;
    if (!Number.isSafeInteger(index)) throw notWhole(item);
    numbers[k] = index as number;
    largest = Math.max(largest, Math.abs(index as number));
  }
  return indicesOf(numbers, indexTypeFor(largest));
}

/** The arrays in one width: the widest of theirs. */
export function inCommonWidth(arrays: IndexArray[]): Task<IndexArray[]> {
  const wide = arrays.some((indices) => indexTypeOf(indices) === 'int64');
  return wide ? mapTasks(arrays, (indices) => castIndices(indices, 'int64')) : finished(arrays);
}
