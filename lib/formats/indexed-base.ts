import type { DTypeOf, VectorInput } from '../core/dense-types';
import { readDTypeOption, type DataOf, type DType } from '../core/dtypes';
import { sparseError } from '../core/errors';
import { INDEX_TYPES } from '../core/indices';
import { readChoice } from '../core/options';
import { dataFrom } from '../core/plain-values';
import { STORAGE, type Indexed, type Storage } from '../core/storage';
import { now, type Task } from '../core/task';
import { dtypeOfArray, isStorageOf, valueCount, withValues } from '../core/values';
import { canonical, withoutZeros } from '../ops/canonical';
import { requireValueCount } from '../ops/create';
import { fittingIndexType, withIndexType } from '../ops/index-width';
import { orderOf, validate } from '../ops/validate';
import { SparseBase } from './base';
import { sameOrWrapped } from './members/conversions';
import { wrap } from './registry';
import type { ArrayOf } from './types';

/** `data` for the same pattern. A typed array that can store the array's dtype is read as that. */
function* withGivenData(a: Indexed, data: unknown, dtype: DType | undefined): Task<Storage> {
  const keepsDType = dtype === undefined && isStorageOf(a.dtype, dtypeOfArray(data));
  const sameLength = keepsDType && (data as DataOf).length === a.data.length;
  const values = yield* dataFrom(data, sameLength ? a.dtype : dtype);
  requireValueCount(values, valueCount(a), 'as many as it has now');
  return withValues(a, values);
}

/** What the formats with a list of values and lists of indices share. */
export abstract class IndexedBase<F extends Indexed['format'], D extends DType> extends SparseBase<
  F,
  D
> {
  /** @internal */
  protected get indexed(): Indexed {
    return this[STORAGE] as Indexed;
  }

  /** The stored values. Edit them at any time, or assign as many new ones. */
  get data(): DataOf<D> {
    return this.indexed.data as DataOf<D>;
  }

  set data(data: VectorInput) {
    this[STORAGE] = now(withGivenData(this.indexed, data, this.dtype));
  }

  /** Whether the indices ascend, with or without duplicates. */
  get hasSortedIndices(): boolean {
    return now(orderOf(this.indexed)) !== 'unsorted';
  }

  /** Whether the indices ascend and have no duplicates. */
  get hasCanonicalFormat(): boolean {
    return now(orderOf(this.indexed)) === 'canonical';
  }

  /** Checks every index and refreshes the flags. Call it after editing an index array. */
  checkFormat(): this {
    now(withGivenData(this.indexed, this.data, this.dtype));
    now(validate(this.indexed));
    return this;
  }

  /** An array with this one's indices and other values. Nothing is copied. */
  withData<E extends DType>(data: VectorInput, options: { dtype: E }): ArrayOf<F, E>;
  /** The same, in this dtype. */
  withData(data: DataOf<D>): ArrayOf<F, D>;
  /** The same, in the dtype of `data`. */
  withData<X extends VectorInput>(data: X): ArrayOf<F, DTypeOf<X>>;
  withData(data: unknown, options?: unknown): unknown {
    const dtype = readDTypeOption(options);
    return wrap(now(withGivenData(this.indexed, data, dtype)));
  }

  /** @internal */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
  protected inIndexType<A>(typeArgument: unknown): A {
    const type = readChoice(typeArgument, 'the index type', INDEX_TYPES);
    if (type === 'int32' && fittingIndexType(this.indexed) === 'int64') {
      throw sparseError(
        'TOO_LARGE',
        `Shape ${this.shape.join(' x ')} with ${this.nnz} entries needs int64 indices`,
      );
    }
    return sameOrWrapped(this, now(withIndexType(this.indexed, type)) as Storage);
  }

  /** Sorts the entries and sums duplicates, in place. */
  sumDuplicates(): this {
    return this.replace(now(canonical(this.indexed)));
  }

  /** Removes the stored zeros, or in BSR the blocks that hold only zeros, in place. */
  eliminateZeros(): this {
    return this.replace(now(withoutZeros(this.indexed)));
  }
}
