// Sparse times sparse.
import { call } from '../core/native';
import { promote } from '../core/promotion';
import { requireMatrix, type Shape2 } from '../core/shape';
import {
  adoptDia,
  csrArgs,
  diaArgs,
  storedCount,
  type Coo,
  type Csr,
  type Format,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { promoted } from './cast';
import { compactAxis, isHypersparse, restoreAxis } from './compact';
import { compressedResult } from './compressed-kernel';
import { expanded, intoFormat, toCoo, toCsr } from './convert';
import { cannotMultiply } from './dense-product';
import { flipped } from './transpose';

/** Two operands of one format give that format, and mixed formats give CSR. */
export function commonFormat(a: Storage, b: Storage): Format {
  return a.format === b.format ? a.format : 'csr';
}

/** The operands have one dtype. */
function* csrProduct(a: Storage, b: Storage, sorted: boolean): Task<Csr> {
  if (b.format !== 'csr' && isHypersparse(b.shape[0], storedCount(a) + storedCount(b))) {
    ({ a, b } = yield* compactAxis(yield* toCoo(a), 1, yield* toCoo(b), 0));
  }
  const shape: Shape2 = [a.shape[0], b.shape[1]];
  return yield* compressedResult(
    { format: 'csr', shape, dtype: a.dtype },
    sorted ? 'canonical' : undefined,
    [yield* toCsr(a), yield* toCsr(b)],
    ([left, right]) => call('csrMatmul', ...csrArgs(left), ...csrArgs(right), sorted),
  );
}

function* cooProduct(a: Coo, b: Coo, sorted: boolean): Task<Coo> {
  const rows = a.shape[0];
  if (!isHypersparse(rows, storedCount(a))) return yield* expanded(yield* csrProduct(a, b, sorted));
  const compacted = yield* compactAxis(a, 0);
  return yield* restoreAxis(yield* cooProduct(compacted.a, b, sorted), 0, rows, compacted.ids);
}

/** Without duplicates or zeros, and canonical if `sorted`. */
export function* sparseProduct(left: Storage, right: Storage, sorted: boolean): Task<Storage> {
  const [rows, inner] = requireMatrix(left.shape, 'A sparse product');
  const [length, cols] = requireMatrix(right.shape, 'A sparse product');
  if (inner !== length) throw cannotMultiply(left.shape, right.shape);
  const dtype = promote(left.dtype, right.dtype);
  const a = yield* promoted(left, dtype);
  const b = yield* promoted(right, dtype);
  if (a.format === 'dia' && b.format === 'dia') {
    return adoptDia(yield* call('diaMatmul', ...diaArgs(a), ...diaArgs(b)), [rows, cols], dtype);
  }
  if (a.format === 'csc' && b.format === 'csc') {
    return flipped(yield* csrProduct(flipped(b), flipped(a), sorted));
  }
  if (a.format === 'coo' && b.format === 'coo') return yield* cooProduct(a, b, sorted);
  return yield* intoFormat(yield* csrProduct(a, b, sorted), commonFormat(a, b));
}
