// Checking the structure of an array, sorting it, merging duplicates and dropping zeros.
// Each function returns its operand if there is nothing to do, and never changes it.
import { gatherIndices, indexTypeFor, indicesOf, type IndexArray } from '../core/indices';
import { call, listArgs } from '../core/native';
import {
  compressed,
  coo,
  csrArgs,
  indexTypeOfArray,
  ORDERS,
  patternArgs,
  storedCount,
  type Compressed,
  type Coo,
  type Csr,
  type Indexed,
  type Order,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { adopt, valueCount, valuesArgs, zeros } from '../core/values';
import { compactAxis, isHypersparse, restoreAxis } from './compact';
import { compressedResult } from './compressed-kernel';
import { expanded, toCsr } from './convert';
import { trimmed } from './copy';
import { fittingIndexType, withIndexType } from './index-width';

/** Checks every index, and remembers their order. Throws STRUCTURE. */
export function* validate(a: Indexed): Task<Order> {
  a.order = undefined;
  const { order } = yield* a.format === 'coo'
    ? call('cooValidate', ...listArgs(a.shape), ...listArgs(a.coords))
    : call('csrValidate', ...patternArgs(a));
  return (a.order = ORDERS[order]);
}

export function* orderOf(a: Indexed): Task<Order> {
  return a.order ?? (yield* validate(a));
}

/** A 1-D array as the one row of a matrix, over the same arrays where the index width allows. */
export function* asRow(vector: Coo): Task<Csr> {
  const count = storedCount(vector);
  const a = indexTypeFor(count) === 'int32' ? vector : yield* withIndexType(vector, 'int64');
  const indptr = indicesOf([0, count], indexTypeOfArray(a));
  return compressed('csr', [1, a.shape[0]], a, indptr, a.coords[0], a.order);
}

/** The one row or column of a matrix as a 1-D array, over the same arrays. */
export function asVector(line: Compressed): Coo {
  const a = trimmed(line);
  return coo([a.shape[a.format === 'csr' ? 1 : 0]], a, [a.indices], a.order);
}

/** A 1-D array as a matrix of one row, and a 2-D array as it is. */
export function atLeast2d(a: Coo): Coo {
  if (a.shape.length !== 1) return a;
  const row = zeros(indexTypeOfArray(a), storedCount(a));
  return coo([1, a.shape[0]], a, [row, a.coords[0]], a.order);
}

/** Sorted within each line. Duplicates stay, in their order. */
export function* sortedIndices<F extends 'csr' | 'csc'>(a: Compressed<F>): Task<Compressed<F>> {
  if ((yield* orderOf(a)) !== 'unsorted') return a;
  return yield* compressedResult(a, undefined, [a], ([b]) => call('csrSortIndices', ...csrArgs(b)));
}

function* mergedCoo(a: Coo): Task<Coo> {
  if (a.shape.length === 1) return asVector(yield* canonical(yield* asRow(a)));
  if (!isHypersparse(a.shape[0], storedCount(a))) return yield* expanded(yield* toCsr(a));
  const compacted = yield* compactAxis(a, 0);
  return yield* restoreAxis(yield* mergedCoo(compacted.a), 0, a.shape[0], compacted.ids);
}

/** Sorted, with duplicates summed. Stored zeros stay. */
export function* canonical<A extends Storage | Compressed>(a: A): Task<A> {
  if (a.format === 'dia' || (yield* orderOf(a)) === 'canonical') return a;
  if (a.format === 'coo') return (yield* mergedCoo(a)) as A;
  return (yield* compressedResult(a, 'canonical', [a as Compressed], ([b]) =>
    call('csrSumDuplicates', ...csrArgs(b)),
  )) as A;
}

/** The entries at some positions of a COO array, in the order given. */
export function* takeEntries(a: Coo, positions: IndexArray, order: Order | undefined): Task<Coo> {
  const coords: IndexArray[] = [];
  for (const axis of a.coords) coords.push(yield* gatherIndices(axis, positions));
  const { data } = yield* call('gather', ...valuesArgs(a), positions);
  return coo(a.shape, { dtype: a.dtype, data: adopt(a.dtype, data) }, coords, order);
}

/** Without stored zeros, in the same order. Duplicates that would cancel stay. */
export function* withoutZeros<A extends Indexed>(a: A): Task<A> {
  const order = a.order === 'canonical' ? a.order : undefined;
  if (a.format === 'coo') {
    const type = fittingIndexType(a);
    const { data } = yield* call('nonzeros', ...valuesArgs(a), type === 'int64');
    const positions = adopt(type, data);
    return positions.length === valueCount(a)
      ? a
      : ((yield* takeEntries(a, positions, order)) as A);
  }
  const lines: Compressed = a;
  const result = yield* compressedResult(lines, order, [lines], ([b]) =>
    call('csrEliminateZeros', ...csrArgs(b)),
  );
  return storedCount(result) === storedCount(a) ? a : (result as A);
}
