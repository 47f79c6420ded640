// Narrowing a matrix of hashed ids to the columns that it uses.
import type { ArrayInput } from '../construct/result';
import type { DTypeOf } from '../core/dense-types';
import { expected } from '../core/errors';
import {
  castIndices,
  gatherIndices,
  indexTypeFor,
  indexTypeOf,
  indexValues,
  readIndices,
  type IndexArray,
  type IndexInput,
} from '../core/indices';
import { readOptions } from '../core/options';
import { coo, storedCount, type Csr } from '../core/storage';
import { now, type Task } from '../core/task';
import { zeros } from '../core/values';
import { combine, nonzeros, single } from '../core/vectors';
import { wrap, type CsrArray } from '../formats';
import { takeEntries } from '../ops/canonical';
import { expanded, toCsr } from '../ops/convert';
import { cooOf } from '../ops/coordinates';
import { owned, trimmed } from '../ops/copy';
import { asRow, rankIndices } from '../ops/fold';
import { narrowed, withIndexType } from '../ops/index-width';
import { locateInRows } from '../ops/indexing/cells';
import { matrixFrom, storedRows } from './operands';

/** The matrix shares its values with `source`. */
export function* compacted(source: Csr): Task<{ matrix: Csr; columnIds: IndexArray }> {
  const a = trimmed(source);
  const { ids, ranks } = yield* rankIndices([a.indices], a.shape[1]);
  const matrix = yield* narrowed<Csr>({ ...a, shape: [a.shape[0], ids.length], indices: ranks[0] });
  return { matrix, columnIds: yield* castIndices(ids, indexTypeFor(a.shape[1])) };
}

/** Undoes `compacted` on a result. */
export function* withColumnIds(source: Csr, columnIds: IndexArray, columns: number): Task<Csr> {
  const type = indexTypeFor(source.shape[0], columns, storedCount(source));
  const a = yield* withIndexType(source, type);
  return {
    ...a,
    shape: [a.shape[0], columns],
    indices: yield* gatherIndices(yield* castIndices(columnIds, type), a.indices),
  };
}

/** Lists of ids that are known to ascend, so that a query does not pay for reading one through. */
const ascending = new WeakSet<IndexArray>();

function* readColumnIds(given: unknown): Task<IndexArray> {
  const ids = yield* readIndices(given, 'columnIds');
  if (ascending.has(ids)) return ids;
  for (let k = 0; k < ids.length; k++) {
    if (k === 0 ? ids[k] >= 0 : ids[k] > ids[k - 1]) continue;
    throw expected('ARGUMENT', 'columnIds to be distinct, ascending and at least 0', ids[k]);
  }
  ascending.add(ids);
  return ids;
}

/** By a binary search for each entry, so the ids themselves are not read through. */
function* onColumns(a: Csr, ids: IndexArray): Task<Csr> {
  const entries = yield* expanded(a);
  const width = Math.max(a.shape[1], Number(ids.at(-1) ?? 0) + 1);
  const known = yield* asRow(coo([width], indexValues(ids), [ids], 'canonical'));
  const ranks = yield* locateInRows(known, zeros('int32', storedCount(entries)), entries.coords[1]);
  const found = yield* nonzeros(
    yield* combine('lessOrEqual', single(0, indexTypeOf(ranks)), indexValues(ranks)),
  );
  const kept = yield* takeEntries(
    { ...entries, coords: [entries.coords[0], ranks] },
    found,
    undefined,
  );
  return yield* toCsr(yield* cooOf([a.shape[0], ids.length], kept, kept.coords, undefined));
}

function* usedColumns(array: unknown, options: unknown): Task<unknown> {
  const given = readOptions(options, ['columnIds']).columnIds;
  const source = yield* matrixFrom(array, 'the array');
  const a = yield* storedRows(source);
  if (given !== undefined) {
    const columnIds = yield* readColumnIds(given);
    return { matrix: wrap(yield* onColumns(a, columnIds)), columnIds };
  }
  const { matrix, columnIds } = yield* compacted(a);
  ascending.add(columnIds);
  return { matrix: wrap(yield* owned(matrix, source)), columnIds };
}

/**
 * The matrix without its empty columns, and the ascending ids of those that stay. With the `columnIds` of
 * an earlier call it has just those columns, whatever its width, which is how a query meets a compacted
 * corpus.
 */
export function compactColumns<X extends ArrayInput>(
  array: X,
  options?: { columnIds?: IndexInput },
): { matrix: CsrArray<DTypeOf<X>>; columnIds: IndexArray } {
  return now(usedColumns(array, options)) as never;
}
