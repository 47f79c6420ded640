import { copyIndices, type IndexArray } from '../core/indices';
import { call } from '../core/native';
import {
  adoptDia,
  arraysOf,
  diaArgs,
  indexArraysOf,
  storedCount,
  type Compressed,
  type Dia,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { copyValues, requireAttached, subrange } from '../core/values';
import { withIndexArrays } from './index-width';

/** The array over just the stored part of `indices` and `data`. No copy. */
export function trimmed<A extends Storage | Compressed>(a: A): A {
  if (a.format !== 'csr' && a.format !== 'csc') return a;
  arraysOf(a).forEach(requireAttached);
  const count = storedCount(a);
  if (count === a.indices.length) return a;
  return { ...a, indices: a.indices.subarray(0, count), data: subrange(a, 0, count) };
}

/** The array with values of its own. The indices stay shared. */
export function* withOwnValues<A extends Storage | Compressed>(a: A): Task<A> {
  const stored = trimmed(a);
  return { ...stored, data: yield* copyValues(stored) };
}

/** `result`, with values of its own if it still has those of `source`. */
export function* owned<A extends Storage | Compressed>(result: A, source: Storage): Task<A> {
  return result.data.buffer === source.data.buffer ? yield* withOwnValues(result) : result;
}

/** A copy that shares nothing and has no spare room. */
export function* copy<A extends Storage | Compressed>(source: A): Task<A> {
  const a: Storage | Compressed = yield* withOwnValues(source);
  const arrays: IndexArray[] = [];
  for (const indices of indexArraysOf(a)) arrays.push(yield* copyIndices(indices));
  return (a.format === 'dia' ? { ...a, offsets: arrays[0] } : withIndexArrays(a, arrays)) as A;
}

/** A copy whose padding is zero, whose offsets ascend, and that has no empty diagonal. */
export function* withoutPadding(a: Dia): Task<Dia> {
  return adoptDia(yield* call('diaCopy', ...diaArgs(a)), a.shape, a.dtype);
}
