import { fromGrid } from '../construct/stack';
import { DTYPE_INFO, type DType } from '../core/dtypes';
import { call, type ResultOf } from '../core/native';
import { readChoice, type Unchecked } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import type { Csr, Storage } from '../core/storage';
import { andThen, mapTasks, type AsyncOptions, type Task } from '../core/task';
import { adopt } from '../core/values';
import { requireSparse, wrap, wrapDense, type DenseArray } from '../formats';
import { identity } from '../ops/create';
import { OPERATORS } from '../ops/elementwise/operators';
import { sparseWithScalar } from '../ops/elementwise/with-scalar';
import { adjoint } from '../ops/transpose';
import { actionFrom, type Action } from './action';
import { UNCHECKED_FACTOR_OPTIONS } from './factor-options';
import { byMethod, dispose, factorize, type Factored } from './factorize';
import type { OperatorInput } from './linear-operator';
import { fieldOf, rowsIn, type Field, type FieldOf } from './operands';
import { inverseArgs, OperatorCall } from './operator-call';
import { pencilOf, restartsPerFactorization, scalesOf, unlessSingular } from './pencil';
import {
  notConverged,
  readSearch,
  readStart,
  searchArgs,
  SEARCH_OPTIONS,
  type SearchOptions,
} from './spectral';

/** Options of `svds`. */
export interface SvdsOptions extends SearchOptions {
  /** The largest singular values or the smallest. Default `'LM'`. */
  which?: 'LM' | 'SM';
}

/** For an m x n matrix: `u` is m x k, `s` descends, and `vt` is k x n. */
export interface SingularTriplets<D extends Field = Field> {
  /** A left singular vector in each column. */
  u: DenseArray<D>;
  /** The singular values. */
  s: Float64Array;
  /** The conjugate of a right singular vector in each row. */
  vt: DenseArray<D>;
}

type Run = (augmentedInverse?: Factored, damping?: number) => Task<ResultOf<'singularTriplets'>>;

/** [d I, A; A^H, -d I]. */
function* augmented(a: Csr, damping: number): Task<Storage> {
  const [top, bottom] = yield* mapTasks([damping, -damping], (value, axis) =>
    andThen(identity(a.shape[axis], 'float64'), (ones) =>
      sparseWithScalar(OPERATORS.multiply, ones, value),
    ),
  );
  return requireSparse(
    yield* fromGrid(
      [
        [top, a],
        [yield* adjoint(a), bottom],
      ].map((row) => row.map(wrap)),
      undefined,
    ),
    'A',
  );
}

/** Where products cannot resolve the smallest values, the factors of the augmented matrix do. */
function* smallest(matrix: Storage, run: Run): Task<ResultOf<'singularTriplets'>> {
  const first = yield* run();
  const a = yield* rowsIn(matrix);
  const undamped = yield* pencilOf(yield* augmented(a, 0), undefined, fieldOf(a.dtype));
  const { least, most } = yield* scalesOf(undamped);
  if (first.complete) {
    if (new Float64Array(first.s).every((value) => value > 1e-7 * most)) return first;
    // The last digits of a value that is nearly zero are not worth factors that fill.
    if ((yield* restartsPerFactorization(undamped)) > 1000) return first;
  }
  const byLdl = byMethod('factorLdl', UNCHECKED_FACTOR_OPTIONS);
  for (const damping of [-40, -32, -24].map((power) => 2 ** power * least)) {
    const inverse = yield* unlessSingular(factorize(yield* augmented(a, damping), byLdl));
    if (inverse === undefined) continue;
    try {
      const second = yield* unlessSingular(run(inverse, damping));
      if (second) return second.s.byteLength >= first.s.byteLength ? second : first;
    } finally {
      dispose(inverse);
    }
  }
  return first;
}

export function* singularTriplets(
  a: Action,
  options: Unchecked<(typeof SEARCH_OPTIONS)[number]>,
): Task<SingularTriplets> {
  const { dtype, shape } = a;
  const which = readChoice(options.which ?? 'LM', 'which', ['LM', 'SM']);
  const search = readSearch(options, Math.min(...shape), which === 'LM' ? 'LA' : 'SA');
  const native = new OperatorCall([a]);
  const operator = yield* native.operator(a, 'A');
  const start = yield* native.values(
    yield* readStart(options.v0, Math.min(...shape), dtype),
    dtype,
  );
  const run: Run = (inverse, damping = 0) =>
    call(
      'singularTriplets',
      DTYPE_INFO[dtype].code,
      ...operator,
      start,
      ...inverseArgs(inverse),
      damping,
      ...searchArgs(search),
    );
  const result = yield* native.run(
    which === 'SM' && a.kind === 'matrix' ? smallest(a.matrix, run) : run(),
  );
  const s = adopt('float64', result.s);
  const found = {
    u: wrapDense<Field>({ dtype, data: adopt(dtype, result.u), shape: [shape[0], s.length] }),
    s,
    vt: wrapDense<Field>({ dtype, data: adopt(dtype, result.vt), shape: [s.length, shape[1]] }),
  };
  if (result.complete) return found;
  throw notConverged(s.length, search.k, found, 'Raise maxIter or tol');
}

const triplets = procedure(SEARCH_OPTIONS, function* (options, A: unknown) {
  return yield* singularTriplets(yield* actionFrom(A, 'A'), options);
});

/**
 * `k` singular values with their orthonormal vectors. `ERR_SPARSE_NO_CONVERGENCE` carries the `u`,
 * `s` and `vt` that did converge.
 */
export function svds<D extends DType>(
  A: OperatorInput<D>,
  options?: SvdsOptions,
): SingularTriplets<FieldOf<D>> {
  return runNow(triplets, [A], options) as never;
}

/** `svds`, off the event loop. */
export function svdsAsync<D extends DType>(
  A: OperatorInput<D>,
  options?: SvdsOptions & AsyncOptions,
): Promise<SingularTriplets<FieldOf<D>>> {
  return runLater(triplets, [A], options) as never;
}
