// The pattern of an array on a coarse grid, whose size does not depend on the array's.
import { call } from '../core/native';
import { requireMatrix, swapped, type Shape2 } from '../core/shape';
import { patternArgs, type Storage } from '../core/storage';
import type { Task } from '../core/task';
import { adopt } from '../core/values';
import { packed, toCsr } from '../ops/convert';
import { withLeadingAxes } from '../ops/coordinates';

export interface Density {
  /** How many bins there are along each axis. */
  readonly bins: Shape2;
  /** 0 for an empty bin, and otherwise from 1 to `levels`, for the densest. */
  readonly levelAt: (i: number, j: number) => number;
}

/** The shape to draw: a 1-D array is one row. */
export function drawnShape({ shape }: Storage): Shape2 {
  return requireMatrix(shape.length === 1 ? [1, shape[0]] : shape, 'A picture');
}

/** How many cells to put in a bin for an axis to have at most `most` bins. */
export function stepFor(length: number, most: number): number {
  return Math.max(1, Math.ceil(length / most));
}

/** Bins the stored entries, `step` cells to a bin. */
export function* densityOf(array: Storage, step: Shape2, levels: number): Task<Density> {
  const source = yield* packed(array);
  const shape = drawnShape(source);
  const bins: Shape2 = [Math.ceil(shape[0] / step[0]), Math.ceil(shape[1] / step[1])];
  const byColumns = source.format === 'csc';
  let result;
  if (source.format === 'coo') {
    const [row, col] = withLeadingAxes(source, 2).coords;
    result = yield* call('cooDensity', ...shape, row, col, ...step);
  } else {
    const a = byColumns ? source : yield* toCsr(source);
    result = yield* call('csrDensity', ...patternArgs(a), ...(byColumns ? swapped(step) : step));
  }
  const counts = adopt('float64', result.data);
  // Duplicates cannot make a bin more than full.
  const fullest = Math.min(
    counts.reduce((most, count) => Math.max(most, count), 0),
    step[0] * step[1],
  );
  /** The bins at the far edges may be smaller than the others. */
  const share = (axis: number, k: number): number => Math.min(1, shape[axis] / step[axis] - k);
  const levelAt = (i: number, j: number): number => {
    const count = counts[byColumns ? j * bins[0] + i : i * bins[1] + j];
    if (count === 0) return 0;
    // The root keeps thin regions apart from one another beside a dense diagonal.
    return Math.min(
      levels,
      Math.ceil(levels * Math.sqrt(count / share(0, i) / share(1, j) / fullest)),
    );
  };
  return { bins, levelAt };
}
