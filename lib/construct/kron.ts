import type { DTypeOf } from '../core/dense-types';
import { isInexact, type DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { call } from '../core/native';
import { promote, type Promote } from '../core/promotion';
import { formatShape, requireMatrix, type Shape, type Shape2 } from '../core/shape';
import { csrArgs, type Coo, type Csr, type Format, type Storage } from '../core/storage';
import { now } from '../core/task';
import { canonical } from '../ops/canonical';
import { promoted } from '../ops/cast';
import { compressedResult } from '../ops/compressed-kernel';
import { packed, toCoo, toCsr } from '../ops/convert';
import { cooOf, withLeadingAxes } from '../ops/coordinates';
import { identity, readArray } from '../ops/create';
import { OPERATORS } from '../ops/elementwise/operators';
import { sparseWithSparse } from '../ops/elementwise/with-sparse';
import { foldAxes } from '../ops/fold';
import { contractSparse, tensordotLabels } from '../ops/contract';
import {
  commonDType,
  finish,
  readWanted,
  type ArrayInput,
  type Result,
  type ResultOptions,
  type Wanted,
} from './result';

function productShape(a: Shape, b: Shape): Shape {
  const shape = a.map((length, axis) => length * b[axis]);
  if (shape.every(Number.isSafeInteger)) return shape;
  throw sparseError(
    'TOO_LARGE',
    `The Kronecker product of shapes ${formatShape(a)} and ${formatShape(b)} has an axis longer than 2^53 - 1`,
  );
}

/** The operands in the dtype to compute in: theirs, or a wider one if the result is to have that. */
function readOperands(a: unknown, b: unknown, { dtype: wanted }: Wanted): Storage[] {
  const operands = [readArray(a, 'the first array'), readArray(b, 'the second array')];
  const common = commonDType(operands);
  const wider = promote(common, wanted ?? common);
  // Signed integers and uint64 promote to float64, which would round an integer result.
  const dtype = isInexact(wider) && !isInexact(wanted ?? common) ? common : wider;
  return operands.map((x) => now(promoted(now(packed(x)), dtype)));
}

/** `right` has the dtype of `left`. */
function kronOfMatrices(left: Storage, right: Storage): Csr {
  const shape = productShape(left.shape, right.shape) as Shape2;
  const operands = [left, right].map((x) => now(canonical(now(toCsr(x)))));
  return now(
    compressedResult({ format: 'csr', shape, dtype: left.dtype }, 'canonical', operands, ([x, y]) =>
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

/**
 * The Kronecker product: each entry of `a` times the whole of `b`, computed in `dtype` if that is wider
 * than theirs. CSR by default, and COO unless 2-D.
 */
export function kron<
  X extends ArrayInput,
  Y extends ArrayInput,
  F extends Format = 'csr',
  D extends DType = Promote<DTypeOf<X>, DTypeOf<Y>>,
>(a: X, b: Y, options?: ResultOptions<F, D>): Result<F, D> {
  const wanted = readWanted(options);
  const [left, right] = readOperands(a, b, wanted);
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
  const [left, right] = readOperands(a, b, wanted);
  const [leftIdentity, rightIdentity] = [left, right].map(({ shape, dtype }) => {
    const [rows, cols] = requireMatrix(shape, 'kronsum');
    if (rows !== cols) throw expected('SHAPE', 'kronsum to be given square arrays', shape);
    return now(identity(rows, dtype));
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
