import type { ArrayInput } from '../construct/result';
import type { Csr } from '../core/storage';
import { now, type Task } from '../core/task';
import { cast } from '../core/vectors';
import { wrap, type CsrArray } from '../formats';
import { OPERATORS } from '../ops/elementwise/operators';
import { scaleByDense } from '../ops/elementwise/with-dense';
import { fitted, modelToJson, requireRows, requireWidth, type ModelJson } from './model';
import { floatRows, matrixFrom, type FloatOf } from './operands';

/** What is learnt about a matrix: always a weight for each column. */
export interface ColumnState {
  readonly weights: Float64Array;
}

/** A model that learns from the columns of a matrix, and then rescales matrices of that width. */
export abstract class ColumnModel<State extends ColumnState = ColumnState> {
  /** @internal */
  protected state: State | undefined;

  /** @internal */
  protected constructor(
    private readonly type: string,
    private readonly saved: object,
  ) {}

  /** Learns from the input, in place of anything learnt before. */
  fit(array: ArrayInput): this {
    this.state = now(this.learnFrom(array));
    return this;
  }

  /** float32 stays float32, and anything else gives float64. */
  transform<X extends ArrayInput>(array: X): CsrArray<FloatOf<X>> {
    return wrap(now(this.rescaled(array, (a, state) => this.apply(a, state))));
  }

  /** `fit` and then `transform`. */
  fitTransform<X extends ArrayInput>(array: X): CsrArray<FloatOf<X>> {
    return this.fit(array).transform(array);
  }

  /** The options and what has been learnt, for `fromJSON`. */
  toJSON(): ModelJson {
    return modelToJson(
      this.type,
      this.saved,
      this.state && { ...this.state, weights: Array.from(this.state.weights) },
    );
  }

  /** @internal */
  protected get learnt(): State {
    return fitted(this.state, this.type);
  }

  /** @internal `rescale` of the array as canonical floats, which must have the fitted width. */
  protected *rescaled(array: unknown, rescale: (a: Csr, state: State) => Task<Csr>): Task<Csr> {
    const state = this.learnt;
    const matrix = yield* matrixFrom(array, 'the array');
    requireWidth(matrix, state.weights.length);
    return yield* rescale(yield* floatRows(matrix), state);
  }

  /** @internal `a` is canonical and float64. */
  protected abstract learn(a: Csr): Task<State>;

  /** @internal The result has the dtype of `a`, and values of its own. */
  protected abstract apply(a: Csr, state: State): Task<Csr>;

  private *learnFrom(array: unknown): Task<State> {
    const a = yield* floatRows(yield* floatRows(yield* matrixFrom(array, 'the array')), 'float64');
    requireRows(a);
    return yield* this.learn(a);
  }
}

/** Each column times, or over, its weight. */
export function* weighted(
  a: Csr,
  weights: Float64Array,
  how: 'multiply' | 'divide' = 'multiply',
): Task<Csr> {
  const factors = {
    ...(yield* cast({ dtype: 'float64', data: weights }, a.dtype)),
    shape: [weights.length],
  };
  return (yield* scaleByDense(OPERATORS[how], a, factors)) as Csr;
}
