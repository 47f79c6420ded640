// Comparing each row of one matrix with each row of another.
import type { ArrayInput } from '../construct/result';
import { expected } from '../core/errors';
import { readOptions } from '../core/options';
import { cellCount, formatShape } from '../core/shape';
import type { Storage } from '../core/storage';
import { now } from '../core/task';
import { requireMemory } from '../core/values';
import { cast } from '../core/vectors';
import { wrap, wrapDense, type CsrArray, type DenseArray } from '../formats';
import { toDense } from '../ops/densify';
import { sparseProduct } from '../ops/sparse-product';
import { flipped } from '../ops/transpose';
import { normalizedRows } from './normalize';
import { floatOf, floatRows, readMatrix, type FloatOf } from './operands';
import { productTopK } from './top-k';

function readPair(a: unknown, b: unknown): [Storage, Storage] {
  const left = readMatrix(a, 'A');
  const right = b === undefined || b === null ? left : readMatrix(b, 'B');
  if (left.shape[1] !== right.shape[1])
    throw expected('SHAPE', `B to have ${left.shape[1]} columns, as A has`, right.shape);
  return [left, right];
}

/** The cosine of each row of `a` with each row of `b`, by default `a` itself. `k` keeps only each row's largest. */
export function cosineSimilarity<X extends ArrayInput, Y extends ArrayInput = X>(
  a: X,
  b?: Y | null,
  options?: { k?: number; threshold?: number },
): CsrArray<FloatOf<X, Y>> {
  const given = readOptions(options, ['k', 'threshold']);
  const [left, right] = readPair(a, b);
  const dtype = floatOf(left, right);
  const rows = normalizedRows(floatRows(left, dtype), 'l2');
  const columns = flipped(left === right ? rows : normalizedRows(floatRows(right, dtype), 'l2'));
  if (given.k === undefined && given.threshold === undefined)
    return wrap(now(sparseProduct(rows, columns, true)));
  return wrap(now(productTopK(rows, columns, { ...given, k: given.k ?? right.shape[0] })));
}

/** The distance from each row of `a` to each row of `b`, by default `a` itself. It is worked out in float64. */
export function euclideanDistances<X extends ArrayInput, Y extends ArrayInput = X>(
  a: X,
  b?: Y | null,
): DenseArray<FloatOf<X, Y>> {
  const pair = readPair(a, b);
  const dtype = floatOf(...pair);
  const [left, right] = pair.map((matrix) => floatRows(matrix, 'float64'));
  const shape = [left.shape[0], right.shape[0]];
  requireMemory(16 * cellCount(shape), `Distances of shape ${formatShape(shape)}`);
  const [down, across] = [left, right].map((matrix) =>
    wrap<CsrArray<'float64'>>(matrix).power(2).sum({ axis: 1 }),
  );
  const cells = now(toDense(now(sparseProduct(left, flipped(right), false)))).data as Float64Array;
  for (let i = 0, k = 0; i < shape[0]; i++) {
    for (let j = 0; j < shape[1]; j++, k++) {
      // Rounding could leave a row a little way from itself.
      cells[k] =
        pair[0] === pair[1] && i === j
          ? 0
          : Math.sqrt(Math.max(0, down[i] + across[j] - 2 * cells[k]));
    }
  }
  return wrapDense({ ...cast({ dtype: 'float64', data: cells }, dtype), shape });
}
