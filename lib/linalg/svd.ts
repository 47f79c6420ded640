import { DTYPE_INFO, type DType } from '../core/dtypes';
import { call } from '../core/native';
import { readChoice, type Unchecked } from '../core/options';
import { procedure, runLater, runNow } from '../core/procedure';
import type { AsyncOptions, Task } from '../core/task';
import { adopt } from '../core/values';
import { wrapDense, type DenseArray } from '../formats';
import { actionFrom, type Action } from './action';
import type { OperatorInput } from './linear-operator';
import type { Field, FieldOf } from './operands';
import { OperatorCall } from './operator-call';
import { notConverged, readSearch, SEARCH_OPTIONS, type SearchOptions } from './spectral';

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

export function* singularTriplets(
  a: Action,
  options: Unchecked<(typeof SEARCH_OPTIONS)[number]>,
): Task<SingularTriplets> {
  const { dtype, shape } = a;
  const which = readChoice(options.which ?? 'LM', 'which', ['LM', 'SM']);
  const search = readSearch(options, Math.min(...shape), which === 'LM' ? 'LA' : 'SA');
  const native = new OperatorCall([a]);
  const operator = yield* native.operator(a, 'A');
  const result = yield* native.run(
    call('singularTriplets', DTYPE_INFO[dtype].code, ...operator, ...search),
  );
  const s = adopt('float64', result.s);
  const found = {
    u: wrapDense<Field>({ dtype, data: adopt(dtype, result.u), shape: [shape[0], s.length] }),
    s,
    vt: wrapDense<Field>({ dtype, data: adopt(dtype, result.vt), shape: [s.length, shape[1]] }),
  };
  if (result.complete) return found;
  throw notConverged(s.length, search[0], found, 'Raise maxIter or tol');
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
