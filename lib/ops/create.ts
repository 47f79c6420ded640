// Making records from what a user passes: constructor parts, triplets, a shape or another array.
import { denseFrom, type Dense } from '../core/dense';
import { readDTypeOption, readOptionalDType, type DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import {
  extentOf,
  inCommonWidth,
  indexTypeFor,
  readIndices,
  type IndexArray,
} from '../core/indices';
import { readFlag, readOptions, type Unchecked } from '../core/options';
import { dataFrom } from '../core/plain-values';
import {
  formatShape,
  readShape,
  readShape2,
  requireMatrix,
  type Shape,
  type Shape2,
} from '../core/shape';
import {
  compressed,
  compressedShape,
  coo,
  dia,
  isPacked,
  storageOf,
  storedCount,
  type Bsr,
  type Compressed,
  type Coo,
  type Csr,
  type Dia,
  type Format,
  type Storage,
} from '../core/storage';
import { mapTasks, type Task } from '../core/task';
import { valueCount, zeros, type Values } from '../core/values';
import { progression, repeated } from '../core/vectors';
import { converted } from './cast';
import { requireCooAxes } from './coordinates';
import { owned } from './copy';
import { fromDense, toDense } from './densify';
import { emptyDok } from './dok';
import { emptyLil } from './lil';
import { intoFormat } from './reformat';
import { validate } from './validate';

/** The parts object of a constructor, which is required. */
export function readParts<const Name extends string>(
  parts: unknown,
  known: readonly Name[],
): Unchecked<Name> {
  if (parts === undefined || Array.isArray(parts) || storageOf(parts) !== undefined) {
    const advice = 'Use from() to convert an array, or zeros() for an empty one';
    throw expected('ARGUMENT', `an object with ${known.join(', ')}`, parts, advice);
  }
  return readOptions(parts, known);
}

export function requireValueCount(values: Values, count: number, why: string): void {
  if (valueCount(values) === count) return;
  throw sparseError(
    'STRUCTURE',
    `Expected data to have ${count} values, ${why}, received ${valueCount(values)}`,
  );
}

/** Reads `indptr` and `indices` in one width, and checks what takes no pass over them. */
function* readPointers(
  parts: Unchecked<'indptr' | 'indices'>,
  lines: number | undefined,
): Task<[indptr: IndexArray, indices: IndexArray]> {
  const [indptr, indices] = yield* inCommonWidth([
    yield* readIndices(parts.indptr, 'indptr'),
    yield* readIndices(parts.indices, 'indices'),
  ]);
  if (lines === undefined ? indptr.length === 0 : indptr.length !== lines + 1) {
    const count =
      lines === undefined ? 'at least one element' : `${lines + 1} elements for this shape`;
    throw sparseError('STRUCTURE', `Expected indptr to have ${count}, received ${indptr.length}`);
  }
  const [first, last] = [Number(indptr[0]), Number(indptr[indptr.length - 1])];
  if (first !== 0 || last < 0 || last > indices.length) {
    throw sparseError(
      'STRUCTURE',
      `Expected indptr to start at 0 and end at no more than the ${indices.length} indices, ` +
        `received ${first} and ${last}`,
    );
  }
  return [indptr, indices];
}

/** The shortest minor axis that holds the stored indices. */
function minorExtent(indptr: IndexArray, indices: IndexArray): Task<number> {
  return extentOf(indices.subarray(0, Number(indptr[indptr.length - 1])));
}

export function* compressedFromParts<F extends 'csr' | 'csc'>(
  format: F,
  input: unknown,
): Task<Compressed<F>> {
  const parts = readParts(input, ['data', 'indices', 'indptr', 'shape', 'dtype', 'check']);
  const check = readFlag(parts.check, 'check', true);
  const given = parts.shape === undefined ? undefined : readShape2(parts.shape);
  const values = yield* dataFrom(parts.data, readOptionalDType(parts.dtype));
  const [indptr, indices] = yield* readPointers(
    parts,
    given && compressedShape({ format, shape: given })[0],
  );
  requireValueCount(values, indices.length, 'one for each index');
  const shape =
    given ??
    compressedShape({ format, shape: [indptr.length - 1, yield* minorExtent(indptr, indices)] });
  const a = compressed(format, shape, values, indptr, indices, undefined);
  if (check) yield* validate(a);
  return a;
}

/** The lengths of a block, which must tile `shape` if that is given. */
export function readBlocksize(value: unknown, shape: Shape | undefined): Shape2 {
  const blocksize = readShape2(value, 'blocksize');
  if (blocksize.some((length, axis) => length === 0 || (shape?.[axis] ?? 0) % length !== 0)) {
    const what =
      shape === undefined ? 'positive lengths' : `lengths that divide shape ${formatShape(shape)}`;
    throw expected('SHAPE', `blocksize to have ${what}`, value);
  }
  return blocksize;
}

export function* bsrFromParts(input: unknown): Task<Bsr> {
  const parts = readParts(input, [
    'data',
    'indices',
    'indptr',
    'blocksize',
    'shape',
    'dtype',
    'check',
  ]);
  const check = readFlag(parts.check, 'check', true);
  const given = parts.shape === undefined ? undefined : readShape2(parts.shape);
  const blocksize = readBlocksize(parts.blocksize, given);
  const [rows, cols] = blocksize;
  const values = yield* dataFrom(parts.data, readOptionalDType(parts.dtype));
  const [indptr, indices] = yield* readPointers(parts, given && given[0] / rows);
  requireValueCount(
    values,
    indices.length * rows * cols,
    `a block of ${rows} x ${cols} for each index`,
  );
  const shape =
    given ?? readShape2([(indptr.length - 1) * rows, (yield* minorExtent(indptr, indices)) * cols]);
  const a: Bsr = { format: 'bsr', shape, ...values, blocksize, indptr, indices, order: undefined };
  if (check) yield* validate(a);
  return a;
}

function* readCoords({
  row,
  col,
  coords,
}: Unchecked<'row' | 'col' | 'coords'>): Task<IndexArray[]> {
  if (coords === undefined) return [yield* readIndices(row, 'row'), yield* readIndices(col, 'col')];
  if (row !== undefined || col !== undefined) {
    throw sparseError('ARGUMENT', 'Expected either coords, or row and col, received both');
  }
  if (!Array.isArray(coords))
    throw expected('ARGUMENT', 'coords to be a list of index arrays', coords);
  return yield* mapTasks(coords as unknown[], (indices, axis) =>
    readIndices(indices, `coords[${axis}]`),
  );
}

function* readCoo(
  parts: Unchecked<'data' | 'row' | 'col' | 'coords' | 'shape' | 'dtype'>,
): Task<Coo> {
  const given = parts.shape === undefined ? undefined : readShape(parts.shape);
  const values = yield* dataFrom(parts.data, readOptionalDType(parts.dtype));
  const coords = yield* inCommonWidth(yield* readCoords(parts));
  const shape = requireCooAxes(given ?? (yield* mapTasks(coords, extentOf)));
  if (shape.length !== coords.length) {
    throw expected('SHAPE', `shape to have ${coords.length} lengths, one for each axis`, shape);
  }
  coords.forEach((indices, axis) =>
    requireValueCount(values, indices.length, `one for each index on axis ${axis}`),
  );
  return coo(shape, values, coords, undefined);
}

export function* cooFromParts(input: unknown): Task<Coo> {
  const parts = readParts(input, ['data', 'row', 'col', 'coords', 'shape', 'dtype', 'check']);
  const check = readFlag(parts.check, 'check', true);
  const a = yield* readCoo(parts);
  if (check) yield* validate(a);
  return a;
}

/** The diagonals of a DIA constructor: rows of a matrix, or flat with one row for each offset. */
function* readDiagonals(
  data: unknown,
  dtype: DType | undefined,
  count: number,
): Task<[Values, number]> {
  if (ArrayBuffer.isView(data)) {
    const values = yield* dataFrom(data, dtype);
    const width = count === 0 ? 0 : Math.floor(valueCount(values) / count);
    requireValueCount(values, count * width, `an equal number for each of the ${count} offsets`);
    return [values, width];
  }
  const dense = yield* denseFrom(data, 'data', dtype);
  if (dense.shape.length === 1) return yield* readDiagonals(dense.data, dense.dtype, count);
  if (dense.shape.length !== 2 || dense.shape[0] !== count) {
    throw expected(
      'STRUCTURE',
      `data to have one row for each of the ${count} offsets`,
      dense.shape,
    );
  }
  return [dense, dense.shape[1]];
}

export function* diaFromParts(input: unknown): Task<Dia> {
  const parts = readParts(input, ['data', 'offsets', 'shape', 'dtype', 'check']);
  const check = readFlag(parts.check, 'check', true);
  const shape = readShape2(parts.shape);
  const given = parts.offsets;
  const offsets = yield* readIndices(typeof given === 'number' ? [given] : given, 'offsets');
  const [values, width] = yield* readDiagonals(
    parts.data,
    readOptionalDType(parts.dtype),
    offsets.length,
  );
  const a = dia(shape, values, offsets, width);
  // Counting reads the offsets, and refuses a repeated one.
  if (check) storedCount(a);
  return a;
}

export function* fromTriplets(format: Format, input: unknown): Task<Storage> {
  const a = yield* readCoo(readParts(input, ['row', 'col', 'data', 'shape', 'dtype']));
  // Every conversion checks the indices as it goes.
  if (format === 'coo') yield* validate(a);
  return yield* intoFormat(a, format);
}

/** An array with no entries. */
export function empty(format: Format, shape: Shape, dtype: DType): Storage {
  const values = { dtype, data: zeros(dtype, 0) };
  const type = indexTypeFor(...shape);
  if (format === 'coo') {
    return coo(
      requireCooAxes(shape),
      values,
      shape.map(() => zeros(type, 0)),
      'canonical',
    );
  }
  const matrix = requireMatrix(shape, `The ${format.toUpperCase()} format`);
  if (format === 'lil') return emptyLil(matrix, dtype);
  if (format === 'dok') return emptyDok(matrix, dtype);
  if (format === 'bsr')
    return { ...(empty('csr', shape, dtype) as Csr), format, blocksize: [1, 1] };
  if (format === 'dia') return dia(matrix, values, zeros(type, 0), 0);
  const indptr = zeros(type, compressedShape({ format, shape: matrix })[0] + 1);
  return compressed(format, matrix, values, indptr, zeros(type, 0), 'canonical');
}

export function* identity(order: number, dtype: DType): Task<Csr> {
  const type = indexTypeFor(order);
  const [indptr, indices] = [yield* progression(order + 1, type), yield* progression(order, type)];
  const ones = yield* repeated(1, dtype, order);
  return compressed('csr', [order, order], ones, indptr, indices, 'canonical');
}

export function fromShape(format: Format, shape: unknown, options: unknown): Storage {
  const dtype = readDTypeOption(options);
  return empty(format, readShape(shape), dtype ?? 'float64');
}

/** The record of a sparse operand, or the nonzero cells of a dense one. */
export function* arrayFrom(input: unknown, name: string, dtype?: DType): Task<Storage> {
  const sparse = storageOf(input);
  if (sparse === undefined) return yield* fromDense(yield* denseFrom(input, name, dtype));
  return dtype === undefined ? sparse : yield* converted(sparse, dtype);
}

/** `denseFrom`, for a place where a sparse vector will do as well. */
export function* readDenseOrVector(input: unknown, name: string, dtype?: DType): Task<Dense> {
  if (storageOf(input)?.shape.length !== 1) return yield* denseFrom(input, name, dtype);
  return yield* toDense(yield* arrayFrom(input, name, dtype));
}

/** Shares its values with `input` only if that has the format and the dtype already. */
export function* fromArray(format: Format, input: unknown, options: unknown): Task<Storage> {
  const dtype = readDTypeOption(options);
  const source = storageOf(input);
  const result = yield* intoFormat(yield* arrayFrom(input, 'the array', dtype), format);
  if (source === undefined) return result;
  return result === source && isPacked(result) ? { ...result } : yield* owned(result, source);
}
