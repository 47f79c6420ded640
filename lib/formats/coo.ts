import type { DenseInput, DTypeOf, DTypeOr, VectorInput } from '../core/dense-types';
import type { DType } from '../core/dtypes';
import type { IndexArrayOf, IndexInput, IndexType } from '../core/indices';
import type { Promote } from '../core/promotion';
import type { Scalar } from '../core/scalars';
import { requireMatrix } from '../core/shape';
import { STORAGE, type Coo, type Format } from '../core/storage';
import { now } from '../core/task';
import { cooFromParts } from '../ops/create';
import { withFill } from '../ops/filled/filled';
import { tensordot } from '../ops/tensordot';
import { anyResult, type DenseArray } from './dense-array';
import { wrapFilled, type FilledArray } from './filled';
import { IndexedBase } from './indexed-base';
import { defineFormat } from './registry';
import type { ArrayStatics, SparseOperand, Triplets } from './types';

/** The arrays of a COO array. Typed arrays of the right types are used in place. */
export type CooParts<X extends VectorInput = VectorInput, D extends DType | undefined = DType> = (
  Triplets<X, D> | (Omit<Triplets<X, D>, 'row' | 'col'> & { coords: readonly IndexInput[] })
) & {
  /** `false` skips the pass over the indices. Kernels still check each one that they load. */
  check?: boolean;
};

/** Options of `tensordot`. */
export interface TensordotOptions {
  /** How many axes to sum over, or which ones of each operand. Default 2. */
  axes?: number | readonly [number | readonly number[], number | readonly number[]];
}

class CooArrayClass<
  out D extends DType = DType,
  out I extends IndexType = IndexType,
> extends IndexedBase<'coo', D> {
  constructor(parts: unknown) {
    super(now(cooFromParts(parts)));
  }

  /** The indices of the entries, one array for each axis. May be shared: `copy()` before editing. */
  get coords(): readonly IndexArrayOf<I>[] {
    return Object.freeze((this[STORAGE] as Coo).coords) as readonly IndexArrayOf<I>[];
  }

  /** The row of each entry of a 2-D array. */
  get row(): IndexArrayOf<I> {
    requireMatrix(this.shape, 'row');
    return this.coords[0];
  }

  /** The column of each entry of a 2-D array. */
  get col(): IndexArrayOf<I> {
    requireMatrix(this.shape, 'col');
    return this.coords[1];
  }

  /**
   * Sums products over pairs of axes: the last `axes` of this array with the first of `other` (by
   * default 2), or the two lists of axes given. The result is a scalar if no axis is left.
   */
  tensordot<E extends DType>(
    other: SparseOperand<Format, E>,
    options?: TensordotOptions,
  ): CooArray<Promote<D, E>>;
  /** The same with a dense operand, which gives a dense result. */
  tensordot<X extends DenseInput>(
    other: X,
    options?: TensordotOptions,
  ): DenseArray<Promote<D, DTypeOf<X>>>;
  tensordot(other: unknown, options?: unknown): unknown {
    return anyResult(now(tensordot(this[STORAGE], other, options)));
  }

  /** This array with `value` in every absent cell. Stored entries, zeros too, keep their values. */
  withFill(value: Scalar): FilledArray<D> {
    return wrapFilled(now(withFill(this[STORAGE] as Coo, value)));
  }

  /** This array with indices of one width, over the same values; itself if it has them. */
  asIndexType<J extends IndexType>(type: J): CooArray<D, J> {
    return this.inIndexType(type);
  }
}

interface CooArrayConstructor extends ArrayStatics<'coo'> {
  /** Holds the typed arrays of `parts` in place, after checking them. */
  new <X extends VectorInput, D extends DType | undefined = undefined>(
    parts: CooParts<X, D>,
  ): CooArray<DTypeOr<D, X>>;
}

/** A list of coordinates and values, in any order, with 1 to 64 axes. */
export type CooArray<D extends DType = DType, I extends IndexType = IndexType> = CooArrayClass<
  D,
  I
>;
/** Makes a `CooArray` over `data` and either `coords` or `row` and `col`, without a copy. */
export const CooArray = defineFormat<CooArrayConstructor>('coo', CooArrayClass);
