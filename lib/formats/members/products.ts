import type { Dense, Strided } from '../../core/dense';
import type {
  DenseInput,
  DTypeOf,
  KnownVector,
  ShapedInput,
  TensorInput,
  TypedArray,
} from '../../core/dense-types';
import type { DType } from '../../core/dtypes';
import { expected, sparseError } from '../../core/errors';
import type { Handle } from '../../core/kernels';
import { readFlag, readOptions, type Unchecked } from '../../core/options';
import type { Promote, PromoteScalar } from '../../core/promotion';
import { isScalar, type Scalar } from '../../core/scalars';
import { STORAGE, storageOf, type Format, type Storage } from '../../core/storage';
import { later, now, type AsyncOptions, type Task } from '../../core/task';
import {
  DENSE_PRODUCT_OPTIONS,
  denseProductNow,
  factorFrom,
  readFactor,
  type Side,
} from '../../ops/dense-product';
import { toDense } from '../../ops/densify';
import { OPERATORS } from '../../ops/elementwise/operators';
import { sparseWithScalar } from '../../ops/elementwise/with-scalar';
import { isMatrixProduct, sparseTimesDense, sparseTimesSparse } from '../../ops/matmul';
import { dot } from '../../ops/tensordot';
import { anyResult, denseResult, type DenseArray } from '../dense-array';
import type { ArrayOf, CommonFormat, DenseVector, SparseOperand } from '../types';
import { Conversions } from './conversions';

/** For `alpha * A x + beta * out`. */
export interface DenseProductOptions {
  /** Receives the result. It has the result's dtype and shape, and overlaps no operand. */
  out?: TypedArray | ShapedInput | TensorInput;
  /** Scales the product. Default 1. */
  alpha?: Scalar;
  /** Scales what `out` held, which is added. Default 0, and `out` is then not read. */
  beta?: Scalar;
}

/** Options of `matmul` with a sparse operand. */
export interface SparseProductOptions {
  /** `false` leaves the indices within each row in any order, which is faster. Default `true`. */
  sorted?: boolean;
}

/** What a sparse array of dtype `D` times the dense `X` gives. */
export type DenseProduct<D extends DType, X> = X extends KnownVector
  ? DenseVector<Promote<D, DTypeOf<X>>>
  : DenseArray<Promote<D, DTypeOf<X>>>;

const MATMUL_OPTIONS = [...DENSE_PRODUCT_OPTIONS, 'sorted'] as const;
const ASYNC_OPTIONS = [...MATMUL_OPTIONS, 'signal'] as const;

type MatmulOptions = Unchecked<(typeof MATMUL_OPTIONS)[number]>;

function readSorted(options: MatmulOptions, sparse: boolean): boolean {
  const misplaced = sparse && DENSE_PRODUCT_OPTIONS.find((name) => options[name] !== undefined);
  if (misplaced) {
    throw sparseError('ARGUMENT', `${misplaced} is for dense results, and this product is sparse`);
  }
  return readFlag(options.sorted, 'sorted', true);
}

function readVector(x: unknown): Strided {
  const sparse = storageOf(x);
  const vector = sparse?.shape.length === 1 ? now(toDense(sparse)) : readFactor(x, 'x');
  if (vector.shape.length === 1) return vector;
  throw expected('SHAPE', 'x to have one axis', vector.shape, 'Use matmul() for a matrix');
}

export function vectorProduct(
  a: Storage,
  x: unknown,
  side: Side,
  optionsArgument: unknown,
  layout?: Handle,
): unknown {
  const options = readOptions(optionsArgument, DENSE_PRODUCT_OPTIONS);
  return denseResult(denseProductNow(a, readVector(x), side, options, layout), options.out);
}

/** Matrix products. They touch stored entries only, so NaN times an absent entry is 0. */
export abstract class Products<F extends Format, D extends DType> extends Conversions<F, D> {
  /** This array times a sparse one: without zeros, and in the operands' format, or CSR if they differ. */
  matmul<G extends Format, E extends DType>(
    other: SparseOperand<G, E>,
    options?: SparseProductOptions,
  ): ArrayOf<CommonFormat<F, G>, Promote<D, E>>;
  /** This array times a dense vector or matrix. */
  matmul<X extends DenseInput>(other: X, options?: DenseProductOptions): DenseProduct<D, X>;
  matmul(other: unknown, optionsArgument?: unknown): unknown {
    const options = readOptions(optionsArgument, MATMUL_OPTIONS);
    const b = storageOf(other);
    const sorted = readSorted(options, b !== undefined);
    if (b !== undefined) return anyResult(now(sparseTimesSparse(this[STORAGE], b, sorted)));
    const x = readFactor(other, 'the right operand');
    const a = this[STORAGE];
    const product = isMatrixProduct(a, x)
      ? denseProductNow(a, x, 'plain', options)
      : now(sparseTimesDense(a, x, options));
    return denseResult(product, options.out);
  }

  /** `matmul`, off the event loop. The operands are read in place: leave them alone until it settles. */
  matmulAsync<G extends Format, E extends DType>(
    other: SparseOperand<G, E>,
    options?: SparseProductOptions & AsyncOptions,
  ): Promise<ArrayOf<CommonFormat<F, G>, Promote<D, E>>>;
  /** The same for a dense vector or matrix. */
  matmulAsync<X extends DenseInput>(
    other: X,
    options?: DenseProductOptions & AsyncOptions,
  ): Promise<DenseProduct<D, X>>;
  async matmulAsync(other: unknown, optionsArgument?: unknown): Promise<unknown> {
    const options = readOptions(optionsArgument, ASYNC_OPTIONS);
    const b = storageOf(other);
    const sorted = readSorted(options, b !== undefined);
    if (b !== undefined)
      return anyResult(await later(sparseTimesSparse(this[STORAGE], b, sorted), options.signal));
    const a = this[STORAGE];
    function* product(): Task<Dense> {
      return yield* sparseTimesDense(a, yield* factorFrom(other, 'the right operand'), options);
    }
    return denseResult(await later(product(), options.signal), options.out);
  }

  /** NumPy's dot: `matmul` up to two axes, and `multiply` for a scalar. */
  dot<G extends Format, E extends DType>(
    other: SparseOperand<G, E>,
  ): ArrayOf<CommonFormat<F, G>, Promote<D, E>>;
  /** With a dense operand, the result is dense. */
  dot<X extends DenseInput>(other: X): DenseProduct<D, X>;
  /** With a scalar, `multiply`. */
  dot<S extends Scalar>(other: S): ArrayOf<F, PromoteScalar<D, S>>;
  dot(other: unknown): unknown {
    const a = this[STORAGE];
    return anyResult(
      isScalar(other) ? sparseWithScalar(OPERATORS.multiply, a, other) : dot(a, other),
    );
  }

  /** `alpha * A x + beta * out` for a vector, as a dense one: the lean path for loops. */
  matvec<X extends DenseInput | SparseOperand<'coo'>>(
    x: X,
    options?: DenseProductOptions,
  ): DenseVector<Promote<D, DTypeOf<X>>>;
  matvec(x: unknown, options?: unknown): unknown {
    return vectorProduct(this[STORAGE], x, 'plain', options);
  }

  /** `matvec` with the conjugate transpose of this array, which is not formed. */
  rmatvec<X extends DenseInput | SparseOperand<'coo'>>(
    x: X,
    options?: DenseProductOptions,
  ): DenseVector<Promote<D, DTypeOf<X>>>;
  rmatvec(x: unknown, options?: unknown): unknown {
    return vectorProduct(this[STORAGE], x, 'adjoint', options);
  }
}
