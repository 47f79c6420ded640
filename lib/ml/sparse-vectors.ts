// Sparse vectors as vector databases and embedding models exchange them.
import { CsrBuilder } from '../construct/builders';
import type { ArrayInput } from '../construct/result';
import type { VectorInput } from '../core/dense-types';
import type { DType } from '../core/dtypes';
import { expected } from '../core/errors';
import type { IndexInput } from '../core/indices';
import { itemBytes, LIST_BYTES, requireHeap } from '../core/lists';
import { readOptions } from '../core/options';
import { storedCount } from '../core/storage';
import { now, type Task } from '../core/task';
import type { CsrArray } from '../formats';
import { lineBounds, storedIndex } from '../ops/iterate';
import { itemsOf } from './model';
import { floatRows, matrixFrom, storedRows } from './operands';

/** One row, as vector databases and embedding models exchange it. */
export interface SparseVector {
  /** The columns, ascending. */
  indices: number[];
  /** The value in each of them. */
  values: number[];
}

/** A row for each vector. Ids may come in any order, and repeats add. `columns` defaults to the largest id plus one. */
export function fromSparseVectors<D extends DType = 'float64'>(
  vectors: Iterable<{ readonly indices: IndexInput; readonly values: VectorInput }>,
  options?: { columns?: number; dtype?: D },
): CsrArray<NoInfer<D>> {
  const builder = new CsrBuilder(readOptions(options, ['columns', 'dtype']) as typeof options);
  for (const vector of itemsOf(vectors, 'vectors')) {
    if (typeof vector !== 'object' || vector === null)
      throw expected('ARGUMENT', 'a vector { indices, values }', vector);
    const { indices, values } = vector as SparseVector;
    builder.appendRow(indices, values);
  }
  return builder.build();
}

function* vectorsOf(array: unknown): Task<SparseVector[]> {
  const a = yield* floatRows(yield* storedRows(yield* matrixFrom(array, 'the array')));
  const [rows, entries] = [a.shape[0], storedCount(a)];
  const bytes = 3 * rows * LIST_BYTES + 2 * entries * itemBytes('float64');
  requireHeap(
    bytes,
    Math.max(rows, Math.min(entries, a.shape[1])),
    `${rows} vectors with ${entries} entries`,
    'Select some rows at a time',
  );
  return Array.from({ length: rows }, (_, i) => {
    const vector: SparseVector = { indices: [], values: [] };
    const [begin, end] = lineBounds(a, i);
    for (let k = begin; k < end; k++) {
      vector.indices.push(storedIndex(a.indices, k, a.shape[1]));
      vector.values.push(a.data[k] as number);
    }
    return vector;
  });
}

/** Each row as plain arrays of numbers with ascending ids, ready for `JSON.stringify`. */
export function toSparseVectors(array: ArrayInput): SparseVector[] {
  return now(vectorsOf(array));
}
