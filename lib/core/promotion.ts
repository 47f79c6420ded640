// Which dtype a result has. Each rule stands here twice, as a function and as a type.
import {
  DTYPE_INFO,
  DTYPES,
  isBig,
  isInexact,
  type BigDType,
  type DType,
  type InexactDType,
  type Kind,
} from './dtypes';
import type { Scalar } from './scalars';

const DOUBLES = ['float64', 'complex128'] as const;
const FLOATS = ['float32', 'complex64', ...DOUBLES] as const;

/** The dtypes that NumPy calls safe to cast each one to. */
const SAFE_CASTS = {
  bool: DTYPES,
  int8: ['int8', 'int16', 'int32', 'int64', ...FLOATS],
  uint8: ['uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64', ...FLOATS],
  int16: ['int16', 'int32', 'int64', ...FLOATS],
  uint16: ['uint16', 'int32', 'uint32', 'int64', 'uint64', ...FLOATS],
  int32: ['int32', 'int64', ...DOUBLES],
  uint32: ['uint32', 'int64', 'uint64', ...DOUBLES],
  int64: ['int64', ...DOUBLES],
  uint64: ['uint64', ...DOUBLES],
  float32: FLOATS,
  float64: DOUBLES,
  complex64: ['complex64', 'complex128'],
  complex128: ['complex128'],
} as const;

type SafeCasts<D extends DType> = (typeof SAFE_CASTS)[D][number];

type FirstIn<List, Allowed> = List extends readonly [infer Head extends DType, ...infer Rest]
  ? Head extends Allowed
    ? Head
    : FirstIn<Rest, Allowed>
  : never;

/**
 * The dtype of an operation on two arrays: the narrowest that holds both, as in NumPy.
 * Like every type here it distributes over a union, which keeps the classes covariant in their dtype.
 */
export type Promote<A extends DType, B extends DType> = B extends DType
  ? A extends DType
    ? Promotions[A][B]
    : never
  : never;

type Promotions = {
  [A in DType]: { [B in DType]: FirstIn<typeof DTYPES, SafeCasts<A> & SafeCasts<B>> };
};

function isSafeCast(from: DType, to: DType): boolean {
  return (SAFE_CASTS[from] as readonly DType[]).includes(to);
}

export function promote(a: DType, b: DType): DType {
  if (a === b) return a;
  return DTYPES.find((dtype) => isSafeCast(a, dtype) && isSafeCast(b, dtype)) ?? 'complex128';
}

type WeakPromotion<D extends DType, S> = S extends boolean
  ? D
  : S extends bigint
    ? D extends 'bool'
      ? 'int64'
      : D
    : S extends number
      ? Inexact<D>
      : D extends 'float32' | 'complex64'
        ? 'complex64'
        : 'complex128';

/**
 * The dtype of an operation with a scalar. As in Python, a scalar has a kind but no width: a number
 * leaves floats as they are, and a bigint integers too.
 */
export type PromoteScalar<D extends DType, S extends Scalar> = D extends DType
  ? WeakPromotion<D, S>
  : never;

export function promoteScalar(dtype: DType, scalar: Scalar): DType {
  if (typeof scalar === 'boolean') return dtype;
  if (typeof scalar === 'bigint') return dtype === 'bool' ? 'int64' : dtype;
  return typeof scalar === 'number' ? inexact(dtype) : promote(inexact(dtype), 'complex64');
}

/** Floats and complex values stay; bool and integers become float64. */
export type Inexact<D extends DType> = D extends InexactDType ? D : 'float64';

export function inexact(dtype: DType): DType {
  return isInexact(dtype) ? dtype : 'float64';
}

/** The dtype of a complex value's parts. */
export type RealPart<D extends DType> = D extends 'complex64'
  ? 'float32'
  : D extends 'complex128'
    ? 'float64'
    : D;

export function realPart(dtype: DType): DType {
  if (dtype === 'complex64') return 'float32';
  return dtype === 'complex128' ? 'float64' : dtype;
}

/** The dtype of a sum. Narrow integers would wrap, and a bigint is for data that is 64-bit already. */
export type Summed<D extends DType> = D extends BigDType ? D : Inexact<D>;

export function summed(dtype: DType): DType {
  return isBig(dtype) ? dtype : inexact(dtype);
}

export const CASTINGS = ['no', 'equiv', 'safe', 'same_kind', 'unsafe'] as const;

/** Which casts `asType` allows, by NumPy's names. */
export type Casting = (typeof CASTINGS)[number];

const KINDS: readonly Kind[] = ['bool', 'unsigned', 'signed', 'float', 'complex'];

export function canCast(from: DType, to: DType, casting: Casting): boolean {
  switch (casting) {
    case 'no':
    case 'equiv':
      return from === to;
    case 'safe':
      return isSafeCast(from, to);
    case 'same_kind':
      return KINDS.indexOf(DTYPE_INFO[from].kind) <= KINDS.indexOf(DTYPE_INFO[to].kind);
    case 'unsafe':
      return true;
  }
}
