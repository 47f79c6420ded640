import { inspect, types } from 'node:util';

const ERROR_CLASSES = {
  ARGUMENT: TypeError,
  DTYPE: TypeError,
  SHAPE: RangeError,
  INDEX: RangeError,
  TOO_LARGE: RangeError,
  STRUCTURE: Error,
  PARSE: Error,
  SINGULAR: Error,
  NOT_POSITIVE_DEFINITE: Error,
  NO_CONVERGENCE: Error,
  NEGATIVE_CYCLE: Error,
  INFEASIBLE: Error,
} as const;

export type ErrorKind = keyof typeof ERROR_CLASSES;

/** The stable `code` of an error that this library throws. */
export type SparseErrorCode = `ERR_SPARSE_${ErrorKind}`;

/** A `TypeError`, `RangeError` or `Error` with a stable code. */
export interface SparseError extends Error {
  /** The kind of fault. Unlike the message, it never changes. */
  code: SparseErrorCode;
  /** For `ERR_SPARSE_PARSE`: the line at fault, counted from 1. */
  line?: number;
}

export function isErrorKind(name: unknown): name is ErrorKind {
  return typeof name === 'string' && Object.hasOwn(ERROR_CLASSES, name);
}

/** The message says what was expected, what came and, unless that is plain, what to do. */
export function sparseError(kind: ErrorKind, message: string, details?: object): SparseError {
  const error = new ERROR_CLASSES[kind](message);
  Error.captureStackTrace(error, sparseError);
  return Object.assign(error, { code: `ERR_SPARSE_${kind}` as const }, details);
}

export function isSparseError(error: unknown, kind: ErrorKind): error is SparseError {
  return (error as Partial<SparseError> | undefined)?.code === `ERR_SPARSE_${kind}`;
}

export function detachedError(): SparseError {
  return sparseError(
    'ARGUMENT',
    "An operand's ArrayBuffer is detached. Transferring a buffer empties it: clone or share it instead",
  );
}

/** "Expected `what`, received `value`", and then the advice. */
export function expected(
  kind: ErrorKind,
  what: string,
  value: unknown,
  advice?: string,
): SparseError {
  const ending = advice === undefined ? '' : `. ${advice}`;
  return sparseError(kind, `Expected ${what}, received ${describe(value)}${ending}`);
}

/** A short form of any value, for a message. */
export function describe(value: unknown): string {
  if (types.isTypedArray(value)) return `${value[Symbol.toStringTag]}(${value.length})`;
  const text = inspect(value, {
    depth: 1,
    maxArrayLength: 6,
    maxStringLength: 40,
    breakLength: Infinity,
    compact: true,
  });
  return text.length > 120 ? `${text.slice(0, 117)}...` : text;
}

const warned = new Set<string>();

/** Tells of a slow but correct use, once for each `kind`. */
export function warnOfInefficiency(kind: string, message: string): void {
  if (warned.has(kind)) return;
  warned.add(kind);
  process.emitWarning(message, { type: 'SparseEfficiencyWarning', code: `SPARSE_${kind}` });
}
