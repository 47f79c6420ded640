// Weighting the counts of terms by how rare the terms are.
import type { DataOf } from '../../core/dtypes';
import { expected } from '../../core/errors';
import { readFlag, readNumber, readOptions } from '../../core/options';
import type { Csr } from '../../core/storage';
import type { Task } from '../../core/task';
import { tabulated, withValues } from '../../core/values';
import { combine, single } from '../../core/vectors';
import { withoutZeros } from '../../ops/canonical';
import { logarithm, unary } from '../../ops/elementwise/unary';
import { scaleLines } from '../../ops/elementwise/with-dense';
import { reduce, reducible } from '../../ops/reduce/reduce';
import { ColumnModel, weighted, type ColumnState } from '../column-model';
import { readModelJson, readWeights, requireFinite } from '../model';
import { normalizedRows, readOptionalNorm, type Norm } from '../normalize';
import { alongAxis, type Float } from '../operands';

/** `weight(documents that have the term)` for each term. */
function* byFrequency(counts: Csr, weight: (frequency: number) => number): Task<Float64Array> {
  const frequencies = (yield* reduce('countNonzero', reducible(counts), { axis: 0 })).data;
  return tabulated('float64', frequencies.length, (k) => weight(Number(frequencies[k])));
}

/** Options of `TfidfTransformer`. */
export interface TfidfOptions {
  /** Of each row of the result. Default `'l2'`; `null` for none. */
  norm?: Norm | null;
  /** Default `true`. */
  useIdf?: boolean;
  /** Counts one more document, which has every term. Default `true`. */
  smoothIdf?: boolean;
  /** Uses 1 + ln(count). Default `false`. */
  sublinearTf?: boolean;
  /** Weights learnt elsewhere, such as scikit-learn's `idf_`. The model then needs no `fit`. */
  idf?: ArrayLike<number>;
}

/** TF-IDF with scikit-learn's formula: idf is 1 + ln((1 + documents) / (1 + those with the term)). */
export class TfidfTransformer extends ColumnModel {
  private readonly settings: Required<Omit<TfidfOptions, 'idf'>>;

  /** With `idf` the model needs no `fit`. */
  constructor(options?: TfidfOptions) {
    const given = readOptions(options, ['norm', 'useIdf', 'smoothIdf', 'sublinearTf', 'idf']);
    const settings = {
      norm: readOptionalNorm(given.norm),
      useIdf: readFlag(given.useIdf, 'useIdf', true),
      smoothIdf: readFlag(given.smoothIdf, 'smoothIdf', true),
      sublinearTf: readFlag(given.sublinearTf, 'sublinearTf', false),
    };
    super('TfidfTransformer', settings);
    this.settings = settings;
    if (given.idf !== undefined) this.state = { weights: readWeights(given.idf, 'idf') };
  }

  /** The model that `toJSON` described, from that object or from its text. */
  static fromJSON(json: unknown): TfidfTransformer {
    const { options, state } = readModelJson(json, 'TfidfTransformer');
    return new TfidfTransformer({
      ...options,
      idf: state === null ? undefined : readWeights(state.weights, 'the saved weights'),
    });
  }

  /** The weight of each term. Without smoothing, one that no document had gets 0. */
  get idf(): Float64Array {
    return this.learnt.weights;
  }

  /** @internal */
  protected *learn(counts: Csr): Task<ColumnState> {
    const extra = Number(this.settings.smoothIdf);
    const idf = (frequency: number): number =>
      frequency + extra === 0 ? 0 : 1 + Math.log((counts.shape[0] + extra) / (frequency + extra));
    return { weights: yield* byFrequency(counts, this.settings.useIdf ? idf : () => 1) };
  }

  /** @internal */
  protected *apply(counts: Csr, { weights }: ColumnState): Task<Csr> {
    const { norm, sublinearTf } = this.settings;
    const result = yield* weighted(
      sublinearTf ? yield* damped(yield* withoutZeros(counts)) : counts,
      weights,
    );
    return norm === null ? result : yield* normalizedRows(result, norm);
  }
}

/** 1 + ln(count). */
function* damped(counts: Csr): Task<Csr> {
  return withValues(
    counts,
    yield* combine('add', yield* logarithm(counts), single(1, counts.dtype)),
  );
}

/** Options of `Bm25Transformer`. */
export interface Bm25Options {
  /** How slowly repeats of a term stop counting. Default 1.2. */
  k1?: number;
  /** How much a long document is discounted, from 0 to 1. Default 0.75. */
  b?: number;
}

interface Bm25State extends ColumnState {
  readonly meanLength: number;
}

/**
 * Okapi BM25 weights, so that a query's counts times the transposed result are its scores. The idf is
 * ln(1 + (documents - df + 0.5) / (df + 0.5)), which is never negative.
 */
export class Bm25Transformer extends ColumnModel<Bm25State> {
  private readonly settings: Required<Bm25Options>;

  /** A model that is not fitted yet. */
  constructor(options?: Bm25Options) {
    const { k1 = 1.2, b = 0.75 } = readOptions(options, ['k1', 'b']);
    const settings = {
      k1: readNumber(k1, 'k1', 0, Number.MAX_SAFE_INTEGER),
      b: readNumber(b, 'b', 0, 1),
    };
    super('Bm25Transformer', settings);
    this.settings = settings;
  }

  /** The model that `toJSON` described, from that object or from its text. */
  static fromJSON(json: unknown): Bm25Transformer {
    const { options, state } = readModelJson(json, 'Bm25Transformer');
    const model = new Bm25Transformer(options);
    if (state !== null) {
      model.state = {
        weights: readWeights(state.weights, 'the saved weights'),
        meanLength: readNumber(state.meanLength, 'meanLength', 0),
      };
    }
    return model;
  }

  /** The weight of each term. */
  get idf(): Float64Array {
    return this.learnt.weights;
  }

  /** @internal */
  protected *learn(counts: Csr): Task<Bm25State> {
    const [documents] = counts.shape;
    const [meanLength] = requireFinite(
      Float64Array.of((yield* alongAxis('sum', counts))[0] / documents),
    );
    const least = counts.data.length > 0 ? (yield* alongAxis('min', counts))[0] : 0;
    if (least < 0) throw expected('ARGUMENT', 'counts of at least 0', least);
    return {
      weights: yield* byFrequency(counts, (df) => Math.log1p((documents - df + 0.5) / (df + 0.5))),
      meanLength,
    };
  }

  /** @internal */
  protected *apply(rows: Csr, { weights, meanLength }: Bm25State): Task<Csr> {
    const { k1, b } = this.settings;
    const counts = yield* withoutZeros(rows);
    const damping = (yield* reduce('sum', reducible(counts), { axis: 1 })).data as DataOf<Float>;
    damping.forEach((length, i) => (damping[i] = k1 * (1 - b + (b * length) / (meanLength || 1))));
    const ones = yield* unary('abs', yield* unary('sign', counts));
    const perEntry = (yield* scaleLines(ones, damping, 0)) as Csr;
    const saturated = yield* combine('divide', counts, yield* combine('add', counts, perEntry));
    return yield* weighted(
      withValues(counts, saturated),
      tabulated('float64', weights.length, (k) => weights[k] * (k1 + 1)),
    );
  }
}
