// Reading single cells and lists of cells.
import type { Dense } from '../../core/dense';
import { expected } from '../../core/errors';
import { castIndices, indexTypeOf, indicesOf, type IndexArray } from '../../core/indices';
import { call } from '../../core/native';
import { readScalar, writeScalar, zeroOf, type Scalar } from '../../core/scalars';
import { axesOf, formatShape, type Shape } from '../../core/shape';
import {
  isPacked,
  patternArgs,
  storedCount,
  type Bsr,
  type Compressed,
  type Coo,
  type Csc,
  type Csr,
  type Packed,
  type Storage,
} from '../../core/storage';
import { mapTasks, type Task } from '../../core/task';
import { adopt, valueCount, zeros, type Values } from '../../core/values';
import { firstOf, gather } from '../../core/vectors';
import { canonical } from '../canonical';
import { toCsr } from '../convert';
import { cooOf } from '../coordinates';
import { trimmed } from '../copy';
import { asRow, foldAxes } from '../fold';
import { inOneWidth } from '../index-width';
import { lineBounds } from '../iterate';
import { getInLil } from '../lil';
import { sumAll } from '../reduce/groups';
import { flipped } from '../transpose';
import { orderOf } from '../validate';
import { readIndexList } from './selectors';

/** The first k in [begin, end) for which `isBefore` is false. */
function search(begin: number, end: number, isBefore: (k: number) => boolean): number {
  while (begin < end) {
    const middle = begin + Math.floor((end - begin) / 2);
    if (isBefore(middle)) begin = middle + 1;
    else end = middle;
  }
  return begin;
}

/** The positions in [begin, end) that hold `index`. */
export function occurrences(
  indices: IndexArray,
  index: number,
  begin = 0,
  end = indices.length,
): number[] {
  const part = indices.subarray(begin, end);
  const wanted = (indexTypeOf(indices) === 'int32' ? index : BigInt(index)) as never;
  const found: number[] = [];
  for (let k = part.indexOf(wanted); k >= 0; k = part.indexOf(wanted, k + 1)) found.push(begin + k);
  return found;
}

function findInLine(a: Compressed | Bsr, line: number, index: number): number[] {
  const [begin, end] = lineBounds(a, line);
  if (a.order !== 'canonical') return occurrences(trimmed(a).indices, index, begin, end);
  const k = search(begin, end, (middle) => a.indices[middle] < index);
  return k < end && Number(a.indices[k]) === index ? [k] : [];
}

function findInCoo(a: Coo, cell: readonly number[]): number[] {
  const firstDifference = (k: number): number => {
    const axis = cell.findIndex((index, at) => Number(a.coords[at][k]) !== index);
    return axis < 0 ? 0 : Number(a.coords[axis][k]) - cell[axis];
  };
  const candidates =
    a.order === 'canonical'
      ? [search(0, storedCount(a), (k) => firstDifference(k) < 0)]
      : occurrences(trimmed(a).coords[0], cell[0]);
  return candidates.filter((k) => firstDifference(k) === 0);
}

/** Where in `data` a cell is stored: nowhere, once, or more often if it has duplicates. */
export function findCell(a: Packed, cell: readonly number[]): number[] {
  const [i, j] = cell;
  switch (a.format) {
    case 'csr':
      return findInLine(a, i, j);
    case 'csc':
      return findInLine(a, j, i);
    case 'coo':
      return findInCoo(a, cell);
    case 'dia':
      return j < a.width ? occurrences(trimmed(a).offsets, j - i).map((d) => d * a.width + j) : [];
    case 'bsr': {
      const [rows, cols] = a.blocksize;
      const blocks = findInLine(a, Math.floor(i / rows), Math.floor(j / cols));
      return blocks.map((k) => (k * rows + (i % rows)) * cols + (j % cols));
    }
  }
}

/** A search in COO is far quicker once the order of its entries is known, which takes a kernel. */
export function isSearchable(a: Storage): boolean {
  return a.format !== 'coo' || a.order !== undefined;
}

/** The value of a cell within the shape. Undefined if that takes a kernel, and so `getCell`. */
export function lookUp(a: Storage, cell: readonly number[]): Scalar | undefined {
  if (a.format === 'lil') return getInLil(a, cell[0], cell[1]);
  if (a.format === 'dok') return a.table.get(cell[0], cell[1]) ?? zeroOf(a.dtype);
  if (!isSearchable(a)) return undefined;
  const positions = findCell(a, cell);
  if (positions.length === 0) return zeroOf(a.dtype);
  const once = positions.length === 1 && positions[0] < valueCount(a);
  return once ? readScalar(a.dtype, a.data, positions[0]) : undefined;
}

/** `cell` is within the shape. Duplicates add. */
export function* getCell(a: Storage, cell: readonly number[]): Task<Scalar> {
  if (a.format === 'coo') yield* orderOf(a);
  return (
    lookUp(a, cell) ??
    firstOf(
      yield* sumAll(yield* gather(a as Packed, indicesOf(findCell(a as Packed, cell), 'int64'))),
    )
  );
}

/** A list of indices for each axis, checked and equally long. */
export function* readCells(lists: readonly unknown[], shape: Shape): Task<IndexArray[]> {
  if (lists.length !== shape.length) {
    throw expected(
      'INDEX',
      `a list of indices for each axis of shape ${formatShape(shape)}`,
      lists,
    );
  }
  const coords = yield* mapTasks(shape, (length, axis) => readIndexList(lists[axis], length, axis));
  if (coords.some((indices) => indices.length !== coords[0].length)) {
    throw expected(
      'SHAPE',
      'equally long lists of indices',
      coords.map((indices) => indices.length),
    );
  }
  return coords;
}

function* locateInOwnWidth(a: Csr, row: IndexArray, col: IndexArray): Task<IndexArray> {
  const type = indexTypeOf(a.indices);
  const cells = [yield* castIndices(row, type), yield* castIndices(col, type)] as const;
  return adopt(type, (yield* call('csrLocate', ...patternArgs(a), ...cells)).data);
}

/** The entry of a canonical matrix at each cell, or -1. */
export function locateInRows(a: Csr, row: IndexArray, col: IndexArray): Task<IndexArray> {
  return inOneWidth([a], ([b]) => locateInOwnWidth(b, row, col));
}

/** The same for any canonical array in which entry k is value k. */
export function* locateCells(a: Compressed | Coo, coords: readonly IndexArray[]): Task<IndexArray> {
  if (a.format === 'csr') return yield* locateInRows(a as Csr, coords[0], coords[1]);
  if (a.format !== 'coo') return yield* locateInRows(flipped(a as Csc), coords[1], coords[0]);
  const cells = yield* cooOf(a.shape, a, coords, undefined);
  const all = axesOf(a.shape);
  const { indices, length } = yield* foldAxes(
    [
      [a, all],
      [cells, all],
    ],
    'if too long',
  );
  const row = yield* asRow(yield* cooOf([length], a, [indices[0]], 'canonical'));
  return yield* locateInRows(row, zeros('int32', indices[1].length), indices[1]);
}

export function* valuesAt(source: Storage, coords: readonly IndexArray[]): Task<Values> {
  const count = coords[0].length;
  if (isPacked(source) && source.format !== 'dia') {
    const a = yield* canonical(source.format === 'bsr' ? yield* toCsr(source) : source);
    return yield* gather(a, yield* locateCells(a, coords));
  }
  const data = zeros(source.dtype, count);
  for (let k = 0; k < count; k++) {
    const cell = [Number(coords[0][k]), Number(coords[1][k])];
    writeScalar(data, k, lookUp(source, cell) ?? (yield* getCell(source, cell)));
  }
  return { dtype: source.dtype, data };
}

export function* getMany(a: Storage, lists: readonly unknown[]): Task<Dense> {
  const coords = yield* readCells(lists, a.shape);
  return { ...(yield* valuesAt(a, coords)), shape: [coords[0].length] };
}
