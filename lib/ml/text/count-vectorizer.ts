import { readOptionalDType, type DType } from '../../core/dtypes';
import { sparseError } from '../../core/errors';
import { readFlag, readInteger, readNumber, readOptions } from '../../core/options';
import type { Csr, Storage } from '../../core/storage';
import { now, type Task } from '../../core/task';
import { wrap, type CsrArray } from '../../formats';
import { converted } from '../../ops/cast';
import { select } from '../../ops/indexing/select';
import { readSelectors } from '../../ops/indexing/selectors';
import { reduce, reducible } from '../../ops/reduce/reduce';
import { FeatureRows } from '../feature-rows';
import { fitted, itemsOf, modelToJson, readModelJson, type ModelJson } from '../model';
import { alongAxis } from '../operands';
import { Vocabulary } from '../vocabulary';
import {
  Analyzer,
  ANALYZER_OPTIONS,
  withTokenizer,
  type AnalyzerOptions,
  type Tokenizer,
} from './analyzer';

/** Options of `CountVectorizer`. */
export interface CountVectorizerOptions<D extends DType = DType> extends AnalyzerOptions {
  /** Drops terms in fewer documents: a share of them if below 1, else their number. Default 1. */
  minDf?: number;
  /** Drops terms in more documents: a share of them if at most 1, else their number. Default 1, which is all. */
  maxDf?: number;
  /** Keeps only this many of the most frequent terms; among equals, the first in order. */
  maxFeatures?: number;
  /** Counts each term once for each document. */
  binary?: boolean;
  /** The terms in the order of their columns, or the column of each. `fit` then learns nothing. */
  vocabulary?: Iterable<string> | ReadonlyMap<string, number> | Readonly<Record<string, number>>;
  /** Default float64. */
  dtype?: D;
}

const TYPE = 'CountVectorizer';

/** Turns documents into counts of their terms, with scikit-learn's columns. */
export class CountVectorizer<D extends DType = 'float64'> {
  private readonly analyzer: Analyzer;
  private readonly settings: {
    minDf: number;
    maxDf: number;
    maxFeatures: number | undefined;
    binary: boolean;
    dtype: DType;
  };
  private readonly fixed: boolean;
  private known: Vocabulary | undefined;

  /** With `vocabulary` the model needs no `fit`. */
  constructor(options?: CountVectorizerOptions<D>) {
    const given = readOptions(options, [
      ...ANALYZER_OPTIONS,
      'minDf',
      'maxDf',
      'maxFeatures',
      'binary',
      'vocabulary',
      'dtype',
    ]);
    this.analyzer = new Analyzer(given);
    this.settings = {
      minDf: readNumber(given.minDf ?? 1, 'minDf', 0, Number.MAX_SAFE_INTEGER),
      maxDf: readNumber(given.maxDf ?? 1, 'maxDf', 0, Number.MAX_SAFE_INTEGER),
      maxFeatures:
        given.maxFeatures === undefined
          ? undefined
          : readInteger(given.maxFeatures, 'maxFeatures', 1),
      binary: readFlag(given.binary, 'binary', false),
      dtype: readOptionalDType(given.dtype) ?? 'float64',
    };
    this.fixed = given.vocabulary !== undefined;
    if (this.fixed) this.known = Vocabulary.read(given.vocabulary, 'vocabulary');
  }

  /** A model that `toJSON` saved. One with a tokenizer of its own needs it again. */
  static fromJSON<D extends DType = 'float64'>(
    json: unknown,
    options?: { tokenizer?: Tokenizer },
  ): CountVectorizer<D> {
    const { options: saved, state } = readModelJson(json, TYPE);
    const vocabulary = state?.fixed === true ? state.terms : undefined;
    const model = new CountVectorizer<D>({
      ...withTokenizer(TYPE, saved, options),
      vocabulary: vocabulary as string[],
    });
    if (state !== null) model.known ??= Vocabulary.read(state.terms, 'the saved terms');
    return model;
  }

  /** The column of each term. */
  get vocabulary(): ReadonlyMap<string, number> {
    return fitted(this.known, TYPE).columns;
  }

  /** The term of each column. */
  get featureNames(): string[] {
    return fitted(this.known, TYPE).terms;
  }

  /** Learns from the input, in place of anything learnt before. */
  fit(documents: Iterable<string>): this {
    this.fitTransform(documents);
    return this;
  }

  /** `fit` and `transform` in one pass over the documents. */
  fitTransform(documents: Iterable<string>): CsrArray<D> {
    if (this.fixed) return this.transform(documents);
    return wrap(now(this.learnFrom(documents)));
  }

  /** Terms outside the vocabulary are ignored. */
  transform(documents: Iterable<string>): CsrArray<D> {
    return wrap(now(this.countKnown(documents)));
  }

  /** The options and what has been learnt, for `fromJSON`. */
  toJSON(): ModelJson {
    return modelToJson(
      TYPE,
      { ...this.analyzer.toJSON(), ...this.settings },
      this.known && { terms: this.known.terms, fixed: this.fixed },
    );
  }

  private *learnFrom(documents: unknown): Task<Storage> {
    const seen = new Vocabulary();
    const counts = yield* this.count(documents, (term) => seen.add(term), seen);
    seen.nonEmpty(': the documents hold no word of two characters or more, or only stop words');
    const [vocabulary, columns] = seen.sorted(yield* this.frequentColumns(counts, seen));
    vocabulary.nonEmpty(' after pruning. Try a lower minDf or a higher maxDf');
    const picks = yield* readSelectors([null, columns], counts.shape, 'get');
    const result = yield* converted(yield* select(counts, picks), this.settings.dtype);
    this.known = vocabulary;
    return result;
  }

  private *countKnown(documents: unknown): Task<Storage> {
    const vocabulary = fitted(this.known, TYPE);
    const counts = yield* this.count(documents, (term) => vocabulary.columns.get(term), vocabulary);
    return yield* converted(counts, this.settings.dtype);
  }

  private *count(
    documents: unknown,
    columnOf: (term: string) => number | undefined,
    vocabulary: Vocabulary,
  ): Task<Csr> {
    const rows = new FeatureRows();
    for (const document of itemsOf(documents, 'the documents')) {
      for (const term of this.analyzer.termsOf(document)) {
        const column = columnOf(term);
        if (column !== undefined) rows.add(column, 1);
      }
      rows.endRow();
    }
    const counts: Csr = yield* rows.build(vocabulary.size);
    if (this.settings.binary) (counts.data as Float64Array).fill(1);
    return counts;
  }

  private *frequentColumns(counts: Csr, seen: Vocabulary): Task<number[]> {
    const { minDf, maxDf, maxFeatures } = this.settings;
    const [least, most] = [
      minDf < 1 ? minDf * counts.shape[0] : minDf,
      maxDf <= 1 ? maxDf * counts.shape[0] : maxDf,
    ];
    if (most < least)
      throw sparseError(
        'ARGUMENT',
        `maxDf allows ${most} documents, fewer than the ${least} that minDf asks for`,
      );
    const frequencies = (yield* reduce('countStored', reducible(counts), { axis: 0 })).data;
    const kept = [...frequencies.keys()].filter(
      (column) => frequencies[column] >= least && frequencies[column] <= most,
    );
    if (maxFeatures === undefined || kept.length <= maxFeatures) return kept;
    const totals = yield* alongAxis('sum', counts, 0);
    return seen
      .sorted(kept)[1]
      .sort((a, b) => totals[b] - totals[a])
      .slice(0, maxFeatures);
  }
}
