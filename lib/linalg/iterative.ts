// Krylov solvers for square systems and for least squares.
import type { DenseInput, DTypeOf } from '../core/dense-types';
import { DTYPE_INFO, type DType } from '../core/dtypes';
import { KRYLOV_CODES, type SystemArgs } from '../core/kernels';
import { call, type ResultOf } from '../core/native';
import { readInteger, readNumber, requireFunction, type Unchecked } from '../core/options';
import { procedure, runLater, runNow, type Procedure } from '../core/procedure';
import { andThen, type AsyncOptions, type Task } from '../core/task';
import { adopt } from '../core/values';
import { denseResult, type DenseVector } from '../formats';
import { actionFrom, optionalAction, type Action } from './action';
import type { OperatorInput } from './linear-operator';
import {
  fieldOf,
  NO_VALUES,
  orderOf,
  readVector,
  requireField,
  type Field,
  type JointField,
} from './operands';
import { OperatorCall } from './operator-call';

/** What `onIteration` is told. */
export interface IterationInfo {
  /** Counted from 1. */
  iteration: number;
  /** The method's own estimate. */
  residualNorm: number;
}

interface CommonOptions {
  /** The start. Default zero. */
  x0?: DenseInput;
  /** Default 10 times the number of unknowns, and at least 1000; for the GMRES family, that many cycles. */
  maxIter?: number;
  /** Called after each iteration. What it throws stops the solver and reaches the caller. */
  onIteration?: (info: IterationInfo) => void;
}

/** A solver stops when `|b - A x| <= max(rtol |b|, atol)`. */
export interface IterativeOptions extends CommonOptions {
  /** Default 1e-5. */
  rtol?: number;
  /** Default 0. */
  atol?: number;
  /** A preconditioner: about the inverse of A. */
  M?: OperatorInput;
}

/** Options of `gmres`. */
export interface GmresOptions extends IterativeOptions {
  /** Iterations between restarts. Default 20. */
  restart?: number;
}

/** Options of `lgmres`. */
export interface LgmresOptions extends IterativeOptions {
  /** Krylov vectors in each cycle. Default 30. */
  innerM?: number;
  /** Corrections kept across restarts. Default 3. */
  outerK?: number;
}

/** Options of `gcrotmk`. */
export interface GcrotmkOptions extends IterativeOptions {
  /** Krylov vectors in each cycle. Default 20. */
  m?: number;
  /** Vectors kept across restarts. Default `m`. */
  k?: number;
}

/** A solver stops when `|r| <= btol |b| + atol |A| |x|` or `|A^H r| <= atol |A| |r|`. */
export interface LeastSquaresOptions extends CommonOptions {
  /** Adds `damp^2 |x - x0|^2` to what is minimised. Default 0. */
  damp?: number;
  /** Default 1e-6. */
  atol?: number;
  /** Default 1e-6. */
  btol?: number;
}

/** What an iterative solver returns, whether it converged or not. */
export interface IterativeResult<D extends Field = Field> {
  /** The solution or, if the solver did not converge, its best iterate. It is always finite. */
  x: DenseVector<D>;
  /** Whether the residual that is computed from `x` meets the tolerance. */
  converged: boolean;
  /** How many were done; in the GMRES family, the inner ones. */
  iterations: number;
  /** The 2-norm of `b - A x`. */
  residualNorm: number;
}

/** An iterative solver. */
export type Solver<Options> = <D extends DType, B extends DenseInput>(
  A: OperatorInput<D>,
  b: B,
  options?: Options,
) => IterativeResult<JointField<D, DTypeOf<B>>>;

/** An iterative solver that runs off the event loop. Functions given to it are called on it. */
export type AsyncSolver<Options> = <D extends DType, B extends DenseInput>(
  A: OperatorInput<D>,
  b: B,
  options?: Options & AsyncOptions,
) => Promise<IterativeResult<JointField<D, DTypeOf<B>>>>;

type KrylovMethod = keyof typeof KRYLOV_CODES;

const COMMON = ['x0', 'maxIter', 'onIteration'] as const;

/** The options that give the length of a cycle and what is kept of it, with their defaults. */
const CYCLES: Partial<Record<KrylovMethod, Record<string, number | undefined>>> = {
  gmres: { restart: 20 },
  lgmres: { innerM: 30, outerK: 3 },
  gcrotmk: { m: 20, k: undefined },
};

function readTolerance(value: unknown, name: string, fallback: number): number {
  return value === undefined ? fallback : readNumber(value, name, 0, Number.MAX_VALUE);
}

function* solveSystem(
  a: Action,
  m: Action | undefined,
  rightHandSide: unknown,
  options: Unchecked<(typeof COMMON)[number]>,
  solve: (system: SystemArgs, native: OperatorCall) => Task<ResultOf<'krylovSolve'>>,
  cycle = 1,
): Task<IterativeResult> {
  const [rows, cols] = a.shape;
  const { maxIter = Math.max(10 * cols * Math.min(cycle, cols), 1000), onIteration } = options;
  const limit = readInteger(maxIter, 'maxIter', 0);
  if (onIteration !== undefined) requireFunction(onIteration, 'onIteration');
  const b = yield* readVector(rightHandSide, rows, 'b');
  const x0 = options.x0 === undefined ? undefined : yield* readVector(options.x0, cols, 'x0');
  const dtype = fieldOf(a.dtype, b.dtype);
  if (x0) requireField(x0.dtype, dtype, 'x0');
  if (m) requireField(m.dtype, dtype, 'M');

  const listener = onIteration as CommonOptions['onIteration'];
  const native = new OperatorCall([a, m], listener !== undefined);
  const system: SystemArgs = [
    ...(yield* native.operator(a, 'A')),
    DTYPE_INFO[dtype].code,
    yield* native.values(b, dtype),
    yield* native.values(x0, dtype),
    limit,
    listener &&
      native.callback(([iteration, residualNorm]) => {
        listener({ iteration, residualNorm });
        return NO_VALUES;
      }),
  ];
  const { x, converged, iterations, residualNorm } = yield* native.run(solve(system, native));
  return {
    x: denseResult({ dtype, data: adopt(dtype, x), shape: [cols] }) as DenseVector<Field>,
    converged: converged === 1,
    iterations,
    residualNorm,
  };
}

type Definition = Procedure<[A: unknown, b: unknown], IterativeResult>;

function krylov(method: KrylovMethod): Definition {
  const cycle = CYCLES[method] ?? {};
  const names: string[] = [...COMMON, 'rtol', 'atol', 'M', ...Object.keys(cycle)];
  return procedure(names, function* (options, A, b) {
    const rtol = readTolerance(options.rtol, 'rtol', 1e-5);
    const atol = readTolerance(options.atol, 'atol', 0);
    const sizes: number[] = [];
    for (const [name, fallback] of Object.entries(cycle)) {
      sizes.push(readInteger(options[name] ?? fallback ?? sizes[0], name, sizes.length ? 0 : 1));
    }
    const [steps = 0, kept = 0] = sizes;
    const a = yield* actionFrom(A, 'A');
    const order = orderOf(a.shape);
    const m = yield* optionalAction(options.M, 'M', order, 'complex128');
    const code = KRYLOV_CODES[method];
    return yield* solveSystem(
      a,
      m,
      b,
      options,
      (system, native) =>
        andThen(native.operator(m, 'M'), (inverse) =>
          call('krylovSolve', ...system, ...inverse, code, rtol, atol, steps, kept),
        ),
      Math.max(steps, 1),
    );
  });
}

function leastSquares(method: 'lsqr' | 'lsmr'): Definition {
  const names: string[] = [...COMMON, 'damp', 'atol', 'btol'];
  return procedure(names, function* (options, A, b) {
    const damp = readTolerance(options.damp, 'damp', 0);
    const atol = readTolerance(options.atol, 'atol', 1e-6);
    const btol = readTolerance(options.btol, 'btol', 1e-6);
    return yield* solveSystem(yield* actionFrom(A, 'A'), undefined, b, options, (system) =>
      call('leastSquaresSolve', ...system, method === 'lsmr', damp, atol, btol),
    );
  });
}

function blocking<Options>(definition: Definition): Solver<Options> {
  return (A, b, options) => runNow(definition, [A, b], options) as never;
}

function background<Options>(definition: Definition): AsyncSolver<Options> {
  return (A, b, options) => runLater(definition, [A, b], options) as never;
}

/** `gcrotmk` for callers in the library. */
export const recyclingSolve = krylov('gcrotmk').task;

/** Conjugate gradients, for a Hermitian definite A. Throws if it finds A to be indefinite. */
export const cg = blocking<IterativeOptions>(krylov('cg'));
/** `cg`, off the event loop. */
export const cgAsync = background<IterativeOptions>(krylov('cg'));

/** MINRES, for a Hermitian A that may be indefinite. M has to be positive definite. */
export const minres = blocking<IterativeOptions>(krylov('minres'));
/** `minres`, off the event loop. */
export const minresAsync = background<IterativeOptions>(krylov('minres'));

/** Restarted GMRES, for any A. `maxIter` counts iterations, not restarts. */
export const gmres = blocking<GmresOptions>(krylov('gmres'));
/** `gmres`, off the event loop. */
export const gmresAsync = background<GmresOptions>(krylov('gmres'));

/** GMRES that also searches along its last corrections. */
export const lgmres = blocking<LgmresOptions>(krylov('lgmres'));
/** `lgmres`, off the event loop. */
export const lgmresAsync = background<LgmresOptions>(krylov('lgmres'));

/** GCROT(m, k): GMRES that keeps a subspace across restarts. */
export const gcrotmk = blocking<GcrotmkOptions>(krylov('gcrotmk'));
/** `gcrotmk`, off the event loop. */
export const gcrotmkAsync = background<GcrotmkOptions>(krylov('gcrotmk'));

/** Biconjugate gradients, for any A. Needs products with A^H and M^H. */
export const bicg = blocking<IterativeOptions>(krylov('bicg'));
/** `bicg`, off the event loop. */
export const bicgAsync = background<IterativeOptions>(krylov('bicg'));

/** Stabilised biconjugate gradients, for any A. */
export const bicgstab = blocking<IterativeOptions>(krylov('bicgstab'));
/** `bicgstab`, off the event loop. */
export const bicgstabAsync = background<IterativeOptions>(krylov('bicgstab'));

/** Conjugate gradients squared, for any A. */
export const cgs = blocking<IterativeOptions>(krylov('cgs'));
/** `cgs`, off the event loop. */
export const cgsAsync = background<IterativeOptions>(krylov('cgs'));

/** Quasi-minimal residuals, for any A. Needs products with A^H and M^H. */
export const qmr = blocking<IterativeOptions>(krylov('qmr'));
/** `qmr`, off the event loop. */
export const qmrAsync = background<IterativeOptions>(krylov('qmr'));

/** Transpose-free QMR, for any A. */
export const tfqmr = blocking<IterativeOptions>(krylov('tfqmr'));
/** `tfqmr`, off the event loop. */
export const tfqmrAsync = background<IterativeOptions>(krylov('tfqmr'));

/** Minimises `|b - A x|` for A of any shape and rank, by LSQR. */
export const lsqr = blocking<LeastSquaresOptions>(leastSquares('lsqr'));
/** `lsqr`, off the event loop. */
export const lsqrAsync = background<LeastSquaresOptions>(leastSquares('lsqr'));

/** The same by LSMR, which is safer to stop early. */
export const lsmr = blocking<LeastSquaresOptions>(leastSquares('lsmr'));
/** `lsmr`, off the event loop. */
export const lsmrAsync = background<LeastSquaresOptions>(leastSquares('lsmr'));
