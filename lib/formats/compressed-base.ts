import type { VectorInput } from '../core/dense-types';
import type { DType } from '../core/dtypes';
import type { IndexArrayOf, IndexInput, IndexType } from '../core/indices';
import type { Shape } from '../core/shape';
import { STORAGE, type Bsr, type Compressed, type Storage } from '../core/storage';
import { now, type Task } from '../core/task';
import { sortedIndices } from '../ops/canonical';
import { copy, owned, trimmed } from '../ops/copy';
import { IndexedBase } from './indexed-base';
import { wrap } from './registry';
import type { ArrayOf } from './types';

/** The arrays of a compressed format. Typed arrays of the right types are used in place. */
export interface CompressedParts<
  X extends VectorInput = VectorInput,
  D extends DType | undefined = DType,
> {
  /** The stored values. */
  data: X;
  /** The column of each value in CSR, and its row in CSC. */
  indices: IndexInput;
  /** Where each row (CSR) or column (CSC) starts in `indices`, and then where the last one ends. */
  indptr: IndexInput;
  /** By default the smallest that holds the entries. */
  shape?: Shape;
  /** How to read `data`; by default its own element type. */
  dtype?: D;
  /** `false` skips the pass over the indices. Kernels still check each one that they load. */
  check?: boolean;
}

function* sortedCopy(a: Compressed | Bsr): Task<Compressed | Bsr> {
  return yield* owned(yield* sortedIndices(a), a as Storage);
}

/** What CSR, CSC and BSR share. */
export abstract class CompressedBase<
  F extends 'csr' | 'csc' | 'bsr',
  D extends DType,
  I extends IndexType,
> extends IndexedBase<F, D> {
  /** @internal */
  protected get compressed(): Compressed | Bsr {
    return this[STORAGE] as Compressed | Bsr;
  }

  /** The index of each entry within its line. May be shared: `copy()` before editing it. */
  get indices(): IndexArrayOf<I> {
    return this.compressed.indices as IndexArrayOf<I>;
  }

  /** Line `k` holds the entries from `indptr[k]` up to `indptr[k + 1]`. */
  get indptr(): IndexArrayOf<I> {
    return this.compressed.indptr as IndexArrayOf<I>;
  }

  /** A copy whose indices ascend within each line. */
  sortedIndices(): ArrayOf<F, D> {
    return wrap(now(sortedCopy(this.compressed)));
  }

  /** Sorts the indices within each line, in place. Duplicates stay. */
  sortIndices(): this {
    return this.replace(now(sortedIndices(this.compressed)));
  }

  /** Drops the spare room after the last entry of `indices` and `data`, in place. */
  prune(): this {
    const a = this.compressed;
    return trimmed(a) === a ? this : this.replace(now(copy(a)));
  }
}
