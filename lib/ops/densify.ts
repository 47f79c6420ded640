// Conversions between sparse and dense.
import { readOut, type Dense } from '../core/dense';
import { expected } from '../core/errors';
import { indexTypeFor } from '../core/indices';
import { call } from '../core/native';
import { cellCount, type Shape2 } from '../core/shape';
import {
  adoptCompressed,
  arraysOf,
  cooArgs,
  csrArgs,
  diaArgs,
  type Coo,
  type Csr,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { uninitialized, valuesArgs } from '../core/values';
import { asRow, asVector } from './canonical';
import { widenOnOverflow } from './index-width';

/** Duplicates add. `out`, if given, is overwritten. */
export function* toDense(source: Storage, out?: unknown): Task<Dense> {
  const { dtype, shape } = source;
  const { data } =
    out === undefined
      ? { data: uninitialized(dtype, cellCount(shape)) }
      : readOut(out, dtype, shape, arraysOf(source));
  const a = source.format === 'coo' && shape.length === 1 ? yield* asRow(source) : source;
  if (a.format === 'coo') yield* call('cooToDense', ...cooArgs(a), data);
  else if (a.format === 'dia') yield* call('diaToDense', ...diaArgs(a), data);
  else yield* call('csrToDense', ...csrArgs(a), a.format === 'csc', data);
  return { dtype, data, shape };
}

/** The nonzero cells of a matrix, NaN included. */
export function* matrixFromDense(dense: Dense, shape: Shape2): Task<Csr> {
  const result = yield* widenOnOverflow(indexTypeFor(...shape), (type) =>
    call('denseToCsr', ...shape, ...valuesArgs(dense), type === 'int64'),
  );
  return adoptCompressed(result, { format: 'csr', shape, dtype: dense.dtype }, 'canonical');
}

/** CSR for a matrix, and COO for a vector. */
export function* fromDense(dense: Dense): Task<Csr | Coo> {
  const { shape } = dense;
  if (shape.length === 2) return yield* matrixFromDense(dense, shape as Shape2);
  if (shape.length === 1) return asVector(yield* matrixFromDense(dense, [1, shape[0]]));
  throw expected('SHAPE', 'a dense array with 1 or 2 axes', shape);
}
