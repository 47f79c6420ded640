// Which product a pair of operands calls for.
import { readOut, type Dense, type Strided } from '../core/dense';
import { expected, sparseError } from '../core/errors';
import { copyToOut } from '../core/slices';
import { arraysOf, storageOf, type Storage } from '../core/storage';
import type { Task } from '../core/task';
import { contractDense, contractSparse, matmulLabels, swappedLabels } from './contract';
import { toCoo, toCsc, toCsr } from './convert';
import { withNewAxis, withoutAxes } from './coordinates';
import {
  cannotMultiply,
  denseProduct,
  factorFrom,
  leftDenseProduct,
  type DenseProductOptions,
} from './dense-product';
import { toDense } from './densify';
import { sparseProduct } from './sparse-product';

/** Whether the matrix kernels take these operands as they are. */
export function isMatrixProduct(a: Storage, x: Strided): boolean {
  return a.shape.length === 2 && (x.shape.length === 1 || x.shape.length === 2);
}

/** A matrix times a sparse vector, or the reverse, in the layout that the matrix has. */
function* vectorProduct(a: Storage, b: Storage, sorted: boolean): Task<Storage> {
  if (a.shape[a.shape.length - 1] !== b.shape[0]) throw cannotMultiply(a.shape, b.shape);
  const vectorFirst = a.shape.length === 1;
  const matrix = vectorFirst ? b : a;
  const line = withNewAxis(yield* toCoo(vectorFirst ? a : b), vectorFirst ? 0 : 1);
  let factor: Storage = line;
  if (matrix.format === 'csc' && !vectorFirst) factor = yield* toCsc(line);
  if (matrix.format === 'csr' && vectorFirst) factor = yield* toCsr(line);
  const product = yield* vectorFirst
    ? sparseProduct(factor, b, sorted)
    : sparseProduct(a, factor, sorted);
  return withoutAxes(yield* toCoo(product), (axis) => axis === (vectorFirst ? 0 : 1));
}

/** Dense, with no axes, only for two vectors. */
export function* sparseTimesSparse(a: Storage, b: Storage, sorted: boolean): Task<Storage | Dense> {
  if (a.shape.length === 2 && b.shape.length === 2) return yield* sparseProduct(a, b, sorted);
  if (a.shape.length + b.shape.length === 3) return yield* vectorProduct(a, b, sorted);
  return yield* contractSparse(a, b, matmulLabels(a.shape, b.shape));
}

export function* sparseTimesDense(
  a: Storage,
  x: Strided,
  options: DenseProductOptions,
): Task<Dense> {
  if (isMatrixProduct(a, x)) return yield* denseProduct(a, x, 'plain', options);
  if (options.alpha !== undefined || options.beta !== undefined) {
    throw sparseError(
      'SHAPE',
      'alpha and beta need a 2-D array times a vector or a matrix. Use reshape() first',
    );
  }
  const product = yield* contractDense(a, x, matmulLabels(a.shape, x.shape));
  if (options.out === undefined) return product;
  const target = readOut(options.out, product.dtype, product.shape, [x.data, ...arraysOf(a)]);
  yield* copyToOut(target.data, product.data);
  return target;
}

export function denseTimesSparse(x: Strided, a: Storage): Task<Dense> {
  if (isMatrixProduct(a, x)) return leftDenseProduct(x, a);
  return contractDense(a, x, swappedLabels(matmulLabels(x.shape, a.shape)));
}

/** A dense or sparse vector, as a dense one. */
export function* vectorFrom(x: unknown): Task<Strided> {
  const sparse = storageOf(x);
  const vector = yield* sparse?.shape.length === 1 ? toDense(sparse) : factorFrom(x, 'x');
  if (vector.shape.length === 1) return vector;
  throw expected('SHAPE', 'x to have one axis', vector.shape, 'Use matmul() for a matrix');
}
