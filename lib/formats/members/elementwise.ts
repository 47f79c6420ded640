import type { DenseInput, DTypeOf } from '../../core/dense-types';
import type { DType } from '../../core/dtypes';
import { procedure, runLater, runNow } from '../../core/procedure';
import type { Inexact, Promote, PromoteScalar } from '../../core/promotion';
import type { Scalar } from '../../core/scalars';
import { STORAGE, type Format, type Storage } from '../../core/storage';
import { now, type AsyncOptions } from '../../core/task';
import { binary } from '../../ops/elementwise/binary';
import { allClose, equals } from '../../ops/elementwise/compare';
import { OPERATORS, type Operator } from '../../ops/elementwise/operators';
import { scaleLines } from '../../ops/elementwise/with-dense';
import { power } from '../../ops/elementwise/with-scalar';
import { anyResult, type DenseArray } from '../dense-array';
import { wrap } from '../registry';
import type { ArrayOf, CommonFormat, SparseOperand } from '../types';
import { Products } from './products';

/** The other operand of an element-wise method. Shapes broadcast as in NumPy. */
export type Operand = SparseOperand | DenseInput | Scalar;

export type OperatorKind = 'arithmetic' | 'scaling' | 'division' | 'test';

type PromoteWith<D extends DType, X> = X extends Scalar
  ? PromoteScalar<D, X>
  : Promote<D, DTypeOf<X>>;

export type ElementwiseDType<D extends DType, X, K extends OperatorKind> = K extends 'test'
  ? 'bool'
  : K extends 'division'
    ? Inexact<PromoteWith<D, X>>
    : PromoteWith<D, X>;

/** What an element-wise method gives. */
export type Elementwise<
  F extends Format,
  D extends DType,
  X,
  K extends OperatorKind,
> = X extends Scalar
  ? ArrayOf<F, ElementwiseDType<D, X, K>>
  : X extends SparseOperand<infer G>
    ? K extends 'division'
      ? DenseArray<ElementwiseDType<D, X, K>>
      : ArrayOf<CommonFormat<F, G>, ElementwiseDType<D, X, K>>
    : K extends 'scaling' | 'division'
      ? ArrayOf<F, ElementwiseDType<D, X, K>>
      : DenseArray<ElementwiseDType<D, X, K>>;

const cellwise = procedure([], function* (_, operator: Operator, a: Storage, other: unknown) {
  return anyResult<never>(yield* binary(operator, a, other));
});

/**
 * Operations on pairs of cells. Two sparse operands give a sparse result without zeros, in their format
 * or else CSR. A dense operand gives a dense result, except in `multiply` and `divide`.
 */
export abstract class Pairwise<F extends Format, D extends DType> extends Products<F, D> {
  /** The sum. Adding a scalar other than 0 is an error, as the result would not be sparse. */
  add<X extends Operand>(other: X): Elementwise<F, D, X, 'arithmetic'> {
    return runNow(cellwise, [OPERATORS.add, this[STORAGE], other]);
  }

  /** `add`, off the event loop. */
  addAsync<X extends Operand>(
    other: X,
    options?: AsyncOptions,
  ): Promise<Elementwise<F, D, X, 'arithmetic'>> {
    return runLater(cellwise, [OPERATORS.add, this[STORAGE], other], options);
  }

  /** The difference; exclusive or for bool. */
  subtract<X extends Operand>(other: X): Elementwise<F, D, X, 'arithmetic'> {
    return runNow(cellwise, [OPERATORS.subtract, this[STORAGE], other]);
  }

  /** `subtract`, off the event loop. */
  subtractAsync<X extends Operand>(
    other: X,
    options?: AsyncOptions,
  ): Promise<Elementwise<F, D, X, 'arithmetic'>> {
    return runLater(cellwise, [OPERATORS.subtract, this[STORAGE], other], options);
  }

  /** The element-wise product. A scalar or dense operand touches stored entries only. */
  multiply<X extends Operand>(other: X): Elementwise<F, D, X, 'scaling'> {
    return runNow(cellwise, [OPERATORS.multiply, this[STORAGE], other]);
  }

  /** `multiply`, off the event loop. */
  multiplyAsync<X extends Operand>(
    other: X,
    options?: AsyncOptions,
  ): Promise<Elementwise<F, D, X, 'scaling'>> {
    return runLater(cellwise, [OPERATORS.multiply, this[STORAGE], other], options);
  }

  /** The true quotient. By a sparse array it is dense; by anything else, of the stored entries only. */
  divide<X extends Operand>(other: X): Elementwise<F, D, X, 'division'> {
    return runNow(cellwise, [OPERATORS.divide, this[STORAGE], other]);
  }

  /** The greater of each pair; NaN if either is. */
  maximum<X extends Operand>(other: X): Elementwise<F, D, X, 'arithmetic'> {
    return runNow(cellwise, [OPERATORS.maximum, this[STORAGE], other]);
  }

  /** The lesser of each pair; NaN if either is. */
  minimum<X extends Operand>(other: X): Elementwise<F, D, X, 'arithmetic'> {
    return runNow(cellwise, [OPERATORS.minimum, this[STORAGE], other]);
  }

  /** Where the values are equal. Absent cells are, so prefer `ne`. */
  eq<X extends Operand>(other: X): Elementwise<F, D, X, 'test'> {
    return runNow(cellwise, [OPERATORS.eq, this[STORAGE], other]);
  }

  /** Where the values differ. */
  ne<X extends Operand>(other: X): Elementwise<F, D, X, 'test'> {
    return runNow(cellwise, [OPERATORS.ne, this[STORAGE], other]);
  }

  /** Where this array is less. */
  lt<X extends Operand>(other: X): Elementwise<F, D, X, 'test'> {
    return runNow(cellwise, [OPERATORS.lt, this[STORAGE], other]);
  }

  /** Where this array is less or equal. */
  le<X extends Operand>(other: X): Elementwise<F, D, X, 'test'> {
    return runNow(cellwise, [OPERATORS.le, this[STORAGE], other]);
  }

  /** Where this array is greater. */
  gt<X extends Operand>(other: X): Elementwise<F, D, X, 'test'> {
    return runNow(cellwise, [OPERATORS.gt, this[STORAGE], other]);
  }

  /** Where this array is greater or equal. */
  ge<X extends Operand>(other: X): Elementwise<F, D, X, 'test'> {
    return runNow(cellwise, [OPERATORS.ge, this[STORAGE], other]);
  }

  /** Where neither is zero. */
  and<X extends Operand>(other: X): Elementwise<F, D, X, 'test'> {
    return runNow(cellwise, [OPERATORS.and, this[STORAGE], other]);
  }

  /** Where either is not zero. */
  or<X extends Operand>(other: X): Elementwise<F, D, X, 'test'> {
    return runNow(cellwise, [OPERATORS.or, this[STORAGE], other]);
  }

  /** Where exactly one is not zero. */
  xor<X extends Operand>(other: X): Elementwise<F, D, X, 'test'> {
    return runNow(cellwise, [OPERATORS.xor, this[STORAGE], other]);
  }

  /** Each stored entry to a power other than 0. For a matrix power, see `matrixPower`. */
  power<S extends Scalar>(exponent: S): ArrayOf<F, PromoteScalar<D, S>> {
    return wrap(now(power(this[STORAGE], exponent)));
  }

  /** Each row times its own factor. */
  scaleRows<X extends DenseInput | SparseOperand<'coo'>>(
    factors: X,
  ): ArrayOf<F, Promote<D, DTypeOf<X>>> {
    return wrap(now(scaleLines(this[STORAGE], factors, 0)));
  }

  /** Each column times its own factor. */
  scaleColumns<X extends DenseInput | SparseOperand<'coo'>>(
    factors: X,
  ): ArrayOf<F, Promote<D, DTypeOf<X>>> {
    return wrap(now(scaleLines(this[STORAGE], factors, 1)));
  }

  /** Whether the shapes and all the values are the same, in whatever format and dtype. */
  equals(other: SparseOperand | DenseInput, options?: { equalNan?: boolean }): boolean {
    return now(equals(this[STORAGE], other, options));
  }

  /** `equals` within `atol + rtol * |other|` in each cell. The defaults are 1e-8 and 1e-5. */
  allClose(
    other: SparseOperand | DenseInput,
    options?: { rtol?: number; atol?: number; equalNan?: boolean },
  ): boolean {
    return now(allClose(this[STORAGE], other, options));
  }
}
