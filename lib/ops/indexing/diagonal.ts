// Reading one diagonal of a matrix.
import type { Dense } from '../../core/dense';
import { expected } from '../../core/errors';
import { indexTypeFor, indexValues, type IndexArray } from '../../core/indices';
import { call } from '../../core/native';
import { summed } from '../../core/promotion';
import type { Scalar } from '../../core/scalars';
import { requireMatrix, type Shape2 } from '../../core/shape';
import { bsrArgs, storedCount, type Coo, type Dia, type Storage } from '../../core/storage';
import { mapTasks, type Task } from '../../core/task';
import { subrange, valueCount, type Values } from '../../core/values';
import {
  cast,
  combine,
  firstOf,
  gather,
  nonzeros,
  progression,
  single,
  valuesOf,
} from '../../core/vectors';
import { canonical } from '../canonical';
import { toCoo, toCsr } from '../convert';
import { trimmed } from '../copy';
import { isHypersparse } from '../fold';
import { sumAll } from '../reduce/groups';
import { occurrences, valuesAt } from './cells';

export function readOffset(value: unknown): number {
  if (Number.isSafeInteger(value)) return (value as number) + 0;
  throw expected('INDEX', 'the offset of a diagonal to be an integer', value);
}

/** The rows and columns of the first `most` cells of a diagonal. */
export function* diagonalCells(
  [rows, cols]: Shape2,
  offset: number,
  most = Infinity,
): Task<IndexArray[]> {
  const [i, j] = [Math.max(0, -offset), Math.max(0, offset)];
  const count = Math.max(0, Math.min(rows - i, cols - j, most));
  return yield* mapTasks([i, j], (start) => progression(count, indexTypeFor(rows, cols), start));
}

/** Empty if the offset lies outside the shape. */
export function* diagonal(a: Storage, offsetArgument: unknown): Task<Dense> {
  const shape = requireMatrix(a.shape, 'A diagonal');
  const offset = readOffset(offsetArgument);
  let values: Values;
  if (a.format === 'csr' || a.format === 'csc' || a.format === 'bsr') {
    values = valuesOf(
      a.dtype,
      yield* call('diagonal', ...bsrArgs(a), a.format === 'csc' ? -offset : offset),
    );
  } else {
    values = yield* valuesAt(
      a.format === 'dia' ? yield* toCsr(onlyDiagonal(a, offset)) : a,
      yield* diagonalCells(shape, offset),
    );
  }
  return { dtype: values.dtype, data: values.data, shape: [valueCount(values)] };
}

/** One diagonal of a DIA array, over the same memory. */
function onlyDiagonal(a: Dia, offset: number): Dia {
  const [d = a.offsets.length] = occurrences(trimmed(a).offsets, offset);
  const offsets = a.offsets.subarray(d, d + 1);
  return { ...a, offsets, data: subrange(a, d * a.width, (d + offsets.length) * a.width) };
}

/** The stored values on a diagonal of a canonical matrix. */
function* storedOnDiagonal(a: Coo, offset: number): Task<Values> {
  const [row, col] = yield* mapTasks(a.coords, (indices) => cast(indexValues(indices), 'int64'));
  const onIt = yield* combine(
    'equal',
    yield* combine('subtract', col, row),
    single(offset, 'int64'),
  );
  return yield* gather(a, yield* nonzeros(onIt));
}

/** The sum of a diagonal, which is made dense only if its length is in proportion to the entries. */
export function* trace(a: Storage, offsetArgument: unknown): Task<Scalar> {
  const length = Math.min(...requireMatrix(a.shape, 'A diagonal'));
  const values =
    (a.format === 'coo' || a.format === 'dok') && isHypersparse(length, storedCount(a))
      ? yield* storedOnDiagonal(yield* canonical(yield* toCoo(a)), readOffset(offsetArgument))
      : yield* diagonal(a, offsetArgument);
  return firstOf(yield* sumAll(yield* cast(values, summed(a.dtype))));
}
