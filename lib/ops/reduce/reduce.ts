// The options and results of the reducing methods, for any array that can do the arithmetic.
import { readOut, type Dense } from '../../core/dense';
import { readOptionalDType, type DataOf, type DType } from '../../core/dtypes';
import { readFlag, readNumber, readOptions } from '../../core/options';
import { inexact, promote, summed } from '../../core/promotion';
import type { Shape } from '../../core/shape';
import { arraysOf, type Storage } from '../../core/storage';
import type { Values } from '../../core/values';
import { cast } from '../../core/vectors';
import { readReducedAxes, type Axes } from './groups';
import * as reducers from './reducers';

export interface Reducible {
  readonly shape: Shape;
  readonly dtype: DType;
  /** What `out` may not overlap. */
  readonly arrays: readonly DataOf[];
  sum(axes: Axes, dtype: DType): Values;
  variance(axes: Axes, ddof: number): Values;
  extreme(axes: Axes, kind: reducers.Extreme): Values;
  locateExtreme(axes: Axes, kind: reducers.Extreme): Values;
  countNonzero(axes: Axes): Values;
  countStored(axes: Axes): Values;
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

export interface Reduced extends Dense {
  /** Whether the values are counts or positions, which are numbers when scalar. */
  readonly counts: boolean;
  readonly out: unknown;
}

export function reduce(name: ReductionName, a: Reducible, optionsArgument: unknown): Reduced {
  const options = readOptions(optionsArgument, ['axis', 'keepDims', ...REDUCTION_OPTIONS[name]]);
  const axes = readReducedAxes(a.shape, options);
  const dtype = readOptionalDType(options.dtype);
  const kind = {
    which: /max/i.test(name) ? 'max' : 'min',
    skipNan: name.startsWith('nan'),
    explicit: readFlag(options.explicit, 'explicit', false),
  } as const;
  const compute = (): Values => {
    switch (name) {
      case 'sum':
        return a.sum(axes, dtype ?? summed(a.dtype));
      case 'mean':
        return reducers.dividedByLength(
          a.sum(axes, inexact(promote(a.dtype, dtype ?? a.dtype))),
          axes,
        );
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
  };
  const computed = compute();
  let values = cast(computed, dtype ?? computed.dtype);
  if (options.out !== undefined) {
    const target = readOut(options.out, values.dtype, axes.shape, a.arrays);
    target.data.set(values.data as never);
    values = target;
  }
  return { ...values, shape: axes.shape, counts: /^(arg|count)/.test(name), out: options.out };
}
