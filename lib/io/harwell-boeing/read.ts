import { readOptionalDType, type DType } from '../../core/dtypes';
import { indexTypeFor, type IndexArray, type IndexType } from '../../core/indices';
import { call } from '../../core/native';
import { runLater, runNow } from '../../core/procedure';
import { filledWith } from '../../core/slices';
import { compressed, type Csc } from '../../core/storage';
import type { Task } from '../../core/task';
import { zeros, type Values } from '../../core/values';
import { wrap, type CscArray } from '../../formats';
import { Column } from '../column';
import { EntryStore, inWantedDType } from '../entry-store';
import { inFile } from '../errors';
import { reading, type AsyncFileOptions, type AsyncSource, type Source } from '../source';
import { mirroredColumns } from '../symmetry';
import { TextInput } from '../text';
import { readHeader, type Header } from './header';

/** The next lines of a section that has `count` of its `total` numbers so far. */
function* nextBlock(text: TextInput, count: number, total: number, what: string): Task<Buffer> {
  const block = yield* text.block();
  if (block.length === 0) throw text.error(`the file ends after ${count} of its ${total} ${what}`);
  return block;
}

function* readPositions(
  text: TextInput,
  header: Header,
  section: 'pointers' | 'indices',
): Task<IndexArray> {
  const { shape, entries } = header;
  const { perLine, width } = header[section];
  const [total, most] = section === 'pointers' ? [shape[1] + 1, entries + 1] : [entries, shape[0]];
  const column = new Column<IndexType>(indexTypeFor(...shape, entries + 1));
  while (column.count < total) {
    const { count } = column;
    const block = yield* nextBlock(text, count, total, section);
    // Each number takes a byte at least.
    if (count + block.length > column.capacity) {
      yield* column.reserve(Math.min(total, Math.max(2 * (count + block.length), text.size ?? 0)));
    }
    const previous = section === 'pointers' ? Number(column.filled.at(-1) ?? 0) + 1 : 0;
    const args = [perLine, width, total - count, most, previous, column.room] as const;
    const parsed = yield* inFile(
      text.name,
      call('parseFixedPositions', block, text.lines + 1, ...args),
    );
    column.count += parsed.entries;
    text.consume(parsed.bytes, parsed.lines);
  }
  return yield* column.finish();
}

function* readValues(text: TextInput, header: Header, wanted: DType | undefined): Task<Values> {
  if (header.values === undefined) {
    return { dtype: 'float64', data: yield* filledWith(zeros('float64', header.entries), 1) };
  }
  const { field, format } = header.values;
  const complex = field === 'complex';
  const total = header.entries * (complex ? 2 : 1);
  const kind = complex ? ({ field: 'real', wanted: undefined } as const) : { field, wanted };
  const store = new EntryStore(text, { ...kind, axes: 0, most: total });
  // The indices have shown by now that there are this many entries.
  yield* store.reserve(total);
  while (store.count < total) {
    const block = yield* nextBlock(text, store.count, total, 'values');
    const { perLine, width, decimals, scale } = format;
    const args = [perLine, width, decimals, scale, total - store.count] as const;
    const parsed = yield* store.fill(block, ([keepDigits, , , ...room]) =>
      call('parseFixedValues', block, text.lines + 1, ...args, keepDigits, ...room),
    );
    text.consume(parsed.bytes, parsed.lines);
  }
  const [values] = yield* store.finish();
  return complex ? { dtype: 'complex128', data: values.data } : values;
}

const harwellBoeing = reading(['dtype'], function* (input, options): Task<Csc> {
  const dtype = readOptionalDType(options.dtype);
  const text = yield* TextInput.open(input);
  const header = yield* readHeader(text);
  const { shape, entries, symmetry } = header;
  const indptr = yield* readPositions(text, header, 'pointers');
  const [first, last] = [indptr[0], indptr[shape[1]]].map((pointer) => Number(pointer) + 1);
  if (first !== 1 || last !== entries + 1) {
    throw text.error(
      `expected the column pointers to run from 1 to ${entries + 1}, found ${first} to ${last}`,
    );
  }
  const indices = yield* readPositions(text, header, 'indices');
  const values = yield* readValues(text, header, dtype);
  // Right-hand sides may follow. They are passed over, so that a gzip's checksum is reached.
  for (let rest; (rest = yield* text.block()).length > 0;) text.consume(rest.length, 0);

  const listed = compressed('csc', shape, values, indptr, indices, undefined);
  return yield* mirroredColumns(yield* inWantedDType(listed, dtype, text.name), symmetry);
});

/**
 * Reads an assembled Harwell-Boeing or Rutherford-Boeing matrix of any kind of values and any symmetry.
 * Right-hand sides are skipped.
 */
export function hbRead<D extends DType = DType>(
  source: Source,
  options?: { dtype?: D },
): CscArray<NoInfer<D>> {
  return wrap(runNow(harwellBoeing, [source], options));
}

/** `hbRead`, off the event loop. It also takes a stream. */
export async function hbReadAsync<D extends DType = DType>(
  source: AsyncSource,
  options?: { dtype?: D } & AsyncFileOptions,
): Promise<CscArray<NoInfer<D>>> {
  return wrap<CscArray<D>>(await runLater(harwellBoeing, [source], options));
}
