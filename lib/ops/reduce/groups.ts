// Which stored values a reduction takes together.
import { indexTypeFor, type IndexArray } from '../../core/indices';
import { GROUPING_CODES, type GroupsArgs, type ValuesArgs } from '../../core/kernels';
import { call } from '../../core/native';
import { readFlag, type Unchecked } from '../../core/options';
import { readAxes } from '../../core/positions';
import { atAxes, axesOf, cellCount, formatShape, type Shape } from '../../core/shape';
import { isPadded, type Packed } from '../../core/storage';
import type { Task } from '../../core/task';
import { requireMemory, valuesArgs, type Values } from '../../core/values';
import { cast, firstOf, valuesOf } from '../../core/vectors';
import { toCoo, toCsr } from '../convert';
import { trimmed } from '../copy';
import { foldAxes } from '../fold';

/** Values, and which of them belong together. */
type GroupArgs = [...ValuesArgs, ...GroupsArgs];

const NO_KEYS = new Int32Array(0);

export interface Axes {
  /** Both ascend. */
  readonly reduced: readonly number[];
  readonly kept: readonly number[];
  /** How many cells each result stands for. */
  readonly length: number;
  /** Of the result: no axes at all for a scalar. */
  readonly shape: Shape;
}

export function readReducedAxes(shape: Shape, options: Unchecked<'axis' | 'keepDims'>): Axes {
  const { axis, keepDims } = options;
  const all = axesOf(shape);
  const reduced =
    axis === undefined || axis === null ? all : readAxes(axis, shape.length).sort((a, b) => a - b);
  const kept = all.filter((k) => !reduced.includes(k));
  const result = readFlag(keepDims, 'keepDims', false)
    ? shape.map((n, k) => (kept.includes(k) ? n : 1))
    : atAxes(shape, kept);
  requireMemory(cellCount(result), `A dense result of shape ${formatShape(result)}`);
  return { reduced, kept, length: cellCount(atAxes(shape, reduced)), shape: result };
}

export function* groupArgs(source: Packed, { kept }: Axes): Task<GroupArgs> {
  const a = trimmed(isPadded(source) ? yield* toCsr(source) : source);
  if (kept.length === 0) return [...valuesArgs(a), GROUPING_CODES.all, 1, NO_KEYS];
  if (a.format !== 'coo' && kept.length === 1) {
    const alongLines = kept[0] === (a.format === 'csr' ? 0 : 1);
    const count = a.shape[kept[0]];
    return alongLines
      ? [...valuesArgs(a), GROUPING_CODES.runs, count, a.indptr]
      : [...valuesArgs(a), GROUPING_CODES.byIndex, count, a.indices];
  }
  const { indices, length } = yield* foldAxes([[yield* toCoo(a), kept]], 'never');
  return [...valuesArgs(a), GROUPING_CODES.byIndex, length, indices[0]];
}

/** The nonzero values of each group, as int32 if `most` fits that. */
export function* countGroups(args: GroupArgs, most: number): Task<Values> {
  return yield* cast(valuesOf('int64', yield* call('countNonzero', ...args)), indexTypeFor(most));
}

/** How many of the values are not zero. */
export function* countAll(values: Values): Task<number> {
  return Number(
    firstOf(yield* countGroups([...valuesArgs(values), GROUPING_CODES.all, 1, NO_KEYS], Infinity)),
  );
}

/** The same for each run from one of `starts` to the next. */
export function countInRuns(values: Values, starts: IndexArray): Task<Values> {
  return countGroups(
    [...valuesArgs(values), GROUPING_CODES.runs, starts.length - 1, starts],
    Infinity,
  );
}

export function* sumAll(values: Values): Task<Values> {
  return valuesOf(
    values.dtype,
    yield* call('sum', ...valuesArgs(values), GROUPING_CODES.all, 1, NO_KEYS),
  );
}
