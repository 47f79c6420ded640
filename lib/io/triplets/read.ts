import type { DType } from '../../core/dtypes';
import { sparseError } from '../../core/errors';
import { indexTypeFor } from '../../core/indices';
import { call } from '../../core/native';
import { runLater, runNow } from '../../core/procedure';
import type { Shape2 } from '../../core/shape';
import { coo } from '../../core/storage';
import type { Task } from '../../core/task';
import { wrap, type CooArray } from '../../formats';
import { EntryStore, inWantedDType } from '../entry-store';
import { reading, type AsyncFileOptions, type AsyncSource, type Source } from '../source';
import { TextInput } from '../text';
import { MarkSightings } from './decimal-mark';
import { decodeLabels, Labels } from './labels';
import { readLayout, type Layout } from './layout';
import { OPTIONS, readSettings, type IdKind, type Settings, type TripletOptions } from './options';

/** A table as a matrix and, with `ids: 'map'`, the label of each row and column. */
export type TripletTable<D extends DType = DType, K extends IdKind = 'index'> = {
  /** One entry for each record, in order. Repeated pairs add, as always in COO. */
  matrix: CooArray<D>;
} & (K extends 'map'
  ? { rowIds: string[]; colIds: string[] }
  : { rowIds?: undefined; colIds?: undefined });

const UNBOUNDED: Shape2 = [Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER];

/** Parses the rest of the text into `store` and `labels`, and returns the extent of the ids. */
function* readRecords(
  text: TextInput,
  layout: Layout,
  settings: Settings,
  store: EntryStore,
  [rows, cols]: readonly Labels[],
): Task<Shape2> {
  const { labelled, shape = UNBOUNDED } = settings;
  const marks = new MarkSightings();
  let extent: Shape2 = [0, 0];
  for (let block: Buffer; (block = yield* text.block()).length > 0;) {
    const parsed = yield* store.fill(block, (room) =>
      call(
        'parseTriplets',
        block,
        text.lines + 1,
        layout.delimiter,
        layout.commentMarks,
        layout.columns.length,
        ...layout.columns,
        ...layout.cells,
        ...shape,
        settings.decimal ?? '',
        labelled,
        labelled && settings.comment === undefined,
        ...rows.args,
        ...cols.args,
        ...room,
      ),
    );
    rows.update(parsed);
    cols.update(parsed);
    marks.note(parsed);
    extent = [Math.max(extent[0], parsed.rows), Math.max(extent[1], parsed.cols)];
    const unfinished = parsed.bytes < block.length;
    text.consume(parsed.bytes, parsed.lines);
    if (unfinished && !(yield* text.readMore())) {
      throw text.errorAhead('a quote opens here and is never closed');
    }
  }
  marks.requireOneReading(text.name, layout.delimiter);
  return labelled ? [rows.count, cols.count] : extent;
}

const triplets = reading(OPTIONS, function* (input, options): Task<TripletTable<DType, IdKind>> {
  const settings = readSettings(options);
  const { dtype } = settings;
  const text = yield* TextInput.open(input, settings.encoding);
  const layout = yield* readLayout(text, settings);
  const indexType = indexTypeFor(...(settings.shape ?? []));
  const store = new EntryStore(text, { field: 'unknown', wanted: dtype, axes: 2, indexType });
  const labels = [new Labels('row'), new Labels('col')];
  const extent = yield* readRecords(text, layout, settings, store, labels);
  if (store.count === 0 && !layout.hasHeader && settings.shape === undefined) {
    throw text.error('the file has no records. Pass shape if it stands for an empty matrix');
  }
  const shape = settings.shape ?? extent;
  if (extent[0] > shape[0] || extent[1] > shape[1]) {
    const cause = `has ${extent.join(' x ')} distinct ids, more than the shape ${shape.join(' x ')}`;
    throw sparseError('SHAPE', `${text.name} ${cause}`);
  }
  const [values, coords] = yield* store.finish();
  const a = yield* inWantedDType(coo(shape, values, coords, undefined), dtype, text.name);
  if (!settings.labelled) return { matrix: wrap(a) };
  const [rowIds, colIds] = yield* decodeLabels(text.name, labels);
  return { matrix: wrap(a), rowIds, colIds };
});

/**
 * Reads a table of row id, column id and value: a CSV or TSV file, or an edge list. Where the file
 * could be read in two ways, the error names the option that settles it.
 */
export function readTriplets<D extends DType = DType, K extends IdKind = 'index'>(
  source: Source,
  options?: TripletOptions<D, K>,
): TripletTable<NoInfer<D>, NoInfer<K>> {
  return runNow(triplets, [source], options) as TripletTable<D, K>;
}

/** `readTriplets`, off the event loop. It also takes a stream. */
export function readTripletsAsync<D extends DType = DType, K extends IdKind = 'index'>(
  source: AsyncSource,
  options?: TripletOptions<D, K> & AsyncFileOptions,
): Promise<TripletTable<NoInfer<D>, NoInfer<K>>> {
  return runLater(triplets, [source], options) as Promise<TripletTable<D, K>>;
}
