// Conversions to the formats that kernels read. One to the same format returns its operand.
import { warnOfInefficiency } from '../core/errors';
import { indexTypeFor, indexTypeOf } from '../core/indices';
import { call } from '../core/native';
import { requireMatrix, sameShape, type Shape2 } from '../core/shape';
import {
  adoptCompressed,
  adoptDia,
  bsrArgs,
  coo,
  cooArgs,
  csrArgs,
  diaArgs,
  isPadded,
  orderIfCanonical,
  patternArgs,
  type Bsr,
  type Compressed,
  type Coo,
  type Csc,
  type Csr,
  type Dia,
  type Packed,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { adopt } from '../core/values';
import { blockResult, compressedResult } from './compressed-kernel';
import { trimmed } from './copy';
import { dokToCoo } from './dok';
import { inOneWidth, narrowed, widenOnOverflow } from './index-width';
import { lilToCsr } from './lil';
import { validate } from './validate';

/** More diagonals than this suggest that DIA is the wrong format. */
const MANY_DIAGONALS = 100;

/** LIL as CSR and DOK as COO; any other format as it is. */
export function* packed(a: Storage): Task<Packed> {
  if (a.format === 'dok') return yield* dokToCoo(a);
  if (a.format !== 'lil') return a;
  // Users can edit the lists.
  const rows = yield* lilToCsr(a);
  yield* validate(rows);
  return rows;
}

export function* toCompressed<F extends 'csr' | 'csc'>(
  source: Storage,
  format: F,
): Task<Compressed<F>> {
  const a = yield* packed(source);
  if (a.format === format) return a as Compressed<F>;
  const shape = requireMatrix(a.shape, `Conversion to ${format.toUpperCase()}`);
  const kind = { format, shape, dtype: a.dtype };
  const transposed = format === 'csc';
  switch (a.format) {
    case 'csr':
    case 'csc': {
      const order = orderIfCanonical(a);
      return yield* compressedResult(kind, order, [a], ([b]) =>
        call('csrTranspose', ...csrArgs(b)),
      );
    }
    case 'coo':
      return yield* compressedResult(kind, 'canonical', [a], ([b]) =>
        call('cooToCsr', ...cooArgs(b, transposed)),
      );
    case 'bsr': {
      const order = orderIfCanonical(a);
      const rows = yield* compressedResult({ ...kind, format: 'csr' }, order, [a], ([b]) =>
        call('bsrToCsr', ...bsrArgs(b)),
      );
      return yield* toCompressed(rows, format);
    }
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

function* withLinesExpanded([a]: readonly [Compressed]): Task<Coo> {
  const { data } = yield* call('csrExpandRows', ...patternArgs(a));
  const lines = adopt(indexTypeOf(a.indices), data);
  return a.format === 'csr'
    ? coo(a.shape, a, [lines, a.indices], a.order)
    : coo(a.shape, a, [a.indices, lines], undefined);
}

/** The entries of CSR or CSC in their order, over the same values. */
export function* expanded(source: Compressed): Task<Coo> {
  return yield* narrowed(yield* inOneWidth([trimmed(source)], withLinesExpanded));
}

/** The result may share its values with `a`. */
export function* toCoo(source: Storage): Task<Coo> {
  const a = yield* packed(source);
  if (a.format === 'coo') return a;
  return yield* expanded(isPadded(a) ? yield* toCsr(a) : a);
}

export function* toDia(a: Storage): Task<Dia> {
  if (a.format === 'dia') return a;
  const rows = yield* toCsr(a);
  const result = yield* adoptDia(yield* call('csrToDia', ...csrArgs(rows)), rows.shape, a.dtype);
  if (result.offsets.length > MANY_DIAGONALS) {
    warnOfInefficiency(
      'MANY_DIAGONALS',
      `A DIA array with ${result.offsets.length} diagonals is mostly padding. CSR would suit it better`,
    );
  }
  return result;
}

/** Without a `blocksize`, BSR keeps its own and other formats get the one that suits them. */
export function* toBsr(a: Storage, blocksize?: Shape2): Task<Bsr> {
  if (a.format === 'bsr' && sameShape(blocksize ?? a.blocksize, a.blocksize)) return a;
  const rows = yield* toCsr(a);
  if (blocksize === undefined) {
    const { count } = yield* call('csrBlockSide', ...patternArgs(rows));
    blocksize = [count, count];
  }
  const size = blocksize;
  return yield* blockResult({ ...rows, blocksize }, 'canonical', [rows], ([b]) =>
    call('csrToBsr', ...csrArgs(b), ...size),
  );
}
