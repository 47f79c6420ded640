import type { ArrayInput } from '../construct/result';
import { ROW_NORM_CODES } from '../core/kernels';
import { call } from '../core/native';
import { readChoice, readOptions } from '../core/options';
import { readAxis } from '../core/positions';
import { csrArgs, type Csr } from '../core/storage';
import { now, type Task } from '../core/task';
import { withValues } from '../core/values';
import { valuesOf } from '../core/vectors';
import { wrap, type CsrArray } from '../formats';
import { toCsr } from '../ops/convert';
import { trimmed } from '../ops/copy';
import { flipped } from '../ops/transpose';
import { compacted, withColumnIds } from './columns';
import { floatRows, matrixFrom, type FloatOf } from './operands';

const NORMS = ['l1', 'l2', 'max'] as const;
/** The sum of magnitudes, the Euclidean length, or the largest magnitude. */
export type Norm = (typeof NORMS)[number];

/** The `norm` option of a model: `'l2'` by default, and `null` for none. */
export function readOptionalNorm(value: unknown): Norm | null {
  return value === null ? null : readChoice(value ?? 'l2', 'norm', NORMS);
}

/** `a` is canonical and has floats. The result has values of its own. */
export function* normalizedRows(a: Csr, norm: Norm): Task<Csr> {
  return withValues(
    trimmed(a),
    valuesOf(a.dtype, yield* call('csrNormalize', ...csrArgs(a), ROW_NORM_CODES[norm])),
  );
}

function* normalized(array: unknown, options: unknown): Task<unknown> {
  const given = readOptions(options, ['norm', 'axis']);
  const norm = readChoice(given.norm ?? 'l2', 'norm', NORMS);
  const a = yield* floatRows(yield* matrixFrom(array, 'the array'));
  if (readAxis(given.axis ?? 1, 2) === 1) return wrap(yield* normalizedRows(a, norm));
  const { matrix, columnIds } = yield* compacted(a);
  const columns = yield* normalizedRows(yield* toCsr(flipped(matrix)), norm);
  return wrap(yield* withColumnIds(yield* toCsr(flipped(columns)), columnIds, a.shape[1]));
}

/** Scales each row (`axis: 1`, the default) or column to norm 1; `'l2'` by default. An empty one stays empty. */
export function normalize<X extends ArrayInput>(
  array: X,
  options?: { norm?: Norm; axis?: number },
): CsrArray<FloatOf<X>> {
  return now(normalized(array, options)) as CsrArray<FloatOf<X>>;
}
