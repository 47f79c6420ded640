// Which dtype a result has. Each rule stands here twice, as a function and as a type, over one table.
import { DTYPE_INFO, DTYPES, type DType, type Kind } from './dtypes';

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
