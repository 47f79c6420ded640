// The DOK format: a hash table of cells.
import { CellTable } from '../core/cell-table';
import type { DType } from '../core/dtypes';
import { indexTypeFor, type IndexArray } from '../core/indices';
import { isZero, readScalar, type Scalar } from '../core/scalars';
import type { Shape2 } from '../core/shape';
import { inSlices } from '../core/slices';
import { coo, storedCount, type Coo, type Dok } from '../core/storage';
import type { Task } from '../core/task';
import { castValues, copyValues, subrange, type Values } from '../core/values';

export function emptyDok(shape: Shape2, dtype: DType, capacity = 0): Dok {
  return { format: 'dok', shape, dtype, table: new CellTable(dtype, capacity) };
}

/** `value` is in the array's dtype. Zero removes the entry. */
export function setInDok({ table }: Dok, i: number, j: number, value: Scalar): void {
  if (isZero(value)) table.delete(i, j);
  else table.set(i, j, value);
}

/** A copy of the entries, in the table's order. */
export function* dokToCoo({ shape, dtype, table }: Dok): Task<Coo> {
  const { size, rows, cols, data } = table;
  const coords: IndexArray[] = [];
  for (const axis of [rows, cols]) {
    const used: Values = { dtype: 'float64', data: axis.subarray(0, size) };
    coords.push((yield* castValues(used, indexTypeFor(...shape))) as IndexArray);
  }
  const values = yield* copyValues({ dtype, data: subrange({ dtype, data }, 0, size) });
  return coo(shape, { dtype, data: values }, coords, undefined);
}

/** `a` is 2-D, checked and without duplicates. */
export function* cooToDok(a: Coo): Task<Dok> {
  const count = storedCount(a);
  const result = emptyDok(a.shape as Shape2, a.dtype, count);
  const [row, col] = a.coords;
  yield* inSlices(count, (begin, end) => {
    for (let k = begin; k < end; k++) {
      result.table.set(Number(row[k]), Number(col[k]), readScalar(a.dtype, a.data, k));
    }
  });
  return result;
}
