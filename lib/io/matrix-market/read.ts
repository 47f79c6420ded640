import { readOptionalDType, type DType } from '../../core/dtypes';
import { indexTypeFor } from '../../core/indices';
import { SYMMETRY_CODES } from '../../core/kernels';
import { call } from '../../core/native';
import { runLater, runNow } from '../../core/procedure';
import { coo, type Coo } from '../../core/storage';
import type { Task } from '../../core/task';
import { wrap, type CooArray } from '../../formats';
import { EntryStore, inWantedDType } from '../entry-store';
import { reading, type AsyncFileOptions, type AsyncSource, type Source } from '../source';
import { mirrored, type Symmetry } from '../symmetry';
import { TextInput } from '../text';
import { readHeader, type Header, type MatrixMarketField } from './header';

/** The entries that the file lists, without the zeros of an array. */
function* readBody(text: TextInput, header: Header, wanted: DType | undefined): Task<Coo> {
  const { shape, entries: declared, field } = header;
  const indexFields = header.format === 'array' ? 0 : { matrix: 2, vector: 1 }[header.object];
  const valueFields = field === 'pattern' ? 0 : 1 + Number(field === 'complex');
  const store = new EntryStore(text, {
    field: field === 'complex' ? field : field.endsWith('integer') ? 'integer' : 'real',
    wanted,
    axes: 2,
    indexType: indexTypeFor(...shape),
    most: declared,
  });
  if (indexFields > 0) yield* store.reserve((text.size ?? 0) / (2 * (indexFields + valueFields)));

  let listed = 0;
  let warned = false;
  for (let block: Buffer; (block = yield* text.block()).length > 0;) {
    const parsed = yield* store.fill(block, (room) =>
      call(
        'parseMatrixMarket',
        block,
        text.lines + 1,
        ...shape,
        SYMMETRY_CODES[header.symmetry],
        indexFields,
        valueFields,
        listed,
        declared,
        ...room,
      ),
    );
    if (parsed.surplusLine !== 0 && !warned) {
      warned = true;
      process.emitWarning(
        `${text.name}, line ${parsed.surplusLine}: the banner says pattern, so the values are ignored`,
        { type: 'SparseWarning', code: 'SPARSE_PATTERN_VALUES' },
      );
    }
    listed += parsed.listed;
    text.consume(block.length, parsed.lines);
  }
  if (listed < declared)
    throw text.error(`the file ends after ${listed} of its ${declared} entries`);
  const [values, coords] = yield* store.finish();
  return coo(shape, values, coords, undefined);
}

const matrixMarket = reading(['dtype'], function* (input, options): Task<Coo> {
  const dtype = readOptionalDType(options.dtype);
  const text = yield* TextInput.open(input);
  const header = yield* readHeader(text);
  const listed = yield* inWantedDType(yield* readBody(text, header, dtype), dtype, text.name);
  return yield* mirrored(listed, header.symmetry);
});

/**
 * Reads a Matrix Market file, gzipped or not. The mirror entries of a symmetric file follow the stored
 * ones. Without `dtype` the values are float64 or complex128, or 64-bit integers where a double
 * would lose digits.
 */
export function mmread<D extends DType = DType>(
  source: Source,
  options?: { dtype?: D },
): CooArray<NoInfer<D>> {
  return wrap(runNow(matrixMarket, [source], options));
}

/** `mmread`, off the event loop. It also takes a stream, and never holds a gzip's contents whole. */
export async function mmreadAsync<D extends DType = DType>(
  source: AsyncSource,
  options?: { dtype?: D } & AsyncFileOptions,
): Promise<CooArray<NoInfer<D>>> {
  return wrap<CooArray<D>>(await runLater(matrixMarket, [source], options));
}

/** What the header of a Matrix Market file says. */
export interface MatrixMarketInfo {
  /** For a vector, its length. */
  rows: number;
  /** For a vector, 1. */
  cols: number;
  /** As the size line counts them, without mirror entries. For an array, `rows * cols`. */
  entries: number;
  /** Whether the file lists entries with their positions, or every cell. */
  format: 'coordinate' | 'array';
  /** `double` is reported as `real`. */
  field: MatrixMarketField;
  /** Any but `general` means that the file lists one triangle. */
  symmetry: Symmetry;
  /** The comment lines, each without its first `%`. */
  comment: string;
}

const headerOnly = reading([], function* (input): Task<Header> {
  return yield* readHeader(yield* TextInput.open(input));
});

/** Reads just the header of a Matrix Market file. */
export function mminfo(source: Source): MatrixMarketInfo {
  const header = runNow(headerOnly, [source]);
  const { format, field, symmetry, comment } = header;
  const [rows, cols] = header.shape;
  const entries = format === 'array' ? rows * cols : header.entries;
  return { rows, cols, entries, format, field, symmetry, comment };
}
