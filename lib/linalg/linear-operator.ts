import { denseFrom } from '../core/dense';
import type { DenseInput, DTypeOf } from '../core/dense-types';
import { readOptionalDType, type Complex, type DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { requireFunction } from '../core/options';
import { formatShape, readShape2, sameShape, swapped, type Shape2 } from '../core/shape';
import type { Format } from '../core/storage';
import { now, type Task } from '../core/task';
import { dtypeOfArray } from '../core/values';
import {
  denseResult,
  type DenseVector,
  type OptimizedOperator,
  type SparseOperand,
} from '../formats';
import { readParts } from '../ops/create';
import { cannotMultiply } from '../ops/dense-product';
import { vectorProductNow } from '../ops/small-product';
import { adjoint as adjointOf, transpose } from '../ops/transpose';
import {
  act,
  ACTION,
  actionFrom,
  knownAction,
  matrixAction,
  ownAction,
  type Action,
} from './action';
import {
  fieldOf,
  fieldOfScalar,
  inField,
  readBlock,
  readCoefficient,
  readVector,
  requireField,
  type Block,
  type DenseLike,
  type Field,
  type FieldOf,
  type JointField,
} from './operands';

/** A matrix that is only multiplied by: a sparse array, an optimized one or a `LinearOperator`. */
export type OperatorInput<D extends DType = DType> =
  SparseOperand<Format, D> | OptimizedOperator<D> | (LinearOperator & { readonly dtype: D });

/** What defines a `LinearOperator`. */
export interface LinearOperatorParts<D extends DType = 'float64'> {
  /** Rows and columns. */
  shape: readonly number[];
  /** A x. It may keep or overwrite `x`, and may return the same array each time. */
  matvec: (x: DenseVector<FieldOf<D>>) => DenseInput;
  /** A^H x, for the methods that need it. */
  rmatvec?: (x: DenseVector<FieldOf<D>>) => DenseInput;
  /** Only whether it is complex matters. Default `'float64'`. */
  dtype?: D;
}

function actionFromParts(parts: unknown): Action {
  const given = readParts(parts, ['shape', 'matvec', 'rmatvec', 'dtype']);
  const shape = readShape2(given.shape);
  const dtype = fieldOf(readOptionalDType(given.dtype) ?? 'float64');
  const { matvec, rmatvec } = given;
  requireFunction(matvec, 'matvec');
  if (rmatvec !== undefined) requireFunction(rmatvec, 'rmatvec');
  const multiply = function* (data: Float64Array, adjoint: boolean): Task<Float64Array> {
    const product = (adjoint ? rmatvec : matvec) as ((x: unknown) => unknown) | undefined;
    if (product === undefined) {
      throw sparseError('ARGUMENT', 'This needs products with A^H. Give the operator an rmatvec');
    }
    const name = `the result of ${adjoint ? 'rmatvec' : 'matvec'}`;
    const [rows, cols] = adjoint ? swapped(shape) : shape;
    const y = yield* denseFrom(product(denseResult({ dtype, data, shape: [cols] })), name);
    if (!sameShape(y.shape, [rows]) && !sameShape(y.shape, [rows, 1])) {
      throw expected('SHAPE', `${name} to have shape [${rows}]`, y.shape);
    }
    requireField(y.dtype, dtype, name);
    return (yield* inField(y, dtype)).data;
  };
  return { kind: 'function', shape, dtype, multiply };
}

/** Gives an operator, or the prototype's bare object, its action. */
function withAction<T extends object>(operator: T, action: Action): T {
  const shape = Object.freeze([...action.shape]);
  Object.defineProperty(operator, ACTION, { value: action });
  return Object.assign(operator, { shape, dtype: action.dtype });
}

/** An instance of `Class` over an action, which is trusted. The caller states the static type. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
export function wrapAction<T>(
  action: Action,
  Class: { prototype: object } = LinearOperatorClass,
): T {
  return withAction(Object.create(Class.prototype) as object, action) as T;
}

/** An operator whose products are made from those of others. `product` may overwrite its vector. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
function derived<T>(
  shape: Shape2,
  dtype: Field,
  product: (x: Block, adjoint: boolean) => Task<Block>,
): T {
  const multiply = function* (data: Float64Array, adjoint: boolean): Task<Float64Array> {
    return (yield* product({ dtype, data, shape: [shape[adjoint ? 0 : 1]] }, adjoint)).data;
  };
  return wrapAction({ kind: 'function', shape, dtype, multiply });
}

function conjugated(x: Block): Block {
  if (x.dtype === 'complex128') for (let k = 1; k < x.data.length; k += 2) x.data[k] *= -1;
  return x;
}

/** Whether `x` is a Float64Array as long as an axis of a real matrix, which the fast path takes. */
function isPlainProduct(
  a: Action,
  x: unknown,
  axis: 0 | 1,
): a is Extract<Action, { kind: 'matrix' }> {
  const fits = dtypeOfArray(x) === 'float64' && (x as Float64Array).length === a.shape[axis];
  return fits && a.kind === 'matrix' && a.dtype === 'float64';
}

function* appliedToVector(a: Action, x: unknown, adjoint: boolean): Task<unknown> {
  return denseResult(yield* act(a, yield* readVector(x, a.shape[adjoint ? 0 : 1], 'x'), adjoint));
}

function* appliedToBlock(a: Action, x: unknown): Task<unknown> {
  return denseResult(yield* act(a, yield* readBlock(x, a.shape[1], 'the right operand'), false));
}

/** The members of `LinearOperator`, whose constructor has a type of its own to infer the field. */
export class LinearOperatorClass<out D extends Field = Field> {
  /** Rows and columns. */
  declare readonly shape: Shape2;
  /** Whether the products are real or complex. */
  declare readonly dtype: D;
  /** @internal */
  declare readonly [ACTION]: Action;

  constructor(parts: unknown) {
    withAction(this, actionFromParts(parts));
  }

  /** The conjugate transpose. */
  get H(): LinearOperator<D> {
    const a = this[ACTION];
    if (a.kind === 'matrix') return wrapAction(matrixAction(now(adjointOf(a.matrix))));
    return derived(swapped(a.shape), a.dtype, (x, adjoint) => act(a, x, !adjoint));
  }

  /** The transpose. */
  get T(): LinearOperator<D> {
    const a = this[ACTION];
    if (a.kind === 'matrix') return wrapAction(matrixAction(now(transpose(a.matrix))));
    return derived(swapped(a.shape), a.dtype, function* (x, adjoint) {
      return conjugated(yield* act(a, conjugated(x), !adjoint));
    });
  }

  /** A x. */
  matvec<X extends DenseInput>(x: X): DenseVector<JointField<D, DTypeOf<X>>>;
  matvec(x: unknown): unknown {
    const a = this[ACTION];
    if (isPlainProduct(a, x, 1)) return vectorProductNow(a.matrix, x, 'plain', {}).data;
    return now(appliedToVector(a, x, false));
  }

  /** A^H x. */
  rmatvec<X extends DenseInput>(x: X): DenseVector<JointField<D, DTypeOf<X>>>;
  rmatvec(x: unknown): unknown {
    const a = this[ACTION];
    if (isPlainProduct(a, x, 0)) return vectorProductNow(a.matrix, x, 'adjoint', {}).data;
    return now(appliedToVector(a, x, true));
  }

  /** The same as `compose`. */
  matmul<E extends DType>(other: OperatorInput<E>): LinearOperator<JointField<D, E>>;
  /** This operator times a dense vector or matrix. */
  matmul<X extends DenseInput>(other: X): DenseLike<D, X>;
  matmul(other: unknown): unknown {
    if (knownAction(other)) return this.compose(other as OperatorInput);
    return now(appliedToBlock(this[ACTION], other));
  }

  /** The operator that applies `other` and then this one. */
  compose<E extends DType>(other: OperatorInput<E>): LinearOperator<JointField<D, E>> {
    const [a, b] = [this[ACTION], now(actionFrom(other, 'the right operand'))];
    if (a.shape[1] !== b.shape[0]) throw cannotMultiply(a.shape, b.shape);
    return derived([a.shape[0], b.shape[1]], fieldOf(a.dtype, b.dtype), function* (x, adjoint) {
      return adjoint
        ? yield* act(b, yield* act(a, x, true), true)
        : yield* act(a, yield* act(b, x, false), false);
    });
  }

  /** The sum of two operators of one shape. */
  add<E extends DType>(other: OperatorInput<E>): LinearOperator<JointField<D, E>> {
    const [a, b] = [this[ACTION], now(actionFrom(other, 'the right operand'))];
    if (!sameShape(a.shape, b.shape)) {
      throw expected('SHAPE', `the right operand to have shape ${formatShape(a.shape)}`, b.shape);
    }
    return derived(a.shape, fieldOf(a.dtype, b.dtype), function* (x, adjoint) {
      const [sum, { data }] = [yield* act(a, x, adjoint), yield* act(b, x, adjoint)];
      for (let k = 0; k < data.length; k++) sum.data[k] += data[k];
      return sum;
    });
  }

  /** This operator times a scalar. */
  multiply(factor: number): LinearOperator<D>;
  /** This operator times a complex scalar. */
  multiply(factor: Complex): LinearOperator<'complex128'>;
  multiply(given: unknown): LinearOperator {
    const [a, factor] = [this[ACTION], readCoefficient(given, 'the factor')];
    const { re, im } = typeof factor === 'number' ? { re: factor, im: 0 } : factor;
    return derived(a.shape, fieldOf(a.dtype, fieldOfScalar(factor)), function* (x, adjoint) {
      const y = yield* act(a, x, adjoint);
      const { data } = y;
      if (im === 0) {
        for (let k = 0; k < data.length; k++) data[k] *= re;
        return y;
      }
      const turn = adjoint ? -im : im;
      for (let k = 0; k < data.length; k += 2) {
        const real = data[k];
        data[k] = re * real - turn * data[k + 1];
        data[k + 1] = re * data[k + 1] + turn * real;
      }
      return y;
    });
  }

  /** The class, the shape and the dtype. */
  toString(): string {
    return `<${this.constructor.name} ${this.shape.join(' x ')}, ${this.dtype}>`;
  }
}

interface LinearOperatorConstructor {
  readonly prototype: LinearOperator;
  /** An operator of that shape, whose products the functions compute. */
  new <D extends DType = 'float64'>(parts: LinearOperatorParts<D>): LinearOperator<FieldOf<D>>;
}

/** A matrix known only by its products. */
export type LinearOperator<D extends Field = Field> = LinearOperatorClass<D>;
/** Makes a `LinearOperator` from its shape and its products. */
export const LinearOperator = Object.defineProperty(LinearOperatorClass, 'name', {
  value: 'LinearOperator',
}) as unknown as LinearOperatorConstructor;

/** A sparse or dense matrix as an operator. Solvers still multiply by it without leaving C++. */
export function asLinearOperator<X extends OperatorInput | DenseInput>(
  A: X,
): LinearOperator<FieldOf<DTypeOf<X>>> {
  return ownAction(A) === undefined ? wrapAction(now(actionFrom(A, 'A'))) : (A as never);
}
