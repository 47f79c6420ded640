// Selecting the cross product of some indices along each axis. Stored zeros and duplicates stay.
import { castIndices, indexTypeOf, indexValues, type IndexArray } from '../../core/indices';
import { call } from '../../core/native';
import { cellCount } from '../../core/shape';
import {
  coo,
  csrArgs,
  isPadded,
  orderIfCanonical,
  storedCount,
  type Compressed,
  type Coo,
  type Csr,
  type Dok,
  type Storage,
} from '../../core/storage';
import { andThen, type Task } from '../../core/task';
import { withValues } from '../../core/values';
import { progression } from '../../core/vectors';
import { canonical, takeEntries, withoutZeros } from '../canonical';
import { compressedResult } from '../compressed-kernel';
import { toCoo, toCsr } from '../convert';
import { cooOf, withoutAxes } from '../coordinates';
import { copy, owned, trimmed } from '../copy';
import { dokToCoo, emptyDok } from '../dok';
import { asRow, isHypersparse, rankIndices } from '../fold';
import { narrowed, withIndexType } from '../index-width';
import { lilToCsr } from '../lil';
import { intoFormat } from '../reformat';
import { flipped } from '../transpose';
import { orderOf } from '../validate';
import { listOf, picksAll, type Picks } from './selectors';

function* takeRows(a: Csr, picks: Picks): Task<Csr> {
  if (picksAll(picks, a.shape[0])) return a;
  const kind = { ...a, shape: [picks.count, a.shape[1]] as const };
  const list = yield* listOf(picks, a.shape[0]);
  return yield* compressedResult(kind, orderIfCanonical(a), [a], ([b]) =>
    andThen(castIndices(list, indexTypeOf(b.indices)), (rows) =>
      call('csrTakeRows', ...csrArgs(b), rows),
    ),
  );
}

/** With `keepCanonical`, a canonical array's rows are sorted again if the picks disorder them. */
function* takeColumns(source: Csr, picks: Picks, keepCanonical: boolean): Task<Csr> {
  if (picksAll(picks, source.shape[1])) return source;
  const isCanonical = keepCanonical && (yield* orderOf(source)) === 'canonical';
  const sort = isCanonical && !picks.ascending;
  const kind = { ...source, shape: [source.shape[0], picks.count] as const };
  let a = trimmed(source);
  let { list } = picks;
  if (list !== undefined && isHypersparse(a.shape[1], storedCount(a) + list.length)) {
    const { ids, ranks } = yield* rankIndices([a.indices, list], a.shape[1]);
    a = {
      ...(yield* withIndexType(a, indexTypeOf(ids))),
      shape: [a.shape[0], ids.length],
      indices: ranks[0],
    };
    list = ranks[1];
  }
  return yield* compressedResult(kind, isCanonical ? 'canonical' : undefined, [a], ([b]) =>
    list === undefined
      ? call('csrSliceColumns', ...csrArgs(b), picks.start, picks.step, picks.count, sort)
      : andThen(castIndices(list, indexTypeOf(b.indices)), (columns) =>
          call('csrTakeColumns', ...csrArgs(b), columns, sort),
        ),
  );
}

function* selectCompressed(a: Compressed, [rows, cols]: readonly Picks[]): Task<Compressed> {
  if (a.format === 'csc') return flipped(yield* selectCompressed(flipped(a), [cols, rows]));
  return yield* takeColumns(yield* takeRows(a as Csr, rows), cols, true);
}

/** Each axis in turn is the one row of a matrix whose values are the entries' numbers. */
function* selectCoo(source: Coo, picks: readonly Picks[]): Task<Coo> {
  let a = source;
  for (const [axis, along] of picks.entries()) {
    if (picksAll(along, a.shape[axis])) continue;
    const numbers = indexValues(yield* progression(storedCount(a)));
    const row = yield* takeColumns(
      yield* asRow(coo([a.shape[axis]], numbers, [a.coords[axis]], undefined)),
      along,
      false,
    );
    const taken = yield* takeEntries(a, row.data as IndexArray, undefined);
    a = yield* cooOf(
      a.shape.with(axis, along.count),
      taken,
      taken.coords.with(axis, row.indices),
      undefined,
    );
  }
  return a !== source && (yield* orderOf(source)) === 'canonical' ? yield* canonical(a) : a;
}

/** The entries of a DOK array that may lie in a selection: found by look-ups where those are fewer. */
export function* candidatesInDok(a: Dok, picks: readonly Picks[]): Task<Coo> {
  if (
    cellCount(picks.map(({ count }) => count)) >= a.table.size ||
    picks.some(({ count }) => count > a.table.size)
  )
    return yield* dokToCoo(a);
  const found = emptyDok(a.shape, a.dtype);
  const cols = yield* listOf(picks[1], a.shape[1]);
  for (const i of yield* listOf(picks[0], a.shape[0])) {
    for (const j of cols) {
      const value = a.table.get(Number(i), Number(j));
      if (value !== undefined) found.table.set(Number(i), Number(j), value);
    }
  }
  return yield* dokToCoo(found);
}

/** Every axis stays. The result may share its values with `a`. */
export function* selectEntries(a: Storage, picks: readonly Picks[]): Task<Compressed | Coo> {
  switch (a.format) {
    case 'csr':
    case 'csc':
      return yield* selectCompressed(a, picks);
    case 'coo':
      return yield* selectCoo(a, picks);
    case 'dok':
      return yield* selectCoo(yield* canonical(yield* candidatesInDok(a, picks)), picks);
    case 'lil':
      return yield* takeColumns(
        yield* lilToCsr(a, yield* listOf(picks[0], a.shape[0])),
        picks[1],
        true,
      );
    case 'bsr':
    case 'dia':
      return yield* selectCompressed(yield* toCsr(a), picks);
  }
}

/** The storage positions of the entries that a selection takes in. */
export function* positionsIn(source: Compressed | Coo, picks: readonly Picks[]): Task<IndexArray> {
  const a = trimmed(source);
  return trimmed(
    yield* selectEntries(withValues(a, indexValues(yield* progression(storedCount(a)))), picks),
  ).data as IndexArray;
}

/** A 2-D result keeps the format, but for DIA and BSR, which give CSR. Any other is COO. */
export function* select(a: Storage, picks: readonly Picks[]): Task<Storage> {
  const entries = yield* selectEntries(a, picks);
  const result = picks.some(({ dropped }) => dropped)
    ? withoutAxes(yield* toCoo(entries), (axis) => picks[axis].dropped)
    : yield* intoFormat(entries, isPadded(a) ? 'csr' : a.format);
  return yield* owned(result, a);
}

/** The cells that are not zero, merged and in row-major order, in memory of their own. */
export function* nonzeroEntries(source: Storage): Task<Coo> {
  const rows = source.format === 'csc' ? yield* toCsr(source) : source;
  const entries = yield* canonical(yield* toCoo(rows));
  return yield* copy(yield* narrowed(yield* withoutZeros(entries)));
}
