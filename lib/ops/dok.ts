// The DOK format: a hash table of cells.
import { CellTable } from '../core/cell-table';
import type { DType } from '../core/dtypes';
import { indexTypeFor, indicesOf } from '../core/indices';
import { isZero, readScalar, type Scalar } from '../core/scalars';
import type { Shape2 } from '../core/shape';
import { coo, storedCount, type Coo, type Dok } from '../core/storage';
import { subrange } from '../core/values';

export function emptyDok(shape: Shape2, dtype: DType, capacity = 0): Dok {
  return { format: 'dok', shape, dtype, table: new CellTable(dtype, capacity) };
}

/** `value` is in the array's dtype. Zero removes the entry. */
export function setInDok({ table }: Dok, i: number, j: number, value: Scalar): void {
  if (isZero(value)) table.delete(i, j);
  else table.set(i, j, value);
}

/** A copy of the entries, in the table's order. */
export function dokToCoo({ shape, dtype, table }: Dok): Coo {
  const type = indexTypeFor(...shape);
  const coords = [table.rows, table.cols].map((axis) =>
    indicesOf(axis.subarray(0, table.size), type),
  );
  const data = subrange({ dtype, data: table.data }, 0, table.size).slice();
  return coo(shape, { dtype, data }, coords, undefined);
}

/** `a` is 2-D, checked and without duplicates. */
export function cooToDok(a: Coo): Dok {
  const count = storedCount(a);
  const result = emptyDok(a.shape as Shape2, a.dtype, count);
  const [row, col] = a.coords;
  for (let k = 0; k < count; k++) {
    result.table.set(Number(row[k]), Number(col[k]), readScalar(a.dtype, a.data, k));
  }
  return result;
}
