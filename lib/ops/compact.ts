// Axes far longer than the entries on them, as hashed features make. Renumbering the indices in use
// lets the CSR kernels work on such arrays in memory that follows the entries.
import {
  castIndices,
  gatherIndices,
  indexTypeFor,
  indexTypeOf,
  type IndexArray,
} from '../core/indices';
import { call } from '../core/native';
import { coo, type Coo } from '../core/storage';
import type { Task } from '../core/task';
import { adopt } from '../core/values';
import { inOneWidth, narrowed, withIndexType } from './index-width';

/** Whether a pointer for each position of an axis would outweigh the entries. */
export function isHypersparse(length: number, entries: number): boolean {
  return length > 8 * entries + 2 ** 16;
}

function withAxis(a: Coo, axis: number, length: number, indices: IndexArray): Coo {
  return coo(a.shape.with(axis, length), a, a.coords.with(axis, indices), a.order);
}

export interface Compacted {
  /** The operands, with each index on the axis replaced by its position in `ids`. */
  readonly a: Coo;
  readonly b: Coo;
  /** The indices in use, ascending, so that renumbering keeps the order of the entries. */
  readonly ids: IndexArray;
}

/** Renumbers an axis of `a`, together with an equally long axis of `b` if that is given. */
export function compactAxis(a: Coo, axisOfA: number, b?: Coo, axisOfB = axisOfA): Task<Compacted> {
  return inOneWidth([a, b ?? a], function* ([left, right]) {
    const first = left.coords[axisOfA];
    const second = b === undefined ? first.subarray(0, 0) : right.coords[axisOfB];
    const result = yield* call('indexRanks', first, second, a.shape[axisOfA]);
    const ids = adopt(indexTypeOf(first), result.distinct);
    const ranks = adopt(indexTypeOf(first), result.ranks);
    const compacted = withAxis(left, axisOfA, ids.length, ranks.subarray(0, first.length));
    const other = b && withAxis(right, axisOfB, ids.length, ranks.subarray(first.length));
    return { a: compacted, b: other ?? compacted, ids };
  });
}

/** Undoes `compactAxis` on a result. */
export function* restoreAxis(a: Coo, axis: number, length: number, ids: IndexArray): Task<Coo> {
  const type = indexTypeFor(length, ...a.shape);
  const b = yield* withIndexType(a, type);
  const indices = yield* gatherIndices(yield* castIndices(ids, type), b.coords[axis]);
  return yield* narrowed(withAxis(b, axis, length, indices));
}
