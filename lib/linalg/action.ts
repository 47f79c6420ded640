// What is behind a LinearOperator, and multiplying by it from JavaScript.
import { denseFrom } from '../core/dense';
import { DTYPE_INFO } from '../core/dtypes';
import { expected } from '../core/errors';
import { requireMatrix, type Shape2 } from '../core/shape';
import type { SharedHandle } from '../core/shared-handle';
import { storageOf, type Storage } from '../core/storage';
import type { Task } from '../core/task';
import { zeros } from '../core/values';
import { OptimizedOperator } from '../formats';
import { denseProduct } from '../ops/dense-product';
import { matrixFromDense } from '../ops/densify';
import { solveBlock, type Factored } from './factorize';
import {
  columnCount,
  fieldOf,
  inField,
  requireField,
  requireOrder,
  type Block,
  type Field,
} from './operands';

/** A x, or A^H x, in the operator's own field. It may keep or change `x`, and reuse its result. */
export type Multiply = (x: Float64Array, adjoint: boolean) => Task<Float64Array>;

export type Action = { readonly shape: Shape2; readonly dtype: Field } & (
  | { readonly kind: 'matrix'; readonly matrix: Storage; readonly layout?: SharedHandle }
  | { readonly kind: 'inverse'; readonly factored: Factored }
  | { readonly kind: 'function'; readonly multiply: Multiply }
);

/** The key under which a LinearOperator holds its action. */
export const ACTION = Symbol('action');

/** `layout` holds the same matrix, optimized, for the solvers to multiply by. */
export function matrixAction(matrix: Storage, layout?: SharedHandle): Action {
  const shape = requireMatrix(matrix.shape, 'Linear algebra');
  return { kind: 'matrix', shape, dtype: fieldOf(matrix.dtype), matrix, layout };
}

export function inverseAction(factored: Factored): Action {
  const { order, dtype } = factored;
  return { kind: 'inverse', shape: [order, order], dtype, factored };
}

export function ownAction(value: unknown): Action | undefined {
  return (value as { [ACTION]?: Action } | null | undefined)?.[ACTION];
}

/** Of an `OperatorInput`; undefined for anything else. */
export function knownAction(value: unknown): Action | undefined {
  if (value instanceof OptimizedOperator) {
    // The solvers work in float64, and a float32 layout would round their vectors.
    return matrixAction(value.rows, value.dtype === 'float64' ? value.shared : undefined);
  }
  const sparse = storageOf(value);
  return sparse ? matrixAction(sparse) : ownAction(value);
}

/** Of an operator, a sparse array or a dense matrix. */
export function* actionFrom(value: unknown, name: string): Task<Action> {
  const known = knownAction(value);
  if (known !== undefined) return known;
  if (Array.isArray(value) || (typeof value === 'object' && value !== null && 'data' in value)) {
    const dense = yield* denseFrom(value, name);
    return matrixAction(
      yield* matrixFromDense(dense, requireMatrix(dense.shape, 'Linear algebra')),
    );
  }
  throw expected('ARGUMENT', `${name} to be a sparse array or a LinearOperator`, value);
}

/** An option that is a square operator, and is real if `field` is. */
export function* optionalAction(
  value: unknown,
  name: string,
  order: number,
  field: Field,
): Task<Action | undefined> {
  if (value === undefined) return undefined;
  const action = yield* actionFrom(value, name);
  requireOrder(action.shape, order, name);
  requireField(action.dtype, field, name);
  return action;
}

/** A X or A^H X, in memory of its own. `given` has the right number of rows. */
export function* act(action: Action, given: Block, adjoint: boolean): Task<Block> {
  const x = yield* inField(given, action.dtype);
  const side = adjoint ? 'adjoint' : 'plain';
  if (action.kind === 'matrix') return (yield* denseProduct(action.matrix, x, side, {})) as Block;
  if (action.kind === 'inverse') return yield* solveBlock(action.factored, x, side);

  const rows = action.shape[adjoint ? 1 : 0];
  const data = zeros(x.dtype, rows * columnCount(x));
  // To a real operator, a complex column is two real ones.
  const { parts } = DTYPE_INFO[action.dtype];
  const stride = columnCount(x) * DTYPE_INFO[x.dtype].parts;
  for (let first = 0; first < stride; first += parts) {
    const place = (k: number): number => Math.floor(k / parts) * stride + first + (k % parts);
    const column = zeros(action.dtype, x.shape[0]);
    for (let k = 0; k < column.length; k++) column[k] = x.data[place(k)];
    const product = yield* action.multiply(column, adjoint);
    for (let k = 0; k < product.length; k++) data[place(k)] = product[k];
  }
  return { dtype: x.dtype, data, shape: x.shape.with(0, rows) };
}
