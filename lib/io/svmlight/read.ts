import { readOptionalDType, type DType } from '../../core/dtypes';
import {
  castIndices,
  indexTypeFor,
  indexTypeOf,
  setIndex,
  type IndexArray,
} from '../../core/indices';
import { LIST_BYTES, requireHeap } from '../../core/lists';
import { call } from '../../core/native';
import { readFlag, readInteger } from '../../core/options';
import { runLater, runNow } from '../../core/procedure';
import { inSlices } from '../../core/slices';
import { compressed } from '../../core/storage';
import type { Task } from '../../core/task';
import { zeros } from '../../core/values';
import { wrap, type CsrArray } from '../../formats';
import { Column } from '../column';
import { EntryStore, inWantedDType } from '../entry-store';
import { parseError } from '../errors';
import { reading, type AsyncFileOptions, type AsyncSource, type Source } from '../source';
import { TextInput } from '../text';

/** Options of `readSvmlight`. */
export interface SvmlightOptions<D extends DType = DType, M extends boolean = boolean> {
  /** The dtype of the values. By default float64, or a 64-bit integer where a double would lose digits. */
  dtype?: D;
  /** The width of the matrix. By default just enough for the largest index. */
  columns?: number;
  /** Whether indices count from 0. By default (`'auto'`), only if the file has an index 0. */
  zeroBased?: boolean | 'auto';
  /** Whether a line may have any number of labels, separated by commas. */
  multilabel?: M;
}

/** What `readSvmlight` returns. */
export interface Svmlight<D extends DType = DType, M extends boolean = false> {
  /** One row for each line. */
  matrix: CsrArray<D>;
  /** The label of each row or, with `multilabel`, its list of labels. */
  labels: M extends true ? number[][] : Float64Array;
  /** The `qid` of each row, if any row has one. NaN where a row has none. */
  queryIds?: Float64Array;
}

/** What the lines say beside their entries, gathered block by block. */
class Rows {
  // The parser's room for one block: each line's entry count, label count and query, and the labels.
  samples: Float64Array = new Float64Array();
  blockLabels: Float64Array = new Float64Array();

  private readonly ends = new Column('float64');
  private readonly labels = new Column('float64');
  private readonly queries = new Column('float64');
  private readonly lists: number[][] = [];

  constructor(private readonly multilabel: boolean) {}

  get count(): number {
    return this.ends.count;
  }

  /** A line that counts, and a label, takes two bytes at least. Untouched room costs nothing. */
  prepare(blockBytes: number): void {
    const most = (blockBytes >> 1) + 1;
    if (most <= this.blockLabels.length) return;
    const room = most + (most >> 3);
    this.samples = zeros('float64', 3 * room);
    this.blockLabels = zeros('float64', room);
  }

  *add(rows: number, labelCount: number): Task<void> {
    const { samples, ends, labels, queries } = this;
    const total = ends.count + rows;
    if (this.multilabel) {
      const bytes = total * LIST_BYTES + 8 * labelCount;
      requireHeap(bytes, total, 'The lists of labels', 'Split the file');
    }
    // Untouched room costs nothing, so the columns that a file does not use may have it too.
    for (const column of total > ends.capacity ? [ends, labels, queries] : []) {
      yield* column.reserve(2 * total);
    }
    let label = 0;
    let end = ends.filled.at(-1) ?? 0;
    yield* inSlices(rows, (first, last) => {
      for (let k = first; k < last; k++) {
        const query = samples[3 * k + 2];
        if (queries.count > 0 || !Number.isNaN(query)) {
          while (queries.count < ends.count) push(queries, NaN);
          push(queries, query);
        }
        push(ends, (end += samples[3 * k]));
        if (!this.multilabel) push(labels, this.blockLabels[k]);
        else this.lists.push([...this.blockLabels.subarray(label, (label += samples[3 * k + 1]))]);
      }
    });
  }

  *pointers(columns: number, entries: number): Task<IndexArray> {
    const { count, data } = this.ends;
    const indptr = zeros(indexTypeFor(columns, entries, count), count + 1);
    yield* inSlices(count, (begin, end) => {
      for (let k = begin; k < end; k++) setIndex(indptr, k + 1, data[k]);
    });
    return indptr;
  }

  *finish(): Task<Omit<Svmlight<DType, boolean>, 'matrix'>> {
    const labels = this.multilabel ? this.lists : yield* this.labels.finish();
    return this.queries.count === 0
      ? { labels }
      : { labels, queryIds: yield* this.queries.finish() };
  }
}

function push(column: Column<'float64'>, value: number): void {
  column.data[column.count++] = value;
}

const svmlight = reading(
  ['dtype', 'columns', 'zeroBased', 'multilabel'],
  function* (input, options): Task<Svmlight<DType, boolean>> {
    const dtype = readOptionalDType(options.dtype);
    const multilabel = readFlag(options.multilabel, 'multilabel', false);
    const { zeroBased: base = 'auto' } = options;
    const zeroBased =
      base === 'auto' ? undefined : readFlag(base, "zeroBased, unless 'auto',", false);
    const most = Number.MAX_SAFE_INTEGER - 1;
    const given =
      options.columns === undefined ? undefined : readInteger(options.columns, 'columns', 0, most);
    const bounds = [Number(zeroBased === false), (given ?? most) + Number(!zeroBased)] as const;

    const text = yield* TextInput.open(input);
    const store = new EntryStore(text, { field: 'unknown', wanted: dtype, axes: 1 });
    const rows = new Rows(multilabel);
    let extent = 0;
    let zeroLine = 0;
    for (let block: Buffer; (block = yield* text.block()).length > 0;) {
      rows.prepare(block.length);
      const args = [...bounds, multilabel, rows.samples, rows.blockLabels] as const;
      const parsed = yield* store.fill(block, (room) =>
        call('parseSvmlight', block, text.lines + 1, ...args, ...room),
      );
      yield* rows.add(parsed.samples, parsed.labels);
      extent = Math.max(extent, parsed.extent);
      zeroLine ||= parsed.zeroLine;
      text.consume(block.length, parsed.lines);
    }

    if (rows.count === 0 && given === undefined) {
      throw text.error('the file has no rows. Pass columns if it stands for an empty matrix');
    }
    const [values, [written]] = yield* store.finish();
    if (!(zeroBased ?? zeroLine !== 0) && extent > 0) {
      yield* call('countFromZero', written);
      extent--;
    }
    const columns = given ?? extent;
    if (extent > columns) {
      const cause = `index 0 is here and index ${columns} elsewhere, which is more than ${columns} columns`;
      throw parseError(text.name, zeroLine, cause);
    }
    const indptr = yield* rows.pointers(columns, written.length);
    const indices = yield* castIndices(written, indexTypeOf(indptr));
    const a = compressed('csr', [indptr.length - 1, columns], values, indptr, indices, undefined);
    return { matrix: wrap(yield* inWantedDType(a, dtype, text.name)), ...(yield* rows.finish()) };
  },
);

/** Reads an svmlight (LIBSVM) file. The entries of a row keep the order in which they are written. */
export function readSvmlight<D extends DType = DType, M extends boolean = false>(
  source: Source,
  options?: SvmlightOptions<D, M>,
): Svmlight<NoInfer<D>, NoInfer<M>> {
  return runNow(svmlight, [source], options) as Svmlight<D, M>;
}

/** `readSvmlight`, off the event loop. It also takes a stream. */
export function readSvmlightAsync<D extends DType = DType, M extends boolean = false>(
  source: AsyncSource,
  options?: SvmlightOptions<D, M> & AsyncFileOptions,
): Promise<Svmlight<NoInfer<D>, NoInfer<M>>> {
  return runLater(svmlight, [source], options) as Promise<Svmlight<D, M>>;
}
