// Writing entries as text, a block at a time.
import { DTYPE_INFO, isBig, isComplex, isInexact, type DType } from '../core/dtypes';
import { sparseError } from '../core/errors';
import type { TextsArgs } from '../core/kernels';
import { call, type ResultOf } from '../core/native';
import { requireMatrix } from '../core/shape';
import { inSlices } from '../core/slices';
import { cooArgs, type Coo, type Packed, type Storage } from '../core/storage';
import type { Task } from '../core/task';
import { subrange, valueCount, zeros } from '../core/values';
import { unpaddedEntries } from '../ops/canonical';
import { promoted } from '../ops/cast';
import { withNewAxis } from '../ops/coordinates';
import type { Output } from './target';

/** How many entries make a block of text. */
export const BLOCK_ENTRIES = 1 << 16;

export const NO_TEXTS: TextsArgs = [new Uint8Array(), new Int32Array()];

/** `count` strings as a kernel takes them. */
export function* textsArgs(count: number, textAt: (k: number) => string): Task<TextsArgs> {
  const texts: string[] = [];
  const bounds = zeros('int32', count + 1);
  let length = 0;
  yield* inSlices(count, (begin, end) => {
    for (let k = begin; k < end; k++)
      bounds[k + 1] = length += Buffer.byteLength((texts[k] = textAt(k)));
  });
  if (length >= 2 ** 31) throw sparseError('TOO_LARGE', 'The labels take more than 2 GB');
  const bytes = Buffer.allocUnsafeSlow(length);
  yield* inSlices(count, (begin, end) => {
    for (let k = begin; k < end; k++) bytes.write(texts[k], bounds[k]);
  });
  return [bytes, bounds];
}

/** The one of the four printable dtypes that holds every value of `dtype`. */
export function printedDType(dtype: DType): DType {
  if (isInexact(dtype)) return isComplex(dtype) ? 'complex128' : 'float64';
  return isBig(dtype) ? dtype : 'int64';
}

/** The array in its printed dtype. Integer duplicates are summed first, since their sum may wrap. */
export function printable<A extends Packed>(a: A): Task<A> {
  return promoted(a, printedDType(a.dtype));
}

export function requireRealValues({ dtype }: Storage, format: string): void {
  if (DTYPE_INFO[dtype].kind !== 'complex') return;
  throw sparseError('DTYPE', `${format} cannot hold ${dtype} values. Use mmwrite or saveNpz`);
}

/** The entries of a matrix, or of a 1-D array as one column, without the padding of DIA and BSR. */
export function* matrixEntries(source: Storage, writer: string): Task<Coo> {
  const a = yield* unpaddedEntries(source);
  return a.shape.length === 1 ? withNewAxis(a, 1) : { ...a, shape: requireMatrix(a.shape, writer) };
}

/** Writes what kernels print, through one buffer. */
export class Printer {
  private room = Buffer.allocUnsafeSlow(1 << 16);

  constructor(private readonly output: Output) {}

  *print(kernel: (room: Buffer) => Task<ResultOf<'printEntries'>>): Task<void> {
    let length: number;
    while ((length = (yield* kernel(this.room)).length) > this.room.length) {
      if (length > 2 ** 30)
        throw sparseError('TOO_LARGE', 'A row would take more than 1 GB of text');
      this.room = Buffer.allocUnsafeSlow(Math.ceil(1.5 * length));
    }
    yield* this.output.write(this.room.subarray(0, length));
  }
}

/** See `EntryStyle` in cpp/include/nonzero/io/print.hpp. */
export interface EntryStyle {
  readonly indexFields: number;
  readonly firstIndex: number;
  readonly separator: string;
  readonly withValues?: boolean;
  readonly lowerTriangle?: boolean;
  readonly precision?: number;
  readonly labels?: readonly [row: TextsArgs, col: TextsArgs];
}

/** One line for each entry of a printable array. */
export function* printEntries(output: Output, a: Coo, style: EntryStyle): Task<void> {
  const { withValues = true, lowerTriangle = false, precision = 0 } = style;
  const [rowLabels, colLabels] = style.labels ?? [NO_TEXTS, NO_TEXTS];
  const printer = new Printer(output);
  const count = valueCount(a);
  for (let begin = 0; begin < count; begin += BLOCK_ENTRIES) {
    const end = Math.min(count, begin + BLOCK_ENTRIES);
    const coords = a.coords.map((indices) => indices.subarray(begin, end));
    const block = { ...a, coords, data: subrange(a, begin, end) };
    yield* printer.print((room) =>
      call(
        'printEntries',
        ...cooArgs(block),
        style.indexFields,
        style.firstIndex,
        withValues,
        lowerTriangle,
        precision,
        style.separator,
        ...rowLabels,
        ...colLabels,
        room,
      ),
    );
  }
}
