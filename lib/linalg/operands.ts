// Linear algebra is done in float64 or complex128. This reads operands into those.
import { rowMajor, stridedFrom, type Dense } from '../core/dense';
import type { DTypeOf, KnownVector } from '../core/dense-types';
import { isComplex, type Complex, type ComplexDType, type DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { isComplexScalar, type Scalar } from '../core/scalars';
import { formatShape, requireMatrix, type Shape } from '../core/shape';
import { indexTypeOfArray, storageOf, type Csr, type Storage } from '../core/storage';
import type { Task } from '../core/task';
import { castValues } from '../core/values';
import type { DenseArray, DenseVector } from '../formats';
import { canonical } from '../ops/canonical';
import { promoted } from '../ops/cast';
import { toCsr } from '../ops/convert';
import { toDense } from '../ops/densify';
import { narrowed } from '../ops/index-width';

/** The dtype of a result of linear algebra. */
export type Field = 'float64' | 'complex128';

/** The field that values of dtype `D` are computed in. */
export type FieldOf<D extends DType> = D extends ComplexDType ? 'complex128' : 'float64';

/** The field of a computation on values of two dtypes. */
export type JointField<D extends DType, E extends DType> = D extends ComplexDType
  ? 'complex128'
  : FieldOf<E>;

/** A dense result with the axes of `X`, from an operator of dtype `D`. */
export type DenseLike<D extends DType, X> = X extends KnownVector
  ? DenseVector<JointField<D, DTypeOf<X>>>
  : DenseArray<JointField<D, DTypeOf<X>>>;

/** Row-major values in a field. */
export interface Block extends Dense {
  readonly dtype: Field;
  readonly data: Float64Array;
}

export const NO_VALUES = new Float64Array(0);

export function fieldOf(...dtypes: DType[]): Field {
  return dtypes.some(isComplex) ? 'complex128' : 'float64';
}

/** Throws DTYPE for a complex option of a real problem, which would change the type of the result. */
export function requireField(dtype: DType, field: Field, name: string): void {
  if (fieldOf(dtype, field) === field) return;
  throw sparseError(
    'DTYPE',
    `Expected ${name} to be real, as the problem is, received ${dtype}. Convert A to complex128`,
  );
}

/** The number of rows of a square matrix. */
export function orderOf(shape: Shape): number {
  const [rows, cols] = requireMatrix(shape, 'Linear algebra');
  if (rows === cols) return rows;
  throw sparseError(
    'SHAPE',
    `Expected A to be square, received shape ${formatShape(shape)}. ` +
      'lsqr(), lsmr() and svds() take any shape',
  );
}

export function requireOrder(shape: Shape, order: number, name: string): void {
  if (shape.length === 2 && shape[0] === order && shape[1] === order) return;
  throw expected('SHAPE', `${name} to have shape ${formatShape([order, order])}`, shape);
}

/** A finite number or complex number. */
export function readCoefficient(value: unknown, name: string): number | Complex {
  const parts = isComplexScalar(value) ? [value.re, value.im] : [value];
  if (parts.every(Number.isFinite)) return value as number | Complex;
  throw expected('ARGUMENT', `${name} to be a finite number or { re, im }`, value);
}

export function fieldOfScalar(value: Scalar | undefined): Field {
  return typeof value === 'object' ? 'complex128' : 'float64';
}

/** `a` as CSR in its own field, or in `field` if that is complex. */
export function* rowsIn(a: Storage, field: Field = 'float64'): Task<Csr> {
  return yield* promoted(yield* toCsr(a), fieldOf(a.dtype, field));
}

/** The same for a factorisation: square, canonical, and with 32-bit indices. */
export function* squareRows(a: Storage, field?: Field): Task<Csr> {
  orderOf(a.shape);
  const rows = yield* narrowed(yield* canonical(yield* rowsIn(a, field)));
  if (indexTypeOfArray(rows) === 'int32') return rows;
  throw sparseError(
    'TOO_LARGE',
    'Expected fewer than 2^31 rows and entries. Use an iterative solver',
  );
}

export function* inField(dense: Dense, field: Field = 'float64'): Task<Block> {
  const dtype = fieldOf(dense.dtype, field);
  const data = dtype === dense.dtype ? dense.data : yield* castValues(dense, dtype);
  return { dtype, shape: dense.shape, data: data as Float64Array };
}

export function requireRows(shape: Shape, rows: number, name: string): void {
  if ((shape.length === 1 || shape.length === 2) && shape[0] === rows) return;
  throw expected('SHAPE', `${name} to have shape [${rows}] or [${rows}, k], to match A`, shape);
}

/** A vector or a matrix with that many rows, in its own field. A sparse one is made dense. */
export function* readBlock(input: unknown, rows: number, name: string): Task<Block> {
  const given = storageOf(input) ?? (yield* stridedFrom(input, name));
  requireRows(given.shape, rows, name);
  return yield* inField(yield* 'format' in given ? toDense(given) : rowMajor(given));
}

/** The same for a vector, which may also be given as one column. */
export function* readVector(input: unknown, length: number, name: string): Task<Block> {
  const block = yield* readBlock(input, length, name);
  if (columnCount(block) === 1) return { dtype: block.dtype, data: block.data, shape: [length] };
  throw expected('SHAPE', `${name} to be one vector of length ${length}`, block.shape);
}

export function columnCount({ shape }: Dense): number {
  return shape.length === 1 ? 1 : shape[1];
}
