// Each class registers itself here, so that any of them can wrap a record of any format without
// importing the others.
import { expected } from '../core/errors';
import { readChoice } from '../core/options';
import {
  className,
  FORMATS,
  STORAGE,
  storageOf,
  type Compressed,
  type Format,
  type Storage,
} from '../core/storage';
import { now } from '../core/task';
import { fromArray, fromShape, fromTriplets } from '../ops/create';
import type { ArrayOf, SparseArray } from './types';

const prototypes: Partial<Record<Format, object>> = {};

/** The class instance over a record, which is trusted. The caller states the static type. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function wrap<A = SparseArray>(storage: Storage | Compressed): A {
  const array = Object.create(prototypes[storage.format] ?? null) as { [STORAGE]: unknown };
  array[STORAGE] = storage;
  return array as A;
}

/**
 * Registers a class and gives it the statics of `ArrayStatics`. A class cannot work out its type
 * parameters from the arguments of its constructor, so it is exported under the `Constructor` type,
 * whose signatures can.
 */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function defineFormat<Constructor>(
  format: Format,
  Class: { prototype: object },
): Constructor {
  prototypes[format] = Class.prototype;
  const statics = {
    name: className(format),
    from: (array: unknown, options?: unknown) => wrap(now(fromArray(format, array, options))),
    zeros: (shape: unknown, options?: unknown) => wrap(fromShape(format, shape, options)),
    fromTriplets: (triplets: unknown) => wrap(now(fromTriplets(format, triplets))),
  };
  for (const [name, value] of Object.entries(statics)) {
    Object.defineProperty(Class, name, { value, writable: true, configurable: true });
  }
  return Class as Constructor;
}

/** Whether a value is a sparse array. */
export function isSparse(value: unknown): value is SparseArray;
/** Whether a value is a sparse array of `format`. */
export function isSparse<F extends Format>(value: unknown, format: F): value is ArrayOf<F>;
export function isSparse(value: unknown, format?: unknown): boolean {
  const actual = storageOf(value)?.format;
  // A number is the index that Array.prototype.filter passes along.
  if (format === undefined || typeof format === 'number') return actual !== undefined;
  return actual === readFormat(format);
}

export function readFormat(value: unknown): Format {
  return readChoice(value, 'format', FORMATS);
}

export function requireSparse(value: unknown, name: string): Storage {
  const storage = storageOf(value);
  if (storage === undefined) throw expected('ARGUMENT', `${name} to be a sparse array`, value);
  return storage;
}
