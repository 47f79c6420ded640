// Comparing each row of one matrix with each row of another.
import type { ArrayInput } from '../construct/result';
import { expected } from '../core/errors';
import { procedure, runLater, runNow } from '../core/procedure';
import { cellCount, formatShape } from '../core/shape';
import type { Storage } from '../core/storage';
import { mapTasks, now, type AsyncOptions, type Task } from '../core/task';
import { requireMemory } from '../core/values';
import { cast } from '../core/vectors';
import { wrap, wrapDense, type CsrArray, type DenseArray } from '../formats';
import { toDense } from '../ops/densify';
import { power } from '../ops/elementwise/with-scalar';
import { sparseProduct } from '../ops/sparse-product';
import { flipped } from '../ops/transpose';
import { normalizedRows } from './normalize';
import { alongAxis, floatOf, floatRows, matrixFrom, type FloatOf } from './operands';
import { productTopK } from './top-k';

function* readPair(a: unknown, b: unknown): Task<[Storage, Storage]> {
  const left = yield* matrixFrom(a, 'A');
  const right = b === undefined || b === null ? left : yield* matrixFrom(b, 'B');
  if (left.shape[1] !== right.shape[1])
    throw expected('SHAPE', `B to have ${left.shape[1]} columns, as A has`, right.shape);
  return [left, right];
}

const cosines = procedure(['k', 'threshold'], function* ({ k, threshold }, a: unknown, b: unknown) {
  const [left, right] = yield* readPair(a, b);
  const dtype = floatOf(left, right);
  const rows = yield* normalizedRows(yield* floatRows(left, dtype), 'l2');
  const columns = flipped(
    left === right ? rows : yield* normalizedRows(yield* floatRows(right, dtype), 'l2'),
  );
  return wrap<never>(
    k === undefined && threshold === undefined
      ? yield* sparseProduct(rows, columns, true)
      : yield* productTopK(rows, columns, { k: k ?? right.shape[0], threshold }),
  );
});

/** The cosine of each row of `a` with each row of `b`, by default `a` itself. `k` keeps only each row's largest. */
export function cosineSimilarity<X extends ArrayInput, Y extends ArrayInput = X>(
  a: X,
  b?: Y | null,
  options?: { k?: number; threshold?: number },
): CsrArray<FloatOf<X, Y>> {
  return runNow(cosines, [a, b], options);
}

/** `cosineSimilarity`, off the event loop. */
export function cosineSimilarityAsync<X extends ArrayInput, Y extends ArrayInput = X>(
  a: X,
  b?: Y | null,
  options?: { k?: number; threshold?: number } & AsyncOptions,
): Promise<CsrArray<FloatOf<X, Y>>> {
  return runLater(cosines, [a, b], options);
}

function* distances(a: unknown, b: unknown): Task<unknown> {
  const pair = yield* readPair(a, b);
  const dtype = floatOf(...pair);
  const [left, right] = yield* mapTasks(pair, (matrix) => floatRows(matrix, 'float64'));
  const shape = [left.shape[0], right.shape[0]];
  requireMemory(16 * cellCount(shape), `Distances of shape ${formatShape(shape)}`);
  const down = yield* alongAxis('sum', yield* power(left, 2), 1);
  const across = yield* alongAxis('sum', yield* power(right, 2), 1);
  const cells = (yield* toDense(yield* sparseProduct(left, flipped(right), false)))
    .data as Float64Array;
  for (let i = 0, k = 0; i < shape[0]; i++) {
    for (let j = 0; j < shape[1]; j++, k++) {
      // Rounding could leave a row a little way from itself.
      cells[k] =
        pair[0] === pair[1] && i === j
          ? 0
          : Math.sqrt(Math.max(0, down[i] + across[j] - 2 * cells[k]));
    }
  }
  return wrapDense({ ...(yield* cast({ dtype: 'float64', data: cells }, dtype)), shape });
}

/** The distance from each row of `a` to each row of `b`, by default `a` itself. It is worked out in float64. */
export function euclideanDistances<X extends ArrayInput, Y extends ArrayInput = X>(
  a: X,
  b?: Y | null,
): DenseArray<FloatOf<X, Y>> {
  return now(distances(a, b)) as DenseArray<FloatOf<X, Y>>;
}
