import { broadcastDense } from '../core/dense';
import { DTYPE_INFO } from '../core/dtypes';
import { indexTypeFor, indexValues, type IndexArray } from '../core/indices';
import { cellCount, formatShape, sameShape, type Shape } from '../core/shape';
import { storedCount, type Coo, type Packed } from '../core/storage';
import { finished, mapTasks, type Task } from '../core/task';
import { requireMemory, type Values } from '../core/values';
import { progression } from '../core/vectors';
import { canonical, unpaddedEntries } from './canonical';
import { cooOf, withLeadingAxes } from './coordinates';

/** Each entry `length` times over, along an axis that had length 1. */
function* stretched(a: Coo, axis: number, length: number): Task<Coo> {
  const count = storedCount(a);
  const spread = ({ dtype, data }: Values, shape: Shape): Task<Values> =>
    broadcastDense({ dtype, data, shape }, [count, length]);
  const along = indexValues(yield* progression(count === 0 ? 0 : length, indexTypeFor(length)));
  const spreadCoords = yield* mapTasks(a.coords, (indices, k) => {
    if (k !== axis) return spread(indexValues(indices), [count, 1]);
    return count === 0 ? finished(along) : spread(along, [1, length]);
  });
  const coords = spreadCoords.map(({ data }) => data as IndexArray);
  return yield* cooOf(a.shape.with(axis, length), yield* spread(a, [count, 1]), coords, undefined);
}

/** The array in a shape that it broadcasts to: itself if that is its own, and else canonical COO. */
export function* broadcast(source: Packed, shape: Shape): Task<Packed> {
  if (sameShape(source.shape, shape)) return source;
  let a = withLeadingAxes(yield* unpaddedEntries(source), shape.length);
  const growing = shape.map((length, axis) => (a.shape[axis] === 1 ? length : 1));
  const entryBytes = DTYPE_INFO[a.dtype].bytes + 4 * shape.length;
  requireMemory(
    cellCount([storedCount(a), ...growing]) * entryBytes,
    `Broadcasting to shape ${formatShape(shape)}`,
  );
  // An axis of length 0 goes first, so that nothing grows only to be emptied.
  for (const axis of [...growing.keys()].sort((x, y) => growing[x] - growing[y])) {
    if (growing[axis] !== 1) a = yield* stretched(a, axis, growing[axis]);
  }
  return yield* canonical(a);
}
