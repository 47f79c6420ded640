import type { DTypeOr, VectorInput } from '../core/dense-types';
import type { DType } from '../core/dtypes';
import type { IndexType } from '../core/indices';
import { now } from '../core/task';
import { compressedFromParts } from '../ops/create';
import { CompressedBase, type CompressedParts } from './compressed-base';
import { defineFormat } from './registry';
import type { ArrayStatics } from './types';

class CscArrayClass<
  out D extends DType = DType,
  out I extends IndexType = IndexType,
> extends CompressedBase<'csc', D, I> {
  constructor(parts: unknown) {
    super(now(compressedFromParts('csc', parts)));
  }

  /** This array with indices of one width, over the same values; itself if it has them. */
  asIndexType<J extends IndexType>(type: J): CscArray<D, J> {
    return this.inIndexType(type);
  }
}

interface CscArrayConstructor extends ArrayStatics<'csc'> {
  /** Holds the typed arrays of `parts` in place, after checking them. */
  new <X extends VectorInput, D extends DType | undefined = undefined>(
    parts: CompressedParts<X, D>,
  ): CscArray<DTypeOr<D, X>>;
}

/** Compressed sparse columns: the format for reading columns. */
export type CscArray<D extends DType = DType, I extends IndexType = IndexType> = CscArrayClass<
  D,
  I
>;
/** Makes a `CscArray` over `data`, `indices` and `indptr`, without a copy. */
export const CscArray = defineFormat<CscArrayConstructor>('csc', CscArrayClass);
