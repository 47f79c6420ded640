import type { DenseInput, DTypeOf } from '../core/dense-types';
import type { DType } from '../core/dtypes';
import { sparseError } from '../core/errors';
import { call } from '../core/native';
import { readOptions } from '../core/options';
import type { Promote } from '../core/promotion';
import type { Shape2 } from '../core/shape';
import { SharedHandle } from '../core/shared-handle';
import { csrArgs, type Csr } from '../core/storage';
import { now } from '../core/task';
import { withOwnValues } from '../ops/copy';
import { DENSE_PRODUCT_OPTIONS } from '../ops/dense-product';
import { vectorProductNow } from '../ops/small-product';
import { denseResult } from './dense-array';
import type { DenseProduct, DenseProductOptions } from './members/products';
import { wrap } from './registry';
import type { ArrayOf, DenseVector } from './types';

/** How an `OptimizedOperator` holds its matrix. `'csr'` means that no other layout would be faster. */
export type OptimizedLayout = 'diagonals' | 'slices' | 'csr';

/**
 * A read-only snapshot of a CSR array, rearranged for many products with vectors. It comes from
 * `CsrArray.optimize()`, and the iterative solvers take it as an operator.
 */
export class OptimizedOperator<out D extends DType = DType> {
  /** Rows and columns. */
  readonly shape: Shape2;
  /** That of the array. */
  readonly dtype: D;
  /** The layout that was chosen. */
  readonly layout: OptimizedLayout;

  #held: { rows: Csr; shared?: SharedHandle; bytes?: number } | undefined;

  /** @internal */
  constructor(a: Csr) {
    const rows = now(withOwnValues(a));
    const tuned = now(call('csrOptimize', ...csrArgs(rows)));
    this.#held = {
      rows,
      shared: tuned?.handle && new SharedHandle(tuned.handle),
      bytes: tuned?.bytes,
    };
    this.shape = Object.freeze(rows.shape);
    this.dtype = rows.dtype as D;
    this.layout = (tuned?.layout ?? 'csr') as OptimizedLayout;
  }

  /** @internal The snapshot as CSR, for everything but plain products with vectors. */
  get rows(): Csr {
    if (this.#held !== undefined) return this.#held.rows;
    throw sparseError('ARGUMENT', 'The operator has been disposed. Call optimize() again');
  }

  /** @internal The native layout, if there is one. */
  get shared(): SharedHandle | undefined {
    return this.#held?.shared;
  }

  /** The bytes of the layout and of the CSR snapshot beside it; 0 once disposed. */
  get byteLength(): number {
    if (this.#held === undefined) return 0;
    return wrap(this.rows).byteLength + (this.#held.bytes ?? 0);
  }

  /** `alpha * A x + beta * out`. The layout serves an `x` of the operator's own dtype. */
  matvec<X extends DenseInput>(
    x: X,
    options?: DenseProductOptions,
  ): DenseVector<Promote<D, DTypeOf<X>>>;
  matvec(x: unknown, optionsArgument?: unknown): unknown {
    const options = readOptions(optionsArgument, DENSE_PRODUCT_OPTIONS);
    return denseResult(
      vectorProductNow(this.rows, x, 'plain', options, this.shared?.handle),
      options.out,
    );
  }

  /** The same with the conjugate transpose, at the speed of CSR. To tune it, optimize `A.H.toCsr()`. */
  rmatvec<X extends DenseInput>(
    x: X,
    options?: DenseProductOptions,
  ): DenseVector<Promote<D, DTypeOf<X>>>;
  rmatvec(x: unknown, optionsArgument?: unknown): unknown {
    const options = readOptions(optionsArgument, DENSE_PRODUCT_OPTIONS);
    return denseResult(vectorProductNow(this.rows, x, 'adjoint', options), options.out);
  }

  /** The product with a dense matrix, at the speed of CSR. */
  matmul<X extends DenseInput>(other: X, options?: DenseProductOptions): DenseProduct<D, X> {
    return wrap<ArrayOf<'csr', D>>(this.rows).matmul(other, options);
  }

  /** Frees the memory now, instead of on collection. */
  dispose(): void {
    this.shared?.release();
    this.#held = undefined;
  }

  /** `dispose()`, for `using`. */
  [Symbol.dispose](): void {
    this.dispose();
  }
}
