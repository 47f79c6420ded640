// Single indices and axis numbers, where a negative one counts from the end.
import { expected, sparseError } from './errors';
import { formatShape, type Shape } from './shape';

/** An index along an axis, from 0 to `length` - 1. */
export function readPosition(value: unknown, length: number, axis: number): number {
  const index = typeof value === 'bigint' ? Number(value) : value;
  if (!Number.isInteger(index)) throw expected('INDEX', `an integer index for axis ${axis}`, value);
  const position = (index as number) < 0 ? (index as number) + length : (index as number) + 0;
  if (position >= 0 && position < length) return position;
  throw sparseError(
    'INDEX',
    `Index ${index as number} is out of range for axis ${axis}, which has length ${length}`,
  );
}

/** One index for each axis. */
export function readCell(indices: readonly unknown[], shape: Shape): number[] {
  if (indices.length !== shape.length) {
    throw expected('INDEX', `an index for each axis of shape ${formatShape(shape)}`, indices);
  }
  return shape.map((length, axis) => readPosition(indices[axis], length, axis));
}

export function readAxis(value: unknown, ndim: number): number {
  if (!Number.isInteger(value) || (value as number) < -ndim || (value as number) >= ndim) {
    throw expected('ARGUMENT', `an axis from ${-ndim} to ${ndim - 1}`, value);
  }
  return ((value as number) + ndim) % ndim;
}

/** Distinct axes. */
export function readAxes(value: unknown, ndim: number): number[] {
  const axes = Array.from(Array.isArray(value) ? value : [value], (axis) => readAxis(axis, ndim));
  if (new Set(axes).size !== axes.length) throw expected('ARGUMENT', 'distinct axes', value);
  return axes;
}
