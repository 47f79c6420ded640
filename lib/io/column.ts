// A typed array that a parser fills from the front.
import { isBig, type DataOf, type DType } from '../core/dtypes';
import { copyInto, filledWith } from '../core/slices';
import type { Task } from '../core/task';
import { convertValues, copyValues, subrange, uninitialized, valueCount } from '../core/values';

export class Column<D extends DType = DType> {
  /** How many values have been filled in. */
  count = 0;
  data: DataOf<D>;

  constructor(public dtype: D) {
    this.data = uninitialized(dtype, 0);
  }

  get capacity(): number {
    return valueCount(this);
  }

  /** The places that are still free. */
  get room(): DataOf<D> {
    return subrange(this, this.count, this.capacity) as DataOf<D>;
  }

  get filled(): DataOf<D> {
    return subrange(this, 0, this.count) as DataOf<D>;
  }

  *reserve(capacity: number): Task<void> {
    if (capacity > this.capacity) yield* this.moveInto(this.dtype, this.filled, capacity);
  }

  /** Changes the dtype. Throws DTYPE, and stays as it was, if that cannot hold the values so far. */
  *convert(dtype: D): Task<void> {
    const values = yield* convertValues({ dtype: this.dtype, data: this.filled }, dtype);
    yield* this.moveInto(dtype, values, this.capacity);
  }

  /** The values. Spare room is not worth a copy unless there is much of it. */
  *finish(): Task<DataOf<D>> {
    const { dtype, filled, count } = this;
    if (this.capacity - count > count / 4) {
      return (yield* copyValues({ dtype, data: filled })) as DataOf<D>;
    }
    // The spare room can be reached through `buffer`, and holds whatever the memory held before.
    yield* filledWith<DataOf>(this.room, isBig(dtype) ? 0n : 0);
    return filled;
  }

  private *moveInto(dtype: D, values: DataOf, capacity: number): Task<void> {
    this.data = uninitialized(dtype, capacity);
    yield* copyInto(this.data, values);
    this.dtype = dtype;
  }
}
