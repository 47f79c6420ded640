import { inspect } from 'node:util';
import type { DType } from '../../core/dtypes';
import { cellCount } from '../../core/shape';
import {
  arraysOf,
  indexTypeOfArray,
  isIndexed,
  STORAGE,
  storedCount,
  type Format,
  type Storage,
} from '../../core/storage';
import { now } from '../../core/task';
import { withIndexType } from '../../ops/index-width';
import { lilBytes } from '../../ops/lil';
import { listing, summary } from '../../ops/print';
import type { ShapeOf } from '../types';

/**
 * The first of the layers that make up every sparse class, each in a file of this folder:
 * what an array is, and how it prints.
 */
export abstract class Facts<F extends Format, D extends DType> {
  /** @internal Replaced whole by a method that changes the structure. */
  [STORAGE]: Storage;

  /** @internal */
  protected constructor(storage: Storage) {
    this[STORAGE] = storage;
  }

  /** @internal Takes a new structure. 64-bit indices stay 64-bit, as the static type may promise. */
  protected replace(storage: Storage): this {
    const old = this[STORAGE];
    const wide = isIndexed(old) && indexTypeOfArray(old) === 'int64';
    this[STORAGE] = wide && isIndexed(storage) ? now(withIndexType(storage, 'int64')) : storage;
    return this;
  }

  /** How the entries are stored. It tells the classes of `SparseArray` apart. */
  get format(): F {
    return this[STORAGE].format as F;
  }

  /** The length of each axis. */
  get shape(): ShapeOf<F> {
    return Object.freeze(this[STORAGE].shape) as ShapeOf<F>;
  }

  /** The number of axes. */
  get ndim(): number {
    return this[STORAGE].shape.length;
  }

  /** The type of the values. */
  get dtype(): D {
    return this[STORAGE].dtype as D;
  }

  /** The number of stored entries, zeros and duplicates included. */
  get nnz(): number {
    return storedCount(this[STORAGE]);
  }

  /** Stored entries per cell; 0 if there are no cells. */
  get density(): number {
    const cells = cellCount(this[STORAGE].shape);
    return cells === 0 ? 0 : this.nnz / cells;
  }

  /** The bytes that the values and the indices take; for LIL, an estimate. */
  get byteLength(): number {
    const a = this[STORAGE];
    if (a.format === 'lil') return lilBytes(a.shape[0], this.nnz, a.dtype);
    if (a.format === 'dok') return a.table.byteLength;
    return arraysOf(a).reduce((sum, array) => sum + array.byteLength, 0);
  }

  /** A summary and the first 20 stored entries. */
  toString(): string {
    return now(listing(this[STORAGE]));
  }

  /** What `console.log` shows: the summary alone. */
  [inspect.custom](): string {
    return summary(this[STORAGE]);
  }
}
