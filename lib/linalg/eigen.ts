// A few eigenpairs of A x = lambda M x.
import { DTYPE_INFO, type Complex, type DType } from '../core/dtypes';
import { expected, isSparseError, sparseError } from '../core/errors';
import { call, scalarArg } from '../core/native';
import { readChoice } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import type { Storage } from '../core/storage';
import type { AsyncOptions, Task } from '../core/task';
import { requireSparse, type SparseOperand } from '../formats';
import { identity } from '../ops/create';
import { OPERATORS } from '../ops/elementwise/operators';
import { sparseWithScalar } from '../ops/elementwise/with-scalar';
import { sparseWithSparse } from '../ops/elementwise/with-sparse';
import { actionFrom, matrixAction } from './action';
import { byAnyMethod, byCholesky, dispose, factorize, type Factored } from './factorize';
import type { OperatorInput } from './linear-operator';
import { matrixNorm } from './norms';
import {
  fieldOf,
  fieldOfScalar,
  orderOf,
  readCoefficient,
  requireField,
  requireOrder,
  squareRows,
  type FieldOf,
} from './operands';
import { inverseArgs, OperatorCall } from './operator-call';
import {
  adoptPairs,
  readSearch,
  requireHermitian,
  SEARCH_OPTIONS,
  type Eigenpairs,
  type PairsResult,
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
  /** Hermitian positive definite, for A x = lambda M x. */
  M?: SparseOperand;
}

/** Options of `eigs`. */
export interface EigsOptions extends SearchOptions {
  /** Largest or smallest magnitude, real part or imaginary part. Default `'LM'`. */
  which?: (typeof GENERAL_CHOICES)[number];
  /** Finds the eigenvalues nearest to this: `which` then applies to `1 / (lambda - sigma)`. */
  sigma?: number | Complex;
  /** For A x = lambda M x. It may be singular only if `sigma` is given. */
  M?: SparseOperand;
}

type Shift = number | Complex;

/** Runs the search, on the inverse of A - shift M if that is given. */
type Search = (inverse?: Factored, shift?: Shift) => Task<PairsResult>;

function* searchAt(shift: Shift, a: Storage, m: Storage, search: Search): Task<PairsResult> {
  const field = fieldOf(a.dtype, m.dtype, fieldOfScalar(shift));
  const scaled = yield* sparseWithScalar(OPERATORS.multiply, yield* squareRows(m, field), shift);
  const shifted = yield* sparseWithSparse(OPERATORS.subtract, yield* squareRows(a, field), scaled);
  const inverse = yield* factorize(shifted, byAnyMethod);
  try {
    return yield* search(inverse, shift);
  } finally {
    dispose(inverse);
  }
}

/**
 * Shift and invert. If sigma is an eigenvalue to working precision, the factorisation fails or the
 * residuals come out large, and a shift just below it is used instead.
 */
function* searchNear(
  sigma: Shift,
  a: Storage,
  m: Storage,
  tol: number,
  search: Search,
): Task<PairsResult> {
  try {
    const result = yield* searchAt(sigma, a, m, search);
    if (result.worstResidual <= Math.max(1e-12, 100 * tol)) return result;
  } catch (error) {
    if (!isSparseError(error, 'SINGULAR')) throw error;
  }
  const size = (yield* matrixNorm(a, Infinity)) / (yield* matrixNorm(m, Infinity));
  const nudge = 2 ** -36 * (size > 0 && size < Infinity ? size : 1);
  const shift = typeof sigma === 'number' ? sigma - nudge : { re: sigma.re - nudge, im: sigma.im };
  return yield* searchAt(shift, a, m, search);
}

const eigenproblem = procedure(
  [...SEARCH_OPTIONS, 'sigma', 'M'],
  function* (options, A: unknown, hermitian: boolean): Task<Eigenpairs> {
    const a = yield* actionFrom(A, 'A');
    const order = orderOf(a.shape);
    const choices = hermitian ? HERMITIAN_CHOICES : GENERAL_CHOICES;
    let which = readChoice(options.which ?? 'LM', 'which', choices);
    let sigma = options.sigma === undefined ? undefined : readCoefficient(options.sigma, 'sigma');
    if (hermitian && typeof sigma === 'object') throw expected('ARGUMENT', 'a real sigma', sigma);
    if (sigma !== undefined && a.kind !== 'matrix') {
      throw sparseError('ARGUMENT', 'sigma needs a sparse A to factorise, and this is an operator');
    }
    // Products alone converge slowly, if at all, to eigenvalues inside the spectrum.
    if (which === 'SM' && sigma === undefined && a.kind === 'matrix') [which, sigma] = ['LM', 0];
    const wanted = readSearch(options, order, which);
    const [k, , tol] = wanted;
    const mass = options.M === undefined ? undefined : requireSparse(options.M, 'M');
    if (mass) requireOrder(mass.shape, order, 'M');
    if (mass && hermitian) requireField(mass.dtype, a.dtype, 'M');
    const dtype = fieldOf(a.dtype, mass?.dtype ?? a.dtype, fieldOfScalar(sigma));
    if (hermitian) yield* requireHermitian(a);

    const native = new OperatorCall([a]);
    const argsOfA = yield* native.operator(a, 'A');
    const argsOfM = yield* native.operator(mass && matrixAction(mass), 'M');
    const ofM =
      mass && (hermitian || sigma === undefined)
        ? yield* factorize(mass, hermitian ? byCholesky : byAnyMethod)
        : undefined;
    const search: Search = (inverse, shift = 0) =>
      call(
        'eigenpairs',
        DTYPE_INFO[dtype].code,
        hermitian,
        ...argsOfA,
        ...argsOfM,
        ...inverseArgs(ofM, hermitian),
        ...inverseArgs(inverse),
        scalarArg(shift),
        ...wanted,
      );
    try {
      const result = yield* native.run(
        sigma !== undefined && a.kind === 'matrix'
          ? searchNear(sigma, a.matrix, mass ?? (yield* identity(order, 'float64')), tol, search)
          : search(),
      );
      const values = hermitian ? 'float64' : 'complex128';
      return adoptPairs(result, [order, k], values, fieldOf(values, dtype));
    } finally {
      if (ofM) dispose(ofM);
    }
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
