import { copyIndices, type IndexArray } from '../core/indices';
import { call } from '../core/native';
import {
  adoptDia,
  arraysOf,
  blockCells,
  diaArgs,
  indexArraysOf,
  indexCount,
  isPacked,
  type Compressed,
  type Dia,
  type Packed,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { copyValues, requireAttached, subrange } from '../core/values';
import { withIndexArrays } from './index-width';
import { copyLil } from './lil';

/** The array over just the stored part of `indices` and `data`. No copy. */
export function trimmed<A extends Packed | Compressed>(a: A): A {
  arraysOf(a).forEach(requireAttached);
  if (a.format === 'coo' || a.format === 'dia') return a;
  const count = indexCount(a);
  if (count === a.indices.length) return a;
  return {
    ...a,
    indices: a.indices.subarray(0, count),
    data: subrange(a, 0, count * blockCells(a)),
  };
}

/** The array with values of its own. The indices stay shared. */
export function* withOwnValues<A extends Packed | Compressed>(a: A): Task<A> {
  const stored = trimmed(a);
  return { ...stored, data: yield* copyValues(stored) };
}

/** `result`, with values of its own if it still has those of `source`. */
export function* owned<A extends Storage | Compressed>(result: A, source: Storage): Task<A> {
  const array: Storage = result;
  if (!isPacked(array) || !isPacked(source)) return array === source ? yield* copy(result) : result;
  return array.data.buffer === source.data.buffer ? ((yield* withOwnValues(array)) as A) : result;
}

/** A copy that shares nothing and has no spare room. */
export function* copy<A extends Storage | Compressed>(source: A): Task<A> {
  const array: Storage = source;
  if (array.format === 'lil') return copyLil(array) as A;
  if (array.format === 'dok') return { ...array, table: array.table.copy() } as A;
  const a = yield* withOwnValues(array);
  const arrays: IndexArray[] = [];
  for (const indices of indexArraysOf(a)) arrays.push(yield* copyIndices(indices));
  return withIndexArrays(a, arrays) as A;
}

/** A copy whose padding is zero, whose offsets ascend, and that has no empty diagonal. */
export function* withoutPadding(a: Dia): Task<Dia> {
  return yield* adoptDia(yield* call('diaCopy', ...diaArgs(a)), a.shape, a.dtype);
}
