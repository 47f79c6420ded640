// Flat arrays of values: recognising, allocating, copying and casting them.
import { addon } from './addon';
import { DTYPE_INFO, type DataOf, type DType, type RealDType } from './dtypes';
import { detachedError, expected, sparseError, type SparseError } from './errors';
import type { ValuesArgs } from './kernels';
import { call, query } from './native';
import { cannotHold, readScalar } from './scalars';
import type { Task } from './task';

const { smallestExternal } = addon;

export interface Values {
  readonly dtype: DType;
  readonly data: DataOf;
}

function dtypeOfClass(name: string): RealDType | undefined {
  // prettier-ignore
  switch (name) {
    case 'Float64Array': return 'float64';
    case 'Float32Array': return 'float32';
    case 'Int32Array': return 'int32';
    case 'Int16Array': return 'int16';
    case 'Int8Array': return 'int8';
    case 'Uint32Array': return 'uint32';
    case 'Uint16Array': return 'uint16';
    case 'Uint8Array': case 'Uint8ClampedArray': return 'uint8';
    case 'BigInt64Array': return 'int64';
    case 'BigUint64Array': return 'uint64';
    default: return undefined;
  }
}

// The getter that util.types uses: it works across realms and cannot be fooled by a property.
// eslint-disable-next-line @typescript-eslint/unbound-method
const classOfView = Object.getOwnPropertyDescriptor(
  Object.getPrototypeOf(Int8Array.prototype),
  Symbol.toStringTag,
)?.get as (this: unknown) => string | undefined;

/** The dtype of a bare typed array; undefined for anything else. */
export function dtypeOfArray(value: unknown): RealDType | undefined {
  const name = classOfView.call(value);
  if (name === undefined) return undefined;
  const dtype = dtypeOfClass(name);
  if (dtype === undefined) throw expected('DTYPE', 'a typed array of a supported dtype', value);
  requireAttached(value as DataOf);
  return dtype;
}

/** Throws ARGUMENT for a view whose buffer has been transferred. */
export function requireAttached(view: DataOf): void {
  if (view.length > 0) return;
  try {
    new Uint8Array(view.buffer, 0, 0);
  } catch {
    throw detachedError();
  }
}

/** Whether a typed array of this dtype is how `dtype` is stored. */
export function isStorageOf(dtype: DType, arrayDType: DType | undefined): boolean {
  return arrayDType !== undefined && DTYPE_INFO[arrayDType].Data === DTYPE_INFO[dtype].Data;
}

export function valueCount({ dtype, data }: Values): number {
  return data.length / DTYPE_INFO[dtype].parts;
}

export function valuesArgs({ dtype, data }: Values): ValuesArgs {
  return [DTYPE_INFO[dtype].code, data];
}

/** Values [begin, end), over the same memory. */
export function subrange({ dtype, data }: Values, begin: number, end: number): DataOf {
  const { parts } = DTYPE_INFO[dtype];
  requireAttached(data);
  return begin === 0 && end * parts === data.length
    ? data
    : data.subarray(begin * parts, end * parts);
}

export function overlapsAny(view: DataOf, others: readonly DataOf[]): boolean {
  // Reading `buffer` is a call into the runtime, so it is done once.
  const { buffer } = view;
  return others.some(
    (other) =>
      other.buffer === buffer &&
      Math.max(view.byteOffset, other.byteOffset) <
        Math.min(view.byteOffset + view.byteLength, other.byteOffset + other.byteLength),
  );
}

function tooLarge(count: number, dtype: DType): SparseError {
  return sparseError(
    'TOO_LARGE',
    `Cannot hold ${count} ${dtype} values in one array. Work on a part of the array at a time`,
  );
}

let memoryLimit: number | undefined;

/** Throws TOO_LARGE unless that many bytes could fit in this process. */
export function requireMemory(bytes: number, what: string): void {
  memoryLimit ??= query('processInfo').memoryLimit;
  if (bytes <= memoryLimit) return;
  const megabytes = (amount: number): string => `${Math.ceil(amount / 2 ** 20)} MB`;
  throw sparseError(
    'TOO_LARGE',
    `${what} would take ${megabytes(bytes)}, and this process may use ${megabytes(memoryLimit)}`,
  );
}

/** The typed array over a buffer that a kernel returned. */
export function adopt<D extends DType>(dtype: D, buffer: ArrayBuffer): DataOf<D> {
  try {
    return new DTYPE_INFO[dtype].Data(buffer) as DataOf<D>;
  } catch {
    throw tooLarge(buffer.byteLength / DTYPE_INFO[dtype].bytes, dtype);
  }
}

/**
 * The runtime allocates these, and leaves unwritten pages untouched. They never pass through the
 * addon's allocator, so its check for room is made here.
 */
export function zeros<D extends DType>(dtype: D, count: number): DataOf<D> {
  const { Data, parts, bytes } = DTYPE_INFO[dtype];
  const large = count * bytes >= smallestExternal;
  if (large) requireMemory(count * bytes, `${count} ${dtype} values`);
  let data: DataOf<D>;
  try {
    data = new Data(count * parts) as DataOf<D>;
  } catch {
    throw tooLarge(count, dtype);
  }
  // Only now, because V8 collects garbage before a large allocation.
  if (large) query('requireRoom', count * bytes);
  return data;
}

/** Room for a result that a kernel will overwrite whole. Its contents are undefined until then. */
export function uninitialized<D extends DType>(dtype: D, count: number): DataOf<D> {
  const { bytes } = DTYPE_INFO[dtype];
  // The addon would call the same constructor for a small array, at the cost of a crossing.
  if (count * bytes < smallestExternal) return zeros(dtype, count);
  requireMemory(count * bytes, `${count} ${dtype} values`);
  return adopt(dtype, query('allocate', count, bytes).data);
}

export function* copyValues(values: Values): Task<DataOf> {
  return adopt(values.dtype, (yield* call('copy', ...valuesArgs(values))).data);
}

/** NumPy's cast, whatever it loses. Returns the same array if the dtype is the same. */
export function* castValues(values: Values, dtype: DType): Task<DataOf> {
  if (values.dtype === dtype) return values.data;
  return adopt(dtype, (yield* call('cast', ...valuesArgs(values), DTYPE_INFO[dtype].code)).data);
}

/** The same, but throws `refuse(value)` for the first value that `dtype` cannot hold. */
export function* convertValues(
  values: Values,
  dtype: DType,
  refuse = (value: unknown): Error => cannotHold(dtype, value),
): Task<DataOf> {
  if (values.dtype === dtype) return values.data;
  const { data, firstLossy } = yield* call('cast', ...valuesArgs(values), DTYPE_INFO[dtype].code);
  if (firstLossy !== undefined) throw refuse(readScalar(values.dtype, values.data, firstLossy));
  return adopt(dtype, data);
}

/** A new array of real values, from a function of the position. */
export function tabulated<D extends RealDType>(
  dtype: D,
  count: number,
  valueAt: (k: number) => DataOf<D>[number],
): DataOf<D> {
  const data = zeros(dtype, count);
  for (let k = 0; k < count; k++) data[k] = valueAt(k);
  return data;
}

/** A record with other values. V8 copies one spread object far faster than it merges two. */
export function withValues<A extends Values>(record: A, { dtype, data }: Values): A {
  return { ...record, dtype, data };
}
