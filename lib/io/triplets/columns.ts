// Which columns of a table hold the row id, the column id and the value.
import { describe } from '../../core/errors';
import type { TableColumn } from './options';

const id = (names: string): RegExp => new RegExp(`^(${names})(node)?(id|idx|index)?$`);

// Usual names, in lower case and without punctuation.
const ROW = id('row|i|u|user|customer|source|src|from|doc|document|query');
const COLUMN = id(
  'col|column|j|item|movie|product|book|target|dst|dest|destination|to|term|word|feature',
);
const VALUE = /^(value|val|data|rating|weight|score|count)s?$/;
const TIME = /^(time|timestamp|ts|date|datetime|createdat)$/;
const RECORD_NUMBER = /^(id|index|idx|no|nr|)$/;

/** The name of an identifier, as written: `edge_id` or `edgeId` but not `paid`. */
const KEY = /([ _.-](id|idx|index|key|no|number)|Id|ID|Index|Key|No|Number)$/;

const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');

/** The position of a name in a header, or -1. Letter case counts only where it must. */
function positionOf(name: string, header: readonly string[]): number {
  const exact = header.indexOf(name);
  return exact !== -1
    ? exact
    : header.findIndex((cell) => cell.toLowerCase() === name.toLowerCase());
}

/** Whether a record has the names that were asked for, or else usual names for both ids. */
export function hasKnownNames(
  cells: readonly string[],
  wanted: readonly TableColumn[] = [],
): boolean {
  const names = wanted.filter((column) => typeof column === 'string');
  if (names.length > 0) return names.every((name) => positionOf(name, cells) !== -1);
  return [ROW, COLUMN].every((role) => cells.some((cell) => role.test(plain(cell))));
}

/** The positions of the columns that were asked for. */
export function findColumns(
  wanted: readonly TableColumn[],
  header: readonly string[] | undefined,
  fail: (cause: string) => Error,
): number[] {
  return wanted.map((column) => {
    const position = typeof column === 'number' ? column : positionOf(column, header ?? []);
    if (position !== -1) return position;
    const found = header ? describe(header) : 'no header. Give columns by position';
    throw fail(`expected a column named ${describe(column)}, found ${found}`);
  });
}

/** The positions that a header suggests, among those in use. The `numeric` ones hold numbers. */
export function guessColumns(
  header: readonly string[],
  inUse: readonly number[],
  numeric: readonly number[],
  fail: (cause: string) => Error,
): number[] {
  // pandas and R put their row numbers first, in a column with no name.
  const numbered = inUse.length > 2 && /^(Unnamed: 0)?$/.test(header[inUse[0]] ?? '');
  const used = inUse.slice(Number(numbered));
  const named = (role: RegExp): number[] => used.filter((k) => role.test(plain(header[k] ?? '')));
  const [rows, cols, values, times] = [ROW, COLUMN, VALUE, TIME].map(named);
  const unclear = (what = 'which ids are the rows and which the columns'): Error =>
    fail(
      `the header ${describe(header)} leaves open ${what}. ` +
        'Pass columns: [row, column, value], by name or position',
    );

  let ids = [rows[0], cols[0]];
  if (rows.length === 1 && cols.length === 1) {
    if (rows[0] > cols[0]) throw unclear();
  } else {
    const others = used.filter((k) => !values.includes(k) && !times.includes(k));
    ids = (others.length >= 2 ? others : used).slice(0, 2);
    const skipsAnId = [...rows, ...cols].some((k) => !ids.includes(k)) && used.length > 3;
    if (skipsAnId || (used.length > 3 && named(RECORD_NUMBER).includes(ids[0]))) throw unclear();
  }
  const value =
    values.find((k) => !ids.includes(k)) ?? used.find((k) => k > ids[1] && !times.includes(k));
  if (value !== undefined) return [...ids, value];
  // Numbers before an id may be the values as well as something to pass over.
  const explained = [...ids, ...times, ...named(RECORD_NUMBER)];
  const doubtful = used.find(
    (k) => numeric.includes(k) && !explained.includes(k) && !KEY.test(header[k]),
  );
  if (doubtful === undefined) return ids;
  throw unclear(`whether ${describe(header[doubtful])} holds the values`);
}
