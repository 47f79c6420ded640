// Sparse arrays as JSON: their parts as lists, with a string for each value that JSON has no number for.
import { DTYPE_INFO, isBig, isInexact, readDType, type DataOf, type DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { itemBytes, requireHeap } from '../core/lists';
import { toScalar, writeScalar } from '../core/scalars';
import type { Shape } from '../core/shape';
import type { Format, Storage } from '../core/storage';
import type { Task } from '../core/task';
import { zeros, type Values } from '../core/values';
import { joinParts, mapParts, type Structures } from './parts';

const VERSION = 1;

/** What `toJSON` gives and `fromJSON` takes. */
export type SparseJson<F extends Format = Format, D extends DType = DType> = F extends Format
  ? {
      version: typeof VERSION;
      format: F;
      shape: Shape;
      dtype: D;
      /** As the typed array has them. NaN, infinities, -0 and 64-bit integers are strings. */
      data: (number | string)[];
    } & Structures<number[]>[F]
  : never;

const SPECIAL = new Map<unknown, number>([
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['-0', -0],
]);

function encodeValue(value: number | bigint): number | string {
  if (Object.is(value, -0)) return '-0';
  return Number.isFinite(value) ? (value as number) : String(value);
}

function listOf(
  data: DataOf,
  bytesEach: number,
  encode: (value: number | bigint) => unknown,
): unknown[] {
  const { length } = data;
  requireHeap(
    length * bytesEach,
    length,
    `A list of ${length} numbers`,
    'Use saveNpz or toParts()',
  );
  const list: unknown[] = [];
  for (let k = 0; k < length; k++) list.push(encode(data[k]));
  return list;
}

export function* toJson(a: Storage): Task<object> {
  const parts = yield* mapParts(
    a,
    // One value that is a string makes V8 box all the others.
    ({ dtype, data }) => listOf(data, 2 * itemBytes(dtype), encodeValue),
    (indices) => listOf(indices, itemBytes('int32'), Number),
  );
  return { version: VERSION, ...parts };
}

function decodeValue(item: unknown, dtype: DType): number | bigint {
  if (typeof item === 'number') return item;
  if (isBig(dtype) && typeof item === 'string' && /^-?\d{1,20}$/.test(item)) return BigInt(item);
  const special = SPECIAL.get(item);
  if (special === undefined) throw expected('DTYPE', `data to hold ${dtype} values`, item);
  return special;
}

function decodeData(list: unknown, dtype: DType): Values['data'] {
  if (!Array.isArray(list)) throw expected('ARGUMENT', 'data to be a list', list);
  const { parts } = DTYPE_INFO[dtype];
  if (list.length % parts !== 0) throw expected('DTYPE', 'data to hold pairs of re and im', list);
  const data = zeros(dtype, list.length / parts);
  const itemDType = isInexact(dtype) ? 'float64' : dtype;
  for (let k = 0; k < list.length; k++) {
    writeScalar(data, k, toScalar(decodeValue(list[k], dtype), itemDType));
  }
  return data;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw sparseError('PARSE', `Expected the JSON of a sparse array: ${(error as Error).message}`);
  }
}

export function* fromJson(value: unknown): Task<Storage> {
  const json = typeof value === 'string' ? parsed(value) : value;
  if (typeof json !== 'object' || json === null || !('version' in json)) {
    throw expected('ARGUMENT', 'what toJSON() gives, or its text', json);
  }
  const { version, ...parts } = json as Record<string, unknown>;
  if (version !== VERSION) {
    throw expected(
      'ARGUMENT',
      `JSON of version ${VERSION}`,
      version,
      'A later nonzero may read it',
    );
  }
  return yield* joinParts({ ...parts, data: decodeData(parts.data, readDType(parts.dtype)) }, true);
}
