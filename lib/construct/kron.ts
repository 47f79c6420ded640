import type { DTypeOf } from '../core/dense-types';
import type { DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { indexTypeFor } from '../core/indices';
import { call } from '../core/native';
import type { Promote } from '../core/promotion';
import { formatShape, requireMatrix, type Shape, type Shape2 } from '../core/shape';
import { csrArgs, STORAGE, type Coo, type Csr, type Format, type Storage } from '../core/storage';
import { now } from '../core/task';
import { canonical } from '../ops/canonical';
import { castCanonical } from '../ops/cast';
import { compressedResult } from '../ops/compressed-kernel';
import { toCoo, toCsr } from '../ops/convert';
import { cooOf, withLeadingAxes } from '../ops/coordinates';
import { readArray } from '../ops/create';
import { OPERATORS } from '../ops/elementwise/operators';
import { sparseWithSparse } from '../ops/elementwise/with-sparse';
import { foldAxes } from '../ops/fold';
import { withIndexType } from '../ops/index-width';
import { contractSparse, tensordotLabels } from '../ops/contract';
import { eye } from './diagonals';
import {
  commonDType,
  finish,
  readWanted,
  type ArrayInput,
  type Result,
  type ResultOptions,
} from './result';

function productShape(a: Shape, b: Shape): Shape {
  const shape = a.map((length, axis) => length * b[axis]);
  if (shape.every(Number.isSafeInteger)) return shape;
  throw sparseError(
    'TOO_LARGE',
    `The Kronecker product of shapes ${formatShape(a)} and ${formatShape(b)} has an axis longer than 2^53 - 1`,
  );
}

function kronOfMatrices(left: Storage, right: Storage): Csr {
  const shape = productShape(left.shape, right.shape) as Shape2;
  const dtype = commonDType([left, right]);
  const [a, b] = [left, right].map((x) => now(castCanonical(now(toCsr(x)), dtype)) as Csr);
  const operands =
    indexTypeFor(...shape) === 'int64' ? [now(withIndexType(a, 'int64')), b] : [a, b];
  return now(
    compressedResult({ format: 'csr', shape, dtype }, 'canonical', operands, ([x, y]) =>
      call('csrKron', ...csrArgs(x), ...csrArgs(y)),
    ),
  );
}

/** The outer product, with each axis of one operand then merged with the same axis of the other. */
function kronOfArrays(left: Storage, right: Storage): Coo {
  const ndim = Math.max(left.shape.length, right.shape.length);
  const [a, b] = [left, right].map((x) => withLeadingAxes(now(toCoo(x)), ndim));
  const shape = productShape(a.shape, b.shape);
  const outer = now(contractSparse(a, b, tensordotLabels(a.shape, b.shape, 0))) as Coo;
  const coords = shape.map(
    (_, axis) => now(foldAxes([[outer, [axis, ndim + axis]]], 'never')).indices[0],
  );
  return now(canonical(now(cooOf(shape, outer, coords, undefined))));
}

/** The Kronecker product: each entry of `a` times the whole of `b`. CSR by default, and COO unless 2-D. */
export function kron<
  X extends ArrayInput,
  Y extends ArrayInput,
  F extends Format = 'csr',
  D extends DType = Promote<DTypeOf<X>, DTypeOf<Y>>,
>(a: X, b: Y, options?: ResultOptions<F, D>): Result<F, D> {
  const wanted = readWanted(options);
  const [left, right] = [readArray(a, 'the first array'), readArray(b, 'the second array')];
  const matrices = left.shape.length === 2 && right.shape.length === 2;
  return finish(matrices ? kronOfMatrices(left, right) : kronOfArrays(left, right), wanted);
}

/** `kron(I, a) + kron(b, I)` for square `a` and `b`. CSR by default. */
export function kronsum<
  X extends ArrayInput,
  Y extends ArrayInput,
  F extends Format = 'csr',
  D extends DType = Promote<DTypeOf<X>, DTypeOf<Y>>,
>(a: X, b: Y, options?: ResultOptions<F, D>): Result<F, D> {
  const wanted = readWanted(options);
  const [left, right] = [readArray(a, 'the first array'), readArray(b, 'the second array')];
  const [leftIdentity, rightIdentity] = [left, right].map(({ shape }) => {
    const [rows, cols] = requireMatrix(shape, 'kronsum');
    if (rows !== cols) throw expected('SHAPE', 'kronsum to be given square arrays', shape);
    return eye(rows, { dtype: 'bool', format: 'csr' })[STORAGE];
  });
  return finish(
    sparseWithSparse(
      OPERATORS.add,
      kronOfMatrices(rightIdentity, left),
      kronOfMatrices(right, leftIdentity),
    ),
    wanted,
  );
}
