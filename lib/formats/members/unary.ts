import type { DType, ScalarOf } from '../../core/dtypes';
import type { Inexact, RealPart } from '../../core/promotion';
import type { Scalar } from '../../core/scalars';
import { STORAGE, type Format } from '../../core/storage';
import { now } from '../../core/task';
import { mapValues, unary } from '../../ops/elementwise/unary';
import { wrap } from '../registry';
import type { ArrayOf } from '../types';
import { Pairwise } from './elementwise';

/** Functions of each value. They keep the format and the stored zeros, and may share the indices. */
export abstract class Unary<F extends Format, D extends DType> extends Pairwise<F, D> {
  /** The opposite of each value. Not for bool. */
  negate(): ArrayOf<F, D> {
    return wrap(now(unary('negate', this[STORAGE])));
  }

  /** The magnitude of each value. */
  abs(): ArrayOf<F, RealPart<D>> {
    return wrap(now(unary('abs', this[STORAGE])));
  }

  /** -1, 0 or 1; for a complex value, z / |z|. */
  sign(): ArrayOf<F, D> {
    return wrap(now(unary('sign', this[STORAGE])));
  }

  /** The square root. */
  sqrt(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('sqrt', this[STORAGE])));
  }

  /** The sine. */
  sin(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('sin', this[STORAGE])));
  }

  /** The tangent. */
  tan(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('tan', this[STORAGE])));
  }

  /** The hyperbolic sine. */
  sinh(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('sinh', this[STORAGE])));
  }

  /** The hyperbolic tangent. */
  tanh(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('tanh', this[STORAGE])));
  }

  /** The inverse sine. */
  arcsin(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('arcsin', this[STORAGE])));
  }

  /** The inverse tangent. */
  arctan(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('arctan', this[STORAGE])));
  }

  /** The inverse hyperbolic sine. */
  arcsinh(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('arcsinh', this[STORAGE])));
  }

  /** The inverse hyperbolic tangent. */
  arctanh(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('arctanh', this[STORAGE])));
  }

  /** exp(x) - 1, accurate near 0. */
  expm1(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('expm1', this[STORAGE])));
  }

  /** log(1 + x), accurate near 0. */
  log1p(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('log1p', this[STORAGE])));
  }

  /** Rounded up. */
  ceil(): ArrayOf<F, D> {
    return wrap(now(unary('ceil', this[STORAGE])));
  }

  /** Rounded down. */
  floor(): ArrayOf<F, D> {
    return wrap(now(unary('floor', this[STORAGE])));
  }

  /** The nearest integer as a float, halves going to the even one. */
  rint(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('rint', this[STORAGE])));
  }

  /** Rounded towards 0. */
  trunc(): ArrayOf<F, D> {
    return wrap(now(unary('trunc', this[STORAGE])));
  }

  /** Degrees as radians. */
  deg2rad(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('deg2rad', this[STORAGE])));
  }

  /** Radians as degrees. */
  rad2deg(): ArrayOf<F, Inexact<D>> {
    return wrap(now(unary('rad2deg', this[STORAGE])));
  }

  /** The complex conjugate. */
  conj(): ArrayOf<F, D> {
    return wrap(now(unary('conj', this[STORAGE])));
  }

  /** The real part. */
  real(): ArrayOf<F, RealPart<D>> {
    return wrap(now(unary('real', this[STORAGE])));
  }

  /** The imaginary part. */
  imag(): ArrayOf<F, RealPart<D>> {
    return wrap(now(unary('imag', this[STORAGE])));
  }

  /** Rounded to `decimals` places (by default 0), halves going to the even digit. */
  round(options?: { decimals?: number }): ArrayOf<F, D> {
    return wrap(now(unary('round', this[STORAGE], options)));
  }

  /**
   * `map` of each stored entry, after duplicates are summed; absent cells stay zero. The result has
   * this array's dtype unless `dtype` is given, and must be able to hold what `map` returns.
   */
  mapValues<E extends DType = D>(
    map: (value: ScalarOf<D>, i: number, j: number, ...more: number[]) => Scalar,
    options?: { dtype?: E },
  ): ArrayOf<F, NoInfer<E>> {
    return wrap(now(mapValues(this[STORAGE], map, options)));
  }
}
