// Operations on dense arrays alone. Each result has memory of its own.
import { reversedAxes, rowMajor, rowMajorStrides, type Dense, type Strided } from '../core/dense';
import { sparseError } from '../core/errors';
import { indexTypeFor, indexTypeOf } from '../core/indices';
import { readPosition } from '../core/positions';
import { cellCount, formatShape, withLeadingOnes, type Shape } from '../core/shape';
import type { Bsr } from '../core/storage';
import type { Task } from '../core/task';
import { zeros } from '../core/values';
import { copied, progression } from '../core/vectors';
import { contractDense, matmulLabels } from './contract';
import { cooOf, reshapeCoords } from './coordinates';
import { empty } from './create';
import { cannotMultiply, denseProduct } from './dense-product';

/** The axes in reverse order. */
export function* transposedCells(x: Dense): Task<Dense> {
  if (x.shape.length > 1) return yield* rowMajor(reversedAxes(x));
  return { ...(yield* copied(x)), shape: x.shape };
}

/** A row (axis 0) or a column (axis 1) of a matrix, as a vector. */
export function denseLine({ dtype, data, shape }: Dense, axis: 0 | 1, index: unknown): Task<Dense> {
  requireDenseMatrix(shape, axis === 0 ? 'getRow' : 'getCol');
  const strides = rowMajorStrides(shape);
  const offset = readPosition(index, shape[axis], axis) * strides[axis];
  const layout = { strides: [strides[1 - axis]], offset };
  return rowMajor({ dtype, data, shape: [shape[1 - axis]], layout });
}

export function requireDenseMatrix(shape: Shape, method: string): void {
  if (shape.length === 2) return;
  throw sparseError(
    'SHAPE',
    `${method} needs a 2-D array, received shape ${formatShape(shape)}. ` +
      'Make a DenseArray over the same data with the shape [rows, columns]',
  );
}

/** A matrix times a vector or a matrix, by the sparse kernel: each row of `a` is one block of BSR. */
function* matrixProduct(a: Dense, x: Strided): Task<Dense> {
  const [rows, inner] = a.shape;
  const indptr = yield* progression(rows + 1, indexTypeFor(rows, inner));
  const blocks: Bsr = {
    format: 'bsr',
    shape: [rows, inner],
    blocksize: [1, inner],
    dtype: a.dtype,
    data: a.data,
    indptr,
    indices: zeros(indexTypeOf(indptr), rows),
    order: 'canonical',
  };
  return yield* denseProduct(inner === 0 ? empty('csr', a.shape, a.dtype) : blocks, x, 'plain', {});
}

/** NumPy's matmul. Every cell takes part, so 0 times NaN is NaN. */
export function* denseTimesDense(a: Dense, x: Strided): Task<Dense> {
  const labels = matmulLabels(a.shape, x.shape);
  if (a.shape.length > 2 || x.shape.length > 2) {
    const cells = cellCount(a.shape);
    const coords = yield* reshapeCoords([yield* progression(cells)], [cells], a.shape);
    return yield* contractDense(yield* cooOf(a.shape, a, coords, 'canonical'), x, labels);
  }
  if (a.shape.at(-1) !== x.shape[0]) throw cannotMultiply(a.shape, x.shape);
  const matrix = { dtype: a.dtype, data: a.data, shape: withLeadingOnes(a.shape, 2) };
  const { dtype, data } = yield* matrixProduct(matrix, x);
  return { dtype, data, shape: [...a.shape.slice(0, -1), ...x.shape.slice(1)] };
}
