import type { ShapedInput } from '../../core/dense-types';
import type { DataOf, DType, ScalarOf } from '../../core/dtypes';
import { requireListable, toNested } from '../../core/lists';
import { readOptions } from '../../core/options';
import { procedure, runLater, runNow } from '../../core/procedure';
import type { Casting } from '../../core/promotion';
import { requireMatrix, type Shape } from '../../core/shape';
import { STORAGE, type Format, type Storage } from '../../core/storage';
import { now, type AsyncOptions, type Task } from '../../core/task';
import { asType } from '../../ops/cast';
import { toBsr } from '../../ops/convert';
import { copy } from '../../ops/copy';
import { readBlocksize } from '../../ops/create';
import { toDense } from '../../ops/densify';
import { toFormat } from '../../ops/reformat';
import { reshape, resized } from '../../ops/reshape';
import { adjoint, transpose } from '../../ops/transpose';
import { DenseArray, wrapDense } from '../dense-array';
import { readFormat, wrap } from '../registry';
import type { ArrayOf, Transposed } from '../types';
import { Facts } from './facts';

/** `array` itself if the operation returned its record, else a new array. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function sameOrWrapped<A>(array: { [STORAGE]: Storage }, result: Storage): A {
  return result === array[STORAGE] ? (array as A) : wrap(result);
}

const conversion = procedure([], function* (_, array: { [STORAGE]: Storage }, format: Format) {
  return sameOrWrapped<never>(array, yield* toFormat(array[STORAGE], format));
});

const everyCell = procedure(['out'], function* ({ out }, a: Storage): Task<DenseArray> {
  const dense = yield* toDense(a, out);
  return out instanceof DenseArray ? out : wrapDense(dense);
});

/** Other formats, dtypes, shapes and orientations. */
export abstract class Conversions<F extends Format, D extends DType> extends Facts<F, D> {
  /** This array in a format, or itself if it has that format. */
  asFormat<G extends Format>(format: G): ArrayOf<G, D> {
    return runNow(conversion, [this, readFormat(format)]);
  }

  /** Duplicates are summed out of COO only. Stored zeros stay, except out of DIA. */
  toCsr(): ArrayOf<'csr', D> {
    return this.asFormat('csr');
  }

  /** `toCsr`, off the event loop. */
  toCsrAsync(options?: AsyncOptions): Promise<ArrayOf<'csr', D>> {
    return runLater(conversion, [this, 'csr'], options);
  }

  /** Duplicates are summed out of COO only. Stored zeros stay, except out of DIA. */
  toCsc(): ArrayOf<'csc', D> {
    return this.asFormat('csc');
  }

  /** `toCsc`, off the event loop. */
  toCscAsync(options?: AsyncOptions): Promise<ArrayOf<'csc', D>> {
    return runLater(conversion, [this, 'csc'], options);
  }

  /** Duplicates stay. The entries keep their order, but those of BSR and DIA go row by row. */
  toCoo(): ArrayOf<'coo', D> {
    return this.asFormat('coo');
  }

  /** `toCoo`, off the event loop. */
  toCooAsync(options?: AsyncOptions): Promise<ArrayOf<'coo', D>> {
    return runLater(conversion, [this, 'coo'], options);
  }

  /** Stores every diagonal that has an entry, so it suits banded matrices only. */
  toDia(): ArrayOf<'dia', D> {
    return this.asFormat('dia');
  }

  /**
   * Stores each block that has an entry. Without `blocksize`, the largest of 2, 3, 4 and 6 square that
   * the entries fill to over 70%, or else 1 x 1.
   */
  toBsr(options?: { blocksize?: Shape }): ArrayOf<'bsr', D> {
    const { blocksize } = readOptions(options, ['blocksize']);
    const shape = requireMatrix(this.shape, 'Conversion to BSR');
    const size = blocksize === undefined ? undefined : readBlocksize(blocksize, shape);
    return sameOrWrapped(this, now(toBsr(this[STORAGE], size)));
  }

  /** Duplicates are summed. */
  toLil(): ArrayOf<'lil', D> {
    return this.asFormat('lil');
  }

  /** Duplicates are summed. */
  toDok(): ArrayOf<'dok', D> {
    return this.asFormat('dok');
  }

  /**
   * A copy, cast as NumPy casts. Duplicates are summed before the dtype changes. `casting` limits what
   * may be lost.
   */
  asType<E extends DType>(dtype: E, options?: { casting?: Casting }): ArrayOf<F, E> {
    return wrap(now(asType(this[STORAGE], dtype, options)));
  }

  /** A copy that shares no memory with this array. */
  copy(): ArrayOf<F, D> {
    return wrap(now(copy(this[STORAGE])));
  }

  /** Every cell. `out`, of the same dtype, is overwritten. */
  toDense(options?: { out?: DataOf<D> | ShapedInput }): DenseArray<D> {
    return runNow(everyCell, [this[STORAGE]], options) as DenseArray<D>;
  }

  /** `toDense`, off the event loop. */
  toDenseAsync(options?: { out?: DataOf<D> | ShapedInput } & AsyncOptions): Promise<DenseArray<D>> {
    return runLater(everyCell, [this[STORAGE]], options) as Promise<DenseArray<D>>;
  }

  /** Every cell, as a list of rows. A COO array gives one level for each axis. */
  toArray(): ScalarOf<D>[][] {
    requireListable(this.shape, this.dtype);
    return toNested(now(toDense(this[STORAGE]))) as ScalarOf<D>[][];
  }

  /** The same cells in another shape, in which one length may be -1. `order: 'F'` goes by columns. */
  reshape(shape: Shape | number, options?: { order?: 'C' | 'F' }): ArrayOf<'coo', D> {
    return wrap(now(reshape(this[STORAGE], shape, options)));
  }

  /** Changes the shape in place. Entries keep their coordinates, and those outside it go. */
  resize(shape: Shape): this {
    return this.replace(now(resized(this[STORAGE], shape)));
  }

  /** The transpose. For CSR, CSC and COO it shares this array's memory. */
  get T(): ArrayOf<Transposed<F>, D> {
    return this.transpose();
  }

  /** The conjugate transpose. */
  get H(): ArrayOf<Transposed<F>, D> {
    return wrap(now(adjoint(this[STORAGE])));
  }

  /** The array with its axes in the order given; by default reversed, as `T`. */
  transpose(axes?: readonly [1, 0]): ArrayOf<Transposed<F>, D>;
  /** The array with its axes in the order given. */
  transpose(axes: readonly number[]): ArrayOf<F | Transposed<F>, D>;
  transpose(axes?: unknown): unknown {
    return wrap(now(transpose(this[STORAGE], axes)));
  }
}
