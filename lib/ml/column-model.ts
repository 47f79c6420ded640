import type { ArrayInput } from '../construct/result';
import type { Csr } from '../core/storage';
import { cast } from '../core/vectors';
import { wrap, type CsrArray } from '../formats';
import { OPERATORS } from '../ops/elementwise/operators';
import { scaleByDense } from '../ops/elementwise/with-dense';
import { fitted, modelToJson, requireRows, requireWidth, type ModelJson } from './model';
import { floatRows, readMatrix, type FloatOf } from './operands';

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
    const a = floatRows(floatRows(readMatrix(array, 'the array')), 'float64');
    requireRows(a);
    this.state = this.learn(wrap(a));
    return this;
  }

  /** float32 stays float32, and anything else gives float64. */
  transform<X extends ArrayInput>(array: X): CsrArray<FloatOf<X>> {
    return wrap(this.apply(this.rowsOf(array), this.learnt));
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

  /** @internal Canonical floats of the fitted width. */
  protected rowsOf(array: unknown): Csr {
    const { weights } = this.learnt;
    const matrix = readMatrix(array, 'the array');
    requireWidth(matrix, weights.length);
    return floatRows(matrix);
  }

  /** @internal */
  protected abstract learn(a: CsrArray<'float64'>): State;

  /** @internal The result has the dtype of `a`, and values of its own. */
  protected abstract apply(a: Csr, state: State): Csr;
}

/** Each column times, or over, its weight. */
export function weighted(
  a: Csr,
  weights: Float64Array,
  how: 'multiply' | 'divide' = 'multiply',
): Csr {
  const factors = {
    ...cast({ dtype: 'float64', data: weights }, a.dtype),
    shape: [weights.length],
  };
  return scaleByDense(OPERATORS[how], a, factors) as Csr;
}
