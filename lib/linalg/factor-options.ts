// The options that every complete factorisation takes.
import { expected } from '../core/errors';
import { indexValues, readIndices, type IndexInput } from '../core/indices';
import { ORDERING_CODES, type FactorOptionsArgs } from '../core/kernels';
import { readChoice, readFlag, readNumber, type Unchecked } from '../core/options';
import type { Task } from '../core/task';
import { convertValues } from '../core/values';
import { progression } from '../core/vectors';

const ORDERINGS = ['auto', 'amd', 'colamd', 'dissection', 'natural'] as const;

/** Options of `cholesky`. */
export interface CholeskyOptions {
  /**
   * How to keep the factors sparse, or the columns in the order to eliminate them. The default,
   * `'auto'`, takes `'amd'` or `'dissection'`, whichever predicts less work.
   */
  ordering?: (typeof ORDERINGS)[number] | IndexInput;
  /** With `false`, any matrix without a zero pivot is solved, however ill-conditioned. */
  checkCondition?: boolean;
}

/** Options of `spsolve`, `splu` and `ldl`. */
export interface FactorOptions extends CholeskyOptions {
  /**
   * A pivot is at least this times the largest entry of its column. From 0, which keeps the factors
   * sparsest, to 1, which keeps them most accurate. Default 0.01.
   */
  pivotThreshold?: number;
}

export const CHOLESKY_OPTIONS = ['ordering', 'checkCondition'] as const;
export const FACTOR_OPTIONS = [...CHOLESKY_OPTIONS, 'pivotThreshold'] as const;

const NO_ORDER = new Int32Array(0);
const PIVOT_THRESHOLD = 0.01;

export const DEFAULT_FACTOR_OPTIONS: FactorOptionsArgs = [
  ORDERING_CODES.auto,
  NO_ORDER,
  PIVOT_THRESHOLD,
  true,
];

export const UNCHECKED_FACTOR_OPTIONS: FactorOptionsArgs = [
  ORDERING_CODES.auto,
  NO_ORDER,
  PIVOT_THRESHOLD,
  false,
];

function* readColumns(ordering: unknown): Task<Int32Array> {
  const refuse = (column: unknown): Error =>
    expected('ARGUMENT', 'ordering to have each column once', column);
  const columns = indexValues(yield* readIndices(ordering, 'ordering'));
  return (yield* convertValues(columns, 'int32', refuse)) as Int32Array;
}

export function* readFactorOptions(
  options: Unchecked<(typeof FACTOR_OPTIONS)[number]>,
  order: number,
): Task<FactorOptionsArgs> {
  const { ordering = 'auto', pivotThreshold = PIVOT_THRESHOLD } = options;
  const rest = [
    readNumber(pivotThreshold, 'pivotThreshold', 0, 1),
    readFlag(options.checkCondition, 'checkCondition', true),
  ] as const;
  if (typeof ordering === 'object') {
    return [ORDERING_CODES.given, yield* readColumns(ordering), ...rest];
  }
  const name = readChoice(ordering, 'ordering', ORDERINGS);
  if (name === 'natural') return [ORDERING_CODES.given, yield* progression(order), ...rest];
  return [ORDERING_CODES[name], NO_ORDER, ...rest];
}
