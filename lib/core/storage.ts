// Sparse arrays as plain records. Operations work on these; the classes only wrap them.
// A record's fields never change, `order` aside, and neither do the contents of its index arrays.
// Only LIL and DOK are edited in place.
import type { CellTable } from './cell-table';
import { DTYPE_INFO, type DataOf, type DType } from './dtypes';
import { castIndices, indexTypeFor, indexTypeOf, type IndexArray, type IndexType } from './indices';
import type { BsrArgs, CooArgs, CsrArgs, DiaArgs, PatternArgs } from './kernels';
import { query, type ResultOf } from './native';
import type { Scalar } from './scalars';
import { requireMatrix, swapped, type Shape, type Shape2 } from './shape';
import type { Task } from './task';
import { adopt, type Values } from './values';

export const FORMATS = ['csr', 'csc', 'coo', 'bsr', 'dia', 'lil', 'dok'] as const;

/** How a sparse array stores its entries. */
export type Format = (typeof FORMATS)[number];

export function className(format: Format): string {
  return `${format[0].toUpperCase()}${format.slice(1)}Array`;
}

/** Canonical is sorted and without duplicates. */
export type Order = 'unsorted' | 'sorted' | 'canonical';

// Every kernel that makes an array of one format gives the same fields.
export type CsrResult = ResultOf<'csrTranspose'>;
type CooResult = ResultOf<'mirror'>;
type DiaResult = ResultOf<'diaCopy'>;

interface Ordered {
  /** Remembered once known. */
  order: Order | undefined;
}

/** `indices` and `data` may be longer than `indptr` says. */
export interface Compressed<F extends 'csr' | 'csc' = 'csr' | 'csc'> extends Values, Ordered {
  readonly format: F;
  readonly shape: Shape2;
  readonly indptr: IndexArray;
  readonly indices: IndexArray;
}

export type Csr = Compressed<'csr'>;
export type Csc = Compressed<'csc'>;

export interface Coo extends Values, Ordered {
  readonly format: 'coo';
  readonly shape: Shape;
  readonly coords: readonly IndexArray[];
}

export interface Dia extends Values {
  readonly format: 'dia';
  readonly shape: Shape2;
  readonly offsets: IndexArray;
  readonly width: number;
}

/** `indptr` and `indices` count blocks, and `data` holds each block row-major. */
export interface Bsr extends Values, Ordered {
  readonly format: 'bsr';
  readonly shape: Shape2;
  readonly blocksize: Shape2;
  readonly indptr: IndexArray;
  readonly indices: IndexArray;
}

/** For each row, its ascending columns and their values. */
export interface Lil {
  readonly format: 'lil';
  readonly shape: Shape2;
  readonly dtype: DType;
  readonly columns: number[][];
  readonly values: Scalar[][];
}

export interface Dok {
  readonly format: 'dok';
  readonly shape: Shape2;
  readonly dtype: DType;
  readonly table: CellTable;
}

/** The formats that live in typed arrays, which the kernels can read. */
export type Packed = Csr | Csc | Coo | Bsr | Dia;

export type Storage = Packed | Lil | Dok;
export type StorageOf<F extends Format> = Extract<Storage, { format: F }>;

/** The formats whose index arrays share one width. */
export type Indexed = Compressed | Coo | Bsr;

/** The key under which a class holds its record. */
export const STORAGE = Symbol('storage');

/** The record of a sparse array; undefined for anything else. */
export function storageOf(value: unknown): Storage | undefined {
  return (value as { [STORAGE]?: Storage } | null | undefined)?.[STORAGE];
}

export function compressed<F extends 'csr' | 'csc'>(
  format: F,
  shape: Shape2,
  { dtype, data }: Values,
  indptr: IndexArray,
  indices: IndexArray,
  order: Order | undefined,
): Compressed<F> {
  return { format, shape, dtype, data, indptr, indices, order };
}

export function coo(
  shape: Shape,
  { dtype, data }: Values,
  coords: readonly IndexArray[],
  order: Order | undefined,
): Coo {
  return { format: 'coo', shape, dtype, data, coords, order };
}

export function dia(
  shape: Shape2,
  { dtype, data }: Values,
  offsets: IndexArray,
  width: number,
): Dia {
  return { format: 'dia', shape, dtype, data, offsets, width };
}

export function isPacked(a: Storage): a is Packed {
  return a.format !== 'lil' && a.format !== 'dok';
}

export function isIndexed(a: Storage): a is Csr | Csc | Coo | Bsr {
  return isPacked(a) && a.format !== 'dia';
}

/** The order of a result that is canonical if `a` is, and may be anything otherwise. */
export function orderIfCanonical(a: Indexed): Order | undefined {
  return a.order === 'canonical' ? a.order : undefined;
}

/** Whether the format stores zeros only to fill its layout. */
export function isPadded(a: Storage): a is Bsr | Dia {
  return a.format === 'bsr' || a.format === 'dia';
}

/** The stored values for each index: 1, but for BSR. */
export function blockCells(a: Compressed | Bsr): number {
  return a.format === 'bsr' ? a.blocksize[0] * a.blocksize[1] : 1;
}

/** The indices in use. Never more than the array holds, and 0 if `indptr` has been detached. */
export function indexCount({ indptr, indices }: Compressed | Bsr): number {
  return Math.max(0, Math.min(Number(indptr[indptr.length - 1]), indices.length)) || 0;
}

/** The shape as the CSR kernels see it: a CSC array is the CSR array of its transpose. */
export function compressedShape(a: Pick<Compressed, 'format' | 'shape'>): Shape2 {
  return a.format === 'csr' ? a.shape : swapped(a.shape);
}

export function indexArraysOf(a: Indexed | Dia): readonly IndexArray[] {
  if (a.format === 'dia') return [a.offsets];
  return a.format === 'coo' ? a.coords : [a.indptr, a.indices];
}

export function indexTypeOfArray(a: Indexed): IndexType {
  return indexTypeOf(a.format === 'coo' ? a.coords[0] : a.indices);
}

/** Every typed array that holds a part of the array. */
export function arraysOf(a: Storage): readonly DataOf[] {
  if (a.format === 'csr' || a.format === 'csc') return [a.data, a.indptr, a.indices];
  return isPacked(a) ? [a.data, ...indexArraysOf(a)] : [];
}

/** The stored entries, zeros and duplicates included. Never more than the arrays hold. */
export function storedCount(a: Storage): number {
  switch (a.format) {
    case 'csr':
    case 'csc':
    case 'bsr':
      return indexCount(a) * blockCells(a);
    case 'coo':
      return a.coords[0].length;
    case 'dia':
      return query('diaCount', ...diaArgs(a)).count;
    case 'lil':
      return a.columns.reduce((count, row) => count + row.length, 0);
    case 'dok':
      return a.table.size;
  }
}

/** For BSR, the pattern of the blocks. */
export function patternArgs(a: Compressed | Bsr): PatternArgs {
  const [lines, length] =
    a.format === 'bsr'
      ? [a.shape[0] / a.blocksize[0], a.shape[1] / a.blocksize[1]]
      : compressedShape(a);
  return [lines, length, a.indptr, a.indices];
}

export function csrArgs(a: Compressed | Bsr): CsrArgs {
  const [lines, length] = patternArgs(a);
  return [lines, length, a.indptr, a.indices, DTYPE_INFO[a.dtype].code, a.data];
}

/** CSR and CSC go as blocks of 1 x 1. */
export function bsrArgs(a: Compressed | Bsr): BsrArgs {
  return [...csrArgs(a), ...(a.format === 'bsr' ? a.blocksize : ([1, 1] as const))];
}

export function cooArgs(a: Coo, transposed = false): CooArgs {
  const shape = requireMatrix(a.shape, 'This operation');
  const [i, j] = transposed ? [1, 0] : [0, 1];
  return [shape[i], shape[j], a.coords[i], a.coords[j], DTYPE_INFO[a.dtype].code, a.data];
}

export function diaArgs(a: Dia, transposed = false): DiaArgs {
  return [a.shape[0], a.shape[1], a.offsets, a.width, DTYPE_INFO[a.dtype].code, a.data, transposed];
}

/** What a kernel's CSR result is, beyond its arrays. */
export interface CompressedKind<F extends 'csr' | 'csc'> {
  readonly format: F;
  readonly shape: Shape2;
  readonly dtype: DType;
}

export function adoptCompressed<F extends 'csr' | 'csc'>(
  result: CsrResult,
  kind: CompressedKind<F>,
  order: Order | undefined,
): Compressed<F> {
  const { format, shape, dtype } = kind;
  const pointers = compressedShape(kind)[0] + 1;
  const type = result.indptr.byteLength === 4 * pointers ? 'int32' : 'int64';
  const values = { dtype, data: adopt(dtype, result.data) };
  return compressed(
    format,
    shape,
    values,
    adopt(type, result.indptr),
    adopt(type, result.indices),
    order,
  );
}

export function adoptBsr(
  result: CsrResult,
  { shape, blocksize, dtype }: Pick<Bsr, 'shape' | 'blocksize' | 'dtype'>,
  order: Order | undefined,
): Bsr {
  const blocks = adoptCompressed(
    result,
    { format: 'csr', shape: [shape[0] / blocksize[0], 0], dtype },
    order,
  );
  return { ...blocks, format: 'bsr', shape, blocksize };
}

/** `like` has the shape, the dtype and the index width of the result. */
export function adoptCoo(result: CooResult, like: Coo, order: Order | undefined): Coo {
  const { shape, dtype } = like;
  const type = indexTypeOfArray(like);
  const coords = [adopt(type, result.row), adopt(type, result.col)];
  return coo(shape, { dtype, data: adopt(dtype, result.data) }, coords, order);
}

export function* adoptDia(result: DiaResult, shape: Shape2, dtype: DType): Task<Dia> {
  const offsets = yield* castIndices(adopt('int64', result.offsets), indexTypeFor(...shape));
  return dia(shape, { dtype, data: adopt(dtype, result.data) }, offsets, result.width);
}
