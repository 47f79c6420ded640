import type { ArrayInput } from '../construct/result';
import { readStrided, reversedAxes, rowMajor } from '../core/dense';
import type { DenseInput } from '../core/dense-types';
import { expected, sparseError } from '../core/errors';
import { callNow } from '../core/native';
import { readChoice, readOptions } from '../core/options';
import { readAxis } from '../core/positions';
import { cellCount, formatShape, requireMatrix } from '../core/shape';
import { csrArgs, isPadded, patternArgs, type Csr, type Storage } from '../core/storage';
import { now } from '../core/task';
import { requireMemory, valuesArgs } from '../core/values';
import { cast, valuesOf } from '../core/vectors';
import { wrap, wrapDense, type CsrArray, type DenseArray } from '../formats';
import { canonical, unpaddedEntries } from '../ops/canonical';
import { toCsr } from '../ops/convert';
import { trimmed } from '../ops/copy';
import { toDense } from '../ops/densify';
import { sparseProduct } from '../ops/sparse-product';
import { flipped } from '../ops/transpose';
import { compacted, withColumnIds } from './columns';
import { floatOf, floatRows, readMatrix, type FloatOf } from './operands';
import { productTopK } from './top-k';

/** By the addon's codes. */
export const NORMS = ['l1', 'l2', 'max'] as const;
/** The sum of magnitudes, the Euclidean length, or the largest magnitude. */
export type Norm = (typeof NORMS)[number];

/** `a` is canonical and has floats. The result has values of its own. */
export function normalizedRows(a: Csr, norm: Norm): Csr {
  return {
    ...trimmed(a),
    ...valuesOf(a.dtype, callNow('csrNormalize', ...csrArgs(a), NORMS.indexOf(norm))),
  };
}

/** Scales each row (`axis: 1`, the default) or column to norm 1; `'l2'` by default. An empty one stays empty. */
export function normalize<X extends ArrayInput>(
  array: X,
  options?: { norm?: Norm; axis?: number },
): CsrArray<FloatOf<X>> {
  const given = readOptions(options, ['norm', 'axis']);
  const norm = readChoice(given.norm ?? 'l2', 'norm', NORMS);
  const a = floatRows(readMatrix(array, 'the array'));
  if (readAxis(given.axis ?? 1, 2) === 1) return wrap(normalizedRows(a, norm));
  const { matrix, columnIds } = now(compacted(a));
  const columns = normalizedRows(now(toCsr(flipped(matrix))), norm);
  return wrap(now(withColumnIds(now(toCsr(flipped(columns))), columnIds, a.shape[1])));
}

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

/** The dense product of `x` and `y`, only at the entries that `mask` stores. The mask's values play no part. */
export function sampledMatmul<X extends DenseInput, Y extends DenseInput>(
  mask: ArrayInput,
  x: X,
  y: Y,
): CsrArray<FloatOf<X, Y>> {
  const source = readMatrix(mask, 'the mask');
  const pattern = trimmed(
    now(canonical(now(toCsr(isPadded(source) ? now(unpaddedEntries(source)) : source)))),
  );
  const [left, right] = [readStrided(x, 'X'), readStrided(y, 'Y')];
  const [[rows, inner], [length, cols]] = [left, right].map(({ shape }) =>
    requireMatrix(shape, 'sampledMatmul'),
  );
  if (inner !== length || rows !== pattern.shape[0] || cols !== pattern.shape[1]) {
    throw sparseError(
      'SHAPE',
      `Expected shape ${formatShape(left.shape)} times shape ${formatShape(right.shape)} to give the mask's shape ${formatShape(pattern.shape)}`,
    );
  }
  const dtype = floatOf(left, right);
  const [byRow, byColumn] = [left, reversedAxes(right)].map((dense) =>
    cast(now(rowMajor(dense)), dtype),
  );
  return wrap({
    ...pattern,
    ...valuesOf(
      dtype,
      callNow(
        'csrSampledMatmul',
        ...patternArgs(pattern),
        ...valuesArgs(byRow),
        byColumn.data,
        inner,
      ),
    ),
  });
}

/** The `norm` option of a model: `'l2'` by default, and `null` for none. */
export function readOptionalNorm(value: unknown): Norm | null {
  return value === null ? null : readChoice(value ?? 'l2', 'norm', NORMS);
}
