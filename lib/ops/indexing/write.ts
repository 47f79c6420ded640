// Writing into an array. Each function checks everything before it changes anything, and returns the
// record that the array holds afterwards: the same one unless the structure had to change.
import { expected, sparseError, warnOfInefficiency } from '../../core/errors';
import { indexTypeOf, indexValues, indicesOf, type IndexArray } from '../../core/indices';
import { isScalar, isZero, readScalar, writeScalar, zeroOf, type Scalar } from '../../core/scalars';
import { axesOf, formatShape, requireMatrix } from '../../core/shape';
import {
  isPacked,
  isPadded,
  storedCount,
  type Coo,
  type Dok,
  type Lil,
  type Packed,
  type Storage,
} from '../../core/storage';
import type { Task } from '../../core/task';
import { subrange, valueCount, withValues, zeros, type Values } from '../../core/values';
import { combine, progression, repeated, scatter, single, whereMissing } from '../../core/vectors';
import { canonical, takeEntries, withoutZeros } from '../canonical';
import { toCsr } from '../convert';
import { cooOf } from '../coordinates';
import { withOwnValues } from '../copy';
import { readDenseOrVector } from '../create';
import { setInDok } from '../dok';
import { alignRows } from '../elementwise/align';
import { foldAxes } from '../fold';
import { requireLilRoom, setInLil } from '../lil';
import { likeOperand } from '../reformat';
import { asRows } from '../rows';
import { orderOf } from '../validate';
import { findCell, isSearchable, locateCells, readCells } from './cells';
import { diagonalCells, readOffset } from './diagonal';
import { positionsIn } from './select';
import type { Picks } from './selectors';

/** Inserts into one array before the user is told of the faster formats. */
const INSERTS_BEFORE_WARNING = 10;

const insertCounts = new WeakMap<Storage, number>();

function noteInsert(before: Storage, after: Storage): void {
  const count = (insertCounts.get(before) ?? 0) + 1;
  insertCounts.set(after, count);
  if (count < INSERTS_BEFORE_WARNING) return;
  warnOfInefficiency(
    'MANY_INSERTS',
    `Each new entry rebuilds a ${after.format.toUpperCase()} array. Use setMany(), a builder, LIL or DOK`,
  );
}

export function setInPlace(a: Lil | Dok, i: number, j: number, value: Scalar): void {
  if (a.format === 'lil') setInLil(a, i, j, value);
  else setInDok(a, i, j, value);
}

/** Makes sure that `count` more entries will fit. */
export function reserveEntries(a: Lil | Dok, count: number): void {
  if (a.format === 'dok') a.table.reserve(a.table.size + count);
  else requireLilRoom([0, a.shape[1]], count, a.dtype);
}

/** In order, so the last value for a cell wins. */
export function writeInPlace(a: Lil | Dok, { coords: [row, col], dtype, data }: Coo): void {
  for (let k = 0; k < row.length; k++)
    setInPlace(a, Number(row[k]), Number(col[k]), readScalar(dtype, data, k));
}

/** Zeroes the entries in `cleared`, and then writes `updates`: distinct cells, with values of their own. */
export function* writePacked(
  source: Packed,
  updates: Coo,
  cleared?: readonly Picks[],
): Task<Storage> {
  let a = yield* canonical(isPadded(source) ? yield* toCsr(source) : source);
  const found = yield* locateCells(a, updates.coords);
  const added = yield* withoutZeros(
    yield* takeEntries(updates, yield* whereMissing(found), undefined),
  );
  const zeroed = cleared && (yield* positionsIn(a, cleared));
  const grows = storedCount(added) > 0;
  if (grows && a === source) a = yield* withOwnValues(a);
  if (zeroed) yield* scatter(a, zeroed, single(0, a.dtype));
  yield* scatter(a, found, updates);
  if (!grows) return yield* likeOperand(a, source);

  const { matrices, restore } = yield* asRows([a, added]);
  const { union, other } = yield* alignRows(matrices[0], matrices[1]);
  const result = yield* likeOperand(
    yield* restore(withValues(union, yield* combine('add', union, other))),
    source,
  );
  noteInsert(source, result);
  return result;
}

/** Sets a cell to a value of the array's dtype, unless that takes a kernel, and tells whether it did. */
export function overwrite(a: Storage, cell: readonly number[], value: Scalar): boolean {
  if (!isPacked(a)) {
    setInPlace(a, cell[0], cell[1], value);
    return true;
  }
  if (!isSearchable(a)) return false;
  const positions = findCell(a, cell);
  // Duplicates add, so all but the first become zero.
  positions.forEach((k, nth) => writeScalar(a.data, k, nth === 0 ? value : zeroOf(a.dtype)));
  return positions.length > 0 || isZero(value);
}

/** `value` is in the array's dtype. */
export function* setCell(a: Storage, cell: readonly number[], value: Scalar): Task<Storage> {
  if (a.format === 'coo') yield* orderOf(a);
  if (overwrite(a, cell, value)) return a;
  const coords = cell.map((index) => indicesOf([index], 'int64'));
  return yield* writePacked(
    a as Packed,
    yield* cooOf(a.shape, single(value, a.dtype), coords, 'canonical'),
  );
}

/** For each of `count` ranks, the last position that has it. */
export function* lastPositions(ranks: IndexArray, count: number): Task<IndexArray> {
  const positions = yield* progression(ranks.length);
  const last = zeros(indexTypeOf(positions), count);
  yield* scatter(indexValues(last), ranks, { data: positions });
  return last;
}

function* writeCells(a: Storage, coords: readonly IndexArray[], values: Values): Task<Storage> {
  const writes = yield* cooOf(a.shape, values, coords, undefined);
  if (!isPacked(a)) {
    reserveEntries(a, storedCount(writes));
    writeInPlace(a, writes);
    return a;
  }
  const cells = yield* foldAxes([[writes, axesOf(a.shape)]], 'always');
  return yield* writePacked(
    a,
    yield* takeEntries(writes, yield* lastPositions(cells.indices[0], cells.length), 'canonical'),
  );
}

function* readVector(a: Storage, input: unknown): Task<Values> {
  const vector = yield* readDenseOrVector(input, 'the values', a.dtype);
  if (vector.shape.length === 1) return vector;
  throw expected('SHAPE', 'the values to be a scalar or 1-D', vector.shape);
}

export function* setMany(a: Storage, lists: readonly unknown[], input: unknown): Task<Storage> {
  const coords = yield* readCells(lists, a.shape);
  const count = coords[0].length;
  const values = isScalar(input)
    ? yield* repeated(input, a.dtype, count)
    : yield* readVector(a, input);
  if (valueCount(values) !== count)
    throw expected('SHAPE', `a value for each of the ${count} cells`, valueCount(values));
  return yield* writeCells(a, coords, values);
}

/** A scalar fills the diagonal. A list sets as many cells as it and the diagonal both have. */
export function* setDiagonal(a: Storage, input: unknown, offsetArgument: unknown): Task<Storage> {
  const shape = requireMatrix(a.shape, 'setDiag');
  const offset = readOffset(offsetArgument);
  if (offset !== 0 && (offset >= shape[1] || -offset >= shape[0])) {
    throw sparseError('INDEX', `Shape ${formatShape(shape)} has no diagonal at offset ${offset}`);
  }
  const vector = isScalar(input) ? undefined : yield* readVector(a, input);
  const coords = yield* diagonalCells(shape, offset, vector && valueCount(vector));
  const count = coords[0].length;
  return yield* writeCells(
    a,
    coords,
    vector
      ? { dtype: a.dtype, data: subrange(vector, 0, count) }
      : yield* repeated(input, a.dtype, count),
  );
}
