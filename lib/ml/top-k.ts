import type { ArrayInput } from '../construct/result';
import type { DTypeOf } from '../core/dense-types';
import { call } from '../core/native';
import { readInteger, readNumber, type Unchecked } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import type { Shape2 } from '../core/shape';
import { csrArgs, storedCount, type Csr, type Storage } from '../core/storage';
import { now, type AsyncOptions, type Task } from '../core/task';
import { withValues } from '../core/values';
import { gather } from '../core/vectors';
import { wrap, type CsrArray } from '../formats';
import { canonical } from '../ops/canonical';
import { promoted } from '../ops/cast';
import { compressedResult } from '../ops/compressed-kernel';
import { expanded, packed, toCsr } from '../ops/convert';
import { trimmed } from '../ops/copy';
import { cannotMultiply } from '../ops/dense-product';
import { isHypersparse } from '../ops/fold';
import { locateInRows } from '../ops/indexing/cells';
import { withCompactInnerAxis } from '../ops/sparse-product';
import { compacted, withColumnIds } from './columns';
import { floatOf, floatRows, matrixFrom, storedRows, type FloatOf } from './operands';

/** Options of `matmulTopK`. */
export interface TopKOptions {
  /** How many entries to keep in each row. */
  k: number;
  /** Keeps only values above it. By default there is none, so negative scores count. */
  threshold?: number;
}

export function* productTopK(
  left: Storage,
  right: Storage,
  options: Unchecked<'k' | 'threshold'>,
): Task<Csr> {
  const k = readInteger(options.k, 'k', 0);
  const threshold =
    options.threshold === undefined ? NaN : readNumber(options.threshold, 'threshold');
  if (left.shape[1] !== right.shape[0]) throw cannotMultiply(left.shape, right.shape);
  const dtype = floatOf(left, right);
  const operands = yield* withCompactInnerAxis(
    yield* promoted(yield* packed(left), dtype),
    yield* promoted(yield* packed(right), dtype),
  );
  const [a, b] = [yield* toCsr(operands[0]), yield* toCsr(operands[1])];
  // The kernel sums a row in a dense vector.
  const narrow = isHypersparse(b.shape[1], storedCount(b)) ? yield* compacted(b) : undefined;
  const factor = narrow?.matrix ?? b;
  const shape: Shape2 = [a.shape[0], factor.shape[1]];
  const result = yield* compressedResult(
    { format: 'csr', shape, dtype },
    'canonical',
    [a, factor],
    ([x, y]) => call('csrMatmulTopK', ...csrArgs(x), ...csrArgs(y), k, threshold),
  );
  return narrow ? yield* withColumnIds(result, narrow.columnIds, b.shape[1]) : result;
}

const topKOfProduct = procedure(['k', 'threshold'], function* (options, a: unknown, b: unknown) {
  return wrap<never>(
    yield* productTopK(yield* matrixFrom(a, 'A'), yield* matrixFrom(b, 'B'), options),
  );
});

/**
 * The `k` largest nonzero entries of each row of `a` times `b`, without ever holding the product. Ties go to
 * the lower column. For repeated queries, convert `b` to CSR once.
 */
export function matmulTopK<X extends ArrayInput, Y extends ArrayInput>(
  a: X,
  b: Y,
  options: TopKOptions,
): CsrArray<FloatOf<X, Y>> {
  return runNow(topKOfProduct, [a, b], options);
}

/** `matmulTopK`, off the event loop. */
export function matmulTopKAsync<X extends ArrayInput, Y extends ArrayInput>(
  a: X,
  b: Y,
  options: TopKOptions & AsyncOptions,
): Promise<CsrArray<FloatOf<X, Y>>> {
  return runLater(topKOfProduct, [a, b], options);
}

function* largestInRows(array: unknown, k: unknown): Task<unknown> {
  const count = readInteger(k, 'k', 0);
  const a = trimmed(yield* canonical(yield* storedRows(yield* matrixFrom(array, 'the array'))));
  const floats = yield* floatRows(a);
  const best = yield* compressedResult(floats, 'canonical', [floats], ([b]) =>
    call('csrTopK', ...csrArgs(b), count),
  );
  if (best.dtype === a.dtype) return wrap(best);
  const [row, col] = (yield* expanded(best)).coords;
  return wrap(withValues(best, yield* gather(a, yield* locateInRows(a, row, col))));
}

/** The `k` largest stored entries of each row, compared as floats. Ties go to the lower column. */
export function topKPerRow<X extends ArrayInput>(array: X, k: number): CsrArray<DTypeOf<X>> {
  return now(largestInRows(array, k)) as CsrArray<DTypeOf<X>>;
}
