import type { DType, ScalarOf } from '../core/dtypes';
import { expected } from '../core/errors';
import { readCell } from '../core/positions';
import { toScalar, type Scalar } from '../core/scalars';
import { STORAGE, type Dok } from '../core/storage';
import { now } from '../core/task';
import { packed } from '../ops/convert';
import { emptyDok, setInDok } from '../ops/dok';
import { reserveEntries } from '../ops/indexing/write';
import { forEachEntry } from '../ops/iterate';
import { EditableBase } from './editable-base';
import { defineFormat } from './registry';
import type { ArrayStatics } from './types';

class DokArrayClass<out D extends DType = DType> extends EditableBase<'dok', D> {
  constructor() {
    super('dok');
  }

  /** Whether the cell has an entry. */
  has(i: number, j: number): boolean {
    const [row, col] = readCell([i, j], this.shape);
    return (this[STORAGE] as Dok).table.get(row, col) !== undefined;
  }

  /** Removes the cell's entry, and tells whether it had one. */
  delete(i: number, j: number): boolean {
    const [row, col] = readCell([i, j], this.shape);
    return (this[STORAGE] as Dok).table.delete(row, col);
  }

  /** The cells of the entries, as they are when the iteration starts. */
  *keys(): IterableIterator<[i: number, j: number]> {
    for (const [i, j] of this.entries()) yield [i, j];
  }

  /** Their values, in the same order. */
  *values(): IterableIterator<ScalarOf<D>> {
    for (const [, , value] of this.entries()) yield value;
  }

  /** Removes every entry. */
  clear(): this {
    return this.replace(emptyDok(this.shape, this.dtype));
  }

  /** `set` for each `[i, j, value]`. If one of them is wrong, none is written. */
  update(entries: Iterable<readonly [i: number, j: number, value: Scalar]>): this {
    const { shape, dtype } = this;
    const given = entries as Partial<Iterable<unknown>> | undefined;
    if (typeof given?.[Symbol.iterator] !== 'function')
      throw expected('ARGUMENT', 'an iterable of entries', entries);
    const staged = emptyDok(shape, dtype);
    for (const entry of entries as Iterable<unknown>) {
      if (!Array.isArray(entry) || entry.length !== 3)
        throw expected('ARGUMENT', 'an entry [i, j, value]', entry);
      const [i, j] = readCell(entry.slice(0, 2), shape);
      staged.table.set(i, j, toScalar(entry[2], dtype));
    }
    const a = this[STORAGE] as Dok;
    reserveEntries(a, staged.table.size);
    forEachEntry(now(packed(staged)), (value, i, j) => setInDok(a, i, j, value));
    return this;
  }
}

/** `zeros`, `from` and `fromTriplets` make one; there are no parts to pass to a constructor. */
type DokArrayConstructor = ArrayStatics<'dok'> & (abstract new () => DokArray);

/** A hash table of cells: for writing and reading entries in any order, on any shape. */
export type DokArray<D extends DType = DType> = DokArrayClass<D>;
/** Makes a `DokArray`, by `zeros`, `from` or `fromTriplets`. */
export const DokArray = defineFormat<DokArrayConstructor>('dok', DokArrayClass);
