import { types } from 'node:util';
import { expected, sparseError } from './errors';

/** The length of each axis. */
export type Shape = readonly number[];

/** Rows and columns. */
export type Shape2 = readonly [number, number];

export function formatShape(shape: Shape): string {
  return `[${shape.join(', ')}]`;
}

/** A private copy of a list of axis lengths. */
export function readShape(value: unknown, name = 'shape'): Shape {
  if (!Array.isArray(value) && !types.isTypedArray(value)) {
    throw expected('SHAPE', `${name} to be a list of lengths, such as [3, 4]`, value);
  }
  return Array.from(value as ArrayLike<unknown>, (given) => {
    const length = typeof given === 'bigint' ? Number(given) : given;
    if (!Number.isSafeInteger(length) || (length as number) < 0) {
      throw expected('SHAPE', `${name} to hold integers from 0 to 2^53 - 1`, value);
    }
    return (length as number) + 0;
  });
}

export function readShape2(value: unknown, name = 'shape'): Shape2 {
  const shape = readShape(value, name);
  if (shape.length !== 2) throw expected('SHAPE', `${name} to be [rows, columns]`, shape);
  return shape as Shape2;
}

/** The shape of an array that `operation` needs to be 2-D. */
export function requireMatrix(shape: Shape, operation: string): Shape2 {
  if (shape.length === 2) return shape as Shape2;
  throw sparseError(
    'SHAPE',
    `${operation} needs a 2-D array, received shape ${formatShape(shape)}. Use reshape() first`,
  );
}

export function swapped([rows, cols]: Shape2): Shape2 {
  return [cols, rows];
}

export function sameShape(a: Shape, b: Shape): boolean {
  return a.length === b.length && a.every((length, axis) => length === b[axis]);
}

/** Rounded above 2^53. */
export function cellCount(shape: Shape): number {
  let cells = 1;
  for (const length of shape) cells = length === 0 ? 0 : cells * length;
  return cells;
}

/** NumPy's rule: shapes line up at their last axis, and a length of 1 stretches. */
export function broadcastShapes(a: Shape, b: Shape): Shape {
  const ndim = Math.max(a.length, b.length);
  const [left, right] = [withLeadingOnes(a, ndim), withLeadingOnes(b, ndim)];
  return left.map((length, axis) => {
    if (length === 1 || right[axis] === 1 || length === right[axis])
      return length === 1 ? right[axis] : length;
    throw sparseError(
      'SHAPE',
      `Shapes ${formatShape(a)} and ${formatShape(b)} do not broadcast: lengths must be equal or 1`,
    );
  });
}

export function canBroadcastTo(shape: Shape, target: Shape): boolean {
  const extra = target.length - shape.length;
  return shape.every((length, axis) => length === 1 || length === target[axis + extra]);
}

export function withLeadingOnes(shape: Shape, ndim: number): Shape {
  return [...Array<number>(ndim - shape.length).fill(1), ...shape];
}

export function axesOf(shape: Shape): number[] {
  return shape.map((_, axis) => axis);
}

/** The items at some axes, in the order of those. */
export function atAxes<T>(items: readonly T[], axes: readonly number[]): T[] {
  return axes.map((axis) => items[axis]);
}
