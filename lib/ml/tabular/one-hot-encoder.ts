import { describe, expected, sparseError } from '../../core/errors';
import { readChoice, readOptions } from '../../core/options';
import { now } from '../../core/task';
import { wrap, type CsrArray } from '../../formats';
import { FeatureRows } from '../feature-rows';
import { fitted, itemsOf, modelToJson, readModelJson, type ModelJson } from '../model';
import { byCodePoint } from '../vocabulary';

/** `null` stands for a missing value. */
export type Category = string | number | boolean | null;

/** A category for each feature, or a single label. */
export type Sample = Category | readonly Category[];

/** Options of `OneHotEncoder`. */
export interface OneHotOptions {
  /** Whether a category that `fit` did not see is an error (the default), or gives no entry. */
  handleUnknown?: 'error' | 'ignore';
  /** The categories of each feature, in the order of their columns. `fit` then learns nothing. */
  categories?: readonly (readonly Category[])[];
}

const TYPE = 'OneHotEncoder';

const KINDS = ['boolean', 'number', 'string', 'object'];

function compare(a: Category, b: Category): number {
  if (typeof a !== typeof b) return KINDS.indexOf(typeof a) - KINDS.indexOf(typeof b);
  return typeof a === 'string' ? byCodePoint(a, b as string) : Number(a) - Number(b);
}

/** NaN and undefined are missing values too. */
function readCategory(value: unknown): Category {
  if (value === undefined || value === null || Number.isNaN(value)) return null;
  if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
    return value as Category;
  throw expected(
    'ARGUMENT',
    'a category to be a string, a finite number, a boolean or null',
    value,
  );
}

function* readSamples(samples: unknown, features?: number): Generator<Category[]> {
  for (const sample of itemsOf(samples, 'the samples')) {
    const listed = Array.isArray(sample) || ArrayBuffer.isView(sample);
    const row = Array.from(listed ? itemsOf(sample, 'a sample') : [sample], readCategory);
    features ??= row.length;
    if (row.length !== features)
      throw expected('SHAPE', `each sample to have ${features} features`, sample);
    yield row;
  }
}

/** For each feature, the column of each of its categories. */
function numbered(categories: unknown): Map<Category, number>[] {
  let column = 0;
  const features = Array.from(itemsOf(categories, 'categories'), (given) => {
    const list = Array.from(itemsOf(given, "each feature's categories"), readCategory);
    const columns = new Map(list.map((category) => [category, column++]));
    if (columns.size !== list.length) throw expected('ARGUMENT', 'distinct categories', given);
    return columns;
  });
  if (column === 0) throw sparseError('ARGUMENT', 'There is no category to encode');
  return features;
}

/** Gives each category of each feature a column, in sorted order. A flat list of labels is one feature. */
export class OneHotEncoder {
  private readonly handleUnknown: 'error' | 'ignore';
  private readonly fixed: boolean;
  private features: Map<Category, number>[] | undefined;

  /** With `categories` the model needs no `fit`. */
  constructor(options?: OneHotOptions) {
    const { handleUnknown = 'error', categories } = readOptions(options, [
      'handleUnknown',
      'categories',
    ]);
    this.handleUnknown = readChoice(handleUnknown, 'handleUnknown', ['error', 'ignore']);
    this.fixed = categories !== undefined;
    if (this.fixed) this.features = numbered(categories);
  }

  /** The model that `toJSON` described, from that object or from its text. */
  static fromJSON(json: unknown): OneHotEncoder {
    const { options, state } = readModelJson(json, TYPE);
    const model = new OneHotEncoder({
      ...options,
      categories: state?.fixed === true ? (state.categories as Category[][]) : undefined,
    });
    if (state !== null) model.features ??= numbered(state.categories);
    return model;
  }

  /** The categories of each feature, in the order of their columns. */
  get categories(): Category[][] {
    return fitted(this.features, TYPE).map((columns) => [...columns.keys()]);
  }

  /** Learns from the input, in place of anything learnt before. */
  fit(samples: Iterable<Sample>): this {
    if (this.fixed) return this;
    const seen: Set<Category>[] = [];
    for (const row of readSamples(samples))
      row.forEach((category, feature) => (seen[feature] ??= new Set()).add(category));
    this.features = numbered(seen.map((categories) => [...categories].sort(compare)));
    return this;
  }

  /** `fit` and then `transform`. */
  fitTransform(samples: Iterable<Sample>): CsrArray<'float64'> {
    // An iterator can be read only once.
    const rows = [...readSamples(samples)];
    return this.fit(rows).transform(rows);
  }

  /** A row of features for each item of the input. */
  transform(samples: Iterable<Sample>): CsrArray<'float64'> {
    const features = fitted(this.features, TYPE);
    const rows = new FeatureRows();
    for (const row of readSamples(samples, features.length)) {
      row.forEach((category, feature) => {
        const column = features[feature].get(category);
        if (column !== undefined) rows.add(column, 1);
        else if (this.handleUnknown === 'error') {
          throw sparseError(
            'ARGUMENT',
            `Feature ${feature} has the unknown category ${describe(category)}. Pass handleUnknown: 'ignore' to allow it`,
          );
        }
      });
      rows.endRow();
    }
    return wrap(now(rows.build(features.reduce((columns, { size }) => columns + size, 0))));
  }

  /** The options and what has been learnt, for `fromJSON`. */
  toJSON(): ModelJson {
    return modelToJson(
      TYPE,
      { handleUnknown: this.handleUnknown },
      this.features && { categories: this.categories, fixed: this.fixed },
    );
  }
}
