// The four or five lines at the top of a Harwell-Boeing or Rutherford-Boeing file.
import { describe } from '../../core/errors';
import type { Shape2 } from '../../core/shape';
import type { Task } from '../../core/task';
import type { Symmetry } from '../symmetry';
import type { TextInput } from '../text';

/** See `FieldFormat` in cpp/include/nonzero/io/fixed_fields.hpp. */
export interface FieldFormat {
  readonly perLine: number;
  readonly width: number;
  readonly decimals: number;
  readonly scale: number;
}

export interface Header {
  readonly shape: Shape2;
  readonly entries: number;
  readonly symmetry: Symmetry;
  readonly pointers: FieldFormat;
  readonly indices: FieldFormat;
  /** Undefined for a pattern. */
  readonly values: { field: 'real' | 'integer' | 'complex'; format: FieldFormat } | undefined;
}

/** By the letters of the type. Q is a pattern whose values are in another file. */
const FIELDS = { r: 'real', i: 'integer', c: 'complex', p: undefined, q: undefined } as const;
const SYMMETRIES = {
  u: 'general',
  r: 'general',
  s: 'symmetric',
  z: 'skew-symmetric',
  h: 'hermitian',
} as const;

const LINE_COUNTS = /^\s*\d+(\s+\d+){3,4}\s*$/;
const TYPE_AND_SIZES = /^\s*([ricpq])([urszh])([ae])\s+(\d+)\s+(\d+)\s+(\d+)(?:\s|$)/;

/** An optional scale, a count, and a descriptor that may be in brackets with a scale and padding. */
const FORMAT =
  /^\((?:(?<scale>-?\d{1,3})p,?)?(?<count>\d{1,6})?(?:\((?:(?<padding>\d{1,3})x,)?(?:(?<innerScale>-?\d{1,3})p,?)?)?(?<letter>[ifdg]|e[sn]?)(?<width>\d{1,4})(?:\.(?<decimals>\d{1,4})(?:e\d)?)?\)?\)$/;

function readFormat(text: TextInput, written: string | undefined, what: string): FieldFormat {
  const parts: Partial<Record<string, string>> = FORMAT.exec(written ?? '')?.groups ?? {};
  const perLine = Number(parts.count ?? 1);
  const width = Number(parts.width ?? 0) + Number(parts.padding ?? 0);
  if (perLine === 0 || width === 0) {
    const found = written === undefined ? 'none' : describe(written);
    throw text.error(
      `expected a format such as (16I5) or (4E20.12) for the ${what}, found ${found}`,
    );
  }
  if (parts.letter === 'i') return { perLine, width, decimals: 0, scale: 0 };
  const scale = Number(parts.innerScale ?? parts.scale ?? 0);
  return { perLine, width, decimals: Number(parts.decimals ?? 0), scale };
}

/** The start of the next line that is not blank, in lower case. */
function* nextLine(text: TextInput): Task<string> {
  while (text.lines < 100) {
    const line = (yield* text.line())?.toString('latin1', 0, 256);
    if (line === undefined) break;
    if (line.trim() !== '') return line.toLowerCase();
  }
  throw text.error(text.lines === 0 ? 'the file is empty' : 'the header is incomplete');
}

/** Consumes the text up to the first column pointer. */
export function* readHeader(text: TextInput): Task<Header> {
  let counts = yield* nextLine(text);
  if (counts.startsWith('%%matrixmarket')) {
    throw text.error('this is a Matrix Market file. Use mmread');
  }
  // That was the title, unless the title is blank.
  if (text.lines === 1 || !LINE_COUNTS.test(counts)) counts = yield* nextLine(text);
  if (!LINE_COUNTS.test(counts)) {
    throw text.error(
      `expected the 4 or 5 line counts of a Harwell-Boeing header, found ${describe(counts)}`,
    );
  }
  const [, , , valueLines, rightHandLines = 0] = counts.trim().split(/\s+/).map(Number);

  const line = yield* nextLine(text);
  const type = TYPE_AND_SIZES.exec(line);
  const [rows, cols, entries] = [4, 5, 6].map((group) => Number(type?.[group]));
  if (type === null || ![rows, cols, entries].every((size) => size < 2 ** 52)) {
    throw text.error(
      `expected a type such as RUA, and then rows, columns and entries, found ${describe(line)}`,
    );
  }
  if (type[3] === 'e') {
    throw text.error(
      'this is an elemental matrix, and only assembled ones are read. Assemble it first',
    );
  }
  const symmetry = SYMMETRIES[type[2] as keyof typeof SYMMETRIES];
  if (symmetry !== 'general' && rows !== cols) {
    throw text.error(`a ${symmetry} matrix must be square, but this is ${rows} x ${cols}`);
  }
  const field =
    valueLines === 0 && entries > 0 ? undefined : FIELDS[type[1] as keyof typeof FIELDS];

  const formats = (yield* nextLine(text)).replace(/\s/g, '').match(/\((?:[^()]|\([^()]*\))*\)/g);
  const header: Header = {
    shape: [rows, cols],
    entries,
    symmetry,
    pointers: readFormat(text, formats?.[0], 'column pointers'),
    indices: readFormat(text, formats?.[1], 'row indices'),
    values: field && { field, format: readFormat(text, formats?.[2], 'values') },
  };
  if (rightHandLines > 0) yield* nextLine(text);
  return header;
}
