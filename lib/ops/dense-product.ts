// Sparse times dense: Y = alpha op(A) X + beta Y.
import {
  readOut,
  reversedAxes,
  rowMajor,
  stridedFrom,
  type Dense,
  type Strided,
} from '../core/dense';
import { DTYPE_INFO, type DataOf, type DType } from '../core/dtypes';
import { expected, sparseError, type SparseError } from '../core/errors';
import type { ProductArgs, ScalarArg } from '../core/kernels';
import { isResizable, kernel, scalarArg } from '../core/native';
import type { Unchecked } from '../core/options';
import { promote } from '../core/promotion';
import { isZero, toScalar } from '../core/scalars';
import { formatShape, requireMatrix, type Shape } from '../core/shape';
import { copyToOut } from '../core/slices';
import {
  arraysOf,
  bsrArgs,
  compressedShape,
  cooArgs,
  diaArgs,
  isPacked,
  type Packed,
  type Storage,
} from '../core/storage';
import { perform, type Step, type Task } from '../core/task';
import { castValues, copyValues, uninitialized } from '../core/values';
import { promoted } from './cast';
import { packed } from './convert';

export const DENSE_PRODUCT_OPTIONS = ['out', 'alpha', 'beta'] as const;
export type DenseProductOptions = Unchecked<(typeof DENSE_PRODUCT_OPTIONS)[number]>;

/** What is applied: the array itself, its transpose or its conjugate transpose. */
export type Side = 'plain' | 'transpose' | 'adjoint';

/** A product whose operands have been checked and whose result has its memory. */
export interface Product extends Dense {
  readonly side: Side;
  readonly columns: number;
  readonly alpha: ScalarArg;
  readonly beta: ScalarArg;
  /** Whether `data` is the user's `out`. */
  readonly lent: boolean;
}

export function cannotMultiply(left: Shape, right: Shape): SparseError {
  return sparseError(
    'SHAPE',
    `Cannot multiply shape ${formatShape(left)} by shape ${formatShape(right)}: ` +
      `expected the second to have length ${left[left.length - 1]} along its first axis`,
  );
}

function notScalar(input: unknown, name: string): unknown {
  if (typeof input !== 'number' && typeof input !== 'bigint') return input;
  throw expected('ARGUMENT', `${name} to be an array`, input, 'Use multiply() to scale');
}

/** A plain list counts as float64. */
export function factorFrom(input: unknown, name: string): Task<Strided> {
  return stridedFrom(notScalar(input, name), name);
}

function readScale(value: unknown, dtype: DType, fallback: number): ScalarArg {
  return value === undefined ? fallback : scalarArg(toScalar(value, dtype));
}

export function planProduct(
  a: Storage,
  x: Strided,
  side: Side,
  options: DenseProductOptions,
): Product {
  const { out, alpha, beta } = options;
  const outer = side === 'plain' ? 0 : 1;
  const rows = requireMatrix(a.shape, 'A product')[outer];
  const inner = a.shape[1 - outer];
  if (x.shape[0] !== inner) throw cannotMultiply([rows, inner], x.shape);
  const dtype = promote(a.dtype, x.dtype);
  const columns = x.shape.length === 1 ? 1 : x.shape[1];
  const shape = x.shape.length === 1 ? [rows] : [rows, columns];
  const scale = readScale(alpha, dtype, 1);
  const kept = readScale(beta, dtype, 0);
  if (out === undefined && beta !== undefined && !isZero(toScalar(beta, dtype))) {
    throw sparseError(
      'ARGUMENT',
      'beta scales what out holds. Pass out as well, or leave beta out',
    );
  }
  const data =
    out === undefined
      ? uninitialized(dtype, rows * columns)
      : readOut(out, dtype, shape, [x.data, ...arraysOf(a)]).data;
  return { dtype, data, shape, side, columns, alpha: scale, beta: kept, lent: out !== undefined };
}

/** `a` and `x` have the product's dtype. */
export function productStep(
  a: Packed,
  x: DataOf,
  y: DataOf,
  { side, columns, alpha, beta }: Product,
): Step {
  const transposed = side !== 'plain';
  const dense: ProductArgs = [x, y, columns, alpha, beta, side === 'adjoint'];
  switch (a.format) {
    case 'csr':
    case 'csc': {
      // Spelt out, since spreading two lists into a call takes as long as a small product.
      const [lines, length] = compressedShape(a);
      // prettier-ignore
      return kernel('csrMatvec', lines, length, a.indptr, a.indices, DTYPE_INFO[a.dtype].code, a.data,
        transposed !== (a.format === 'csc'), x, y, columns, alpha, beta, side === 'adjoint');
    }
    case 'bsr':
      return kernel('bsrMatvec', ...bsrArgs(a), transposed, ...dense);
    case 'coo':
      return kernel('cooMatvec', ...cooArgs(a, transposed), ...dense);
    case 'dia':
      return kernel('diaMatvec', ...diaArgs(a, transposed), ...dense);
  }
}

/** Whether a kernel takes both operands as they are. */
export function needsNoConversion(a: Storage, x: Strided): a is Packed {
  return a.dtype === x.dtype && x.layout === undefined && isPacked(a);
}

export function* computeProduct(a: Storage, x: Strided, product: Product): Task<Dense> {
  const ready = needsNoConversion(a, x);
  const matrix = ready ? a : yield* promoted(yield* packed(a), product.dtype);
  const factor = ready ? x.data : yield* castValues(yield* rowMajor(x), product.dtype);
  // A background job gets a copy of a resizable buffer, so its result has to be brought back.
  const y = product.lent && isResizable(product.data) ? yield* copyValues(product) : product.data;
  yield* perform(productStep(matrix, factor, y, product));
  if (y !== product.data) yield* copyToOut(product.data, y);
  return product;
}

export function denseProduct(
  a: Storage,
  x: Strided,
  side: Side,
  options: DenseProductOptions,
): Task<Dense> {
  return computeProduct(a, x, planProduct(a, x, side, options));
}

/** X A for a dense X, as the transpose of A^T X^T. */
export function* leftDenseProduct(x: Strided, a: Storage): Task<Dense> {
  if (x.shape[x.shape.length - 1] !== a.shape[0]) throw cannotMultiply(x.shape, a.shape);
  return yield* rowMajor(reversedAxes(yield* denseProduct(a, reversedAxes(x), 'transpose', {})));
}
