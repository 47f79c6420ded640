// Conversions among the sparse formats. One to the same format returns its operand.
import { warnOfInefficiency } from '../core/errors';
import { indexTypeFor, indexTypeOf } from '../core/indices';
import { call } from '../core/native';
import { requireMatrix } from '../core/shape';
import {
  adoptCompressed,
  adoptDia,
  coo,
  cooArgs,
  csrArgs,
  diaArgs,
  patternArgs,
  type Compressed,
  type Coo,
  type Csc,
  type Csr,
  type Dia,
  type Format,
  type Storage,
  type StorageOf,
} from '../core/storage';
import type { Task } from '../core/task';
import { adopt } from '../core/values';
import { compressedResult } from './compressed-kernel';
import { owned, trimmed } from './copy';
import { inOneWidth, narrowed, widenOnOverflow } from './index-width';

/** More diagonals than this suggest that DIA is the wrong format. */
const MANY_DIAGONALS = 100;

export function* toCompressed<F extends 'csr' | 'csc'>(a: Storage, format: F): Task<Compressed<F>> {
  if (a.format === format) return a as Compressed<F>;
  const shape = requireMatrix(a.shape, `Conversion to ${format.toUpperCase()}`);
  const kind = { format, shape, dtype: a.dtype };
  const transposed = format === 'csc';
  switch (a.format) {
    case 'csr':
    case 'csc': {
      const order = a.order === 'canonical' ? a.order : undefined;
      return yield* compressedResult(kind, order, [a], ([b]) =>
        call('csrTranspose', ...csrArgs(b)),
      );
    }
    case 'coo':
      return yield* compressedResult(kind, 'canonical', [a], ([b]) =>
        call('cooToCsr', ...cooArgs(b, transposed)),
      );
    case 'dia': {
      const result = yield* widenOnOverflow(indexTypeFor(...shape), (type) =>
        call('diaToCsr', ...diaArgs(a, transposed), type === 'int64'),
      );
      return adoptCompressed(result, kind, 'canonical');
    }
  }
}

export function toCsr(a: Storage): Task<Csr> {
  return toCompressed(a, 'csr');
}

export function toCsc(a: Storage): Task<Csc> {
  return toCompressed(a, 'csc');
}

/** The entries of CSR or CSC in their order, over the same values. */
export function* expanded(source: Compressed): Task<Coo> {
  const result = yield* inOneWidth([trimmed(source)], function* ([a]) {
    const { data } = yield* call('csrExpandRows', ...patternArgs(a));
    const lines = adopt(indexTypeOf(a.indices), data);
    return a.format === 'csr'
      ? coo(a.shape, a, [lines, a.indices], a.order)
      : coo(a.shape, a, [a.indices, lines], undefined);
  });
  return yield* narrowed(result);
}

/** The result may share its values with `a`. */
export function* toCoo(a: Storage): Task<Coo> {
  if (a.format === 'coo') return a;
  return yield* expanded(a.format === 'dia' ? yield* toCsr(a) : a);
}

export function* toDia(a: Storage): Task<Dia> {
  if (a.format === 'dia') return a;
  const rows = yield* toCsr(a);
  const result = adoptDia(yield* call('csrToDia', ...csrArgs(rows)), rows.shape, a.dtype);
  if (result.offsets.length > MANY_DIAGONALS) {
    warnOfInefficiency(
      'MANY_DIAGONALS',
      `A DIA array with ${result.offsets.length} diagonals is mostly padding. CSR would suit it better`,
    );
  }
  return result;
}

const CONVERSIONS: { [F in Format]: (a: Storage) => Task<StorageOf<F>> } = {
  csr: toCsr,
  csc: toCsc,
  coo: toCoo,
  dia: toDia,
};

/** For an array that nobody else holds: the result may share its values. */
export function intoFormat<F extends Format>(a: Storage, format: F): Task<StorageOf<F>> {
  return CONVERSIONS[format](a);
}

/** The operand if it has that format, else an array with values of its own. */
export function* toFormat<F extends Format>(a: Storage, format: F): Task<StorageOf<F>> {
  const result = yield* intoFormat(a, format);
  return result === a ? result : yield* owned(result, a);
}
