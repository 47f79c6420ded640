import { DTYPE_CODES, type DtypeCode } from './kernels';
import { readChoice, readOptions } from './options';

/** Narrowest first. */
export const DTYPES = [
  'bool',
  'int8',
  'uint8',
  'int16',
  'uint16',
  'int32',
  'uint32',
  'int64',
  'uint64',
  'float32',
  'float64',
  'complex64',
  'complex128',
] as const;

/** The element type of an array. */
export type DType = (typeof DTYPES)[number];
export type ComplexDType = 'complex64' | 'complex128';
export type BigDType = 'int64' | 'uint64';
export type InexactDType = 'float32' | 'float64' | ComplexDType;

/** A complex scalar. */
export interface Complex {
  /** The real part. */
  readonly re: number;
  /** The imaginary part. */
  readonly im: number;
}

interface DataTypes {
  bool: Uint8Array;
  int8: Int8Array;
  uint8: Uint8Array;
  int16: Int16Array;
  uint16: Uint16Array;
  int32: Int32Array;
  uint32: Uint32Array;
  int64: BigInt64Array;
  uint64: BigUint64Array;
  float32: Float32Array;
  float64: Float64Array;
  complex64: Float32Array;
  complex128: Float64Array;
}

type ScalarTypes = Record<Exclude<DType, 'bool' | BigDType | ComplexDType>, number> &
  Record<BigDType, bigint> &
  Record<ComplexDType, Complex> & { bool: boolean };

/** The typed array that holds a dtype. Complex values are interleaved: re, im, re, im. */
export type DataOf<D extends DType = DType> = DataTypes[D];

/** One value of a dtype. */
export type ScalarOf<D extends DType = DType> = ScalarTypes[D];

/** The dtypes that a bare typed array can have. */
export type RealDType = Exclude<DType, 'bool' | ComplexDType>;

export type Kind = 'bool' | 'unsigned' | 'signed' | 'float' | 'complex';

interface DataConstructor {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): DataOf;
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): DataOf;
}

export interface DTypeInfo {
  readonly code: DtypeCode;
  readonly kind: Kind;
  readonly Data: DataConstructor;
  /** Elements of the typed array per value: 2 for complex, else 1. */
  readonly parts: number;
  readonly bytes: number;
}

function info(dtype: DType, kind: Kind, Data: DataConstructor): DTypeInfo {
  const parts = kind === 'complex' ? 2 : 1;
  return { code: DTYPE_CODES[dtype], kind, Data, parts, bytes: parts * Data.BYTES_PER_ELEMENT };
}

export const DTYPE_INFO: Readonly<Record<DType, DTypeInfo>> = {
  bool: info('bool', 'bool', Uint8Array),
  int8: info('int8', 'signed', Int8Array),
  uint8: info('uint8', 'unsigned', Uint8Array),
  int16: info('int16', 'signed', Int16Array),
  uint16: info('uint16', 'unsigned', Uint16Array),
  int32: info('int32', 'signed', Int32Array),
  uint32: info('uint32', 'unsigned', Uint32Array),
  int64: info('int64', 'signed', BigInt64Array),
  uint64: info('uint64', 'unsigned', BigUint64Array),
  float32: info('float32', 'float', Float32Array),
  float64: info('float64', 'float', Float64Array),
  complex64: info('complex64', 'complex', Float32Array),
  complex128: info('complex128', 'complex', Float64Array),
};

export function isDType(name: unknown): name is DType {
  return (DTYPES as readonly unknown[]).includes(name);
}

export function readDType(value: unknown): DType {
  return readChoice(value, 'dtype', DTYPES, 'DTYPE');
}

export function readOptionalDType(value: unknown): DType | undefined {
  return value === undefined ? undefined : readDType(value);
}

/** From options that may hold nothing but a `dtype`. */
export function readDTypeOption(options: unknown): DType | undefined {
  return readOptionalDType(readOptions(options, ['dtype']).dtype);
}

export function isComplex(dtype: DType): dtype is ComplexDType {
  return dtype === 'complex128' || dtype === 'complex64';
}

export function isInexact(dtype: DType): dtype is InexactDType {
  return dtype === 'float64' || dtype === 'float32' || isComplex(dtype);
}

export function isBig(dtype: DType): dtype is BigDType {
  return dtype === 'int64' || dtype === 'uint64';
}

/** Whether a bare typed array can stand for values of this dtype. */
export function isReal(dtype: DType): dtype is RealDType {
  return dtype !== 'bool' && !isComplex(dtype);
}
