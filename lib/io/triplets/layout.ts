// Working out how a table is laid out from its first records. Whatever is not recognised as a title or
// a header is left to the parser as data, so that a doubtful line gives an error and is never dropped.
import { describe } from '../../core/errors';
import type { Task } from '../../core/task';
import { parseError } from '../errors';
import { BANNER_START } from '../matrix-market/header';
import type { TextInput } from '../text';
import { findColumns, guessColumns, hasKnownNames } from './columns';
import { COMMENT_MARKS, type Settings } from './options';
import {
  bestSample,
  commonest,
  isNumeric,
  SAMPLE_RECORDS,
  takeSample,
  type Sample,
  type TableRecord,
} from './sample';

export interface Layout {
  readonly delimiter: string;
  readonly commentMarks: string;
  readonly columns: readonly number[];
  /** The fewest cells that a record may have, and the most that it may fill. */
  readonly cells: readonly [least: number, most: number];
  readonly hasHeader: boolean;
}

const MISSING = /^(|na|n\/a|#n\/a|null|none|-|\?)$/i;

/** The columns in which most of the body has numbers. */
function numericColumns({ body }: Sample): number[] {
  const width = Math.max(0, ...body.map(({ cells }) => cells.length));
  return Array.from({ length: width }, (_, k) => k).filter(
    (k) => 2 * body.filter(({ cells }) => isNumeric(cells[k])).length >= body.length,
  );
}

/** Whether a record has numbers, or marks for missing ones, in most places where the body has. */
function looksLikeData({ cells, filled }: TableRecord, numeric: readonly number[]): boolean {
  if (filled === 1) return !cells.some((cell) => /\p{L}/u.test(cell));
  const first = cells.findIndex(Boolean);
  const fits = (k: number): boolean =>
    isNumeric(cells[k]) || (k > first && k < cells.length && MISSING.test(cells[k]));
  return numeric.length > 0 && 2 * numeric.filter(fits).length >= numeric.length;
}

/** Whether one of the first two cells of a record comes up again, as ids do and names do not. */
function recurs(record: TableRecord, { records }: Sample): boolean {
  const ids = record.cells.filter(Boolean).slice(0, 2);
  const later = records.slice(records.indexOf(record) + 1);
  const isCopy = ({ cells }: TableRecord): boolean => cells.join() === record.cells.join();
  return later.some((other) => !isCopy(other) && ids.some((id) => other.cells.includes(id)));
}

interface Top {
  readonly header?: TableRecord;
  /** The last record before the data. */
  readonly last?: TableRecord;
  /** Whether the header is only a guess. */
  readonly guessed?: boolean;
}

function findTop(sample: Sample, settings: Settings): Top {
  const { records, body, delimiter } = sample;
  const numeric = numericColumns(sample);
  const width = commonest(body.map(({ filled }) => filled));
  const isFull = ({ cells, filled }: TableRecord): boolean =>
    delimiter === '' ? filled === width : filled >= Math.max(2, width - Number(cells[0] === ''));
  const isKnown = ({ cells }: TableRecord): boolean => hasKnownNames(cells, settings.columns);

  const firstData = records.findIndex((record) =>
    numeric.length > 0 ? !isKnown(record) && looksLikeData(record, numeric) : isFull(record),
  );
  const top =
    firstData === -1 ? records : records.slice(0, firstData + Number(numeric.length === 0));
  const firstWide = records.findIndex((record) => record.filled > 1 || !top.includes(record));
  const untitled = { last: firstWide > 0 ? records[firstWide - 1] : undefined };
  if (settings.header === false) return untitled;

  // A title in a blank-separated file can hold the names too, among other words.
  const known = top.filter(isKnown);
  let header = known.find(isFull) ?? known.at(0);
  if (header !== undefined) return { header, last: header };
  header = top.find(isFull);
  if (settings.header ?? settings.columns?.some((column) => typeof column === 'string')) {
    header ??= records.find(({ filled }) => filled > 1);
    return { header, last: header };
  }
  if (header === undefined || recurs(header, sample)) return untitled;
  return { header, last: header, guessed: true };
}

/** The first block of the text, with enough records in it to judge by. */
function* firstBlock(text: TextInput, commentMarks: string): Task<Buffer> {
  for (;;) {
    const block = yield* text.block();
    if (BANNER_START.test(block.toString('latin1', 0, 64))) {
      throw text.errorAhead('this is a Matrix Market file. Use mmread');
    }
    const { records } = yield* takeSample(block, '\0', commentMarks);
    const enough =
      records.length === SAMPLE_RECORDS || (records.length > 3 && block.length > 2 ** 22);
    if (enough || !(yield* text.readMore())) return block;
  }
}

/** Consumes the title and the header, if there are any. */
export function* readLayout(text: TextInput, settings: Settings): Task<Layout> {
  while (text.lines < settings.skipLines && (yield* text.line()) !== undefined);
  const commentMarks = settings.comment ?? COMMENT_MARKS;
  const block = yield* firstBlock(text, commentMarks);
  const sample =
    settings.delimiter === undefined
      ? yield* bestSample(text, block, commentMarks)
      : yield* takeSample(block, settings.delimiter, commentMarks);
  const { delimiter, records } = sample;
  const { header, last, guessed = false } = findTop(sample, settings);
  const data = records.slice(last === undefined ? 0 : records.indexOf(last) + 1);
  const line = text.lines + ((header ?? data.at(0))?.endLine ?? 1);
  const fail = (cause: string): Error => parseError(text.name, line, cause);

  // The header, or else the first record, sets the width of the table.
  const model = (header ?? data.at(0))?.cells ?? ['row', 'col'];
  const used = model.flatMap((cell, k) => (cell || data.some(({ cells }) => cells[k]) ? [k] : []));
  if (used.length < 2) {
    throw fail(
      `expected at least 2 cells, found ${describe(model.join(delimiter))}. Pass delimiter`,
    );
  }
  const numeric = numericColumns(sample);
  const columns = settings.columns
    ? findColumns(settings.columns, header?.cells, fail)
    : header
      ? guessColumns(model, used, numeric, fail)
      : used.slice(0, 3);
  // Only text where the other records have numbers shows that a record is a header.
  const isName = (k: number): boolean => numeric.includes(k) && !isNumeric(model[k]);
  if (guessed && !columns.slice(settings.labelled ? 2 : 0).some(isName)) {
    const ids = settings.labelled ? '' : ", and ids: 'map' for ids that are labels";
    throw fail(`${describe(model)} may be a header or an entry. Pass header: true or false${ids}`);
  }

  if (last !== undefined) text.consume(last.endByte, last.endLine);
  const needed = Math.max(...columns) + 1;
  // A short record is harmless only where the cells that it has are known to be in their places.
  const least = header && delimiter !== '' ? needed : model.findLastIndex(Boolean) + 1;
  const cells = settings.columns
    ? ([needed, Number.MAX_SAFE_INTEGER] as const)
    : ([Math.max(needed, least), model.length] as const);
  return { delimiter, commentMarks, columns, cells, hasHeader: header !== undefined };
}
