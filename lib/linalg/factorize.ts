// Factorisations in native memory, as plain records. The classes in ./factors wrap them.
import { addon } from '../core/addon';
import { readOut } from '../core/dense';
import { sparseError } from '../core/errors';
import {
  FACTOR_METHOD_NAMES,
  SIDE_CODES,
  type FactorMethodCode,
  type Handle,
} from '../core/kernels';
import { call, isResizable, type ResultOf } from '../core/native';
import { cellCount } from '../core/shape';
import { copyToOut } from '../core/slices';
import {
  adoptCompressed,
  csrArgs,
  storageOf,
  storedCount,
  type Csr,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { overlapsAny, uninitialized } from '../core/values';
import { denseResult, requireSparse, wrap } from '../formats';
import { promoted } from '../ops/cast';
import { toCsc, toCsr } from '../ops/convert';
import { matrixFromDense } from '../ops/densify';
import { inOneWidth, narrowed } from '../ops/index-width';
import type { Side } from '../ops/dense-product';
import { DEFAULT_FACTOR_OPTIONS } from './factor-options';
import {
  columnCount,
  fieldOf,
  inField,
  orderOf,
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

export function byMethod(
  kernel: 'factorAny' | 'factorCholesky' | 'factorLdl' | 'factorLu',
  options = DEFAULT_FACTOR_OPTIONS,
): Factorizer {
  return (a) => call(kernel, ...csrArgs(a), ...options);
}

export const byAnyMethod = byMethod('factorAny');
export const byCholesky = byMethod('factorCholesky');

/** A square operand. One with too few entries for its rows is refused before it is converted. */
export function requireInvertible(
  A: unknown,
  kind: 'SINGULAR' | 'NOT_POSITIVE_DEFINITE' = 'SINGULAR',
): Storage {
  const a = requireSparse(A, 'A');
  const order = orderOf(a.shape);
  const stored = storedCount(a);
  if (stored >= order) return a;
  const wanted = kind === 'SINGULAR' ? 'an invertible' : 'a positive definite';
  throw sparseError(
    kind,
    `Expected ${wanted} matrix, received a singular one: it stores ${stored} entries for ${order} rows`,
  );
}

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

/** `out` may be `given` itself. */
export function* solveBlock(
  factored: Factored,
  given: Block,
  side: Side,
  out?: unknown,
): Task<Block> {
  const b = yield* inField(given, factored.dtype);
  // To a real factorisation, a complex column is two real ones.
  const columns = columnCount(b) * (b.dtype === factored.dtype ? 1 : 2);
  const target = out === undefined ? undefined : readOut(out, b.dtype, b.shape, []).data;
  // Refinement reads b again, and a background job gets a copy of a resizable buffer.
  const inPlace = target && !overlapsAny(target, [b.data]) && !isResizable(target);
  const x = inPlace ? target : uninitialized(b.dtype, cellCount(b.shape));
  yield* call('solveColumns', handleOf(factored), b.data, x, columns, SIDE_CODES[side]);
  if (target && !inPlace) yield* copyToOut(target, x);
  return { ...b, data: (target ?? x) as Float64Array };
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
export function* solveFor(
  factored: Factored,
  b: unknown,
  side: Side,
  out?: unknown,
): Task<unknown> {
  const given = storageOf(b);
  const sparse = given?.shape.length === 2 ? given : undefined;
  if (sparse && out !== undefined) {
    throw sparseError(
      'ARGUMENT',
      'The solution for a sparse b is sparse, so it cannot go into out',
    );
  }
  if (sparse && fieldOf(sparse.dtype, factored.dtype) === factored.dtype) {
    requireRows(sparse.shape, factored.order, 'b');
    return wrap(yield* solveSparse(factored, sparse, side));
  }
  const x = yield* solveBlock(factored, yield* readBlock(b, factored.order, 'b'), side, out);
  return sparse ? wrap(yield* matrixFromDense(x, [x.shape[0], x.shape[1]])) : denseResult(x, out);
}
