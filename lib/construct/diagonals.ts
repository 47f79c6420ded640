import { denseFrom, type Dense } from '../core/dense';
import type { DenseInput, DTypeOf } from '../core/dense-types';
import { DTYPE_INFO, type DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { indexTypeFor, indicesOf, readIndices, type IndexInput } from '../core/indices';
import { readOptions } from '../core/options';
import { promote } from '../core/promotion';
import { isScalar, type Scalar } from '../core/scalars';
import { formatShape, readShape2, type Shape, type Shape2 } from '../core/shape';
import { copyInto } from '../core/slices';
import { dia, storedCount, type Dia, type Format, type Storage } from '../core/storage';
import { mapTasks, now, type Task } from '../core/task';
import { subrange, valueCount, zeros, type Values } from '../core/values';
import { cast, firstOf, repeated } from '../core/vectors';
import { cooOf } from '../ops/coordinates';
import { diagonalCells, readOffset } from '../ops/indexing/diagonal';
import {
  finish,
  RESULT_OPTIONS,
  wantedBy,
  type CommonDType,
  type Result,
  type ResultOptions,
} from './result';

/** Each diagonal starts at its first cell, and has as many values as it has cells, or one for all. */
function* fromDiagonals(
  shape: Shape2,
  offsets: readonly number[],
  diagonals: readonly Values[],
  dtype: DType,
): Task<Dia> {
  const ends = offsets.map((offset) => Math.max(0, Math.min(shape[1], shape[0] + offset)));
  const width = ends.reduce((most, end, d) => (end > offsets[d] ? Math.max(most, end) : most), 0);
  const data = zeros(dtype, offsets.length * width);
  for (const [d, offset] of offsets.entries()) {
    const first = Math.max(0, offset);
    const count = Math.max(0, ends[d] - first);
    const given = yield* cast(diagonals[d], dtype);
    if (valueCount(given) < count && valueCount(given) !== 1) {
      throw sparseError(
        'SHAPE',
        `Expected ${count} values, or one, for the diagonal at offset ${offset} of shape ${formatShape(shape)}, received ${valueCount(given)}`,
      );
    }
    if (count === 0) continue;
    const values =
      valueCount(given) === 1
        ? (yield* repeated(firstOf(given), dtype, count)).data
        : subrange(given, 0, count);
    yield* copyInto(data, values, (d * width + first) * DTYPE_INFO[dtype].parts);
  }
  const result = dia(
    shape,
    { dtype, data },
    indicesOf(offsets, indexTypeFor(...shape, ...offsets.map(Math.abs))),
    width,
  );
  // Counting refuses a repeated offset.
  storedCount(result);
  return result;
}

function readSize(size: unknown): Shape2 {
  return readShape2(typeof size === 'number' ? [size, size] : size);
}

function* onesOnDiagonal(size: unknown, options: unknown): Task<unknown> {
  const given = readOptions(options, ['k', ...RESULT_OPTIONS]);
  const wanted = wantedBy(given);
  const [shape, offset, dtype] = [
    readSize(size),
    readOffset(given.k ?? 0),
    wanted.dtype ?? 'float64',
  ];
  let identity: Storage;
  if (wanted.format === undefined || wanted.format === 'dia') {
    identity = yield* fromDiagonals(shape, [offset], [yield* repeated(1, dtype, 1)], dtype);
  } else {
    const coords = yield* diagonalCells(shape, offset);
    identity = yield* cooOf(
      shape,
      yield* repeated(1, dtype, coords[0].length),
      coords,
      'canonical',
    );
  }
  return yield* finish(identity, wanted, 'dia');
}

/** Ones on diagonal `k` (by default the main one) of a square or an `[m, n]` array. DIA by default. */
export function eye<F extends Format = 'dia', D extends DType = 'float64'>(
  size: number | Shape,
  options?: ResultOptions<F, D> & { k?: number },
): Result<F, D> {
  return now(onesOnDiagonal(size, options)) as Result<F, D>;
}

function* readDiagonal(input: unknown, dtype: DType | undefined): Task<Dense> {
  const diagonal = yield* denseFrom(isScalar(input) ? [input] : input, 'a diagonal', dtype);
  if (diagonal.shape.length === 1) return diagonal;
  throw expected('SHAPE', 'each diagonal to be a scalar or 1-D', diagonal.shape);
}

/** The items of a list of diagonals: a list's own, the rows of a matrix, or the values of a vector. */
function* splitDiagonals(input: unknown, dtype: DType | undefined): Task<Values[]> {
  if (Array.isArray(input))
    return yield* mapTasks(input as unknown[], (item) => readDiagonal(item, dtype));
  const dense = yield* denseFrom(input, 'the diagonals', dtype);
  if (dense.shape.length !== 1 && dense.shape.length !== 2)
    throw expected('SHAPE', 'the diagonals to have 1 or 2 axes', dense.shape);
  const [count, length = 1] = dense.shape;
  return Array.from({ length: count }, (_, d) => ({
    dtype: dense.dtype,
    data: subrange(dense, d * length, (d + 1) * length),
  }));
}

type DiagonalsDType<X> = X extends readonly (infer Item)[]
  ? [Item] extends [Scalar]
    ? DTypeOf<X>
    : CommonDType<Item extends Scalar ? Item[] : Item>
  : DTypeOf<X>;

function* withDiagonalsGiven(diagonals: unknown, options: unknown): Task<unknown> {
  const given = readOptions(options, ['offsets', 'shape', ...RESULT_OPTIONS]);
  const wanted = wantedBy(given);
  const listed = given.offsets ?? 0;
  const offsets =
    typeof listed === 'number'
      ? [readOffset(listed)]
      : Array.from((yield* readIndices(listed, 'offsets')) as ArrayLike<number | bigint>, Number);
  const nested = Array.isArray(diagonals) && diagonals.length > 0 && !isScalar(diagonals[0]);
  const rows =
    typeof listed === 'number' && !nested
      ? [yield* readDiagonal(diagonals, wanted.dtype)]
      : yield* splitDiagonals(diagonals, wanted.dtype);
  if (rows.length !== offsets.length)
    throw expected('SHAPE', `a diagonal for each of the ${offsets.length} offsets`, rows.length);
  const side = rows.length === 0 ? 0 : valueCount(rows[0]) + Math.abs(offsets[0]);
  const dtype = rows.reduce(
    (common, row) => promote(common, row.dtype),
    rows.at(0)?.dtype ?? 'float64',
  );
  return yield* finish(
    yield* fromDiagonals(readSize(given.shape ?? side), offsets, rows, dtype),
    wanted,
    'dia',
  );
}

/**
 * An array with the given diagonals, each from its first cell on, at `offsets` (by default 0). With one
 * number as the offset, `diagonals` is that one diagonal. A scalar fills its diagonal. The default
 * `shape` is the square that the first diagonal fills, a scalar counting as one value. DIA by default.
 */
export function diags<
  X extends DenseInput | readonly (DenseInput | Scalar)[] | Scalar,
  F extends Format = 'dia',
  D extends DType = DiagonalsDType<X>,
>(
  diagonals: X,
  options?: ResultOptions<F, D> & { offsets?: number | IndexInput; shape?: Shape },
): Result<F, D> {
  return now(withDiagonalsGiven(diagonals, options)) as Result<F, D>;
}
