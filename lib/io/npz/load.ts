import type { Dense } from '../../core/dense';
import { DTYPE_INFO, readOptionalDType, type DType } from '../../core/dtypes';
import { describe, isSparseError } from '../../core/errors';
import { readFlag } from '../../core/options';
import { runLater, runNow } from '../../core/procedure';
import { formatShape, readShape } from '../../core/shape';
import { coo, isIndexed, storedCount, type Storage } from '../../core/storage';
import type { Task } from '../../core/task';
import { subrange } from '../../core/values';
import { wrap, type SparseArray } from '../../formats';
import { converted } from '../../ops/cast';
import { trimmed } from '../../ops/copy';
import { bsrFromParts, compressedFromParts, cooFromParts, diaFromParts } from '../../ops/create';
import { validate } from '../../ops/validate';
import { reading, type AsyncFileOptions, type AsyncSource, type Source } from '../source';
import { readNpy, type LoadSettings } from './npy-reader';
import { ZipReader } from './zip-reader';

/** Options of `loadNpz`. */
export interface LoadNpzOptions<D extends DType = DType> {
  /** By default the stored one. A value that an integer dtype cannot hold is an error. */
  dtype?: D;
  /**
   * Maps the file instead of reading it, copy-on-write. A member that is compressed or misaligned is
   * read all the same. Truncating a file while it is mapped can end the process.
   */
  mmap?: boolean;
  /** `false` skips the checksums and the pass over the indices. Kernels still check what they load. */
  check?: boolean;
}

/** More than a format's name or a shape can need. */
const MOST_SMALL_CELLS = 1000;

/** The members that `scipy.sparse.save_npz` writes. */
class Members {
  constructor(
    private readonly archive: ZipReader,
    private readonly settings: LoadSettings,
  ) {}

  has(name: string): boolean {
    return this.archive.names.includes(`${name}.npy`);
  }

  *array(name: string, axes: number, mostCells?: number): Task<Dense> {
    const { archive, settings } = this;
    const mmap = settings.mmap && mostCells === undefined;
    const array = yield* readNpy(archive, name, { ...settings, mmap }, mostCells);
    if (array === undefined) {
      throw archive.error(
        `expected a sparse array from scipy.sparse.save_npz, but there is no ${name}.npy among ` +
          describe(archive.names),
      );
    }
    if (array.shape.length === axes) return array;
    throw archive.error(
      `expected ${name} to be ${axes}-D, found shape ${formatShape(array.shape)}`,
    );
  }

  *integers(name: string, axes = 1, mostCells?: number): Task<Dense> {
    const array = yield* this.array(name, axes, mostCells);
    if (DTYPE_INFO[array.dtype].kind.endsWith('signed')) return array;
    throw this.archive.error(`expected ${name} to hold integers, found ${array.dtype}`);
  }

  *format(): Task<string> {
    const { data } = yield* this.array('format', 1, MOST_SMALL_CELLS);
    return Array.from(data as Iterable<number | bigint>, (code) =>
      String.fromCharCode(Number(code)),
    )
      .join('')
      .replace(/\0+$/, '');
  }

  *pointers(): Task<Record<'indices' | 'indptr', Dense['data']>> {
    const indices = (yield* this.integers('indices')).data;
    return { indices, indptr: (yield* this.integers('indptr')).data };
  }

  *coords(): Task<Dense['data'][]> {
    if (!this.has('coords')) {
      return [(yield* this.integers('row')).data, (yield* this.integers('col')).data];
    }
    const all = yield* this.integers('coords', 2);
    const [axes, count] = all.shape;
    if (axes > MOST_SMALL_CELLS) throw this.archive.error(`no array can have ${axes} axes`);
    return Array.from({ length: axes }, (_, axis) =>
      subrange(all, axis * count, (axis + 1) * count),
    );
  }
}

/** Through the constructors' checks, but for the pass over the indices. */
function* assemble(archive: ZipReader, members: Members): Task<Storage> {
  const format = yield* members.format();
  const shape = readShape((yield* members.integers('shape', 1, MOST_SMALL_CELLS)).data);
  const partsOf = ({ data, dtype }: Dense): object => ({ data, dtype, shape, check: false });
  switch (format) {
    case 'csr':
    case 'csc': {
      const parts = { ...(yield* members.pointers()), ...partsOf(yield* members.array('data', 1)) };
      if (format === 'csc' || shape.length !== 1) return yield* compressedFromParts(format, parts);
      const row = trimmed(yield* compressedFromParts(format, { ...parts, shape: [1, shape[0]] }));
      return coo(shape, row, [row.indices], undefined);
    }
    case 'bsr': {
      const pointers = yield* members.pointers();
      const blocks = yield* members.array('data', 3);
      return yield* bsrFromParts({
        ...pointers,
        ...partsOf(blocks),
        blocksize: blocks.shape.slice(1),
      });
    }
    case 'coo': {
      const coords = yield* members.coords();
      return yield* cooFromParts({ coords, ...partsOf(yield* members.array('data', 1)) });
    }
    case 'dia': {
      const offsets = (yield* members.integers('offsets')).data;
      const data = yield* members.array('data', 2);
      return yield* diaFromParts({ offsets, ...partsOf(data), data });
    }
    default:
      throw archive.error(
        `expected the format csr, csc, bsr, coo or dia, found ${describe(format)}`,
      );
  }
}

const npz = reading(['dtype', 'mmap', 'check'], function* (input, options): Task<Storage> {
  const dtype = readOptionalDType(options.dtype);
  const mmap = readFlag(options.mmap, 'mmap', false);
  const check = readFlag(options.check, 'check', true);
  const archive = yield* ZipReader.open(input);
  let a: Storage;
  try {
    a = yield* assemble(archive, new Members(archive, { mmap, check }));
    if (check && a.format === 'dia') storedCount(a);
    else if (check && isIndexed(a)) yield* validate(a);
  } catch (error) {
    const kinds = ['STRUCTURE', 'SHAPE', 'INDEX'] as const;
    if (!kinds.some((kind) => isSparseError(error, kind))) throw error;
    throw archive.error(`its members do not describe a sparse array. ${(error as Error).message}`);
  }
  return dtype === undefined ? a : yield* converted(a, dtype);
});

/**
 * Loads what `scipy.sparse.save_npz` or `saveNpz` wrote, in its stored format and dtype. A 1-D CSR array
 * loads as COO.
 */
export function loadNpz<D extends DType = DType>(
  source: Source,
  options?: LoadNpzOptions<D>,
): SparseArray<NoInfer<D>> {
  return wrap(runNow(npz, [source], options));
}

/** `loadNpz`, off the event loop. It also takes a stream, which it holds whole. */
export async function loadNpzAsync<D extends DType = DType>(
  source: AsyncSource,
  options?: LoadNpzOptions<D> & AsyncFileOptions,
): Promise<SparseArray<NoInfer<D>>> {
  return wrap<SparseArray<D>>(await runLater(npz, [source], options));
}
