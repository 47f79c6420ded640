// The options and results of the reducing methods, for any array that can do the arithmetic.
import { readOut, type Dense } from '../../core/dense';
import { readOptionalDType, type DataOf, type DType } from '../../core/dtypes';
import { readFlag, readNumber, type Unchecked } from '../../core/options';
import { inexact, promote, summed } from '../../core/promotion';
import type { Shape } from '../../core/shape';
import { copyToOut } from '../../core/slices';
import { arraysOf, type Storage } from '../../core/storage';
import type { Task } from '../../core/task';
import type { Values } from '../../core/values';
import { cast, combine, single } from '../../core/vectors';
import { readReducedAxes, type Axes } from './groups';
import * as reducers from './reducers';

export interface Reducible {
  readonly shape: Shape;
  readonly dtype: DType;
  /** What `out` may not overlap. */
  readonly arrays: readonly DataOf[];
  sum(axes: Axes, dtype: DType): Task<Values>;
  variance(axes: Axes, ddof: number): Task<Values>;
  extreme(axes: Axes, kind: reducers.Extreme): Task<Values>;
  locateExtreme(axes: Axes, kind: reducers.Extreme): Task<Values>;
  countNonzero(axes: Axes): Task<Values>;
  countStored(axes: Axes): Task<Values>;
}

export function reducible(a: Storage): Reducible {
  return {
    shape: a.shape,
    dtype: a.dtype,
    arrays: arraysOf(a),
    sum: (axes, dtype) => reducers.sum(a, axes, dtype),
    variance: (axes, ddof) => reducers.variance(a, axes, ddof),
    extreme: (axes, kind) => reducers.extreme(a, axes, kind),
    locateExtreme: (axes, kind) => reducers.locateExtreme(a, axes, kind),
    countNonzero: (axes) => reducers.countNonzero(a, axes),
    countStored: (axes) => reducers.countStored(a, axes),
  };
}

export const REDUCTION_OPTIONS = {
  sum: ['dtype', 'out'],
  mean: ['dtype', 'out'],
  variance: ['dtype', 'out', 'ddof'],
  min: ['explicit'],
  max: ['explicit'],
  nanMin: ['explicit'],
  nanMax: ['explicit'],
  argMin: ['explicit'],
  argMax: ['explicit'],
  countNonzero: [],
  countStored: [],
} as const;

export type ReductionName = keyof typeof REDUCTION_OPTIONS;

type ReduceOptions = Unchecked<
  'axis' | 'keepDims' | (typeof REDUCTION_OPTIONS)[ReductionName][number]
>;

function* mean(a: Reducible, axes: Axes, dtype: DType): Task<Values> {
  const sums = yield* a.sum(axes, inexact(promote(a.dtype, dtype)));
  return yield* combine('divide', sums, single(axes.length, sums.dtype));
}

function compute(
  name: ReductionName,
  a: Reducible,
  axes: Axes,
  dtype: DType | undefined,
  options: ReduceOptions,
): Task<Values> {
  const kind = {
    which: /max/i.test(name) ? 'max' : 'min',
    skipNan: name.startsWith('nan'),
    explicit: readFlag(options.explicit, 'explicit', false),
  } as const;
  switch (name) {
    case 'sum':
      return a.sum(axes, dtype ?? summed(a.dtype));
    case 'mean':
      return mean(a, axes, dtype ?? a.dtype);
    case 'variance':
      return a.variance(axes, readNumber(options.ddof ?? 0, 'ddof', 0));
    case 'argMin':
    case 'argMax':
      return a.locateExtreme(axes, kind);
    case 'countNonzero':
    case 'countStored':
      return a[name](axes);
    default:
      return a.extreme(axes, kind);
  }
}

export function* reduce(name: ReductionName, a: Reducible, options: ReduceOptions): Task<Dense> {
  const axes = readReducedAxes(a.shape, options);
  const wanted = readOptionalDType(options.dtype);
  const computed = yield* compute(name, a, axes, wanted, options);
  const { dtype, data } = wanted === undefined ? computed : yield* cast(computed, wanted);
  if (options.out === undefined) return { dtype, data, shape: axes.shape };
  const target = readOut(options.out, dtype, axes.shape, a.arrays);
  yield* copyToOut(target.data, data);
  return target;
}
