// Values as users give them: in typed arrays, or in plain lists, which have to be converted.
import { DTYPE_INFO, type DataOf, type DType } from './dtypes';
import { expected } from './errors';
import { toScalar, writeScalar } from './scalars';
import { inSlices } from './slices';
import type { Task } from './task';
import { convertValues, dtypeOfArray, isStorageOf, zeros, type Values } from './values';

/** A list has the last of these that one of its items calls for. */
const LIST_DTYPES = ['float64', 'bool', 'int64', 'float64', 'complex128'] as const;

function rankOf(item: unknown): number {
  if (typeof item === 'number') return 3;
  if (typeof item === 'bigint') return 2;
  return typeof item === 'boolean' ? 1 : 4;
}

/** Visits the items `[begin, end)` of a list, whose first item is value number `first`. */
type Visit = (list: ArrayLike<unknown>, begin: number, end: number, first: number) => void;

/**
 * The items of lists that all have this length, one list after another. Without a `dtype` they are
 * float64, unless they are only booleans, or bigints, or one is complex.
 */
export function* valuesOfLists(
  lists: readonly ArrayLike<unknown>[],
  length: number,
  dtype: DType | undefined,
): Task<Values> {
  const count = lists.length * length;
  const visitAll = (visit: Visit): Task<void> =>
    inSlices(count, (begin, end) => {
      for (let first = begin - (begin % length); first < end; first += length) {
        const list = lists[first / length];
        visit(list, Math.max(0, begin - first), Math.min(length, end - first), first);
      }
    });
  let rank = 0;
  if (dtype === undefined) {
    yield* visitAll((list, begin, end) => {
      for (let k = begin; k < end; k++) rank = Math.max(rank, rankOf(list[k]));
    });
  }
  const chosen = dtype ?? LIST_DTYPES[rank];
  const data = zeros(chosen, count);
  yield* visitAll((list, begin, end, first) => {
    for (let k = begin; k < end; k++) writeScalar(data, first + k, toScalar(list[k], chosen));
  });
  return { dtype: chosen, data };
}

/** A typed array that can store `dtype`, read as that dtype. Undefined for anything else. */
export function dataInPlace(
  input: unknown,
  dtype: DType | undefined,
  name: string,
): Values | undefined {
  const own = dtypeOfArray(input);
  if (own === undefined) return undefined;
  const data = input as DataOf;
  if (dtype === undefined) return { dtype: own, data };
  if (!isStorageOf(dtype, own)) return undefined;
  if (data.length % DTYPE_INFO[dtype].parts === 0) return { dtype, data };
  throw expected('DTYPE', `${dtype} ${name} to hold pairs of re and im`, data);
}

/** The `data` of a constructor: in place if it can be, and else converted without loss. */
export function* dataFrom(input: unknown, dtype: DType | undefined, name = 'data'): Task<Values> {
  if (Array.isArray(input)) return yield* valuesOfLists([input], input.length, dtype);
  const kept = dataInPlace(input, dtype, name);
  if (kept !== undefined) return kept;
  const own = dtypeOfArray(input);
  if (own === undefined) throw expected('ARGUMENT', `${name} to be a typed array or a list`, input);
  const wanted = dtype ?? own;
  return {
    dtype: wanted,
    data: yield* convertValues({ dtype: own, data: input as DataOf }, wanted),
  };
}
