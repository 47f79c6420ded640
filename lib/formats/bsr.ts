import type { DTypeOr, VectorInput } from '../core/dense-types';
import type { DType } from '../core/dtypes';
import type { IndexType } from '../core/indices';
import type { Shape, Shape2 } from '../core/shape';
import { STORAGE, type Bsr } from '../core/storage';
import { now } from '../core/task';
import { bsrFromParts } from '../ops/create';
import { CompressedBase, type CompressedParts } from './compressed-base';
import { defineFormat } from './registry';
import type { ArrayStatics } from './types';

/** `indices` and `indptr` count blocks. `data` is flat: block after block, each row-major. */
export interface BsrParts<
  X extends VectorInput = VectorInput,
  D extends DType | undefined = DType,
> extends CompressedParts<X, D> {
  /** The rows and columns of each block. They divide those of `shape`. */
  blocksize: Shape;
}

class BsrArrayClass<
  out D extends DType = DType,
  out I extends IndexType = IndexType,
> extends CompressedBase<'bsr', D, I> {
  constructor(parts: unknown) {
    super(now(bsrFromParts(parts)));
  }

  /** The rows and columns of each block. */
  get blocksize(): Shape2 {
    return Object.freeze((this[STORAGE] as Bsr).blocksize);
  }

  /** This array with indices of one width, over the same values; itself if it has them. */
  asIndexType<J extends IndexType>(type: J): BsrArray<D, J> {
    return this.inIndexType(type);
  }
}

interface BsrArrayConstructor extends ArrayStatics<'bsr'> {
  /** Holds the typed arrays of `parts` in place, after checking them. */
  new <X extends VectorInput, D extends DType | undefined = undefined>(
    parts: BsrParts<X, D>,
  ): BsrArray<DTypeOr<D, X>>;
}

/** CSR whose entries are dense blocks: the format for several unknowns at each node of a mesh. */
export type BsrArray<D extends DType = DType, I extends IndexType = IndexType> = BsrArrayClass<
  D,
  I
>;
/** Makes a `BsrArray` over `data`, `indices`, `indptr` and a `blocksize`, without a copy. */
export const BsrArray = defineFormat<BsrArrayConstructor>('bsr', BsrArrayClass);
