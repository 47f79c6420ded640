// The first records of a table, and the delimiter that makes the most sense of them.
import { call } from '../../core/native';
import { mapTasks, type Task } from '../../core/task';
import { decodeText } from '../encoding';
import type { TextInput } from '../text';

export const SAMPLE_RECORDS = 100;
const SAMPLE_CELLS = 4096;

/** In order of preference. `::` is MovieLens's. */
const DELIMITERS = ['\t', ';', '::', ',', '|'];

export interface TableRecord {
  readonly cells: readonly string[];
  /** How many of them are not empty. */
  readonly filled: number;
  /** The bytes and lines of the block up to the end of this record. */
  readonly endByte: number;
  readonly endLine: number;
}

export interface Sample {
  /** Empty for runs of blanks. */
  readonly delimiter: string;
  /** Neither comments nor empty. */
  readonly records: readonly TableRecord[];
  /** The later half of them, which is past any title and header. */
  readonly body: readonly TableRecord[];
}

const NUMBER =
  /^[+\-\u2212]?((\d{1,3}([.,' \xa0\u202f]\d{3})+|\d+)(\.\d*|,\d+)?|[.,]\d+)([ed][+-]?\d+)?$|^[+-]?(nan|inf|infinity)$/i;

export function isNumeric(cell: string | undefined): boolean {
  return cell !== undefined && cell.length < 1000 && NUMBER.test(cell);
}

export function* takeSample(block: Buffer, delimiter: string, commentMarks: string): Task<Sample> {
  const result = yield* call(
    'sampleTable',
    block,
    delimiter,
    commentMarks,
    SAMPLE_RECORDS,
    SAMPLE_CELLS,
  );
  const bytes = Buffer.from(result.cells);
  const layout = new Uint32Array(result.layout);
  const records: TableRecord[] = [];
  for (let k = 0, at = 0; k < layout.length;) {
    const [endByte, endLine, count] = layout.subarray(k, (k += 3));
    const cells = Array.from(layout.subarray(k, (k += count)), (length) =>
      decodeText(bytes.subarray(at, (at += length))),
    );
    records.push({ cells, filled: cells.filter(Boolean).length, endByte, endLine });
  }
  return { delimiter, records, body: records.slice(-Math.max(1, records.length >> 1)) };
}

/** The most frequent of some counts; of equally frequent ones, the largest. */
export function commonest(counts: readonly number[]): number {
  const frequency = (count: number): number => counts.filter((other) => other === count).length;
  return counts.toSorted((a, b) => frequency(b) - frequency(a) || b - a).at(0) ?? 0;
}

/** The first three cells of each record of the body, after any margin of empty ones. */
function leadingCells({ body }: Sample): string[] {
  return body.flatMap(({ cells }) => cells.slice(cells.findIndex(Boolean)).slice(0, 3));
}

const numbersIn = (sample: Sample): number => leadingCells(sample).filter(isNumeric).length;

/** How many records have the usual number of cells. */
function steadiness({ records, body }: Sample): number {
  const usual = commonest(body.map(({ cells }) => cells.length));
  return records.filter(({ cells }) => cells.length === usual).length;
}

function splitsMost({ body }: Sample): boolean {
  return 2 * body.filter(({ filled }) => filled >= 2).length >= Math.max(1, body.length);
}

/** The sample under the delimiter that gives the most numbers, and then the steadiest records. */
export function* bestSample(text: TextInput, block: Buffer, commentMarks: string): Task<Sample> {
  const samples = yield* mapTasks(DELIMITERS, (delimiter) =>
    takeSample(block, delimiter, commentMarks),
  );
  const best = samples
    .filter(splitsMost)
    .sort((a, b) => numbersIn(b) - numbersIn(a) || steadiness(b) - steadiness(a))
    .at(0);
  const byBlanks = yield* takeSample(block, '', commentMarks);
  if (best === undefined) return byBlanks;
  // Labels often hold blanks, so those count only if they plainly do better.
  const { body } = byBlanks;
  if (!splitsMost(byBlanks) || body.some(({ filled }) => filled !== body[0].filled)) return best;
  if (leadingCells(byBlanks).every(isNumeric) && numbersIn(byBlanks) > numbersIn(best)) {
    return byBlanks;
  }
  const mayBeDecimalCommas =
    best.delimiter === ',' &&
    best.body.every(({ cells }) => cells.length <= 2) &&
    body.every(({ cells }) => cells.length === 3 && isNumeric(cells[2])) &&
    body.some(({ cells }) => cells[2].includes(','));
  if (mayBeDecimalCommas) {
    throw text.errorAhead(
      "the cells may be separated by commas, or by blanks with decimal commas. Pass delimiter: ',' or ' '",
    );
  }
  return best;
}
