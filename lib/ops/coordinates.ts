// The coordinates of COO arrays with any number of axes.
import { MAX_AXES } from '../core/dense';
import { expected } from '../core/errors';
import { castIndices, indexTypeFor, type IndexArray } from '../core/indices';
import { call, listArgs } from '../core/native';
import { atAxes, axesOf, sameShape, withLeadingOnes, type Shape } from '../core/shape';
import { coo, indexTypeOfArray, storedCount, type Coo, type Order } from '../core/storage';
import type { Task } from '../core/task';
import { uninitialized, zeros, type Values } from '../core/values';

export function requireCooAxes(shape: Shape): Shape {
  if (shape.length >= 1 && shape.length <= MAX_AXES) return shape;
  throw expected('SHAPE', `a sparse array with 1 to ${MAX_AXES} axes`, shape);
}

/** A COO record over coordinates of any widths, which become the narrowest that the shape allows. */
export function* cooOf(
  shape: Shape,
  values: Values,
  coords: readonly IndexArray[],
  order: Order | undefined,
): Task<Coo> {
  const type = indexTypeFor(...requireCooAxes(shape), coords[0].length);
  const fitted: IndexArray[] = [];
  for (const indices of coords) fitted.push(yield* castIndices(indices, type));
  return coo(shape, values, fitted, order);
}

/** The same entries' coordinates in another shape with as many cells, taken row-major. */
export function* reshapeCoords(
  coords: readonly IndexArray[],
  from: Shape,
  to: Shape,
): Task<readonly IndexArray[]> {
  if (sameShape(from, to)) return coords;
  const count = coords[0].length;
  const result = to.map(() => uninitialized(indexTypeFor(...to), count));
  yield* call('cooReshape', count, ...[from, coords, to, result].flatMap(listArgs));
  return result;
}

/** With a new axis of length 1 at `axis`, over the same arrays. */
export function withNewAxis(a: Coo, axis: number): Coo {
  const indices = zeros(indexTypeOfArray(a), storedCount(a));
  return coo(
    requireCooAxes(a.shape.toSpliced(axis, 0, 1)),
    a,
    a.coords.toSpliced(axis, 0, indices),
    a.order,
  );
}

/** With axes of length 1 in front until there are `ndim`, over the same arrays. */
export function withLeadingAxes(a: Coo, ndim: number): Coo {
  if (a.shape.length >= ndim) return a;
  const indices = zeros(indexTypeOfArray(a), storedCount(a));
  const added = Array<IndexArray>(ndim - a.shape.length).fill(indices);
  return coo(withLeadingOnes(a.shape, ndim), a, [...added, ...a.coords], a.order);
}

/** Without some axes of length 1, over the same arrays. */
export function withoutAxes(a: Coo, drop: (axis: number) => boolean): Coo {
  const kept = axesOf(a.shape).filter((axis) => !drop(axis));
  return coo(atAxes(a.shape, kept), a, atAxes(a.coords, kept), a.order);
}
