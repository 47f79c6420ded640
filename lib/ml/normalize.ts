import type { ArrayInput } from '../construct/result';
import { callNow } from '../core/native';
import { readChoice, readOptions } from '../core/options';
import { readAxis } from '../core/positions';
import { csrArgs, type Csr } from '../core/storage';
import { now } from '../core/task';
import { valuesOf } from '../core/vectors';
import { wrap, type CsrArray } from '../formats';
import { toCsr } from '../ops/convert';
import { trimmed } from '../ops/copy';
import { flipped } from '../ops/transpose';
import { compacted, withColumnIds } from './columns';
import { floatRows, readMatrix, type FloatOf } from './operands';

/** By the addon's codes. */
const NORMS = ['l1', 'l2', 'max'] as const;
/** The sum of magnitudes, the Euclidean length, or the largest magnitude. */
export type Norm = (typeof NORMS)[number];

/** The `norm` option of a model: `'l2'` by default, and `null` for none. */
export function readOptionalNorm(value: unknown): Norm | null {
  return value === null ? null : readChoice(value ?? 'l2', 'norm', NORMS);
}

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
