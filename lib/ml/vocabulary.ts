// Names of features, and their columns.
import { types } from 'node:util';
import { expected, sparseError } from '../core/errors';

/** The most keys that a Map holds. */
const MOST_TERMS = 2 ** 24;

/** Python's order of strings, by code point. JavaScript's puts surrogate pairs before U+E000 to U+FFFF. */
export function byCodePoint(a: string, b: string): number {
  let k = 0;
  while (k < a.length && a.charCodeAt(k) === b.charCodeAt(k)) k++;
  return (a.codePointAt(k) ?? -1) - (b.codePointAt(k) ?? -1);
}

/** Numbers terms in the order in which they come. */
export class Vocabulary {
  readonly columns = new Map<string, number>();

  /** From a list of terms, or from a Map or an object of columns, as scikit-learn's `vocabulary_` is. */
  static read(input: unknown, name: string): Vocabulary {
    if (typeof input !== 'object' || input === null)
      throw expected('ARGUMENT', `${name} to be a list of terms, or their columns`, input);
    let pairs: unknown[][];
    if (types.isMap(input)) pairs = [...input];
    else if (Symbol.iterator in input)
      pairs = Array.from(input as Iterable<unknown>, (term, column) => [term, column]);
    else pairs = Object.entries(input);
    const vocabulary = new Vocabulary();
    pairs
      .sort((a, b) => Number(a[1]) - Number(b[1]))
      .forEach(([term, column], k) => {
        if (typeof term === 'string' && column === k && vocabulary.add(term) === k) return;
        throw expected('ARGUMENT', `${name} to give distinct strings the columns from 0 on`, [
          term,
          column,
        ]);
      });
    return vocabulary.nonEmpty('');
  }

  get size(): number {
    return this.columns.size;
  }

  get terms(): string[] {
    return [...this.columns.keys()];
  }

  add(term: string): number {
    const known = this.columns.get(term);
    if (known !== undefined) return known;
    if (this.size === MOST_TERMS)
      throw sparseError(
        'TOO_LARGE',
        'A vocabulary holds at most 2^24 terms. Use HashingVectorizer',
      );
    // A substring would keep the whole document alive. Joining makes a string of its own.
    this.columns.set(term.length < 13 ? term : term.split('').join(''), this.size);
    return this.size - 1;
  }

  nonEmpty(advice: string): this {
    if (this.size > 0) return this;
    throw sparseError('ARGUMENT', `The vocabulary is empty${advice}`);
  }

  /** The terms at some columns, sorted, and the column that each one had. */
  sorted(kept: readonly number[]): [vocabulary: Vocabulary, columns: number[]] {
    const { terms } = this;
    const columns = kept.toSorted((a, b) => byCodePoint(terms[a], terms[b]));
    const vocabulary = new Vocabulary();
    for (const column of columns) vocabulary.columns.set(terms[column], vocabulary.size);
    return [vocabulary, columns];
  }
}
