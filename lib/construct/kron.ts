import type { DTypeOf } from '../core/dense-types';
import { isInexact, type DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { call } from '../core/native';
import { procedure, runLater, runNow } from '../core/procedure';
import { promote, type Promote } from '../core/promotion';
import { formatShape, requireMatrix, type Shape, type Shape2 } from '../core/shape';
import { csrArgs, type Coo, type Csr, type Format, type Storage } from '../core/storage';
import { andThen, mapTasks, type AsyncOptions, type Task } from '../core/task';
import { canonical } from '../ops/canonical';
import { promoted } from '../ops/cast';
import { compressedResult } from '../ops/compressed-kernel';
import { contractSparse, tensordotLabels } from '../ops/contract';
import { packed, toCoo, toCsr } from '../ops/convert';
import { cooOf, withLeadingAxes } from '../ops/coordinates';
import { arrayFrom, identity } from '../ops/create';
import { OPERATORS } from '../ops/elementwise/operators';
import { sparseWithSparse } from '../ops/elementwise/with-sparse';
import { foldAxes } from '../ops/fold';
import {
  commonDType,
  finish,
  RESULT_OPTIONS,
  wantedBy,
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
function* readOperands(a: unknown, b: unknown, { dtype: wanted }: Wanted): Task<Storage[]> {
  const operands = [
    yield* arrayFrom(a, 'the first array'),
    yield* arrayFrom(b, 'the second array'),
  ];
  const common = commonDType(operands);
  const wider = promote(common, wanted ?? common);
  // Signed integers and uint64 promote to float64, which would round an integer result.
  const dtype = isInexact(wider) && !isInexact(wanted ?? common) ? common : wider;
  return yield* mapTasks(operands, (x) => andThen(packed(x), (stored) => promoted(stored, dtype)));
}

/** `right` has the dtype of `left`. */
function* kronOfMatrices(left: Storage, right: Storage): Task<Csr> {
  const shape = productShape(left.shape, right.shape) as Shape2;
  const operands = yield* mapTasks([left, right], (x) => andThen(toCsr(x), canonical));
  return yield* compressedResult(
    { format: 'csr', shape, dtype: left.dtype },
    'canonical',
    operands,
    ([x, y]) => call('csrKron', ...csrArgs(x), ...csrArgs(y)),
  );
}

/** The outer product, with each axis of one operand then merged with the same axis of the other. */
function* kronOfArrays(left: Storage, right: Storage): Task<Coo> {
  const ndim = Math.max(left.shape.length, right.shape.length);
  const [a, b] = (yield* mapTasks([left, right], toCoo)).map((x) => withLeadingAxes(x, ndim));
  const shape = productShape(a.shape, b.shape);
  const outer = (yield* contractSparse(a, b, tensordotLabels(a.shape, b.shape, 0))) as Coo;
  const folds = yield* mapTasks(shape, (_, axis) =>
    foldAxes([[outer, [axis, ndim + axis]]], 'never'),
  );
  const coords = folds.map(({ indices }) => indices[0]);
  return yield* canonical(yield* cooOf(shape, outer, coords, undefined));
}

const kroneckerProduct = procedure(RESULT_OPTIONS, function* (options, a: unknown, b: unknown) {
  const wanted = wantedBy(options);
  const [left, right] = yield* readOperands(a, b, wanted);
  const matrices = left.shape.length === 2 && right.shape.length === 2;
  return yield* finish<unknown>(
    matrices ? yield* kronOfMatrices(left, right) : yield* kronOfArrays(left, right),
    wanted,
  );
});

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
  return runNow(kroneckerProduct, [a, b], options) as Result<F, D>;
}

/** `kron`, off the event loop. */
export function kronAsync<
  X extends ArrayInput,
  Y extends ArrayInput,
  F extends Format = 'csr',
  D extends DType = Promote<DTypeOf<X>, DTypeOf<Y>>,
>(a: X, b: Y, options?: ResultOptions<F, D> & AsyncOptions): Promise<Result<F, D>> {
  return runLater(kroneckerProduct, [a, b], options) as Promise<Result<F, D>>;
}

/** The operands have one dtype. */
export function* kroneckerSum(left: Storage, right: Storage): Task<Storage> {
  const [leftIdentity, rightIdentity] = yield* mapTasks([left, right], ({ shape, dtype }) => {
    const [rows, cols] = requireMatrix(shape, 'kronsum');
    if (rows !== cols) throw expected('SHAPE', 'kronsum to be given square arrays', shape);
    return identity(rows, dtype);
  });
  return yield* sparseWithSparse(
    OPERATORS.add,
    yield* kronOfMatrices(rightIdentity, left),
    yield* kronOfMatrices(right, leftIdentity),
  );
}

const sumOfOperands = procedure(RESULT_OPTIONS, function* (options, a: unknown, b: unknown) {
  const wanted = wantedBy(options);
  const [left, right] = yield* readOperands(a, b, wanted);
  return yield* finish<unknown>(yield* kroneckerSum(left, right), wanted);
});

/** `kron(I, a) + kron(b, I)` for square `a` and `b`. CSR by default. */
export function kronsum<
  X extends ArrayInput,
  Y extends ArrayInput,
  F extends Format = 'csr',
  D extends DType = Promote<DTypeOf<X>, DTypeOf<Y>>,
>(a: X, b: Y, options?: ResultOptions<F, D>): Result<F, D> {
  return runNow(sumOfOperands, [a, b], options) as Result<F, D>;
}
