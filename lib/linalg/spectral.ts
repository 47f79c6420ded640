// What the eigensolvers and svds share: their options, their results and their failure.
import type { DenseInput } from '../core/dense-types';
import { DTYPE_INFO } from '../core/dtypes';
import { sparseError, type SparseError } from '../core/errors';
import { WHICH_CODES, type SearchArgs } from '../core/kernels';
import { call, type ResultOf } from '../core/native';
import { readInteger, readNumber, type Unchecked } from '../core/options';
import { csrArgs } from '../core/storage';
import type { Task } from '../core/task';
import { adopt } from '../core/values';
import { denseResult, wrapDense, type DenseArray, type DenseVector } from '../formats';
import type { Action } from './action';
import { readVector, requireField, squareRows, type Block, type Field } from './operands';

/** The addon's code for each choice of `which`. */
const RULES = {
  LM: WHICH_CODES.largestMagnitude,
  SM: WHICH_CODES.smallestMagnitude,
  LA: WHICH_CODES.largestReal,
  LR: WHICH_CODES.largestReal,
  SA: WHICH_CODES.smallestReal,
  SR: WHICH_CODES.smallestReal,
  LI: WHICH_CODES.largestImaginary,
  SI: WHICH_CODES.smallestImaginary,
  BE: WHICH_CODES.bothEnds,
} as const;

export type PairsResult = ResultOf<'eigenpairs'>;

export const SEARCH_OPTIONS = ['k', 'which', 'tol', 'maxIter', 'seed', 'v0'] as const;

/** Options of `eigsh`, `eigs` and `svds`. */
export interface SearchOptions {
  /** How many. Default 6, or all if there are fewer. */
  k?: number;
  /** The residual allowed, relative to each value. Default 0: as small as rounding allows. */
  tol?: number;
  /** The restarts allowed. Default 10 times the order. */
  maxIter?: number;
  /** Of the random start. Default 0. */
  seed?: number;
  /** A start in place of the random one. For `svds` it is as long as the shorter side of A. */
  v0?: DenseInput;
}

/** Column j of `vectors` belongs to `values[j]`. */
export interface Eigenpairs<V extends Field = Field, D extends Field = Field> {
  /** The eigenvalues, in the order that the solver states. */
  values: DenseVector<V>;
  /** An eigenvector in each column. */
  vectors: DenseArray<D>;
}

/** The checked options. */
export interface Search {
  readonly k: number;
  readonly which: keyof typeof RULES;
  readonly tol: number;
  readonly maxIter: number;
  readonly seed: number;
  /** For a search after one that missed a value. */
  readonly thorough?: boolean;
}

export function readSearch(
  options: Unchecked<(typeof SEARCH_OPTIONS)[number]>,
  order: number,
  which: keyof typeof RULES,
): Search {
  if (order === 0) throw sparseError('SHAPE', 'Expected A to have rows and columns, received none');
  const { k = Math.min(6, order), tol = 0, maxIter = 10 * order, seed = 0 } = options;
  return {
    k: readInteger(k, 'k', 1, order),
    which,
    tol: readNumber(tol, 'tol', 0, 1),
    maxIter: readInteger(maxIter, 'maxIter', 1),
    seed: readInteger(seed, 'seed'),
  };
}

export function searchArgs({ k, which, tol, maxIter, seed, thorough = false }: Search): SearchArgs {
  return [k, RULES[which], tol, maxIter, seed, thorough];
}

export function* readStart(v0: unknown, length: number, field: Field): Task<Block | undefined> {
  if (v0 === undefined) return undefined;
  const start = yield* readVector(v0, length, 'v0');
  requireField(start.dtype, field, 'v0');
  return start;
}

/** An operator cannot be looked into, and is trusted. */
export function* requireHermitian(a: Action): Task<void> {
  if (a.kind === 'matrix') yield* call('requireHermitian', ...csrArgs(yield* squareRows(a.matrix)));
}

/** The error carries the fields of `partial`. */
export function notConverged(
  found: number,
  wanted: number,
  partial: object,
  advice: string,
): SparseError {
  const outcome =
    found < wanted
      ? `Only ${found} of ${wanted} values converged`
      : 'A further wanted value did not converge';
  return sparseError(
    'NO_CONVERGENCE',
    `${outcome}; this error holds those that did. ${advice}`,
    partial,
  );
}

const REFUSED =
  'The others failed their check against A. Pass a sigma near them, and make sure that each operator is what it claims to be';

/** Throws NO_CONVERGENCE unless the result is complete. */
export function adoptPairs(
  result: PairsResult,
  [order, wanted]: readonly [number, number],
  valueType: Field,
  vectorType: Field,
): Eigenpairs {
  const found = result.values.byteLength / DTYPE_INFO[valueType].bytes;
  const values = { dtype: valueType, data: adopt(valueType, result.values), shape: [found] };
  const data = adopt(vectorType, result.vectors);
  const pairs: Eigenpairs = {
    values: denseResult(values) as DenseVector<Field>,
    vectors: wrapDense({ dtype: vectorType, data, shape: [order, found] }),
  };
  if (result.complete) return pairs;
  throw notConverged(
    found,
    wanted,
    pairs,
    result.exhausted ? 'Raise maxIter or tol, or help with sigma or M' : REFUSED,
  );
}
