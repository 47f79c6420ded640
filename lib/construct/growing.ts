import { DTYPE_INFO, type DataOf, type DType } from '../core/dtypes';
import type { Task } from '../core/task';
import { subrange, zeros, type Values } from '../core/values';
import { copied } from '../core/vectors';

/** A typed array that doubles when it is full. */
export class Growing<D extends DType> {
  data: DataOf<D>;

  constructor(readonly dtype: D) {
    this.data = zeros(dtype, 16);
  }

  reserve(count: number): void {
    const capacity = this.data.length / DTYPE_INFO[this.dtype].parts;
    if (count <= capacity) return;
    const larger = zeros(this.dtype, Math.max(count, 2 * capacity));
    larger.set(this.data as never);
    this.data = larger;
  }

  first(count: number): DataOf<D> {
    return subrange(this, 0, count) as DataOf<D>;
  }

  copyOfFirst(count: number): Task<Values> {
    return copied({ dtype: this.dtype, data: this.first(count) });
  }
}
