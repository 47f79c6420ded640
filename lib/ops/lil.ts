// The LIL format: for each row, a list of ascending columns and a list of values.
import type { DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { indexTypeFor, setIndex } from '../core/indices';
import { itemBytes, LIST_BYTES, requireHeap } from '../core/lists';
import { isZero, readScalar, toScalar, writeScalar, type Scalar } from '../core/scalars';
import { formatShape, type Shape2 } from '../core/shape';
import { inSlices } from '../core/slices';
import { compressed, storedCount, type Csr, type Lil } from '../core/storage';
import type { Task } from '../core/task';
import { zeros } from '../core/values';

/** An estimate: the lists live on the JavaScript heap. */
export function lilBytes(rows: number, entries: number, dtype: DType): number {
  return 2 * rows * LIST_BYTES + entries * (itemBytes('int32') + itemBytes(dtype));
}

export function requireLilRoom(shape: Shape2, entries: number, dtype: DType): void {
  const what = `A LIL array of shape ${formatShape(shape)} with ${entries} entries`;
  const longest = Math.max(shape[0], Math.min(shape[1], entries));
  requireHeap(lilBytes(shape[0], entries, dtype), longest, what, 'Use DOK or a CooBuilder');
}

export function emptyLil(shape: Shape2, dtype: DType): Lil {
  requireLilRoom(shape, 0, dtype);
  const [columns, values]: [number[][], Scalar[][]] = [[], []];
  for (let i = 0; i < shape[0]; i++) {
    columns.push([]);
    values.push([]);
  }
  return { format: 'lil', shape, dtype, columns, values };
}

export function copyLil(a: Lil): Lil {
  requireLilRoom(a.shape, storedCount(a), a.dtype);
  return {
    ...a,
    columns: a.columns.map((row) => row.slice()),
    values: a.values.map((row) => row.slice()),
  };
}

/** The columns of row `i`, whose lists a user may have edited. */
function columnsOf({ columns, values }: Lil, i: number): number[] {
  const row = columns[i];
  if (Array.isArray(row) && Array.isArray(values[i]) && row.length === values[i].length) return row;
  throw sparseError('STRUCTURE', `Expected rows[${i}] and data[${i}] to be lists of one length`);
}

/** The first position whose column is not below `column`. */
function lowerBound(row: readonly number[], column: number): number {
  let [low, high] = [0, row.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (row[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function getInLil(a: Lil, i: number, j: number): Scalar {
  const row = columnsOf(a, i);
  const k = lowerBound(row, j);
  return toScalar(row[k] === j ? a.values[i][k] : 0, a.dtype);
}

/** Shifting a few items by hand is several times faster than splice(). */
const SHIFTED_BY_HAND = 32;

/** `value` is in the array's dtype. Zero removes the entry. The row's lists are edited in place. */
export function setInLil(a: Lil, i: number, j: number, value: Scalar): void {
  const row = columnsOf(a, i);
  const values = a.values[i];
  const k = lowerBound(row, j);
  const stored = k < row.length && row[k] === j;
  if (isZero(value)) {
    if (!stored) return;
    row.splice(k, 1);
    values.splice(k, 1);
  } else if (stored) {
    values[k] = value;
  } else if (row.length - k > SHIFTED_BY_HAND) {
    row.splice(k, 0, j);
    values.splice(k, 0, value);
  } else {
    let last = row.length;
    row.push(j);
    values.push(value);
    for (; last > k; last--) {
      row[last] = row[last - 1];
      values[last] = values[last - 1];
    }
    row[k] = j;
    values[k] = value;
  }
}

/** Rows can be long. */
const ROWS_PER_PIECE = 32;

/** A copy of the rows listed, by default all. The order of their columns is not checked. */
export function* lilToCsr(a: Lil, picks?: ArrayLike<number | bigint>): Task<Csr> {
  const { dtype } = a;
  const shape: Shape2 = [picks?.length ?? a.shape[0], a.shape[1]];
  const rowAt = (p: number): number => (picks === undefined ? p : Number(picks[p]));
  let count = 0;
  yield* inSlices(shape[0], (begin, end) => {
    for (let p = begin; p < end; p++) count += columnsOf(a, rowAt(p)).length;
  });
  const type = indexTypeFor(...shape, count);
  const [indptr, indices, data] = [
    zeros(type, shape[0] + 1),
    zeros(type, count),
    zeros(dtype, count),
  ];
  const copyRows = (begin: number, end: number): void => {
    for (let p = begin, next = Number(indptr[begin]); p < end; p++) {
      const row = columnsOf(a, rowAt(p));
      const values = a.values[rowAt(p)];
      for (let k = 0; k < row.length; k++, next++) {
        const column = row[k];
        if (!Number.isInteger(column) || column < 0 || column >= shape[1]) {
          throw expected(
            'STRUCTURE',
            `rows[${rowAt(p)}] to hold integers below ${shape[1]}`,
            column,
          );
        }
        setIndex(indices, next, column);
        writeScalar(data, next, toScalar(values[k], dtype));
      }
      setIndex(indptr, p + 1, next);
    }
  };
  yield* inSlices(shape[0], copyRows, ROWS_PER_PIECE);
  return compressed('csr', shape, { dtype, data }, indptr, indices, undefined);
}

/** `a` is checked and canonical. */
export function* csrToLil(a: Csr): Task<Lil> {
  const { shape, dtype } = a;
  const count = storedCount(a);
  requireLilRoom(shape, count, dtype);
  const result: Lil = { format: 'lil', shape, dtype, columns: [], values: [] };
  let k = 0;
  const listRows = (begin: number, end: number): void => {
    for (let i = begin; i < end; i++) {
      const [columns, values]: [number[], Scalar[]] = [[], []];
      for (const last = Math.min(count, Number(a.indptr[i + 1])); k < last; k++) {
        columns.push(Number(a.indices[k]));
        values.push(readScalar(dtype, a.data, k));
      }
      result.columns.push(columns);
      result.values.push(values);
    }
  };
  yield* inSlices(shape[0], listRows, ROWS_PER_PIECE);
  return result;
}
