// Single values: checking them against a dtype, and moving them in and out of typed arrays.
import {
  DTYPE_INFO,
  isBig,
  isComplex,
  isInexact,
  type Complex,
  type DataOf,
  type DType,
  type ScalarOf,
} from './dtypes';
import { describe, expected, sparseError, type SparseError } from './errors';

/** A value of any dtype. */
export type Scalar = ScalarOf;

export function isComplexScalar(value: unknown): value is Complex {
  const parts = value as Partial<Complex> | null | undefined;
  return typeof parts?.re === 'number' && typeof parts.im === 'number';
}

export function isScalar(value: unknown): value is Scalar {
  const type = typeof value;
  return type === 'number' || type === 'bigint' || type === 'boolean' || isComplexScalar(value);
}

export function isZero(value: Scalar): boolean {
  if (typeof value === 'number') return value === 0;
  return typeof value === 'object' ? value.re === 0 && value.im === 0 : !value;
}

export function isFiniteScalar(value: Scalar): boolean {
  if (typeof value === 'object') return Number.isFinite(value.re) && Number.isFinite(value.im);
  return typeof value !== 'number' || Number.isFinite(value);
}

export function zeroOf(dtype: DType): Scalar {
  return toScalar(0, dtype);
}

export function cannotHold(dtype: DType, value: unknown): SparseError {
  return sparseError(
    'DTYPE',
    `${dtype} cannot hold ${describe(value)}. Use a wider dtype, or asType() to cast on purpose`,
  );
}

/**
 * The value as `dtype` holds it. Floats round and bool takes the truth of it; any other loss, such as
 * a fraction or an imaginary part, throws DTYPE.
 */
export function toScalar(value: unknown, dtype: DType): Scalar {
  if (typeof value === 'number' && dtype === 'float64') return value;
  if (!isScalar(value)) throw expected('DTYPE', 'a number, bigint, boolean or { re, im }', value);
  if (dtype === 'bool') return !isZero(value);
  const [re, im] = typeof value === 'object' ? [value.re, value.im] : [value, 0];
  if (isInexact(dtype)) {
    const round = dtype === 'float32' || dtype === 'complex64' ? Math.fround : Number;
    if (isComplex(dtype)) return { re: round(Number(re)), im: round(im) };
    if (im === 0) return round(Number(re));
  } else if (im === 0 && (typeof re !== 'number' || Number.isInteger(re))) {
    const { kind, bytes } = DTYPE_INFO[dtype];
    const limit = 2 ** (8 * bytes - Number(kind === 'signed'));
    const whole = typeof re === 'boolean' ? Number(re) : re;
    if (whole < limit && whole >= (kind === 'signed' ? -limit : 0)) {
      return isBig(dtype) ? BigInt(whole) : Number(whole) + 0;
    }
  }
  throw cannotHold(dtype, value);
}

/** Value number `k` of `data`. */
export function readScalar(dtype: DType, data: DataOf, k: number): Scalar {
  if (isComplex(dtype)) return { re: data[2 * k] as number, im: data[2 * k + 1] as number };
  return dtype === 'bool' ? data[k] !== 0 : data[k];
}

/** Stores a value that `toScalar` made for the dtype of `data`. */
export function writeScalar(data: DataOf, k: number, value: Scalar): void {
  if (typeof value === 'object') {
    data[2 * k] = value.re;
    data[2 * k + 1] = value.im;
  } else {
    data[k] = typeof value === 'boolean' ? Number(value) : value;
  }
}

export function formatScalar(value: Scalar): string {
  if (typeof value !== 'object') return String(value);
  return `${value.re}${value.im < 0 ? '-' : '+'}${Math.abs(value.im)}i`;
}
