// Rescaling columns. Nothing is centred, since that would fill the matrix.
import type { ArrayInput } from '../../construct/result';
import { readOptions } from '../../core/options';
import type { Csr } from '../../core/storage';
import { now, type Task } from '../../core/task';
import { wrap, type CsrArray } from '../../formats';
import { unary } from '../../ops/elementwise/unary';
import { ColumnModel, weighted, type ColumnState } from '../column-model';
import { readModelJson, readWeights, requireFinite } from '../model';
import { alongAxis, type FloatOf } from '../operands';

/** Options of `MaxAbsScaler` and `StandardScaler`. */
export interface ScalerOptions {
  /** Divisors learnt elsewhere, such as scikit-learn's `scale_`. The model then needs no `fit`. */
  scale?: ArrayLike<number>;
}

/** Divides each column by a number of its own. */
abstract class Scaler extends ColumnModel {
  /** @internal */
  protected constructor(type: string, options: unknown) {
    super(type, {});
    const { scale } = readOptions(options, ['scale']);
    if (scale !== undefined) this.state = { weights: readWeights(scale, 'scale') };
  }

  /** What each column is divided by. */
  get scale(): Float64Array {
    return this.learnt.weights;
  }

  /** Undoes `transform`. */
  inverseTransform<X extends ArrayInput>(array: X): CsrArray<FloatOf<X>> {
    return wrap(now(this.rescaled(array, (a, { weights }) => weighted(a, weights))));
  }

  /** @internal */
  protected apply(a: Csr, { weights }: ColumnState): Task<Csr> {
    return weighted(a, weights, 'divide');
  }
}

function savedScale(json: unknown, type: string): ScalerOptions {
  const { state } = readModelJson(json, type);
  return state === null ? {} : { scale: readWeights(state.weights, 'the saved weights') };
}

/** Divides each column by its largest magnitude. */
export class MaxAbsScaler extends Scaler {
  /** With `scale` the model needs no `fit`. */
  constructor(options?: ScalerOptions) {
    super('MaxAbsScaler', options);
  }

  /** The model that `toJSON` described, from that object or from its text. */
  static fromJSON(json: unknown): MaxAbsScaler {
    return new MaxAbsScaler(savedScale(json, 'MaxAbsScaler'));
  }

  /** @internal */
  protected *learn(a: Csr): Task<ColumnState> {
    const weights = requireFinite(yield* alongAxis('max', yield* unary('abs', a), 0));
    weights.forEach((most, column) => (weights[column] = most < 10 * Number.EPSILON ? 1 : most));
    return { weights };
  }
}

/** Divides each column by its standard deviation. A constant column stays as it is. */
export class StandardScaler extends Scaler {
  /** With `scale` the model needs no `fit`. */
  constructor(options?: ScalerOptions) {
    super('StandardScaler', options);
  }

  /** The model that `toJSON` described, from that object or from its text. */
  static fromJSON(json: unknown): StandardScaler {
    return new StandardScaler(savedScale(json, 'StandardScaler'));
  }

  /** @internal */
  protected *learn(a: Csr): Task<ColumnState> {
    const means = yield* alongAxis('mean', a, 0);
    // A spread no larger than the rounding error of the mean is none.
    const noise = (column: number): number => a.shape[0] * Math.abs(means[column]) * Number.EPSILON;
    const weights = requireFinite(yield* alongAxis('variance', a, 0));
    weights.forEach((variance, column) => {
      const deviation = Math.sqrt(variance);
      weights[column] = deviation <= noise(column) ? 1 : deviation;
    });
    return { weights };
  }
}
