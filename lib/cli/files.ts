// The file formats of the command line: how each is recognised, read and written.
import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { DTYPES, type DType } from '../core/dtypes';
import { now } from '../core/task';
import type { SparseArray } from '../formats';
import * as io from '../io';
import { kindOfContents, kindOfName, KINDS, type Kind } from '../io/recognise';
import { readSettings } from '../io/triplets/options';
import {
  booleanFlag,
  checkedFlags,
  choiceFlag,
  integerFlag,
  UsageError,
  type Call,
  type Flags,
} from './command';

/** A matrix, and whatever else its file had. */
export interface Contents {
  readonly matrix: SparseArray;
  readonly labels?: Float64Array | number[][];
  readonly queryIds?: Float64Array;
  readonly rowIds?: string[];
  readonly colIds?: string[];
  readonly header?: io.MatrixMarketInfo;
}

export interface Loaded extends Contents {
  readonly kind: Kind;
}

type ReadOptions = io.AsyncFileOptions & { dtype: DType | undefined };

interface FileFormat {
  readonly title: string;
  read(source: io.Source, options: ReadOptions, call: Call): Promise<Contents>;
  write(file: string, contents: Contents, options: io.AsyncFileOptions, call: Call): Promise<void>;
}

/** The flags of every command that reads a matrix. */
export const READ_FLAGS: Flags = {
  from: { value: 'KIND', help: `${KINDS.join(', ')}; by default told from the file` },
  dtype: { value: 'DTYPE', help: 'the type to read the values as' },
  ids: { value: 'index|map', help: 'triplets: map numbers any labels' },
  columns: { value: 'A,B[,C]', help: 'triplets: row, column and value, by name or from 0' },
  delimiter: { value: 'TEXT', help: 'triplets: what separates the cells' },
  header: { value: 'true|false', help: 'triplets: whether the first record holds names' },
  decimal: { value: 'MARK', help: 'triplets: the decimal mark' },
  comment: { value: 'MARKS', help: 'triplets: the characters that start a comment' },
  'skip-lines': { value: 'N', help: 'triplets: lines to pass over' },
  encoding: { value: 'NAME', help: 'triplets: such as windows-1250' },
  shape: { value: 'M,N', help: 'triplets: rows and columns' },
  'zero-based': { value: 'true|false', help: 'svmlight: whether indices count from 0' },
  multilabel: { help: 'svmlight: a line may have several labels' },
};

function tripletOptions(call: Call): io.TripletOptions {
  const { ids, columns, delimiter, decimal, comment, encoding, shape } = call.flags;
  const list = (text: string | undefined): unknown =>
    text?.split(',').map((item) => (/^\d+$/.test(item) ? Number(item) : item));
  const options = {
    ids,
    columns: list(columns),
    delimiter: delimiter?.replace('\\t', '\t'),
    header: booleanFlag(call, 'header'),
    decimal,
    comment,
    skipLines: integerFlag(call, 'skip-lines'),
    encoding,
    shape: list(shape),
  };
  checkedFlags(() => readSettings(options));
  return options as io.TripletOptions;
}

export const FORMATS: Readonly<Record<Kind, FileFormat>> = {
  mtx: {
    title: 'Matrix Market',
    read: async (source, options) => ({
      matrix: await io.mmreadAsync(source, options),
      header: io.mminfo(source),
    }),
    write: (file, { matrix, header }, options) =>
      io.mmwriteAsync(file, matrix, { ...options, comment: header?.comment }),
  },
  npz: {
    title: 'SciPy .npz',
    read: async (source, options) => ({ matrix: await io.loadNpzAsync(source, options) }),
    write: (file, { matrix }, options, { flags }) =>
      io.saveNpzAsync(file, matrix, { ...options, compressed: flags.uncompressed === undefined }),
  },
  hb: {
    title: 'Harwell-Boeing',
    read: async (source, options) => ({ matrix: await io.hbReadAsync(source, options) }),
    write: (file, { matrix }, options) => io.hbWriteAsync(file, matrix, options),
  },
  svmlight: {
    title: 'svmlight',
    read: (source, options, call) =>
      io.readSvmlightAsync(source, {
        ...options,
        zeroBased: booleanFlag(call, 'zero-based'),
        multilabel: call.flags.multilabel !== undefined,
      }),
    write: (file, { matrix, labels, queryIds }, options) =>
      io.writeSvmlightAsync(file, matrix, labels ?? new Uint8Array(matrix.shape[0]), {
        ...options,
        queryIds,
      }),
  },
  triplets: {
    title: 'triplet table',
    read: (source, options, call) =>
      io.readTripletsAsync(source, { ...tripletOptions(call), ...options }),
    write: (file, { matrix, rowIds, colIds }, options) =>
      io.writeTripletsAsync(file, matrix, { ...options, rowIds, colIds }),
  },
};

/** Standard input and pipes can be read only once, and their kind has to be seen first. */
async function sourceOf(file: string): Promise<io.Source> {
  if (file === '-') return buffer(process.stdin);
  return fs.statSync(file).isFIFO() ? fs.promises.readFile(file) : file;
}

/** Reads a file of any kind, as `READ_FLAGS` say. */
export async function load(file: string, call: Call): Promise<Loaded> {
  const [from, dtype] = [choiceFlag(call, 'from', KINDS), choiceFlag(call, 'dtype', DTYPES)];
  const source = await sourceOf(file);
  const kind = from ?? now(kindOfContents(source)) ?? kindOfName(file) ?? 'triplets';
  const options = { ...call.watch(`reading ${file}`), dtype };
  return { kind, ...(await FORMATS[kind].read(source, options, call)) };
}

/** The kind of file to write: that of `--to`, or else that of the name. */
export function kindToWrite(file: string, call: Call): Kind {
  const kind = choiceFlag(call, 'to', KINDS) ?? kindOfName(file);
  if (kind !== undefined) return kind;
  throw new UsageError(`The name ${file} does not tell its format. Pass --to ${KINDS.join('|')}`);
}
