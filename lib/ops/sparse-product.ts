// Sparse times sparse.
import { call } from '../core/native';
import { promote } from '../core/promotion';
import { requireMatrix, type Shape2 } from '../core/shape';
import {
  adoptDia,
  bsrArgs,
  csrArgs,
  diaArgs,
  storedCount,
  type Bsr,
  type Coo,
  type Csr,
  type Storage,
} from '../core/storage';
import type { Task } from '../core/task';
import { promoted } from './cast';
import { blockResult, compressedResult } from './compressed-kernel';
import { expanded, packed, toBsr, toCoo, toCsr } from './convert';
import { cooOf } from './coordinates';
import { cannotMultiply } from './dense-product';
import { foldAxes, isHypersparse } from './fold';
import { commonFormat, intoFormat } from './reformat';
import { flipped } from './transpose';

/** The operands with the inner axis renumbered, if `b` as CSR would be mostly pointers. */
export function* withCompactInnerAxis(a: Storage, b: Storage): Task<[Storage, Storage]> {
  if (b.format === 'csr' || !isHypersparse(b.shape[0], storedCount(a) + storedCount(b)))
    return [a, b];
  const [left, right] = [yield* toCoo(a), yield* toCoo(b)];
  const { indices, length } = yield* foldAxes(
    [
      [left, [1]],
      [right, [0]],
    ],
    'always',
  );
  return [
    yield* cooOf([a.shape[0], length], left, [left.coords[0], indices[0]], left.order),
    yield* cooOf([length, b.shape[1]], right, [indices[1], right.coords[1]], right.order),
  ];
}

/** The operands have one dtype. */
function* csrProduct(left: Storage, right: Storage, sorted: boolean): Task<Csr> {
  const [a, b] = yield* withCompactInnerAxis(left, right);
  const shape: Shape2 = [a.shape[0], b.shape[1]];
  return yield* compressedResult(
    { format: 'csr', shape, dtype: a.dtype },
    sorted ? 'canonical' : undefined,
    [yield* toCsr(a), yield* toCsr(b)],
    ([x, y]) => call('csrMatmul', ...csrArgs(x), ...csrArgs(y), sorted),
  );
}

function* cooProduct(a: Coo, b: Coo, sorted: boolean): Task<Coo> {
  const rows = yield* foldAxes([[a, [0]]], 'if hypersparse');
  const left = yield* cooOf([rows.length, a.shape[1]], a, [rows.indices[0], a.coords[1]], a.order);
  const c = yield* expanded(yield* csrProduct(left, b, sorted));
  const coords = [...(yield* rows.unfold(c.coords[0])), c.coords[1]];
  return yield* cooOf([a.shape[0], b.shape[1]], c, coords, c.order);
}

function* bsrProduct(a: Bsr, right: Bsr): Task<Bsr> {
  const b = yield* toBsr(right, [a.blocksize[1], right.blocksize[1]]);
  const shape: Shape2 = [a.shape[0], b.shape[1]];
  const blocksize: Shape2 = [a.blocksize[0], b.blocksize[1]];
  return yield* blockResult({ shape, blocksize, dtype: a.dtype }, 'canonical', [a, b], ([x, y]) =>
    call('bsrMatmul', ...bsrArgs(x), ...bsrArgs(y)),
  );
}

/** Without duplicates or zeros, and canonical if `sorted`. */
export function* sparseProduct(left: Storage, right: Storage, sorted: boolean): Task<Storage> {
  const [rows, inner] = requireMatrix(left.shape, 'A sparse product');
  const [length, cols] = requireMatrix(right.shape, 'A sparse product');
  if (inner !== length) throw cannotMultiply(left.shape, right.shape);
  const dtype = promote(left.dtype, right.dtype);
  const a = yield* promoted(yield* packed(left), dtype);
  const b = yield* promoted(yield* packed(right), dtype);
  if (a.format === 'dia' && b.format === 'dia') {
    return yield* adoptDia(
      yield* call('diaMatmul', ...diaArgs(a), ...diaArgs(b)),
      [rows, cols],
      dtype,
    );
  }
  if (a.format === 'csc' && b.format === 'csc') {
    return flipped(yield* csrProduct(flipped(b), flipped(a), sorted));
  }
  if (a.format === 'bsr' && b.format === 'bsr') return yield* bsrProduct(a, b);
  const format = commonFormat(left, right);
  if (a.format === 'coo' && b.format === 'coo')
    return yield* intoFormat(yield* cooProduct(a, b, sorted), format);
  return yield* intoFormat(yield* csrProduct(a, b, sorted), format);
}
