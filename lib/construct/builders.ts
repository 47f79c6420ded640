// Collecting entries whose number is not known in advance, in typed arrays that grow.
import { denseFrom, denseInPlace, type Dense } from '../core/dense';
import type { DenseInput } from '../core/dense-types';
import { DTYPE_INFO, readOptionalDType, type DType } from '../core/dtypes';
import { expected } from '../core/errors';
import { indexTypeFor, indicesOf, type IndexInput } from '../core/indices';
import { readInteger, readOptions } from '../core/options';
import { readPosition } from '../core/positions';
import { toScalar, writeScalar, type Scalar } from '../core/scalars';
import {
  cellCount,
  formatShape,
  readShape2,
  sameShape,
  type Shape,
  type Shape2,
} from '../core/shape';
import { compressed, coo, type Format } from '../core/storage';
import { now } from '../core/task';
import { dtypeOfArray } from '../core/values';
import { wrap, type ArrayOf } from '../formats';
import { canonical } from '../ops/canonical';
import { Growing } from './growing';
import { finish, wantedBy } from './result';

/** Without a length to count back from, an index must not be negative. */
function readIndex(value: unknown, length: number | undefined, axis: number): number {
  if (length !== undefined) return readPosition(value, length, axis);
  if ((typeof value === 'number' || typeof value === 'bigint') && value < 0)
    throw expected('INDEX', `an index of at least 0 for axis ${axis}, whose length is open`, value);
  return readPosition(value, Number.MAX_SAFE_INTEGER, axis);
}

/** Checks a list of indices into `target`, from position `first` on, and returns how many it has. */
function readIndexList(
  list: unknown,
  length: number | undefined,
  axis: number,
  target: Growing<'float64'>,
  first: number,
): number {
  if (!Array.isArray(list) && dtypeOfArray(list) === undefined)
    throw expected('ARGUMENT', `a list of indices for axis ${axis}`, list);
  const indices = list as ArrayLike<unknown>;
  const count = indices.length;
  target.reserve(first + count);
  for (let k = 0; k < count; k++) target.data[first + k] = readIndex(indices[k], length, axis);
  return count;
}

/** Values that can be taken as they are, which spares a small block the cost of a task. */
function readyValues(input: unknown, dtype: DType): Dense | undefined {
  const values = denseInPlace(input, 'the values');
  return values?.dtype === dtype && values.layout === undefined ? values : undefined;
}

/** Puts values of this shape, or as many in a flat list, into `target` from value `first` on. */
function storeValues(values: Dense, shape: Shape, target: Growing<DType>, first: number): void {
  const count = cellCount(shape);
  if (!sameShape(values.shape, shape) && !sameShape(values.shape, [count])) {
    throw expected('SHAPE', `values of shape ${formatShape(shape)}`, values.shape);
  }
  target.reserve(first + count);
  target.data.set(values.data as never, first * DTYPE_INFO[target.dtype].parts);
}

function extent(indices: Float64Array): number {
  return indices.reduce((most, index) => Math.max(most, index + 1), 0);
}

/** Collects entries in any order. Duplicates add. A call that throws adds nothing. */
export class CooBuilder<D extends DType = 'float64'> {
  private readonly shape: Shape2 | undefined;
  private readonly rows = new Growing('float64');
  private readonly cols = new Growing('float64');
  private readonly values: Growing<DType>;
  private readonly blockRows = new Growing('float64');
  private count = 0;

  /** Without a `shape`, the array is the smallest that holds the entries. */
  constructor(options?: { shape?: Shape; dtype?: D }) {
    const { shape, dtype } = readOptions(options, ['shape', 'dtype']);
    this.shape = shape === undefined ? undefined : readShape2(shape);
    this.values = new Growing(readOptionalDType(dtype) ?? 'float64');
  }

  /** The entries so far. */
  get nnz(): number {
    return this.count;
  }

  /** Adds `value` to a cell. */
  add(i: number, j: number, value: Scalar): this {
    const { count, shape, rows, cols, values } = this;
    rows.reserve(count + 1);
    cols.reserve(count + 1);
    values.reserve(count + 1);
    rows.data[count] = readIndex(i, shape?.[0], 0);
    cols.data[count] = readIndex(j, shape?.[1], 1);
    writeScalar(values.data, count, toScalar(value, values.dtype));
    this.count++;
    return this;
  }

  /** Adds a dense block, nested or flat by rows, to the cross product of `rows` and `cols`. */
  addBlock(rows: IndexInput, cols: IndexInput, values: DenseInput): this {
    const first = this.count;
    const height = readIndexList(rows, this.shape?.[0], 0, this.blockRows, 0);
    const width = readIndexList(cols, this.shape?.[1], 1, this.cols, first);
    const { dtype } = this.values;
    const block = readyValues(values, dtype) ?? now(denseFrom(values, 'the values', dtype));
    storeValues(block, [height, width], this.values, first);
    this.rows.reserve(first + height * width);
    this.cols.reserve(first + height * width);
    for (let r = 0, k = first; r < height; r++) {
      for (let c = 0; c < width; c++, k++) {
        this.rows.data[k] = this.blockRows.data[r];
        this.cols.data[k] = this.cols.data[first + c];
      }
    }
    this.count += height * width;
    return this;
  }

  /** An array of the entries so far: by default COO, which keeps duplicates apart. */
  build<F extends Format = 'coo'>(options?: { format?: F }): ArrayOf<NoInfer<F>, D> {
    const wanted = wantedBy(readOptions(options, ['format']));
    const lists = [this.rows.first(this.count), this.cols.first(this.count)];
    const shape = this.shape ?? lists.map(extent);
    const coords = lists.map((list) => indicesOf(list, indexTypeFor(...shape, this.count)));
    const values = now(this.values.copyOfFirst(this.count));
    return now(finish(coo(shape, values, coords, undefined), wanted, 'coo'));
  }
}

/** Collects a matrix row by row. A call that throws adds nothing. */
export class CsrBuilder<D extends DType = 'float64'> {
  private readonly columns: number | undefined;
  private readonly ends = new Growing('float64');
  private readonly indices = new Growing('float64');
  private readonly values: Growing<DType>;
  private rows = 0;

  /** Without `columns`, the array is the narrowest that holds the entries. */
  constructor(options?: { columns?: number; dtype?: D }) {
    const { columns, dtype } = readOptions(options, ['columns', 'dtype']);
    this.columns = columns === undefined ? undefined : readInteger(columns, 'columns', 0);
    this.values = new Growing(readOptionalDType(dtype) ?? 'float64');
  }

  /** The entries so far. */
  get nnz(): number {
    return this.ends.data[this.rows];
  }

  /** Adds a row. Its indices may come in any order, and duplicates add. */
  appendRow(indices: IndexInput, values: DenseInput): this {
    const first = this.nnz;
    const count = readIndexList(indices, this.columns, 1, this.indices, first);
    const { dtype } = this.values;
    const block = readyValues(values, dtype) ?? now(denseFrom(values, 'the values', dtype));
    storeValues(block, [count], this.values, first);
    this.ends.reserve(this.rows + 2);
    this.ends.data[++this.rows] = first + count;
    return this;
  }

  /** A canonical array of the rows so far. */
  build(): ArrayOf<'csr', D> {
    const list = this.indices.first(this.nnz);
    const shape: Shape2 = [this.rows, this.columns ?? extent(list)];
    const type = indexTypeFor(...shape, this.nnz);
    const indptr = indicesOf(this.ends.first(this.rows + 1), type);
    const values = now(this.values.copyOfFirst(this.nnz));
    const rows = compressed('csr', shape, values, indptr, indicesOf(list, type), undefined);
    return wrap(now(canonical(rows)));
  }
}
