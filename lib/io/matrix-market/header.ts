// The banner, the comments and the size line of a Matrix Market file.
import { describe } from '../../core/errors';
import type { Shape2 } from '../../core/shape';
import type { Task } from '../../core/task';
import { decodeText } from '../encoding';
import { SYMMETRIES, type Symmetry } from '../symmetry';
import type { TextInput } from '../text';

export const FIELDS = ['real', 'integer', 'unsigned-integer', 'complex', 'pattern'] as const;

/** The kind of values in a Matrix Market file. */
export type MatrixMarketField = (typeof FIELDS)[number];

const MOST_LINES = 1_000_000;
const MOST_BYTES = 64 << 20;

export interface Banner {
  readonly object: 'matrix' | 'vector';
  readonly format: 'coordinate' | 'array';
  readonly field: MatrixMarketField;
  readonly symmetry: Symmetry;
}

export interface Header extends Banner {
  readonly shape: Shape2;
  /** How many lines of entries the file says it has. */
  readonly entries: number;
  readonly comment: string;
}

export const BANNER_START = /^\s*%%?matrixmarket(\s|$)/i;

/** The start of a line, which is all that a banner or a size line can need. */
const shortened = (line: string): string => line.trim().slice(0, 1024);

function readBanner(text: TextInput, line: string): Banner {
  if (!BANNER_START.test(line)) {
    throw text.error(
      `expected a banner such as "%%MatrixMarket matrix coordinate real general", found ${describe(line)}`,
    );
  }
  const words = line.toLowerCase().split(/\s+/);
  if (words[3] === 'double') words[3] = 'real';
  const pick = <const Word extends string>(
    k: number,
    what: string,
    known: readonly Word[],
  ): Word => {
    if ((known as readonly string[]).includes(words[k])) return words[k] as Word;
    const found = k < words.length ? describe(words[k]) : 'the end of the line';
    throw text.error(`expected the ${what} to be one of ${known.join(', ')}, found ${found}`);
  };
  const object = pick(1, 'object', ['matrix', 'vector']);
  const format = pick(2, 'format', ['coordinate', 'array']);
  const fields = FIELDS.filter((field) => format === 'coordinate' || field !== 'pattern');
  const field = pick(3, 'field', fields);
  const symmetry = pick(4, 'symmetry', object === 'vector' ? ['general'] : SYMMETRIES);
  return { object, format, field, symmetry };
}

/** How many cells a file in array format lists. */
export function listedCells(symmetry: Symmetry, [rows, cols]: Shape2): number {
  if (symmetry === 'general') return rows * cols;
  return Math.abs(rows * (symmetry === 'skew-symmetric' ? rows - 1 : rows + 1)) / 2;
}

function readSizes(
  text: TextInput,
  banner: Banner,
  line: string,
): Pick<Header, 'shape' | 'entries'> {
  const names = banner.object === 'vector' ? ['length'] : ['rows', 'columns'];
  if (banner.format === 'coordinate') names.push('entries');
  const words = line.split('%')[0].trim().split(/\s+/);
  const sizes = words.map((word) => (/^\+?\d+$/.test(word) ? Number(word) : NaN));
  if (sizes.length !== names.length || !sizes.every(Number.isSafeInteger)) {
    throw text.error(
      `expected ${names.join(', ')} as whole numbers below 2^53, found ${describe(line)}`,
    );
  }
  const shape: Shape2 = [sizes[0], banner.object === 'vector' ? 1 : sizes[1]];
  if (banner.symmetry !== 'general' && shape[0] !== shape[1]) {
    throw text.error(
      `a ${banner.symmetry} matrix must be square, but this is ${shape.join(' x ')}`,
    );
  }
  const entries =
    banner.format === 'coordinate' ? sizes[sizes.length - 1] : listedCells(banner.symmetry, shape);
  if (!Number.isSafeInteger(entries)) throw text.error('no file can list 2^53 cells or more');
  return { shape, entries };
}

/** Consumes the text up to the first entry. */
export function* readHeader(text: TextInput): Task<Header> {
  let banner: Banner | undefined;
  const comments: string[] = [];
  for (let bytes; (bytes = yield* text.line()) !== undefined;) {
    const line = decodeText(bytes).trimStart();
    if (banner !== undefined && line.startsWith('%')) {
      comments.push(line.slice(1));
    } else if (line !== '' && banner !== undefined) {
      return {
        ...banner,
        ...readSizes(text, banner, shortened(line)),
        comment: comments.join('\n'),
      };
    } else if (line !== '') {
      banner = readBanner(text, shortened(line));
    }
    if (text.lines > MOST_LINES || text.bytes > MOST_BYTES) {
      throw text.error('the header is longer than a million lines or 64 MB');
    }
  }
  throw text.error(banner ? 'the file ends before its size line' : 'the file is empty');
}
