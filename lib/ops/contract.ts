// Products over any axes, reduced to one matrix product by folding them. Each axis has a label, as in
// Einstein's notation: one that both operands have and the result lacks is summed over.
import { permutedAxes, rowMajor, type Dense, type Strided } from '../core/dense';
import { expected, sparseError } from '../core/errors';
import type { IndexArray } from '../core/indices';
import { readInteger } from '../core/options';
import { readAxes } from '../core/positions';
import {
  atAxes,
  axesOf,
  broadcastShapes,
  cellCount,
  formatShape,
  withLeadingOnes,
  type Shape,
} from '../core/shape';
import type { Coo, Storage } from '../core/storage';
import type { Task } from '../core/task';
import { canonical } from './canonical';
import { toCoo, toCsr } from './convert';
import { cooOf, requireCooAxes } from './coordinates';
import { denseProduct } from './dense-product';
import { toDense } from './densify';
import { foldAxes, unfoldBoth } from './fold';
import { sparseProduct } from './sparse-product';
import { permuted } from './transpose';

/** A label on one operand alone that the result lacks must be on an axis of length 1. */
export interface Labels {
  readonly left: readonly string[];
  readonly right: readonly string[];
  readonly result: readonly string[];
}

export function swappedLabels({ left, right, result }: Labels): Labels {
  return { left: right, right: left, result };
}

/** NumPy's matmul: the last two axes multiply, the others broadcast, and a vector adds no axis. */
export function matmulLabels(a: Shape, b: Shape): Labels {
  if (b.length === 0 || a.length === 0)
    throw sparseError(
      'SHAPE',
      'matmul needs operands with at least one axis. Use multiply() to scale',
    );
  const batch = broadcastShapes(a.slice(0, -2), b.slice(0, -2));
  const batchLabels = (shape: Shape, own: string, yields: (axis: number) => boolean): string[] => {
    const count = Math.max(0, shape.length - 2);
    return axesOf(batch)
      .map((axis) => (yields(axis) ? `${own}${axis}` : `batch${axis}`))
      .slice(batch.length - count);
  };
  const ofA = withLeadingOnes(a.slice(0, -2), batch.length);
  const ofB = withLeadingOnes(b.slice(0, -2), batch.length);
  const [row, column] = [a.length > 1 ? ['row'] : [], b.length > 1 ? ['column'] : []];
  return {
    left: [...batchLabels(a, 'left', (axis) => ofA[axis] !== batch[axis]), ...row, 'inner'],
    right: [...batchLabels(b, 'right', (axis) => ofB[axis] !== batch[axis]), 'inner', ...column],
    result: [...batch.map((_, axis) => `batch${axis}`), ...row, ...column],
  };
}

/** NumPy's tensordot: a count of last and first axes to sum over, or a list of axes for each side. */
export function tensordotLabels(a: Shape, b: Shape, axes: unknown): Labels {
  let summed: number[][];
  if (Array.isArray(axes) && axes.length === 2) {
    summed = [readAxes(axes[0], a.length), readAxes(axes[1], b.length)];
    if (summed[0].length !== summed[1].length)
      throw expected('ARGUMENT', 'as many axes for each operand', axes);
  } else {
    const count = readInteger(axes, 'axes', 0, Math.min(a.length, b.length));
    summed = [axesOf(a).slice(a.length - count), axesOf(b).slice(0, count)];
  }
  const [left, right] = [a, b].map((shape, side) =>
    axesOf(shape).map((axis) =>
      summed[side].includes(axis) ? `inner${summed[side].indexOf(axis)}` : `free${side}.${axis}`,
    ),
  );
  return { left, right, result: [...left, ...right].filter((label) => label.startsWith('free')) };
}

/** The axes of the operands that play each part in the matrix product. */
interface Roles {
  readonly rows: number[];
  readonly innerOfLeft: number[];
  readonly innerOfRight: number[];
  readonly columns: number[];
  /** The shape of rows and then columns, and the order that turns those into the result's axes. */
  readonly shape: Shape;
  readonly order: number[];
}

/** A batch axis is among both the rows and the inner axes, which makes the matrix block-diagonal. */
function rolesOf(a: Shape, b: Shape, { left, right, result }: Labels): Roles {
  const rows = axesOf(a).filter((axis) => result.includes(left[axis]));
  const innerOfLeft = axesOf(a).filter((axis) => right.includes(left[axis]));
  const innerOfRight = innerOfLeft.map((axis) => right.indexOf(left[axis]));
  const columns = axesOf(b).filter(
    (axis) => result.includes(right[axis]) && !left.includes(right[axis]),
  );
  innerOfLeft.forEach((axis, k) => {
    if (a[axis] === b[innerOfRight[k]]) return;
    throw sparseError(
      'SHAPE',
      `Cannot multiply shape ${formatShape(a)} by shape ${formatShape(b)}: ` +
        `axis ${axis} of the first and axis ${innerOfRight[k]} of the second differ in length`,
    );
  });
  const produced = [...atAxes(left, rows), ...atAxes(right, columns)];
  const shape = [...atAxes(a, rows), ...atAxes(b, columns)];
  return {
    rows,
    innerOfLeft,
    innerOfRight,
    columns,
    shape,
    order: result.map((label) => produced.indexOf(label)),
  };
}

function matrixOf(a: Coo, shape: Shape, row: IndexArray, col: IndexArray): Task<Coo> {
  return cooOf(shape, a, [row, col], undefined);
}

/** Canonical COO or, when no axis is left, one dense value. */
export function* contractSparse(left: Storage, right: Storage, labels: Labels): Task<Coo | Dense> {
  const roles = rolesOf(left.shape, right.shape, labels);
  if (roles.shape.length > 0) requireCooAxes(roles.shape);
  const [a, b] = [yield* toCoo(left), yield* toCoo(right)];
  const rows = yield* foldAxes([[a, roles.rows]], 'if hypersparse');
  const inner = yield* foldAxes(
    [
      [a, roles.innerOfLeft],
      [b, roles.innerOfRight],
    ],
    'if hypersparse',
  );
  const columns = yield* foldAxes([[b, roles.columns]], 'if too long');
  const product = yield* sparseProduct(
    yield* toCsr(
      yield* matrixOf(a, [rows.length, inner.length], rows.indices[0], inner.indices[0]),
    ),
    yield* toCsr(
      yield* matrixOf(b, [inner.length, columns.length], inner.indices[1], columns.indices[0]),
    ),
    true,
  );
  if (roles.shape.length === 0) return { ...(yield* toDense(product)), shape: [] };
  const c = yield* toCoo(product);
  const coords = yield* unfoldBoth([rows, columns], c.coords);
  return yield* canonical(permuted(yield* cooOf(roles.shape, c, coords, c.order), roles.order));
}

export function* contractDense(left: Storage, x: Strided, labels: Labels): Task<Dense> {
  const roles = rolesOf(left.shape, x.shape, labels);
  const a = yield* toCoo(left);
  const rows = yield* foldAxes([[a, roles.rows]], 'never');
  const inner = yield* foldAxes([[a, roles.innerOfLeft]], 'never');
  const used = [...roles.innerOfRight, ...roles.columns];
  const factor = yield* rowMajor(
    permutedAxes(x, [...used, ...axesOf(x.shape).filter((axis) => !used.includes(axis))]),
  );
  const product = yield* denseProduct(
    yield* matrixOf(a, [rows.length, inner.length], rows.indices[0], inner.indices[0]),
    { ...factor, shape: [inner.length, cellCount(atAxes(x.shape, roles.columns))] },
    'plain',
    {},
  );
  return yield* rowMajor(
    permutedAxes({ dtype: product.dtype, data: product.data, shape: roles.shape }, roles.order),
  );
}
