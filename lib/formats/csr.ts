import type { DTypeOr, VectorInput } from '../core/dense-types';
import type { DataOf, DType } from '../core/dtypes';
import type { IndexArrayOf, IndexType } from '../core/indices';
import { readPosition } from '../core/positions';
import type { Csr } from '../core/storage';
import { now } from '../core/task';
import { subrange } from '../core/values';
import { trimmed } from '../ops/copy';
import { compressedFromParts } from '../ops/create';
import { lineBounds } from '../ops/iterate';
import { CompressedBase, type CompressedParts } from './compressed-base';
import { OptimizedOperator } from './optimized';
import { defineFormat } from './registry';
import type { ArrayStatics } from './types';

class CsrArrayClass<
  out D extends DType = DType,
  out I extends IndexType = IndexType,
> extends CompressedBase<'csr', D, I> {
  constructor(parts: unknown) {
    super(now(compressedFromParts('csr', parts)));
  }

  /** This array with indices of one width, over the same values; itself if it has them. */
  asIndexType<J extends IndexType>(type: J): CsrArray<D, J> {
    return this.inIndexType(type);
  }

  /**
   * A snapshot that multiplies vectors faster. Making it takes as long as some ten products, and later
   * changes to this array do not reach it.
   */
  optimize(): OptimizedOperator<D> {
    return new OptimizedOperator(this.compressed as Csr);
  }

  /** The stored entries of row `i`, as views of this array's memory. */
  rowView(i: number): { indices: IndexArrayOf<I>; values: DataOf<D> } {
    const a = trimmed(this.compressed);
    const [begin, end] = lineBounds(a, readPosition(i, a.shape[0], 0));
    const values = subrange(a, begin, end) as DataOf<D>;
    return { indices: a.indices.subarray(begin, end) as IndexArrayOf<I>, values };
  }
}

interface CsrArrayConstructor extends ArrayStatics<'csr'> {
  /** Holds the typed arrays of `parts` in place, after checking them. */
  new <X extends VectorInput, D extends DType | undefined = undefined>(
    parts: CompressedParts<X, D>,
  ): CsrArray<DTypeOr<D, X>>;
}

/** Compressed sparse rows: the format for products and for reading rows. */
export type CsrArray<D extends DType = DType, I extends IndexType = IndexType> = CsrArrayClass<
  D,
  I
>;
/** Makes a `CsrArray` over `data`, `indices` and `indptr`, without a copy. */
export const CsrArray = defineFormat<CsrArrayConstructor>('csr', CsrArrayClass);
