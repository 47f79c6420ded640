// Writing into an array. Each function checks everything before it changes anything, and returns the
// record that the array holds afterwards: the same one unless the structure had to change.
import { expected, sparseError, warnOfInefficiency } from '../../core/errors';
import { indexTypeOf, indexValues, indicesOf, type IndexArray } from '../../core/indices';
import {
  isScalar,
  isZero,
  readScalar,
  toScalar,
  writeScalar,
  zeroOf,
  type Scalar,
} from '../../core/scalars';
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
import { now } from '../../core/task';
import { subrange, valueCount, zeros, type Values } from '../../core/values';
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
import { findCell, locateCells, readCells } from './cells';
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
export function writePacked(source: Packed, updates: Coo, cleared?: readonly Picks[]): Storage {
  let a = now(canonical(isPadded(source) ? now(toCsr(source)) : source));
  const found = locateCells(a, updates.coords);
  const added = now(withoutZeros(now(takeEntries(updates, whereMissing(found), undefined))));
  const zeroed = cleared && positionsIn(a, cleared);
  const grows = storedCount(added) > 0;
  if (grows && a === source) a = now(withOwnValues(a));
  if (zeroed) scatter(a, zeroed, single(0, a.dtype));
  scatter(a, found, updates);
  if (!grows) return now(likeOperand(a, source));

  const { matrices, restore } = asRows([a, added]);
  const { union, other } = alignRows(matrices[0], matrices[1]);
  const result = now(likeOperand(restore({ ...union, ...combine('add', union, other) }), source));
  noteInsert(source, result);
  return result;
}

export function setCell(a: Storage, cell: readonly number[], given: unknown): Storage {
  const value = toScalar(given, a.dtype);
  if (!isPacked(a)) {
    setInPlace(a, cell[0], cell[1], value);
    return a;
  }
  const positions = findCell(a, cell);
  // Duplicates add, so all but the first become zero.
  positions.forEach((k, nth) => writeScalar(a.data, k, nth === 0 ? value : zeroOf(a.dtype)));
  if (positions.length > 0 || isZero(value)) return a;
  const coords = cell.map((index) => indicesOf([index], 'int64'));
  return writePacked(a, now(cooOf(a.shape, single(value, a.dtype), coords, 'canonical')));
}

/** For each of `count` ranks, the last position that has it. */
export function lastPositions(ranks: IndexArray, count: number): IndexArray {
  const positions = progression(ranks.length);
  const last = zeros(indexTypeOf(positions), count);
  scatter(indexValues(last), ranks, { data: positions });
  return last;
}

function writeCells(a: Storage, coords: readonly IndexArray[], values: Values): Storage {
  const writes = now(cooOf(a.shape, values, coords, undefined));
  if (!isPacked(a)) {
    reserveEntries(a, storedCount(writes));
    writeInPlace(a, writes);
    return a;
  }
  const cells = now(foldAxes([[writes, axesOf(a.shape)]], 'always'));
  return writePacked(
    a,
    now(takeEntries(writes, lastPositions(cells.indices[0], cells.length), 'canonical')),
  );
}

function readVector(a: Storage, input: unknown): Values {
  const vector = readDenseOrVector(input, 'the values', a.dtype);
  if (vector.shape.length === 1) return vector;
  throw expected('SHAPE', 'the values to be a scalar or 1-D', vector.shape);
}

export function setMany(a: Storage, lists: readonly unknown[], input: unknown): Storage {
  const coords = readCells(lists, a.shape);
  const count = coords[0].length;
  const values = isScalar(input) ? repeated(input, a.dtype, count) : readVector(a, input);
  if (valueCount(values) !== count)
    throw expected('SHAPE', `a value for each of the ${count} cells`, valueCount(values));
  return writeCells(a, coords, values);
}

/** A scalar fills the diagonal. A list sets as many cells as it and the diagonal both have. */
export function setDiagonal(a: Storage, input: unknown, offsetArgument: unknown): Storage {
  const shape = requireMatrix(a.shape, 'setDiag');
  const offset = readOffset(offsetArgument);
  if (offset !== 0 && (offset >= shape[1] || -offset >= shape[0])) {
    throw sparseError('INDEX', `Shape ${formatShape(shape)} has no diagonal at offset ${offset}`);
  }
  const vector = isScalar(input) ? undefined : readVector(a, input);
  const coords = diagonalCells(shape, offset, vector && valueCount(vector));
  const count = coords[0].length;
  return writeCells(
    a,
    coords,
    vector ? { dtype: a.dtype, data: subrange(vector, 0, count) } : repeated(input, a.dtype, count),
  );
}
