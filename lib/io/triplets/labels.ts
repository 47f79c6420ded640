// The labels of one axis. The memory of the parser's hash table is kept here between blocks.
import { isUtf8 } from 'node:buffer';
import { describe } from '../../core/errors';
import type { LabelArgs } from '../../core/kernels';
import { requireHeap } from '../../core/lists';
import type { ResultOf } from '../../core/native';
import { inSlices } from '../../core/slices';
import type { Task } from '../../core/task';
import { decodeWindows1252 } from '../encoding';
import { binaryError } from '../errors';

/** Before each label in the pool: its number and its length. */
const HEAD_BYTES = 8;

export class Labels {
  count = 0;
  private used = 0;
  private slots = new Int32Array();
  private pool = Buffer.alloc(0);

  constructor(private readonly axis: 'row' | 'col') {}

  get args(): LabelArgs {
    return [this.slots, this.pool, this.count, this.used];
  }

  update(parsed: ResultOf<'parseTriplets'>): void {
    const slots = parsed[`${this.axis}Slots`];
    const pool = parsed[`${this.axis}Pool`];
    if (slots !== undefined) this.slots = new Int32Array(slots);
    if (pool !== undefined) this.pool = Buffer.from(pool);
    this.count = parsed[`${this.axis}Count`];
    this.used = parsed[`${this.axis}Used`];
  }

  /** The labels in order. One that is not UTF-8 is empty, which no real label is. */
  asUtf8(): Task<string[]> {
    return this.map((begin, end) => {
      const label = this.pool.toString('utf8', begin, end);
      return label.includes('\ufffd') && !isUtf8(this.pool.subarray(begin, end)) ? '' : label;
    });
  }

  asWindows1252(): Task<string[]> {
    return this.map((begin, end) => decodeWindows1252(this.pool.subarray(begin, end)));
  }

  private *map(decode: (begin: number, end: number) => string): Task<string[]> {
    const advice = "Number the ids first, and read them with ids: 'index'";
    requireHeap(2 * this.used + 24 * this.count, this.count, `${this.count} labels`, advice);
    const labels: string[] = [];
    let end = 0;
    yield* inSlices(this.count, (_, last) => {
      while (labels.length < last) {
        const begin = end + HEAD_BYTES;
        end = begin + this.pool.readUInt32LE(begin - 4);
        labels.push(decode(begin, end));
      }
    });
    return labels;
  }
}

/** The labels of both axes, in the one encoding that their file can be in. */
export function* decodeLabels(name: string, [rows, cols]: readonly Labels[]): Task<string[][]> {
  const unicode = [yield* rows.asUtf8(), yield* cols.asUtf8()];
  if (!unicode.some((labels) => labels.includes(''))) return unicode;
  const western = [yield* rows.asWindows1252(), yield* cols.asWindows1252()];
  const sound = unicode.flat().find((label) => /\P{ASCII}/u.test(label));
  if (sound !== undefined) {
    const unsound = western.flat()[unicode.flat().indexOf('')];
    const cause = `the id ${describe(sound)} is UTF-8, but ${describe(unsound)} is not`;
    throw binaryError(name, `${cause}. Pass encoding, such as 'utf-8' or 'windows-1252'`);
  }
  process.emitWarning(
    `${name} is not UTF-8, so its ids were read as Windows-1252. Pass encoding to confirm or change that`,
    { type: 'SparseWarning', code: 'SPARSE_ENCODING' },
  );
  return western;
}
