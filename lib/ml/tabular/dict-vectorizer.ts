import { types } from 'node:util';
import { expected } from '../../core/errors';
import { readOptions } from '../../core/options';
import { now, type Task } from '../../core/task';
import { wrap, type CsrArray } from '../../formats';
import { FeatureRows } from '../feature-rows';
import { fitted, itemsOf, modelToJson, readModelJson, type ModelJson } from '../model';
import { Vocabulary } from '../vocabulary';

type FeatureValue = number | bigint | boolean | string | Iterable<string> | null | undefined;

/** The features of one sample. */
export type FeatureRecord =
  Readonly<Record<string, FeatureValue>> | ReadonlyMap<string, FeatureValue>;

const TYPE = 'DictVectorizer';

/**
 * Turns records into rows. A number goes in the column of its name, and a string, or each of a list of
 * them, puts 1 in the column `name=string`. `null` is NaN, and `undefined` is left out.
 */
export class DictVectorizer {
  private readonly separator: string;
  private known: Vocabulary | undefined;

  /** With `featureNames`, such as scikit-learn's `feature_names_`, the model needs no `fit`. */
  constructor(options?: { separator?: string; featureNames?: Iterable<string> }) {
    const { separator = '=', featureNames } = readOptions(options, ['separator', 'featureNames']);
    if (typeof separator !== 'string')
      throw expected('ARGUMENT', 'separator to be a string', separator);
    this.separator = separator;
    if (featureNames !== undefined) this.known = Vocabulary.read(featureNames, 'featureNames');
  }

  /** The model that `toJSON` described, from that object or from its text. */
  static fromJSON(json: unknown): DictVectorizer {
    const { options, state } = readModelJson(json, TYPE);
    return new DictVectorizer({
      ...options,
      featureNames:
        state === null ? undefined : Vocabulary.read(state.terms, 'the saved terms').terms,
    });
  }

  /** The column of each feature. */
  get vocabulary(): ReadonlyMap<string, number> {
    return fitted(this.known, TYPE).columns;
  }

  /** The feature of each column. */
  get featureNames(): string[] {
    return fitted(this.known, TYPE).terms;
  }

  /** Learns from the input, in place of anything learnt before. */
  fit(records: Iterable<FeatureRecord>): this {
    this.fitTransform(records);
    return this;
  }

  /** `fit` and `transform` in one pass over the records. */
  fitTransform(records: Iterable<FeatureRecord>): CsrArray<'float64'> {
    const seen = new Vocabulary();
    const rows = now(this.collect(records, (name) => seen.add(name), seen));
    const [vocabulary, columns] = seen
      .nonEmpty(': no record has a feature')
      .sorted([...seen.columns.values()]);
    this.known = vocabulary;
    return rows.select(null, columns);
  }

  /** Features that `fit` did not see are ignored. */
  transform(records: Iterable<FeatureRecord>): CsrArray<'float64'> {
    const vocabulary = fitted(this.known, TYPE);
    return now(this.collect(records, (name) => vocabulary.columns.get(name), vocabulary));
  }

  /** The options and what has been learnt, for `fromJSON`. */
  toJSON(): ModelJson {
    return modelToJson(
      TYPE,
      { separator: this.separator },
      this.known && { terms: this.known.terms },
    );
  }

  private *collect(
    records: unknown,
    columnOf: (name: string) => number | undefined,
    vocabulary: Vocabulary,
  ): Task<CsrArray<'float64'>> {
    const rows = new FeatureRows();
    const add = (name: string, value: number): void => {
      const column = columnOf(name);
      if (column !== undefined) rows.add(column, value);
    };
    for (const record of itemsOf(records, 'the records')) {
      if (typeof record !== 'object' || record === null || Array.isArray(record))
        throw expected('ARGUMENT', 'each record to be an object or a Map', record);
      for (const [key, value] of types.isMap(record) ? record : Object.entries(record)) {
        const name = String(key);
        if (value === undefined) continue;
        if (value === null || ['number', 'bigint', 'boolean'].includes(typeof value)) {
          add(name, value === null ? NaN : Number(value));
          continue;
        }
        for (const item of typeof value === 'string'
          ? [value]
          : itemsOf(value, `'${name}', if no number or string,`)) {
          if (typeof item !== 'string')
            throw expected('ARGUMENT', `the list '${name}' to hold strings`, item);
          add(name + this.separator + item, 1);
        }
      }
      rows.endRow();
    }
    return wrap(yield* rows.build(vocabulary.size));
  }
}
