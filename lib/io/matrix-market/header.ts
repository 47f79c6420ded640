// The banner, the comments and the size line of a Matrix Market file.
import { describe } from '../../core/errors';
import type { Shape2 } from '../../core/shape';
import { parseError } from '../source';
import { lineEnd } from '../text';

/** By the addon's codes. */
export const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian'] as const;
const FIELDS = ['real', 'double', 'integer', 'unsigned-integer', 'complex', 'pattern'] as const;

interface Banner {
  readonly object: 'matrix' | 'vector';
  readonly format: 'coordinate' | 'array';
  readonly field: (typeof FIELDS)[number];
  readonly symmetry: (typeof SYMMETRIES)[number];
}

export interface Header extends Banner {
  readonly shape: Shape2;
  /** How many lines of entries the file says it has. */
  readonly entries: number;
}

/** Takes the text of a file piece by piece until it has the header. */
export class HeaderReader {
  /** How many lines have been read. */
  lines = 0;
  private banner: Banner | undefined;

  constructor(private readonly name: string) {}

  /** Returns the header and the text after it, once `text` has completed it. */
  read(text: Buffer): [header: Header, rest: Buffer] | undefined {
    for (let start = 0; start < text.length;) {
      const [end, next] = lineEnd(text, start);
      const line = text.toString('utf8', start, Math.min(end, start + 1024)).trim();
      start = next;
      this.lines++;
      if (line === '') continue;
      if (this.banner === undefined) this.banner = this.readBanner(line);
      else if (!line.startsWith('%'))
        return [this.readSizes(this.banner, line), text.subarray(next)];
    }
    return undefined;
  }

  /** The error for a file that ended before its header did. */
  unfinished(): Error {
    return this.fail(this.banner ? 'the file ends before its size line' : 'the file is empty');
  }

  private fail(cause: string): Error {
    return parseError(this.name, Math.max(1, this.lines), cause);
  }

  private readBanner(line: string): Banner {
    const words = line.toLowerCase().split(/\s+/);
    if (!/^%%?matrixmarket$/.test(words[0])) {
      throw this.fail(
        line.startsWith('BZh')
          ? 'this is bzip2 data. Decompress it first; gzip is read directly'
          : `expected a banner such as "%%MatrixMarket matrix coordinate real general", found ${describe(line)}`,
      );
    }
    const pick = <const Word extends string>(
      k: number,
      what: string,
      known: readonly Word[],
    ): Word => {
      if ((known as readonly string[]).includes(words[k])) return words[k] as Word;
      const found = k < words.length ? describe(words[k]) : 'the end of the line';
      throw this.fail(`expected the ${what} to be one of ${known.join(', ')}, found ${found}`);
    };
    const object = pick(1, 'object', ['matrix', 'vector']);
    const format = pick(2, 'format', ['coordinate', 'array']);
    const fields = FIELDS.filter((field) => format === 'coordinate' || field !== 'pattern');
    const field = pick(3, 'field', fields);
    const symmetry = pick(4, 'symmetry', object === 'vector' ? ['general'] : SYMMETRIES);
    return { object, format, field, symmetry };
  }

  private readSizes(banner: Banner, line: string): Header {
    const names = banner.object === 'vector' ? ['length'] : ['rows', 'columns'];
    if (banner.format === 'coordinate') names.push('entries');
    const words = line.split('%')[0].trim().split(/\s+/);
    const sizes = words.map((word) => (/^\+?\d+$/.test(word) ? Number(word) : NaN));
    if (sizes.length !== names.length || !sizes.every(Number.isSafeInteger)) {
      throw this.fail(
        `expected ${names.join(', ')} as whole numbers below 2^53, found ${describe(line)}`,
      );
    }
    const [rows, cols] = banner.object === 'vector' ? [sizes[0], 1] : sizes;
    if (banner.symmetry !== 'general' && rows !== cols) {
      throw this.fail(`a ${banner.symmetry} matrix must be square, but this is ${rows} x ${cols}`);
    }
    const entries =
      banner.format === 'coordinate' ? sizes[sizes.length - 1] : listedCells(banner, rows, cols);
    return { ...banner, shape: [rows, cols], entries };
  }
}

function listedCells({ symmetry }: Banner, rows: number, cols: number): number {
  if (symmetry === 'general') return rows * cols;
  return (rows * (symmetry === 'skew-symmetric' ? rows - 1 : rows + 1)) / 2;
}
