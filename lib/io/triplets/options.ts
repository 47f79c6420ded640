import { readOptionalDType, type DType } from '../../core/dtypes';
import { expected } from '../../core/errors';
import { readChoice, readFlag, readInteger, type Unchecked } from '../../core/options';
import { readShape2, type Shape, type Shape2 } from '../../core/shape';
import { readEncoding } from '../encoding';

/** A column of a table: its name in the header, or its position from 0. */
export type TableColumn = string | number;

/** Whether the ids of a table are indices, or labels to be numbered. */
export type IdKind = 'index' | 'map';

/** Options of `readTriplets`. Whatever is left out is worked out from the start of the file. */
export interface TripletOptions<D extends DType = DType, K extends IdKind = IdKind> {
  /** The dtype of the values. By default float64, or a 64-bit integer where a double would lose digits. */
  dtype?: D;
  /** The columns of the row id, the column id and the value. Without a third, every value is 1. */
  columns?: readonly TableColumn[];
  /** `' '` stands for any run of blanks. */
  delimiter?: string;
  /** Whether the table starts with the names of its columns. */
  header?: boolean;
  /** `'index'` (the default) takes ids as written. `'map'` numbers any labels as they first appear. */
  ids?: K;
  /** By default the smallest that holds the entries. */
  shape?: Shape;
  /** The decimal mark. The other mark may then separate thousands. */
  decimal?: '.' | ',';
  /** The characters that start a comment line. By default `#` and `%`; `''` for none. */
  comment?: string;
  /** How many lines to pass over first. */
  skipLines?: number;
  /** Of a file with no byte-order mark. By default UTF-8, or Windows-1252 if it is not that. */
  encoding?: string;
}

export const OPTIONS = [
  'dtype',
  'columns',
  'delimiter',
  'header',
  'ids',
  'shape',
  'decimal',
  'comment',
  'skipLines',
  'encoding',
] as const satisfies (keyof TripletOptions)[];

export interface Settings {
  readonly dtype: DType | undefined;
  readonly columns: readonly TableColumn[] | undefined;
  /** As the kernels take it: empty for runs of blanks. */
  readonly delimiter: string | undefined;
  readonly header: boolean | undefined;
  readonly labelled: boolean;
  readonly shape: Shape2 | undefined;
  readonly decimal: '.' | ',' | undefined;
  readonly comment: string | undefined;
  readonly skipLines: number;
  readonly encoding: string | undefined;
}

export const COMMENT_MARKS = '#%';

export function readDelimiter(value: unknown): string {
  if (typeof value === 'string' && /^[^"\r\n]{1,16}$/.test(value)) return value;
  throw expected('ARGUMENT', 'delimiter to be a short string without quotes or line ends', value);
}

function readColumns(value: unknown): TableColumn[] {
  if (!Array.isArray(value) || value.length < 2 || value.length > 3) {
    throw expected('ARGUMENT', 'columns to be [row, column] or [row, column, value]', value);
  }
  return Array.from(value, (column: unknown) =>
    typeof column === 'string' ? column : readInteger(column, 'a column position', 0, 2 ** 31),
  );
}

function readCommentMarks(value: unknown): string {
  if (typeof value === 'string' && /^[!-~]{0,16}$/.test(value)) return value;
  throw expected('ARGUMENT', 'comment to be the ASCII characters that start a comment', value);
}

export function readSettings(options: Unchecked<(typeof OPTIONS)[number]>): Settings {
  const optional = <T>(value: unknown, read: (value: unknown) => T): T | undefined =>
    value === undefined ? undefined : read(value);
  const { ids = 'index', skipLines = 0 } = options;
  return {
    dtype: readOptionalDType(options.dtype),
    columns: optional(options.columns, readColumns),
    delimiter: optional(options.delimiter, readDelimiter)?.replace(/^ $/, ''),
    header: optional(options.header, (value) => readFlag(value, 'header', false)),
    labelled: readChoice(ids, 'ids', ['index', 'map']) === 'map',
    shape: optional(options.shape, readShape2),
    decimal: optional(options.decimal, (value) => readChoice(value, 'decimal', ['.', ','])),
    comment: optional(options.comment, readCommentMarks),
    skipLines: readInteger(skipLines, 'skipLines', 0),
    encoding: readEncoding(options.encoding),
  };
}
