import type { DTypeOf } from '../core/dense-types';
import type { DataOf, DType } from '../core/dtypes';
import type { IndexArray } from '../core/indices';
import { call } from '../core/native';
import { readOptions } from '../core/options';
import { requireMatrix } from '../core/shape';
import { csrArgs, orderIfCanonical, type Format } from '../core/storage';
import { now, type Task } from '../core/task';
import { positionsOf } from '../formats/members/indexing';
import { compressedResult } from '../ops/compressed-kernel';
import { toCsr } from '../ops/convert';
import { arrayFrom } from '../ops/create';
import { readOffset } from '../ops/indexing/diagonal';
import { nonzeroEntries } from '../ops/indexing/select';
import {
  finish,
  RESULT_OPTIONS,
  wantedBy,
  type ArrayInput,
  type Result,
  type ResultOptions,
} from './result';

function* triangle(array: unknown, options: unknown, side: 'tril' | 'triu'): Task<unknown> {
  const given = readOptions(options, ['k', ...RESULT_OPTIONS]);
  const [wanted, k] = [wantedBy(given), readOffset(given.k ?? 0)];
  const source = yield* arrayFrom(array, 'the array');
  const [rows, cols] = requireMatrix(source.shape, side);
  const band = side === 'tril' ? ([-rows, k] as const) : ([k, cols] as const);
  const a = yield* toCsr(source);
  const order = orderIfCanonical(a);
  return yield* finish(
    yield* compressedResult(a, order, [a], ([b]) => call('csrTakeBand', ...csrArgs(b), ...band)),
    wanted,
  );
}

/** The entries on and below diagonal `k`, by default the main one. CSR by default. */
export function tril<X extends ArrayInput, F extends Format = 'csr', D extends DType = DTypeOf<X>>(
  array: X,
  options?: ResultOptions<F, D> & { k?: number },
): Result<F, D> {
  return now(triangle(array, options, 'tril')) as Result<F, D>;
}

/** The entries on and above diagonal `k`, by default the main one. CSR by default. */
export function triu<X extends ArrayInput, F extends Format = 'csr', D extends DType = DTypeOf<X>>(
  array: X,
  options?: ResultOptions<F, D> & { k?: number },
): Result<F, D> {
  return now(triangle(array, options, 'triu')) as Result<F, D>;
}

function* nonzeroCells(array: unknown): Task<unknown> {
  const entries = yield* nonzeroEntries(yield* arrayFrom(array, 'the array'));
  return Object.assign(positionsOf(entries), { data: entries.data });
}

/** The cells that are not zero, in row-major order. `row` and `col` are there for a 2-D array. */
export function find<X extends ArrayInput>(
  array: X,
): { row: IndexArray; col: IndexArray; coords: readonly IndexArray[]; data: DataOf<DTypeOf<X>> } {
  return now(nonzeroCells(array)) as never;
}
