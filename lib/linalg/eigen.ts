// A few eigenpairs of A x = lambda M x.
import { DTYPE_INFO, type Complex, type DType } from '../core/dtypes';
import { expected, isSparseError, sparseError } from '../core/errors';
import { call, scalarArg } from '../core/native';
import { readChoice } from '../core/options';
import type { Storage } from '../core/storage';
import type { AsyncOptions, Task } from '../core/task';
import { requireSparse, wrap, type SparseOperand } from '../formats';
import { eye } from '../index';
import { inverseAction, matrixAction, readAction } from './action';
import { procedure, runLater, runNow, type Procedure } from './drivers';
import { byAnyMethod, byCholesky, dispose, factorize, handleOf, type Factored } from './factorize';
import type { OperatorArgs } from './kernels';
import type { OperatorInput } from './linear-operator';
import { matrixNorm } from './norms';
import {
  fieldOf,
  fieldOfScalar,
  orderOf,
  readCoefficient,
  requireField,
  requireOrder,
  rowsIn,
  type FieldOf,
} from './operands';
import { OperatorCall } from './operator-call';
import {
  adoptPairs,
  readSearch,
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

interface Shifted {
  readonly factored: Factored;
  readonly shift: number | Complex;
}

function* factorizeShifted(a: Storage, m: Storage, shift: number | Complex): Task<Shifted> {
  const matrix =
    shift === 0
      ? a
      : requireSparse(wrap(yield* rowsIn(a)).subtract(wrap(yield* rowsIn(m)).multiply(shift)), 'A');
  return { shift, factored: yield* factorize(matrix, byAnyMethod) };
}

/** Factorises A - sigma M. If sigma is an eigenvalue, a shift just below it serves as well. */
function* shiftAndInvert(a: Storage, m: Storage, sigma: number | Complex): Task<Shifted> {
  try {
    return yield* factorizeShifted(a, m, sigma);
  } catch (error) {
    if (!isSparseError(error, 'SINGULAR')) throw error;
  }
  const size = (yield* matrixNorm(a, Infinity)) / (yield* matrixNorm(m, Infinity));
  const nudge = 2 ** -36 * (size > 0 && size < Infinity ? size : 1);
  const shift = typeof sigma === 'number' ? sigma - nudge : { re: sigma.re - nudge, im: sigma.im };
  return yield* factorizeShifted(a, m, shift);
}

function eigenproblem<T>(A: unknown, hermitian: boolean): Procedure<string, T> {
  return procedure<string, T>([...SEARCH_OPTIONS, 'sigma', 'M'], function* (options) {
    const a = readAction(A, 'A');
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
    const search = readSearch(options, order, which);
    const mass = options.M === undefined ? undefined : requireSparse(options.M, 'M');
    if (mass) requireOrder(mass.shape, order, 'M');
    if (mass && hermitian) requireField(mass.dtype, a.dtype, 'M');
    const m = mass && matrixAction(mass);
    const dtype = fieldOf(a.dtype, m?.dtype ?? a.dtype, fieldOfScalar(sigma));
    if (hermitian) yield* requireHermitian(a);

    let root: Factored | undefined;
    let shifted: Shifted | undefined;
    try {
      if (mass && (hermitian || sigma === undefined)) {
        root = yield* factorize(mass, hermitian ? byCholesky : byAnyMethod);
      }
      if (sigma !== undefined && a.kind === 'matrix') {
        shifted = yield* shiftAndInvert(a.matrix, mass ?? requireSparse(eye(order), 'M'), sigma);
      }
      const native = new OperatorCall([a]);
      const inverseOfM: OperatorArgs = root ? [2, handleOf(root), hermitian] : [0];
      const operators = [
        ...(yield* native.operator(a, 'A')),
        ...(yield* native.operator(m, 'M')),
        ...inverseOfM,
        ...(yield* native.operator(shifted && inverseAction(shifted.factored), 'A')),
      ];
      const [{ code }, shift] = [DTYPE_INFO[dtype], scalarArg(shifted?.shift ?? 0)];
      const result = yield* native.run(
        call('eigenpairs', code, hermitian, ...operators, shift, ...search),
      );
      const [values, vectors] = hermitian ? (['float64', dtype] as const) : COMPLEX_PAIRS;
      return adoptPairs(result, [order, search[0]], values, vectors) as T;
    } finally {
      if (root) dispose(root);
      if (shifted) dispose(shifted.factored);
    }
  });
}

const COMPLEX_PAIRS = ['complex128', 'complex128'] as const;

/**
 * `k` eigenpairs of a symmetric or Hermitian matrix. The values ascend, each as often as it occurs,
 * and the vectors are orthonormal (under `M`). `ERR_SPARSE_NO_CONVERGENCE` carries the `values` and
 * `vectors` that did converge.
 */
export function eigsh<D extends DType>(
  A: OperatorInput<D>,
  options?: EigshOptions,
): Eigenpairs<'float64', FieldOf<D>> {
  return runNow(eigenproblem(A, true), options);
}

/** `eigsh`, off the event loop. */
export function eigshAsync<D extends DType>(
  A: OperatorInput<D>,
  options?: EigshOptions & AsyncOptions,
): Promise<Eigenpairs<'float64', FieldOf<D>>> {
  return runLater(eigenproblem(A, true), options);
}

/**
 * `k` eigenpairs of any square matrix, the most wanted first, with vectors of norm 1.
 * `ERR_SPARSE_NO_CONVERGENCE` carries the `values` and `vectors` that did converge.
 */
export function eigs(
  A: OperatorInput,
  options?: EigsOptions,
): Eigenpairs<'complex128', 'complex128'> {
  return runNow(eigenproblem(A, false), options);
}

/** `eigs`, off the event loop. */
export function eigsAsync(
  A: OperatorInput,
  options?: EigsOptions & AsyncOptions,
): Promise<Eigenpairs<'complex128', 'complex128'>> {
  return runLater(eigenproblem(A, false), options);
}
