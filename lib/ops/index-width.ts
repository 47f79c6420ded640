// A kernel takes and gives indices of one width. This picks it, and narrows the result if it fits.
import { castIndices, indexTypeFor, type IndexArray, type IndexType } from '../core/indices';
import { isIndexOverflow } from '../core/native';
import type { Shape } from '../core/shape';
import {
  indexArraysOf,
  indexTypeOfArray,
  storedCount,
  type Dia,
  type Indexed,
} from '../core/storage';
import { andThen, mapTasks, type Task } from '../core/task';

/** The same array over other index arrays, given in the order of `indexArraysOf`. */
export function withIndexArrays<A extends Indexed | Dia>(a: A, arrays: readonly IndexArray[]): A {
  if (a.format === 'dia') return { ...a, offsets: arrays[0] };
  return a.format === 'coo'
    ? { ...a, coords: arrays }
    : { ...a, indptr: arrays[0], indices: arrays[1] };
}

export function* withIndexType<A extends Indexed>(a: A, type: IndexType): Task<A> {
  if (indexTypeOfArray(a) === type) return a;
  const arrays: IndexArray[] = [];
  for (const indices of indexArraysOf(a)) arrays.push(yield* castIndices(indices, type));
  return withIndexArrays(a, arrays);
}

/** The narrowest type that an array's shape and entries allow. */
export function fittingIndexType(a: Indexed): IndexType {
  return indexTypeFor(...a.shape, storedCount(a));
}

export function narrowed<A extends Indexed>(a: A): Task<A> {
  return withIndexType(a, fittingIndexType(a));
}

/** Runs `make` with 32-bit indices if `type` allows, and with 64-bit ones if those overflow. */
export function* widenOnOverflow<R>(type: IndexType, make: (type: IndexType) => Task<R>): Task<R> {
  if (type === 'int32') {
    try {
      return yield* make(type);
    } catch (error) {
      if (!isIndexOverflow(error)) throw error;
    }
  }
  return yield* make('int64');
}

/**
 * Runs `make` on the operands in one index width that is enough for them and for its result, whose
 * `shape` is needed only if an axis may be longer than any of theirs.
 */
export function inOneWidth<const Operands extends readonly Indexed[], R>(
  operands: Operands,
  make: (operands: Operands) => Task<R>,
  shape: Shape = [],
): Task<R> {
  const narrow = operands.every(
    (a) => indexTypeOfArray(a) === 'int32' && indexTypeFor(...a.shape) === 'int32',
  );
  return widenOnOverflow(narrow ? indexTypeFor(...shape) : 'int64', (type) =>
    type === 'int32'
      ? make(operands)
      : andThen(
          mapTasks(operands, (a) => withIndexType(a, type)),
          (wide) => make(wide as unknown as Operands),
        ),
  );
}
