// Conversion to any of the seven formats, and the rules for the format of a result.
import { requireMatrix } from '../core/shape';
import {
  storedCount,
  type Dok,
  type Format,
  type Lil,
  type Storage,
  type StorageOf,
} from '../core/storage';
import { finished, type Task } from '../core/task';
import { canonical } from './canonical';
import { toBsr, toCoo, toCsc, toCsr, toDia } from './convert';
import { owned } from './copy';
import { cooToDok } from './dok';
import { csrToLil, requireLilRoom } from './lil';
import { validate } from './validate';

function* toLil(a: Storage): Task<Lil> {
  if (a.format === 'lil') return a;
  requireLilRoom(requireMatrix(a.shape, 'Conversion to LIL'), storedCount(a), a.dtype);
  const rows = yield* toCsr(a);
  // No kernel has to read the indices on the way, and they may have been edited.
  yield* validate(rows);
  return yield* csrToLil(yield* canonical(rows));
}

function* toDok(a: Storage): Task<Dok> {
  if (a.format === 'dok') return a;
  requireMatrix(a.shape, 'Conversion to DOK');
  const entries = yield* toCoo(a);
  yield* validate(entries);
  return yield* cooToDok(yield* canonical(entries));
}

const CONVERSIONS: { [F in Format]: (a: Storage) => Task<StorageOf<F>> } = {
  csr: toCsr,
  csc: toCsc,
  coo: toCoo,
  bsr: toBsr,
  dia: toDia,
  lil: toLil,
  dok: toDok,
};

/** For an array that nobody else holds: the result may share its values. */
export function intoFormat<F extends Format>(a: Storage, format: F): Task<StorageOf<F>> {
  return a.format === format ? finished(a as StorageOf<F>) : CONVERSIONS[format](a);
}

/** The operand if it has that format, else an array with values of its own. */
export function* toFormat<F extends Format>(a: Storage, format: F): Task<StorageOf<F>> {
  const result = yield* intoFormat(a, format);
  return result === a ? result : yield* owned(result, a);
}

/** `intoFormat` for the format of an operand, with its blocks if they tile. COO unless 2-D. */
export function likeOperand(result: Storage, operand: Storage): Task<Storage> {
  if (result.shape.length !== 2) return toCoo(result);
  if (operand.format !== 'bsr') return intoFormat(result, operand.format);
  const tiles = operand.blocksize.every((length, axis) => result.shape[axis] % length === 0);
  return toBsr(result, tiles ? operand.blocksize : undefined);
}

/** Two operands of one format give that format, and mixed formats give CSR. */
export function commonFormat(a: Storage, b: Storage): Format {
  return a.format === b.format ? a.format : 'csr';
}
