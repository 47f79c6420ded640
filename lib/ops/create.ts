// Making records from what a user passes: constructor parts, triplets, a shape or another array.
import { denseFrom, readDense, type Dense } from '../core/dense';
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
import { readData } from '../core/plain-values';
import {
  readShape,
  readShape2,
  requireMatrix,
  formatShape,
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
import { now, type Task } from '../core/task';
import { valueCount, zeros, type Values } from '../core/values';
import { progressionTask, repeatedTask } from '../core/vectors';
import { converted } from './cast';
import { requireCooAxes } from './coordinates';
import { toBsr } from './convert';
import { emptyDok } from './dok';
import { emptyLil } from './lil';
import { owned } from './copy';
import { fromDense, toDense } from './densify';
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
function readPointers(
  parts: Unchecked<'indptr' | 'indices'>,
  lines: number | undefined,
): [indptr: IndexArray, indices: IndexArray] {
  const [indptr, indices] = inCommonWidth([
    readIndices(parts.indptr, 'indptr'),
    readIndices(parts.indices, 'indices'),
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
function minorExtent(indptr: IndexArray, indices: IndexArray): number {
  return extentOf(indices.subarray(0, Number(indptr[indptr.length - 1])));
}

export function compressedFromParts<F extends 'csr' | 'csc'>(
  format: F,
  input: unknown,
): Compressed<F> {
  const parts = readParts(input, ['data', 'indices', 'indptr', 'shape', 'dtype', 'check']);
  const check = readFlag(parts.check, 'check', true);
  const given = parts.shape === undefined ? undefined : readShape2(parts.shape);
  const values = readData(parts.data, readOptionalDType(parts.dtype));
  const [indptr, indices] = readPointers(
    parts,
    given && compressedShape({ format, shape: given })[0],
  );
  requireValueCount(values, indices.length, 'one for each index');
  const shape =
    given ?? compressedShape({ format, shape: [indptr.length - 1, minorExtent(indptr, indices)] });
  const a = compressed(format, shape, values, indptr, indices, undefined);
  if (check) now(validate(a));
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

export function bsrFromParts(input: unknown): Bsr {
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
  const values = readData(parts.data, readOptionalDType(parts.dtype));
  const [indptr, indices] = readPointers(parts, given && given[0] / rows);
  requireValueCount(
    values,
    indices.length * rows * cols,
    `a block of ${rows} x ${cols} for each index`,
  );
  const shape =
    given ?? readShape2([(indptr.length - 1) * rows, minorExtent(indptr, indices) * cols]);
  const a: Bsr = { format: 'bsr', shape, ...values, blocksize, indptr, indices, order: undefined };
  if (check) now(validate(a));
  return a;
}

function readCoords({ row, col, coords }: Unchecked<'row' | 'col' | 'coords'>): IndexArray[] {
  if (coords === undefined) return [readIndices(row, 'row'), readIndices(col, 'col')];
  if (row !== undefined || col !== undefined) {
    throw sparseError('ARGUMENT', 'Expected either coords, or row and col, received both');
  }
  if (!Array.isArray(coords))
    throw expected('ARGUMENT', 'coords to be a list of index arrays', coords);
  return Array.from(coords, (indices, axis) => readIndices(indices, `coords[${axis}]`));
}

function readCoo(parts: Unchecked<'data' | 'row' | 'col' | 'coords' | 'shape' | 'dtype'>): Coo {
  const given = parts.shape === undefined ? undefined : readShape(parts.shape);
  const values = readData(parts.data, readOptionalDType(parts.dtype));
  const coords = inCommonWidth(readCoords(parts));
  const shape = requireCooAxes(given ?? coords.map(extentOf));
  if (shape.length !== coords.length) {
    throw expected('SHAPE', `shape to have ${coords.length} lengths, one for each axis`, shape);
  }
  coords.forEach((indices, axis) =>
    requireValueCount(values, indices.length, `one for each index on axis ${axis}`),
  );
  return coo(shape, values, coords, undefined);
}

export function cooFromParts(input: unknown): Coo {
  const parts = readParts(input, ['data', 'row', 'col', 'coords', 'shape', 'dtype', 'check']);
  const check = readFlag(parts.check, 'check', true);
  const a = readCoo(parts);
  if (check) now(validate(a));
  return a;
}

/** The diagonals of a DIA constructor: rows of a matrix, or flat with one row for each offset. */
function readDiagonals(data: unknown, dtype: DType | undefined, count: number): [Values, number] {
  if (ArrayBuffer.isView(data)) {
    const values = readData(data, dtype);
    const width = count === 0 ? 0 : Math.floor(valueCount(values) / count);
    requireValueCount(values, count * width, `an equal number for each of the ${count} offsets`);
    return [values, width];
  }
  const dense = readDense(data, 'data', dtype);
  if (dense.shape.length === 1) return readDiagonals(dense.data, dense.dtype, count);
  if (dense.shape.length !== 2 || dense.shape[0] !== count) {
    throw expected(
      'STRUCTURE',
      `data to have one row for each of the ${count} offsets`,
      dense.shape,
    );
  }
  return [dense, dense.shape[1]];
}

export function diaFromParts(input: unknown): Dia {
  const parts = readParts(input, ['data', 'offsets', 'shape', 'dtype', 'check']);
  const check = readFlag(parts.check, 'check', true);
  const shape = readShape2(parts.shape);
  const given = parts.offsets;
  const offsets = readIndices(typeof given === 'number' ? [given] : given, 'offsets');
  const [values, width] = readDiagonals(parts.data, readOptionalDType(parts.dtype), offsets.length);
  const a = dia(shape, values, offsets, width);
  // Counting reads the offsets, and refuses a repeated one.
  if (check) storedCount(a);
  return a;
}

export function fromTriplets(format: Format, input: unknown): Storage {
  const a = readCoo(readParts(input, ['row', 'col', 'data', 'shape', 'dtype']));
  // Every conversion checks the indices as it goes.
  if (format === 'coo') now(validate(a));
  return now(intoFormat(a, format));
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
  if (format === 'bsr') return now(toBsr(empty('csr', shape, dtype), [1, 1]));
  if (format === 'dia') return dia(matrix, values, zeros(type, 0), 0);
  const indptr = zeros(type, compressedShape({ format, shape: matrix })[0] + 1);
  return compressed(format, matrix, values, indptr, zeros(type, 0), 'canonical');
}

export function* identity(order: number, dtype: DType): Task<Csr> {
  const type = indexTypeFor(order);
  const [indptr, indices] = [
    yield* progressionTask(order + 1, type),
    yield* progressionTask(order, type),
  ];
  const ones = yield* repeatedTask(1, dtype, order);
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

export function readArray(input: unknown, name: string, dtype?: DType): Storage {
  return now(arrayFrom(input, name, dtype));
}

/** `readDense`, for a place where a sparse vector will do as well. */
export function readDenseOrVector(input: unknown, name: string, dtype?: DType): Dense {
  if (storageOf(input)?.shape.length !== 1) return readDense(input, name, dtype);
  return now(toDense(readArray(input, name, dtype)));
}

/** Shares its values with `input` only if that has the format and the dtype already. */
export function fromArray(format: Format, input: unknown, options: unknown): Storage {
  const dtype = readDTypeOption(options);
  const source = storageOf(input);
  const result = now(intoFormat(readArray(input, 'the array', dtype), format));
  if (source === undefined) return result;
  return result === source && isPacked(result) ? { ...result } : now(owned(result, source));
}
