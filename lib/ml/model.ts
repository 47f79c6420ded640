// What the fitted models share: their checks, and their JSON.
import { types } from 'node:util';
import type { DataOf } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import type { Storage } from '../core/storage';
import { requireAttached, tabulated } from '../core/values';

/** Raise it when a model's JSON changes, and keep reading the old ones. */
const VERSION = 1;

/** A model as plain data. */
export interface ModelJson {
  /** The class, as in `'nonzero.CountVectorizer'`. */
  type: string;
  /** Of this layout. */
  version: number;
  /** The settings, with their defaults filled in. */
  options: Record<string, unknown>;
  /** What has been learnt; null before `fit`. */
  state: Record<string, unknown> | null;
}

export function modelToJson(type: string, options: object, state: object | undefined): ModelJson {
  return {
    type: `nonzero.${type}`,
    version: VERSION,
    options: { ...options },
    state: state === undefined ? null : { ...state },
  };
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function damaged(type: string, cause: string): Error {
  return sparseError('PARSE', `This is not the JSON of a ${type}: ${cause}`, { line: 1 });
}

/** Takes the object that `toJSON` gave, or its text. */
export function readModelJson(input: unknown, type: string): ModelJson {
  let json = input;
  try {
    if (typeof input === 'string') json = JSON.parse(input.replace(/^\ufeff/, ''));
  } catch (error) {
    throw damaged(type, (error as Error).message);
  }
  if (!isRecord(json) || json.type !== `nonzero.${type}`)
    throw damaged(type, `its type is not 'nonzero.${type}'`);
  if (json.version !== VERSION)
    throw damaged(type, `its version is not ${VERSION}. A newer nonzero may read it`);
  if (!isRecord(json.options) || (json.state !== null && !isRecord(json.state)))
    throw damaged(type, 'it lacks its options or its state');
  return json as unknown as ModelJson;
}

/** A private copy of a list of finite numbers. */
export function readWeights(value: unknown, name: string, length?: number): Float64Array {
  const list =
    Array.isArray(value) || ArrayBuffer.isView(value)
      ? Array.from(value as ArrayLike<unknown>)
      : [undefined];
  if (!list.every(Number.isFinite) || list.length !== (length ?? list.length)) {
    throw expected('ARGUMENT', `${name} to be a list of ${length ?? 'some'} finite numbers`, value);
  }
  return tabulated('float64', list.length, (k) => list[k] as number);
}

export function requireFinite(values: Float64Array): Float64Array {
  if (values.every(Number.isFinite)) return values;
  throw sparseError(
    'ARGUMENT',
    'Cannot fit to data that holds NaN or an infinity, or is so large that it overflows',
  );
}

export function fitted<State>(state: State | undefined, type: string): State {
  if (state !== undefined) return state;
  throw sparseError(
    'ARGUMENT',
    `This ${type} is not fitted yet. Call fit() or fitTransform() first`,
  );
}

export function requireWidth({ shape }: Storage, columns: number): void {
  if (shape[1] !== columns)
    throw expected('SHAPE', `${columns} columns, as when the model was fitted`, shape);
}

export function requireRows({ shape }: Storage): void {
  if (shape[0] === 0) throw expected('SHAPE', 'at least one row to fit to', shape);
}

/** Any iterable but a string, which would be taken apart. */
export function itemsOf(input: unknown, name: string): Iterable<unknown> {
  if (types.isTypedArray(input)) requireAttached(input as DataOf);
  if (typeof input === 'object' && input !== null && Symbol.iterator in input)
    return input as Iterable<unknown>;
  throw expected('ARGUMENT', `${name} to be a list or another iterable`, input);
}
