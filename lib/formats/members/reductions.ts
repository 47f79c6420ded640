import type { ShapedInput, TypedArray } from '../../core/dense-types';
import type { DType, ScalarOf } from '../../core/dtypes';
import type { IndexArray, IndexType } from '../../core/indices';
import { procedure, runLater, runNow, type Procedure } from '../../core/procedure';
import type { Inexact, RealPart, Summed } from '../../core/promotion';
import { STORAGE, type Format } from '../../core/storage';
import { now, type AsyncOptions } from '../../core/task';
import { diagonal, trace } from '../../ops/indexing/diagonal';
import {
  reduce,
  reducible,
  REDUCTION_OPTIONS,
  type Reducible,
  type ReductionName,
} from '../../ops/reduce/reduce';
import { denseResult, type DenseArray } from '../dense-array';
import type { DenseVector } from '../types';
import { Unary } from './unary';

/** Options of every reduction. */
export interface ReduceOptions {
  /** The axis or axes to reduce; by default all of them, which gives a scalar. */
  axis?: number | readonly number[] | null;
  /** Keeps the reduced axes, with length 1. */
  keepDims?: boolean;
}

/** Options of `sum` and `mean`. */
export interface SumOptions extends ReduceOptions {
  /** The dtype of the result. `sum` casts the values to it first. */
  dtype?: DType;
  /** Receives the result, whose dtype and shape it has. */
  out?: TypedArray | ShapedInput;
}

/** Options of `variance`. */
export interface VarianceOptions extends SumOptions {
  /** The divisor is the number of cells less this. Default 0. */
  ddof?: number;
}

/** Options of `min`, `max` and their kin. */
export interface ExtremeOptions extends ReduceOptions {
  /** Only stored entries compete. A line with none gives 0. */
  explicit?: boolean;
}

type Given<O, Name extends string, Default> = Name extends keyof O ? O[Name] : Default;

/** The shapes that options can ask for. One axis of a matrix leaves a vector. */
type ByShape<O, Whole, Vector, Kept> =
  Given<O, 'keepDims', false> extends infer Keep
    ? Keep extends true
      ? Kept
      : Given<O, 'axis', undefined> extends infer Axis
        ? Axis extends number
          ? Vector
          : Axis extends readonly number[]
            ? Whole | Vector | Kept
            : Whole
        : never
    : never;

type ValuesResult<D extends DType, O> = ByShape<O, ScalarOf<D>, DenseVector<D>, DenseArray<D>>;

/** What a reduction gives, whose dtype is `D` unless the options name one. */
export type Reduction<D extends DType, O> = O extends { dtype: infer E extends DType }
  ? ValuesResult<E, O>
  : ValuesResult<D, O>;

/** What a reduction to counts or positions gives. */
export type IndexReduction<O> = ByShape<O, number, IndexArray, DenseArray<IndexType>>;

/** No options. */
type None = object;

function reduction(name: ReductionName): Procedure<[Reducible], never> {
  const counts = /^(arg|count)/.test(name);
  return procedure(['axis', 'keepDims', ...REDUCTION_OPTIONS[name]], function* (options, array) {
    const result = yield* reduce(name, array, options);
    const value = denseResult(result, options.out);
    // A single count or position is a number, whatever the type of an array of them.
    return (counts && result.shape.length === 0 ? Number(value) : value) as never;
  });
}

/** The procedure of each reducing method. The method states the type of its result. */
export const REDUCTIONS = Object.fromEntries(
  Object.keys(REDUCTION_OPTIONS).map((name) => [name, reduction(name as ReductionName)]),
) as Record<ReductionName, Procedure<[Reducible], never>>;

/** Reductions. Absent cells count as zeros, and a result along an axis is dense. */
export abstract class Reductions<F extends Format, D extends DType> extends Unary<F, D> {
  /** The sum: float64 for bool and for integers of up to 32 bits, so that it cannot wrap. */
  sum<O extends SumOptions = None>(options?: O): Reduction<Summed<D>, NoInfer<O>> {
    return runNow(REDUCTIONS.sum, [reducible(this[STORAGE])], options);
  }

  /** `sum`, off the event loop. */
  sumAsync<O extends SumOptions & AsyncOptions = None>(
    options?: O,
  ): Promise<Reduction<Summed<D>, NoInfer<O>>> {
    return runLater(REDUCTIONS.sum, [reducible(this[STORAGE])], options);
  }

  /** The mean over all cells. */
  mean<O extends SumOptions = None>(options?: O): Reduction<Inexact<D>, NoInfer<O>> {
    return runNow(REDUCTIONS.mean, [reducible(this[STORAGE])], options);
  }

  /** The mean squared distance from the mean. */
  variance<O extends VarianceOptions = None>(
    options?: O,
  ): Reduction<RealPart<Inexact<D>>, NoInfer<O>> {
    return runNow(REDUCTIONS.variance, [reducible(this[STORAGE])], options);
  }

  /** The least value; NaN if there is one. */
  min<O extends ExtremeOptions = None>(options?: O): Reduction<D, NoInfer<O>> {
    return runNow(REDUCTIONS.min, [reducible(this[STORAGE])], options);
  }

  /** The greatest value; NaN if there is one. */
  max<O extends ExtremeOptions = None>(options?: O): Reduction<D, NoInfer<O>> {
    return runNow(REDUCTIONS.max, [reducible(this[STORAGE])], options);
  }

  /** The least value that is not NaN. */
  nanMin<O extends ExtremeOptions = None>(options?: O): Reduction<D, NoInfer<O>> {
    return runNow(REDUCTIONS.nanMin, [reducible(this[STORAGE])], options);
  }

  /** The greatest value that is not NaN. */
  nanMax<O extends ExtremeOptions = None>(options?: O): Reduction<D, NoInfer<O>> {
    return runNow(REDUCTIONS.nanMax, [reducible(this[STORAGE])], options);
  }

  /** Where `min` first occurs; without an axis, as a flat row-major index. */
  argMin<O extends ExtremeOptions = None>(options?: O): IndexReduction<NoInfer<O>> {
    return runNow(REDUCTIONS.argMin, [reducible(this[STORAGE])], options);
  }

  /** Where `max` first occurs; without an axis, as a flat row-major index. */
  argMax<O extends ExtremeOptions = None>(options?: O): IndexReduction<NoInfer<O>> {
    return runNow(REDUCTIONS.argMax, [reducible(this[STORAGE])], options);
  }

  /** The cells that are not zero. */
  countNonzero<O extends ReduceOptions = None>(options?: O): IndexReduction<NoInfer<O>> {
    return runNow(REDUCTIONS.countNonzero, [reducible(this[STORAGE])], options);
  }

  /** The stored entries, zeros and duplicates included. */
  countStored<O extends ReduceOptions = None>(options?: O): IndexReduction<NoInfer<O>> {
    return runNow(REDUCTIONS.countStored, [reducible(this[STORAGE])], options);
  }

  /** The diagonal `k` places above the main one, or below it if negative. */
  diagonal(k = 0): DenseVector<D> {
    return denseResult(now(diagonal(this[STORAGE], k))) as DenseVector<D>;
  }

  /** The sum of a diagonal. */
  trace(k = 0): ScalarOf<Summed<D>> {
    return now(trace(this[STORAGE], k)) as ScalarOf<Summed<D>>;
  }
}
