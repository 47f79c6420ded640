import { expected } from '../../core/errors';
import type { TextsArgs } from '../../core/kernels';
import { readFlag } from '../../core/options';
import { runLater, runNow } from '../../core/procedure';
import type { Task } from '../../core/task';
import { requireSparse, type SparseOperand } from '../../formats';
import {
  matrixEntries,
  NO_TEXTS,
  printable,
  printEntries,
  requireRealValues,
  textsArgs,
} from '../print';
import type { AsyncFileOptions } from '../source';
import { writing, type Target } from '../target';
import { readDelimiter } from './options';
import { isNumeric } from './sample';

/** Options of `writeTriplets`. */
export interface TripletWriteOptions {
  /** By default a tab for a name that ends in `.tsv` or `.tsv.gz`, and otherwise a comma. */
  delimiter?: string;
  /** Whether to start with the names `row`, `col` and `value`. Default true. */
  header?: boolean;
  /** A label for each row, written in place of its index. */
  rowIds?: readonly (string | number | bigint)[];
  /** A label for each column, written in place of its index. */
  colIds?: readonly (string | number | bigint)[];
}

/** Labels as cells, quoted wherever a reader could take them for something else. */
function* labelCells(
  ids: unknown,
  name: string,
  length: number,
  delimiter: string,
): Task<TextsArgs> {
  if (ids === undefined) return NO_TEXTS;
  if (!Array.isArray(ids)) throw expected('ARGUMENT', `${name} to be a list`, ids);
  if (ids.length !== length)
    throw expected('SHAPE', `${name} to have ${length} labels`, ids.length);
  return yield* textsArgs(length, (k) => {
    const id: unknown = ids[k];
    const label = ['string', 'number', 'bigint'].includes(typeof id) ? String(id) : '';
    if (label.trim() === '') throw expected('ARGUMENT', `${name} to hold text or numbers`, id);
    // A spreadsheet would take such a label for a formula. Our reader trims the blank again.
    const text = /^[-+=@]/.test(label) && !isNumeric(label) ? ` ${label}` : label;
    const plain = !/^[#%]|[\s",;|:]/.test(text) && !text.includes(delimiter[0]);
    return plain ? text : `"${text.replaceAll('"', '""')}"`;
  });
}

/** Values are never quoted, so no number may hold the delimiter. */
function readSeparator(delimiter: unknown): string {
  const separator = readDelimiter(delimiter);
  if (!/^[-+.\deinfa]+$/.test(separator)) return separator;
  throw expected('ARGUMENT', 'delimiter to have a character that no number has', delimiter);
}

const triplets = writing(['delimiter', 'header', 'rowIds', 'colIds'], (array: unknown) => {
  const source = requireSparse(array, 'the matrix');
  requireRealValues(source, 'A triplet table');
  return function* (output, { delimiter, header, rowIds, colIds }) {
    const separator = readSeparator(delimiter ?? (/\.tsv(\.gz)?$/i.test(output.name) ? '\t' : ','));
    const a = yield* printable(yield* matrixEntries(source, 'writeTriplets'));
    const labels = [
      yield* labelCells(rowIds, 'rowIds', a.shape[0], separator),
      yield* labelCells(colIds, 'colIds', a.shape[1], separator),
    ] as const;
    if (readFlag(header, 'header', true)) {
      yield* output.write(`${['row', 'col', 'value'].join(separator)}\n`);
    }
    yield* printEntries(output, a, { indexFields: 2, firstIndex: 0, separator, labels });
  };
});

/**
 * Writes one line for each stored entry: its row and column from 0, and its exact value. The file does
 * not record the shape.
 */
export function writeTriplets(
  target: Target,
  A: SparseOperand,
  options?: TripletWriteOptions,
): void {
  runNow(triplets, [target, A], options);
}

/** `writeTriplets`, off the event loop. */
export async function writeTripletsAsync(
  target: Target,
  A: SparseOperand,
  options?: TripletWriteOptions & AsyncFileOptions,
): Promise<void> {
  await runLater(triplets, [target, A], options);
}
