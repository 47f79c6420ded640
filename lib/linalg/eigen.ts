// A few eigenpairs of A x = lambda M x.
import type { Complex, DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { readChoice } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import type { AsyncOptions, Task } from '../core/task';
import { actionFrom, optionalAction } from './action';
import { findEigenpairs } from './eigen-search';
import type { OperatorInput } from './linear-operator';
import { fieldOf, fieldOfScalar, orderOf, readCoefficient, type FieldOf } from './operands';
import { OperatorCall } from './operator-call';
import {
  adoptPairs,
  readSearch,
  readStart,
  requireHermitian,
  SEARCH_OPTIONS,
  type Eigenpairs,
  type SearchOptions,
} from './spectral';

const HERMITIAN_CHOICES = ['LM', 'SM', 'LA', 'SA', 'BE'] as const;
const GENERAL_CHOICES = ['LM', 'SM', 'LR', 'SR', 'LI', 'SI'] as const;

/** Options of `eigsh`. */
export interface EigshOptions extends SearchOptions {
  /** Largest or smallest in magnitude, largest or smallest, or both ends. Default `'LM'`. */
  which?: (typeof HERMITIAN_CHOICES)[number];
  /** Finds the eigenvalues nearest to this: `which` then applies to `1 / (lambda - sigma)`. */
  sigma?: number;
  /** For A x = lambda M x. It is Hermitian and positive definite or, if sparse, semidefinite. */
  M?: OperatorInput;
  /** The inverse of A - sigma M, which then takes the place of a factorisation. */
  OPinv?: OperatorInput;
}

/** Options of `eigs`. */
export interface EigsOptions extends SearchOptions {
  /** Largest or smallest magnitude, real part or imaginary part. Default `'LM'`. */
  which?: (typeof GENERAL_CHOICES)[number];
  /** Finds the eigenvalues nearest to this: `which` then applies to `1 / (lambda - sigma)`. */
  sigma?: number | Complex;
  /** For A x = lambda M x. It may be singular only with `sigma` or `which: 'SM'`. */
  M?: OperatorInput;
  /** The inverse of A - sigma M, which then takes the place of a factorisation. */
  OPinv?: OperatorInput;
}

const eigenproblem = procedure(
  [...SEARCH_OPTIONS, 'sigma', 'M', 'OPinv'],
  function* (options, A: unknown, hermitian: boolean): Task<Eigenpairs> {
    const a = yield* actionFrom(A, 'A');
    const order = orderOf(a.shape);
    const choices = hermitian ? HERMITIAN_CHOICES : GENERAL_CHOICES;
    const search = readSearch(options, order, readChoice(options.which ?? 'LM', 'which', choices));
    const sigma = options.sigma === undefined ? undefined : readCoefficient(options.sigma, 'sigma');
    if (hermitian && typeof sigma === 'object') throw expected('ARGUMENT', 'a real sigma', sigma);
    const widest = hermitian ? a.dtype : 'complex128';
    const m = yield* optionalAction(options.M, 'M', order, widest);
    const inverse = yield* optionalAction(options.OPinv, 'OPinv', order, widest);
    if (inverse && sigma === undefined) {
      throw sparseError('ARGUMENT', 'OPinv is the inverse of A - sigma M. Pass sigma as well');
    }
    const dtype = fieldOf(
      a.dtype,
      m?.dtype ?? a.dtype,
      inverse?.dtype ?? a.dtype,
      fieldOfScalar(sigma),
    );
    const start = yield* readStart(options.v0, order, dtype);
    if (hermitian) yield* requireHermitian(a);

    const native = new OperatorCall([a, m, inverse]);
    const pairs = findEigenpairs({
      hermitian,
      dtype,
      a,
      m,
      operators: [...(yield* native.operator(a, 'A')), ...(yield* native.operator(m, 'M'))],
      start: yield* native.values(start, dtype),
      search,
      sigma,
      inverse: inverse && (yield* native.operator(inverse, 'OPinv')),
    });
    const values = hermitian ? 'float64' : 'complex128';
    return adoptPairs(yield* native.run(pairs), [order, search.k], values, fieldOf(values, dtype));
  },
);

/**
 * `k` eigenpairs of a symmetric or Hermitian matrix. The values ascend, each as often as it occurs,
 * and the vectors are orthonormal (under `M`). `ERR_SPARSE_NO_CONVERGENCE` carries the `values` and
 * `vectors` that did converge.
 */
export function eigsh<D extends DType>(
  A: OperatorInput<D>,
  options?: EigshOptions,
): Eigenpairs<'float64', FieldOf<D>> {
  return runNow(eigenproblem, [A, true], options) as never;
}

/** `eigsh`, off the event loop. */
export function eigshAsync<D extends DType>(
  A: OperatorInput<D>,
  options?: EigshOptions & AsyncOptions,
): Promise<Eigenpairs<'float64', FieldOf<D>>> {
  return runLater(eigenproblem, [A, true], options) as never;
}

/**
 * `k` eigenpairs of any square matrix, the most wanted first, with vectors of norm 1.
 * `ERR_SPARSE_NO_CONVERGENCE` carries the `values` and `vectors` that did converge.
 */
export function eigs(
  A: OperatorInput,
  options?: EigsOptions,
): Eigenpairs<'complex128', 'complex128'> {
  return runNow(eigenproblem, [A, false], options) as never;
}

/** `eigs`, off the event loop. */
export function eigsAsync(
  A: OperatorInput,
  options?: EigsOptions & AsyncOptions,
): Promise<Eigenpairs<'complex128', 'complex128'>> {
  return runLater(eigenproblem, [A, false], options) as never;
}
