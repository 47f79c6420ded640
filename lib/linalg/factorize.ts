// Factorisations in native memory, as plain records. The classes in ./factors wrap them.
import { addon } from '../core/addon';
import { sparseError } from '../core/errors';
import {
  FACTOR_METHOD_NAMES,
  SIDE_CODES,
  type FactorMethodCode,
  type Handle,
} from '../core/kernels';
import { call, type ResultOf } from '../core/native';
import { adoptCompressed, csrArgs, storageOf, type Csr, type Storage } from '../core/storage';
import type { Task } from '../core/task';
import { adopt } from '../core/values';
import { denseResult, wrap } from '../formats';
import { promoted } from '../ops/cast';
import { toCsc, toCsr } from '../ops/convert';
import { matrixFromDense } from '../ops/densify';
import { inOneWidth, narrowed } from '../ops/index-width';
import type { Side } from '../ops/dense-product';
import {
  columnCount,
  fieldOf,
  inField,
  readBlock,
  requireRows,
  squareRows,
  type Block,
  type Field,
} from './operands';

export interface Factored {
  readonly method: (typeof FACTOR_METHOD_NAMES)[FactorMethodCode];
  readonly order: number;
  readonly dtype: Field;
  bytes: number;
  /** Undefined once disposed. */
  handle: Handle | undefined;
}

/** Chooses a kernel for a prepared matrix. */
export type Factorizer = (a: Csr) => Task<ResultOf<'factorAny'>>;

export const byAnyMethod: Factorizer = (a) => call('factorAny', ...csrArgs(a));
export const byCholesky: Factorizer = (a) => call('factorCholesky', ...csrArgs(a));

export function* factorize(a: Storage, factorizer: Factorizer, field?: Field): Task<Factored> {
  const rows = yield* squareRows(a, field);
  const { handle, method, bytes } = yield* factorizer(rows);
  return {
    method: FACTOR_METHOD_NAMES[method],
    order: rows.shape[0],
    dtype: fieldOf(rows.dtype),
    bytes,
    handle,
  };
}

export function handleOf({ handle }: Factored): Handle {
  if (handle !== undefined) return handle;
  throw sparseError('ARGUMENT', 'The factorisation has been disposed. Factorise the matrix again');
}

export function dispose(factored: Factored): void {
  if (factored.handle !== undefined) addon.release(factored.handle);
  factored.handle = undefined;
  factored.bytes = 0;
}

export function* solveBlock(factored: Factored, given: Block, side: Side): Task<Block> {
  const b = yield* inField(given, factored.dtype);
  // To a real factorisation, a complex column is two real ones.
  const columns = columnCount(b) * (b.dtype === factored.dtype ? 1 : 2);
  const x = yield* call('solveColumns', handleOf(factored), b.data, columns, SIDE_CODES[side]);
  return { ...b, data: adopt(b.dtype, x.data) };
}

/** The factorisation is complex if `b` is. */
function* solveSparse(factored: Factored, b: Storage, side: Side): Task<Csr> {
  const columns = yield* promoted(yield* toCsc(b), factored.dtype);
  const x = yield* inOneWidth([columns], ([each]) =>
    call('solveRows', handleOf(factored), ...csrArgs(each), SIDE_CODES[side]),
  );
  return yield* toCsr(yield* narrowed(adoptCompressed(x, columns, 'canonical')));
}

/** The public result for a public right-hand side: CSR for a sparse matrix, and else dense. */
export function* solveFor(factored: Factored, b: unknown, side: Side): Task<unknown> {
  const given = storageOf(b);
  const sparse = given?.shape.length === 2 ? given : undefined;
  if (sparse && fieldOf(sparse.dtype, factored.dtype) === factored.dtype) {
    requireRows(sparse.shape, factored.order, 'b');
    return wrap(yield* solveSparse(factored, sparse, side));
  }
  const x = yield* solveBlock(factored, yield* readBlock(b, factored.order, 'b'), side);
  return sparse ? wrap(yield* matrixFromDense(x, [x.shape[0], x.shape[1]])) : denseResult(x);
}
