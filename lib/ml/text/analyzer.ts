// From a document to its terms, as scikit-learn's text vectorizers do it.
import { expected, sparseError } from '../../core/errors';
import {
  readChoice,
  readFlag,
  readInteger,
  readOptions,
  requireFunction,
  type Unchecked,
} from '../../core/options';
import { itemsOf } from '../model';

/** Splits a document into tokens. */
export type Tokenizer = (text: string) => Iterable<string>;

/** How the text vectorizers turn a document into terms. */
export interface AnalyzerOptions {
  /** Terms made of words (the default), of characters, or of the characters within each word. */
  analyzer?: 'word' | 'char' | 'char_wb';
  /** The least and the most words or characters in a term. Default `[1, 1]`. */
  ngramRange?: readonly [number, number] | readonly number[];
  /** Default `true`. */
  lowercase?: boolean;
  /** Removes combining marks, after compatibility decomposition. Default `false`. */
  stripAccents?: boolean;
  /** Words to leave out, before n-grams are made. */
  stopWords?: Iterable<string>;
  /** Splits text into words. By default they are the runs of two or more letters, digits and underscores. */
  tokenizer?: Tokenizer;
}

export const ANALYZER_OPTIONS = [
  'analyzer',
  'ngramRange',
  'lowercase',
  'stripAccents',
  'stopWords',
  'tokenizer',
] as const;

const WORD = /[\p{L}\p{N}_]{2,}/gu;
const ASCII_WORD = /\w{2,}/g;
const NOT_ASCII = /[\u0080-\uffff]/;

/** Python's white space. */
const SPACE = '[\\t-\\r\\x1c- \\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000]';
const SPACES = new RegExp(`${SPACE}+`);
const SEVERAL_SPACES = new RegExp(`${SPACE}{2,}`, 'g');

/** Whether a mark has a combining class, which is when normalisation moves it past another one. */
function combines(mark: string): boolean {
  const [lowest, highest] = [`${mark}\u0334`, `\u0345${mark}`];
  return lowest.normalize('NFD') !== lowest || highest.normalize('NFD') !== highest;
}

function withoutAccents(text: string): string {
  return NOT_ASCII.test(text)
    ? text.normalize('NFKD').replace(/\p{M}/gu, (mark) => (combines(mark) ? '' : mark))
    : text;
}

function readStrings(input: unknown, name: string): string[] {
  return Array.from(itemsOf(input, name), (item) => {
    if (typeof item === 'string') return item;
    throw expected('ARGUMENT', `${name} to hold strings`, item);
  });
}

export class Analyzer {
  private readonly kind: NonNullable<AnalyzerOptions['analyzer']>;
  private readonly least: number;
  private readonly most: number;
  private readonly lowercase: boolean;
  private readonly stripAccents: boolean;
  private readonly stopWords: ReadonlySet<string>;
  private readonly tokenizer: Tokenizer | undefined;

  constructor(options: Unchecked<(typeof ANALYZER_OPTIONS)[number]>) {
    const { ngramRange = [1, 1], tokenizer } = options;
    if (!Array.isArray(ngramRange) || ngramRange.length !== 2)
      throw expected('ARGUMENT', 'ngramRange to be [least, most]', ngramRange);
    if (tokenizer !== undefined) requireFunction(tokenizer, 'tokenizer');
    this.kind = readChoice(options.analyzer ?? 'word', 'analyzer', ['word', 'char', 'char_wb']);
    this.least = readInteger(ngramRange[0], 'ngramRange[0]', 1);
    this.most = readInteger(ngramRange[1], 'ngramRange[1]', this.least);
    this.lowercase = readFlag(options.lowercase, 'lowercase', true);
    this.stripAccents = readFlag(options.stripAccents, 'stripAccents', false);
    this.stopWords = new Set(readStrings(options.stopWords ?? [], 'stopWords'));
    this.tokenizer = tokenizer as Tokenizer | undefined;
  }

  /** The options again, with a function as the note that it was there. */
  toJSON(): Record<string, unknown> {
    const { kind, least, most, lowercase, stripAccents, stopWords, tokenizer } = this;
    return {
      analyzer: kind,
      ngramRange: [least, most],
      lowercase,
      stripAccents,
      stopWords: [...stopWords],
      customTokenizer: tokenizer !== undefined,
    };
  }

  termsOf(document: unknown): readonly string[] {
    if (typeof document !== 'string')
      throw expected('ARGUMENT', 'each document to be a string', document);
    let text = this.lowercase ? document.toLowerCase() : document;
    if (this.stripAccents) text = withoutAccents(text);
    if (this.kind === 'word') return this.ngrams(this.wordsOf(text), ' ');
    if (this.kind === 'char') return this.ngrams(Array.from(text.replace(SEVERAL_SPACES, ' ')), '');
    return text.split(SPACES).flatMap((word) => {
      if (word === '') return [];
      const characters = Array.from(` ${word} `);
      // A word shorter than the shortest n-gram counts once, whole.
      return characters.length < this.least ? [characters.join('')] : this.ngrams(characters, '');
    });
  }

  private wordsOf(text: string): string[] {
    const words = this.tokenizer
      ? readStrings(this.tokenizer(text), 'what the tokenizer returns')
      : (text.match(NOT_ASCII.test(text) ? WORD : ASCII_WORD) ?? []);
    return this.stopWords.size === 0 ? words : words.filter((word) => !this.stopWords.has(word));
  }

  private ngrams(parts: string[], separator: string): string[] {
    if (this.most === 1) return parts;
    const terms: string[] = [];
    for (let start = 0; start < parts.length; start++) {
      let term = parts[start];
      for (let length = 1; length <= this.most && start + length <= parts.length; length++) {
        if (length > 1) term += separator + parts[start + length - 1];
        if (length >= this.least) terms.push(term);
      }
    }
    return terms;
  }
}

/** Saved options, with the tokenizer that JSON could not hold. */
export function withTokenizer(
  type: string,
  saved: Record<string, unknown>,
  options: unknown,
): Record<string, unknown> {
  const { tokenizer } = readOptions(options, ['tokenizer']);
  const { customTokenizer, ...rest } = saved;
  if (customTokenizer === true && tokenizer === undefined) {
    throw sparseError(
      'ARGUMENT',
      `This ${type} has a tokenizer of its own. Pass it again: fromJSON(json, { tokenizer })`,
    );
  }
  return { ...rest, tokenizer };
}
