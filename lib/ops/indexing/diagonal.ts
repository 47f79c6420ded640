// Reading one diagonal of a matrix.
import type { Dense } from '../../core/dense';
import { expected } from '../../core/errors';
import { indexTypeFor, indexValues, type IndexArray } from '../../core/indices';
import { callNow } from '../../core/native';
import { summed } from '../../core/promotion';
import type { Scalar } from '../../core/scalars';
import { requireMatrix, type Shape2 } from '../../core/shape';
import { bsrArgs, storedCount, type Coo, type Dia, type Storage } from '../../core/storage';
import { now } from '../../core/task';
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
export function diagonalCells([rows, cols]: Shape2, offset: number, most = Infinity): IndexArray[] {
  const [i, j] = [Math.max(0, -offset), Math.max(0, offset)];
  const count = Math.max(0, Math.min(rows - i, cols - j, most));
  return [i, j].map((start) => progression(count, indexTypeFor(rows, cols), start));
}

/** Empty if the offset lies outside the shape. */
export function diagonal(a: Storage, offsetArgument: unknown): Dense {
  const shape = requireMatrix(a.shape, 'A diagonal');
  const offset = readOffset(offsetArgument);
  let values: Values;
  if (a.format === 'csr' || a.format === 'csc' || a.format === 'bsr') {
    values = valuesOf(
      a.dtype,
      callNow('diagonal', ...bsrArgs(a), a.format === 'csc' ? -offset : offset),
    );
  } else {
    values = valuesAt(
      a.format === 'dia' ? now(toCsr(onlyDiagonal(a, offset))) : a,
      diagonalCells(shape, offset),
    );
  }
  return { ...values, shape: [valueCount(values)] };
}

/** One diagonal of a DIA array, over the same memory. */
function onlyDiagonal(a: Dia, offset: number): Dia {
  const [d = a.offsets.length] = occurrences(trimmed(a).offsets, offset);
  const offsets = a.offsets.subarray(d, d + 1);
  return { ...a, offsets, data: subrange(a, d * a.width, (d + offsets.length) * a.width) };
}

/** The stored values on a diagonal of a canonical matrix. */
function storedOnDiagonal(a: Coo, offset: number): Values {
  const [row, col] = a.coords.map((indices) => cast(indexValues(indices), 'int64'));
  const onIt = combine('equal', combine('subtract', col, row), single(offset, 'int64'));
  return gather(a, nonzeros(onIt));
}

/** The sum of a diagonal, which is made dense only if its length is in proportion to the entries. */
export function trace(a: Storage, offsetArgument: unknown): Scalar {
  const length = Math.min(...requireMatrix(a.shape, 'A diagonal'));
  const values =
    (a.format === 'coo' || a.format === 'dok') && isHypersparse(length, storedCount(a))
      ? storedOnDiagonal(now(canonical(now(toCoo(a)))), readOffset(offsetArgument))
      : diagonal(a, offsetArgument);
  return firstOf(sumAll(cast(values, summed(a.dtype))));
}
