import { Growing } from '../construct/growing';
import { indexTypeFor, indicesOf } from '../core/indices';
import { compressed, type Csr } from '../core/storage';
import type { Task } from '../core/task';
import { canonical } from '../ops/canonical';

/** Rows of features, whose columns are below 2^31 and need no checking. Repeats in a row add. */
export class FeatureRows {
  private readonly ends = [0];
  private readonly columns = new Growing('int32');
  private readonly values = new Growing('float64');
  private count = 0;

  add(column: number, value: number): void {
    if (this.count === this.columns.data.length) {
      this.columns.reserve(this.count + 1);
      this.values.reserve(this.count + 1);
    }
    this.columns.data[this.count] = column;
    this.values.data[this.count++] = value;
  }

  endRow(): void {
    this.ends.push(this.count);
  }

  /** Canonical. */
  *build(columns: number): Task<Csr> {
    const type = indexTypeFor(columns, this.count);
    const indptr = indicesOf(this.ends, type);
    const indices = indicesOf(this.columns.first(this.count), type);
    const values = yield* this.values.copyOfFirst(this.count);
    const shape = [this.ends.length - 1, columns] as const;
    return yield* canonical(compressed('csr', shape, values, indptr, indices, undefined));
  }
}
