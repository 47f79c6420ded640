// Results that live on the JavaScript heap, where running out of room ends the process.
import type { Dense } from './dense';
import { isBig, isComplex, type DType } from './dtypes';
import { sparseError } from './errors';
import { readScalar } from './scalars';
import { cellCount, formatShape, type Shape } from './shape';

/** V8 ends the process when a growing list passes about 112 million items. */
const LONGEST_LIST = 100_000_000;

/** The heap bytes of a list, without its items. */
export const LIST_BYTES = 56;

/** The heap bytes of one value in a list. */
export function itemBytes(dtype: DType): number {
  if (isComplex(dtype)) return 80;
  return isBig(dtype) ? 32 : 12;
}

/** Throws TOO_LARGE unless the heap has room for `bytes`, in lists of up to `longest` items. */
export function requireHeap(bytes: number, longest: number, what: string, advice: string): void {
  if (bytes < 2 ** 24) return;
  // Loaded on first use: it takes milliseconds.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const v8 = require('node:v8') as typeof import('node:v8');
  const heap = v8.getHeapStatistics();
  if (longest <= LONGEST_LIST && bytes <= 0.8 * (heap.heap_size_limit - heap.used_heap_size))
    return;
  throw sparseError('TOO_LARGE', `${what} would not fit in the JavaScript heap. ${advice}`);
}

export function requireListable(shape: Shape, dtype: DType): void {
  let bytes = cellCount(shape) * itemBytes(dtype);
  shape.forEach((_, axis) => (bytes += LIST_BYTES * cellCount(shape.slice(0, axis))));
  const what = `Nested lists of shape ${formatShape(shape)}`;
  requireHeap(bytes, Math.max(0, ...shape), what, 'Use typed arrays, or select a part');
}

/** Nested lists, one level for each axis. */
export function toNested({ dtype, data, shape }: Dense): unknown {
  requireListable(shape, dtype);
  let next = 0;
  const build = (axis: number): unknown => {
    if (axis === shape.length) return readScalar(dtype, data, next++);
    const list: unknown[] = [];
    for (let k = 0; k < shape[axis]; k++) list.push(build(axis + 1));
    return list;
  };
  return build(0);
}
