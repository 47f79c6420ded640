import { readChoice, readFlag, readInteger, readOptions } from '../../core/options';
import type { Csr } from '../../core/storage';
import { now, type Task } from '../../core/task';
import { withValues } from '../../core/values';
import { cast } from '../../core/vectors';
import { wrap, type CsrArray } from '../../formats';
import { FeatureRows } from '../feature-rows';
import { itemsOf, modelToJson, readModelJson, type ModelJson } from '../model';
import { normalizedRows, readOptionalNorm, type Norm } from '../normalize';
import type { Float } from '../operands';
import {
  Analyzer,
  ANALYZER_OPTIONS,
  withTokenizer,
  type AnalyzerOptions,
  type Tokenizer,
} from './analyzer';
import { murmur3 } from './murmur3';

/** Options of `HashingVectorizer`. */
export interface HashingVectorizerOptions<D extends Float = Float> extends AnalyzerOptions {
  /** The number of columns. Default 2^20. */
  nFeatures?: number;
  /** Gives each term a sign by its hash, so that collisions tend to cancel. Default `true`. */
  alternateSign?: boolean;
  /** Puts 1 in each column that a document reaches, before the norm. Default `false`. */
  binary?: boolean;
  /** Default `'l2'`; `null` for none. */
  norm?: Norm | null;
  /** Default float64. */
  dtype?: D;
}

const TYPE = 'HashingVectorizer';

/** Counts terms in columns chosen by their hashes: scikit-learn's columns and signs. It learns nothing. */
export class HashingVectorizer<D extends Float = 'float64'> {
  private readonly analyzer: Analyzer;
  private readonly settings: {
    nFeatures: number;
    alternateSign: boolean;
    binary: boolean;
    norm: Norm | null;
    dtype: Float;
  };

  /** The model is ready at once. */
  constructor(options?: HashingVectorizerOptions<D>) {
    const given = readOptions(options, [
      ...ANALYZER_OPTIONS,
      'nFeatures',
      'alternateSign',
      'binary',
      'norm',
      'dtype',
    ]);
    this.analyzer = new Analyzer(given);
    this.settings = {
      nFeatures: readInteger(given.nFeatures ?? 2 ** 20, 'nFeatures', 1, 2 ** 31 - 1),
      alternateSign: readFlag(given.alternateSign, 'alternateSign', true),
      binary: readFlag(given.binary, 'binary', false),
      norm: readOptionalNorm(given.norm),
      dtype: readChoice(given.dtype ?? 'float64', 'dtype', ['float32', 'float64'], 'DTYPE'),
    };
  }

  /** A model that `toJSON` saved. One with a tokenizer of its own needs it again. */
  static fromJSON<D extends Float = 'float64'>(
    json: unknown,
    options?: { tokenizer?: Tokenizer },
  ): HashingVectorizer<D> {
    return new HashingVectorizer(withTokenizer(TYPE, readModelJson(json, TYPE).options, options));
  }

  /** Does nothing, so that this can stand wherever another model does. */
  fit(documents?: Iterable<string>): this;
  fit(): this {
    return this;
  }

  /** The same as `transform`. */
  fitTransform(documents: Iterable<string>): CsrArray<D> {
    return this.transform(documents);
  }

  /** A row of features for each item of the input. */
  transform(documents: Iterable<string>): CsrArray<D> {
    return wrap(now(this.count(documents)));
  }

  /** The options, for `fromJSON`. */
  toJSON(): ModelJson {
    return modelToJson(TYPE, { ...this.analyzer.toJSON(), ...this.settings }, {});
  }

  private *count(documents: unknown): Task<Csr> {
    const { nFeatures, alternateSign, binary, norm, dtype } = this.settings;
    const rows = new FeatureRows();
    for (const document of itemsOf(documents, 'the documents')) {
      for (const term of this.analyzer.termsOf(document)) {
        const hash = murmur3(term);
        rows.add(Math.abs(hash) % nFeatures, alternateSign && hash < 0 ? -1 : 1);
      }
      rows.endRow();
    }
    const counts = yield* rows.build(nFeatures);
    if (binary) (counts.data as Float64Array).fill(1);
    const floats = withValues(counts, yield* cast(counts, dtype));
    return norm === null ? floats : yield* normalizedRows(floats, norm);
  }
}
