import { denseInPlace } from '../../core/dense';
import type {
  DenseInput,
  DTypeOf,
  KnownVector,
  ShapedInput,
  TensorInput,
  TypedArray,
} from '../../core/dense-types';
import type { DType } from '../../core/dtypes';
import { sparseError } from '../../core/errors';
import { readFlag, readOptions, type Unchecked } from '../../core/options';
import { procedure, runLater, runNow } from '../../core/procedure';
import type { Promote, PromoteScalar } from '../../core/promotion';
import type { Scalar } from '../../core/scalars';
import { STORAGE, storageOf, type Format, type Storage } from '../../core/storage';
import { now, type AsyncOptions } from '../../core/task';
import { DENSE_PRODUCT_OPTIONS, factorFrom } from '../../ops/dense-product';
import { isMatrixProduct, sparseTimesDense, sparseTimesSparse } from '../../ops/matmul';
import { denseProductNow, vectorProductNow } from '../../ops/small-product';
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

type MatmulOptions = Unchecked<(typeof MATMUL_OPTIONS)[number]>;

function readSorted(options: MatmulOptions, sparse: boolean): boolean {
  const misplaced = sparse && DENSE_PRODUCT_OPTIONS.find((name) => options[name] !== undefined);
  if (misplaced) {
    throw sparseError('ARGUMENT', `${misplaced} is for dense results, and this product is sparse`);
  }
  return readFlag(options.sorted, 'sorted', true);
}

const product = procedure(MATMUL_OPTIONS, function* (options, a: Storage, other: unknown) {
  const b = storageOf(other);
  const sorted = readSorted(options, b !== undefined);
  if (b !== undefined) return anyResult<unknown>(yield* sparseTimesSparse(a, b, sorted));
  const x = yield* factorFrom(other, 'the right operand');
  return denseResult(yield* sparseTimesDense(a, x, options), options.out);
});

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
    const a = this[STORAGE];
    const x = storageOf(other) === undefined ? denseInPlace(other, 'the right operand') : undefined;
    if (x === undefined || !isMatrixProduct(a, x))
      return runNow(product, [a, other], optionsArgument);
    const options = readOptions(optionsArgument, MATMUL_OPTIONS);
    readSorted(options, false);
    return denseResult(denseProductNow(a, x, 'plain', options), options.out);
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
  matmulAsync(other: unknown, options?: unknown): Promise<unknown> {
    return runLater(product, [this[STORAGE], other], options);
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
    return anyResult(now(dot(this[STORAGE], other)));
  }

  /** `alpha * A x + beta * out` for a vector, as a dense one: the lean path for loops. */
  matvec<X extends DenseInput | SparseOperand<'coo'>>(
    x: X,
    options?: DenseProductOptions,
  ): DenseVector<Promote<D, DTypeOf<X>>>;
  matvec(x: unknown, optionsArgument?: unknown): unknown {
    const options = readOptions(optionsArgument, DENSE_PRODUCT_OPTIONS);
    return denseResult(vectorProductNow(this[STORAGE], x, 'plain', options), options.out);
  }

  /** `matvec` with the conjugate transpose of this array, which is not formed. */
  rmatvec<X extends DenseInput | SparseOperand<'coo'>>(
    x: X,
    options?: DenseProductOptions,
  ): DenseVector<Promote<D, DTypeOf<X>>>;
  rmatvec(x: unknown, optionsArgument?: unknown): unknown {
    const options = readOptions(optionsArgument, DENSE_PRODUCT_OPTIONS);
    return denseResult(vectorProductNow(this[STORAGE], x, 'adjoint', options), options.out);
  }
}
