// Conversions between sparse and dense.
import { readOut, type Dense } from '../core/dense';
import { indexTypeFor } from '../core/indices';
import { call, isResizable } from '../core/native';
import { cellCount, type Shape2 } from '../core/shape';
import { copyToOut } from '../core/slices';
import {
  adoptCompressed,
  arraysOf,
  coo,
  cooArgs,
  csrArgs,
  diaArgs,
  type Coo,
  type Csr,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { uninitialized, valuesArgs } from '../core/values';
import { packed, toCsr } from './convert';
import { requireCooAxes, reshapeCoords } from './coordinates';
import { asRow } from './fold';
import { widenOnOverflow } from './index-width';

/** Duplicates add. `out`, if given, is overwritten. */
export function* toDense(source: Storage, out?: unknown): Task<Dense> {
  const { dtype, shape } = source;
  const { data } =
    out === undefined
      ? { data: uninitialized(dtype, cellCount(shape)) }
      : readOut(out, dtype, shape, arraysOf(source));
  let a = source.format === 'bsr' ? yield* toCsr(source) : yield* packed(source);
  if (a.format === 'coo' && shape.length !== 2) {
    const flat = [cellCount(shape)];
    a = yield* asRow(coo(flat, a, yield* reshapeCoords(a.coords, shape, flat), undefined));
  }
  // A background job gets a copy of a resizable buffer, so its result has to be brought back.
  const cells =
    out !== undefined && isResizable(data) ? uninitialized(dtype, cellCount(shape)) : data;
  if (a.format === 'coo') yield* call('cooToDense', ...cooArgs(a), cells);
  else if (a.format === 'dia') yield* call('diaToDense', ...diaArgs(a), cells);
  else yield* call('csrToDense', ...csrArgs(a), a.format === 'csc', cells);
  if (cells !== data) yield* copyToOut(data, cells);
  return { dtype, data, shape };
}

/** The nonzero cells of a matrix, NaN included. */
export function* matrixFromDense(dense: Dense, shape: Shape2): Task<Csr> {
  const result = yield* widenOnOverflow(indexTypeFor(...shape), (type) =>
    call('denseToCsr', ...shape, ...valuesArgs(dense), type === 'int64'),
  );
  return adoptCompressed(result, { format: 'csr', shape, dtype: dense.dtype }, 'canonical');
}

/** CSR for a matrix, and COO for any other number of axes. */
export function* fromDense(dense: Dense): Task<Csr | Coo> {
  const { shape } = dense;
  if (shape.length === 2) return yield* matrixFromDense(dense, shape as Shape2);
  const cells = cellCount(requireCooAxes(shape));
  const row = yield* matrixFromDense(dense, [1, cells]);
  return coo(shape, row, yield* reshapeCoords([row.indices], [cells], shape), 'canonical');
}
