import { inspect } from 'node:util';
import { denseFrom, rowMajorStrides, stridedFrom, type Dense } from '../core/dense';
import type {
  DenseInput,
  DTypeOf,
  DTypeOr,
  KnownVector,
  Nested,
  VectorInput,
} from '../core/dense-types';
import {
  isReal,
  readDTypeOption,
  readOptionalDType,
  type DataOf,
  type DType,
  type ScalarOf,
} from '../core/dtypes';
import { toNested } from '../core/lists';
import { readCell } from '../core/positions';
import type { Promote } from '../core/promotion';
import { readScalar } from '../core/scalars';
import type { Shape } from '../core/shape';
import { storageOf, type Format, type Storage } from '../core/storage';
import { andThen, now, type Task } from '../core/task';
import { converted } from '../ops/cast';
import { readParts } from '../ops/create';
import {
  denseLine,
  denseTimesDense,
  requireDenseMatrix,
  transposedCells,
} from '../ops/dense-matrix';
import { factorFrom } from '../ops/dense-product';
import { toDense } from '../ops/densify';
import { denseTimesSparse } from '../ops/matmul';
import { wrap } from './registry';
import type { DenseVector, SparseOperand } from './types';

/** The largest array that `util.inspect` shows whole. */
const CELLS_SHOWN = 400;

function cellsOf(array: unknown, dtype?: DType): Task<Dense> {
  const sparse = storageOf(array);
  if (sparse === undefined) return denseFrom(array, 'the array', dtype);
  return andThen(converted(sparse, dtype ?? sparse.dtype), toDense);
}

function* product(left: unknown, right: unknown): Task<Dense> {
  const a = yield* denseFrom(left, 'the left operand');
  const sparse = storageOf(right);
  if (sparse !== undefined) return yield* denseTimesSparse(a, sparse);
  return yield* denseTimesDense(a, yield* factorFrom(right, 'the right operand'));
}

/** What a dense array of shape `S` times the dense `X` gives, in the dtype `D`. */
type DenseTimesDense<D extends DType, S extends Shape, X> = S extends readonly [number]
  ? X extends KnownVector
    ? ScalarOf<D>
    : DenseVector<D>
  : X extends KnownVector
    ? DenseVector<D>
    : DenseArray<D>;

class DenseArrayClass<out D extends DType = DType, S extends Shape = Shape> {
  /** The cells, with the last axis varying fastest. */
  readonly data: DataOf<D>;
  /** The length of each axis. */
  readonly shape: S;
  /** The type of the values. */
  readonly dtype: D;

  constructor(parts: unknown) {
    const { data, shape, dtype } = readParts(parts, ['data', 'shape', 'dtype']);
    const dense = now(stridedFrom({ data, shape, dtype: readOptionalDType(dtype) }, 'the array'));
    this.data = dense.data as DataOf<D>;
    this.shape = Object.freeze(dense.shape) as S;
    this.dtype = dense.dtype as D;
  }

  /** Any dense input, or every cell of a sparse array. */
  static from(array: unknown, options?: unknown): DenseArray {
    return wrapDense(now(cellsOf(array, readDTypeOption(options))));
  }

  /** The number of axes. */
  get ndim(): number {
    return this.shape.length;
  }

  /** The cell at one index for each axis. A negative index counts from the end. */
  get(...indices: number[]): ScalarOf<D> {
    const strides = rowMajorStrides(this.shape);
    const k = readCell(indices, this.shape).reduce((sum, i, axis) => sum + i * strides[axis], 0);
    return readScalar(this.dtype, this.data, k) as ScalarOf<D>;
  }

  /** Nested lists, one level for each axis. */
  toArray(): Nested<ScalarOf<D>> {
    return toNested(this) as Nested<ScalarOf<D>>;
  }

  /** `toArray` of a 2-D array: a list of rows. */
  toRows(): ScalarOf<D>[][] {
    requireDenseMatrix(this.shape, 'toRows');
    return toNested(this) as ScalarOf<D>[][];
  }

  /** A copy with the axes in reverse order. Complex values are not conjugated. */
  get T(): DenseArray<D, S> {
    return wrapDense(now(transposedCells(this))) as DenseArray<D, S>;
  }

  /** A copy of row `i` of a 2-D array, as a vector. A negative index counts from the end. */
  getRow(i: number): DenseVector<D> {
    return denseResult(now(denseLine(this, 0, i))) as DenseVector<D>;
  }

  /** A copy of column `j` of a 2-D array, as a vector, such as one eigenvector. */
  getCol(j: number): DenseVector<D> {
    return denseResult(now(denseLine(this, 1, j))) as DenseVector<D>;
  }

  /** This array times a sparse one. */
  matmul<E extends DType>(
    sparse: SparseOperand<Format, E>,
  ): S extends readonly [number] ? DenseVector<Promote<D, E>> : DenseArray<Promote<D, E>>;
  /** This array times a dense one, as NumPy's `matmul`. Two vectors give a scalar. */
  matmul<X extends DenseInput>(other: X): DenseTimesDense<Promote<D, DTypeOf<X>>, S, X>;
  matmul(other: unknown): unknown {
    return denseResult(now(product(this, other)));
  }

  /** The shape and the dtype. */
  toString(): string {
    return `<DenseArray ${this.shape.join(' x ')}, ${this.dtype}>`;
  }

  /** What `console.log` shows: the cells too, if they are few. */
  [inspect.custom](): string {
    const small = this.data.length <= CELLS_SHOWN && this.shape.every((n) => n <= CELLS_SHOWN);
    return small
      ? `${this.toString()} ${inspect(this.toArray(), { depth: null })}`
      : this.toString();
  }
}

export function wrapDense<D extends DType = DType>({ data, shape, dtype }: Dense): DenseArray<D> {
  const array = Object.create(DenseArrayClass.prototype) as DenseArray<D>;
  Object.assign(array, { data, shape: Object.freeze(shape), dtype });
  return array;
}

/**
 * A scalar if there are no axes, a bare typed array for a real vector, and else a `DenseArray`: the
 * `out` option itself, if it is one.
 */
export function denseResult(dense: Dense, out?: unknown): unknown {
  if (dense.shape.length === 1 && isReal(dense.dtype)) return dense.data;
  if (dense.shape.length === 0) return readScalar(dense.dtype, dense.data, 0);
  return out instanceof DenseArrayClass ? out : wrapDense(dense);
}

/** The class or value for the result of an operation that may be sparse or dense. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function anyResult<R>(result: Storage | Dense, out?: unknown): R {
  return ('format' in result ? wrap(result) : denseResult(result, out)) as R;
}

type RankOf<X> = X extends KnownVector ? readonly [number] : Shape;

interface DenseArrayConstructor {
  readonly prototype: DenseArray;

  /** Wraps `data` without a copy if it is a typed array that stores `dtype`. */
  new <
    X extends VectorInput,
    const S extends Shape,
    D extends DType | undefined = undefined,
  >(parts: {
    data: X;
    shape: S;
    dtype?: D;
  }): DenseArray<DTypeOr<D, X>, RankOf<{ shape: S }>>;

  /** Converts any dense or sparse array. Row-major typed data is shared, not copied. */
  from<X extends DenseInput | SparseOperand, D extends DType | undefined = undefined>(
    this: void,
    array: X,
    options?: { dtype?: D },
  ): DenseArray<DTypeOr<D, X>, RankOf<X>>;
}

/** A row-major dense array over a typed array. `S` is `[number]` where it is known to be 1-D. */
export type DenseArray<D extends DType = DType, S extends Shape = Shape> = DenseArrayClass<D, S>;
/** Makes a `DenseArray` over `data` and a `shape`, without a copy. */
export const DenseArray = Object.defineProperty(DenseArrayClass, 'name', {
  value: 'DenseArray',
}) as unknown as DenseArrayConstructor;
