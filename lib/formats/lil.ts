import type { DType, ScalarOf } from '../core/dtypes';
import { readPosition } from '../core/positions';
import { STORAGE, type Lil } from '../core/storage';
import { EditableBase } from './editable-base';
import { defineFormat, wrap } from './registry';
import type { ArrayStatics } from './types';

class LilArrayClass<out D extends DType = DType> extends EditableBase<'lil', D> {
  constructor() {
    super('lil');
  }

  /** For each row, the ascending columns of its entries. */
  get rows(): number[][] {
    return (this[STORAGE] as Lil).columns;
  }

  /** For each row, the values of its entries. */
  get data(): ScalarOf<D>[][] {
    return (this[STORAGE] as Lil).values as ScalarOf<D>[][];
  }

  /** Row `i` as a 1 x n array over the same lists, so that a write to either shows in both. */
  getRowView(i: number): LilArray<D> {
    const a = this[STORAGE] as Lil;
    const row = readPosition(i, a.shape[0], 0);
    return wrap({
      ...a,
      shape: [1, a.shape[1]],
      columns: [a.columns[row]],
      values: [a.values[row]],
    });
  }
}

/** `zeros`, `from` and `fromTriplets` make one; there are no parts to pass to a constructor. */
type LilArrayConstructor = ArrayStatics<'lil'> & (abstract new () => LilArray);

/** A list of columns and a list of values for each row: for building row by row. */
export type LilArray<D extends DType = DType> = LilArrayClass<D>;
/** Makes a `LilArray`, by `zeros`, `from` or `fromTriplets`. */
export const LilArray = defineFormat<LilArrayConstructor>('lil', LilArrayClass);
