// Assigning to a selection. The cost follows the entries, old and new, and never the selection's size.
import { denseFrom } from '../../core/dense';
import { sparseError } from '../../core/errors';
import { gatherIndices, indexValues, indicesOf, type IndexArray } from '../../core/indices';
import { isScalar, zeroOf } from '../../core/scalars';
import { canBroadcastTo, formatShape, type Shape } from '../../core/shape';
import {
  coo,
  isPacked,
  storageOf,
  storedCount,
  type Coo,
  type Dok,
  type Lil,
  type Storage,
} from '../../core/storage';
import { mapTasks, type Task } from '../../core/task';
import { cast, combine, single } from '../../core/vectors';
import { broadcast } from '../broadcast';
import { canonical, takeEntries, withoutZeros } from '../canonical';
import { converted } from '../cast';
import { expanded, toCoo } from '../convert';
import { cooOf, withNewAxis, withoutAxes } from '../coordinates';
import { withOwnValues } from '../copy';
import { fromDense } from '../densify';
import { rankIndices } from '../fold';
import { lilToCsr } from '../lil';
import { candidatesInDok, positionsIn, selectEntries } from './select';
import { listOf, listPicks, picksAll, rangePicks, readSelectors, type Picks } from './selectors';
import { lastPositions, reserveEntries, setInPlace, writeInPlace, writePacked } from './write';

/** The nonzero cells of a value of any kind, in the array's dtype. A scalar has shape [1]. */
function* readValue({ dtype }: Storage, input: unknown): Task<Coo> {
  if (isScalar(input))
    return yield* withoutZeros(
      coo([1], single(input, dtype), [indicesOf([0], 'int32')], 'canonical'),
    );
  const sparse = storageOf(input);
  if (sparse !== undefined)
    return yield* withoutZeros(yield* canonical(yield* toCoo(yield* converted(sparse, dtype))));
  const dense = yield* denseFrom(input, 'the value', dtype);
  return yield* toCoo(
    yield* fromDense(dense.shape.length === 0 ? { ...dense, shape: [1] } : dense),
  );
}

function* broadcastValue(value: Coo, shape: Shape): Task<Coo> {
  const surplus = value.shape.length - shape.length;
  return yield* toCoo(
    yield* broadcast(
      withoutAxes(value, (axis) => axis < surplus),
      shape,
    ),
  );
}

/** The value over the selection with all its axes. A column may go where a 1-D array would. */
function* fitted(value: Coo, picks: readonly Picks[]): Task<Coo> {
  const full = picks.map(({ count }) => count);
  const shape = full.filter((_, axis) => !picks[axis].dropped);
  if (canBroadcastTo(value.shape, shape)) {
    return picks.reduce(
      (a, { dropped }, axis) => (dropped ? withNewAxis(a, axis) : a),
      yield* broadcastValue(value, shape),
    );
  }
  if (value.shape.length >= full.length && canBroadcastTo(value.shape, full))
    return yield* broadcastValue(value, full);
  throw sparseError(
    'SHAPE',
    `Cannot assign a value of shape ${formatShape(value.shape)} to a selection of shape ${formatShape(shape)}`,
  );
}

/** The picks without repeats, and which of the original ones are the last of their kind. */
function* distinctPicks(picks: Picks, length: number): Task<[distinct: Picks, kept: Picks]> {
  if (picks.list === undefined || picks.ascending) return [picks, rangePicks(picks.count)];
  const { ids, ranks } = yield* rankIndices([picks.list], length);
  return [
    yield* listPicks(ids, length),
    yield* listPicks(yield* lastPositions(ranks[0], ids.length), picks.count),
  ];
}

/** From positions within the picks to indices along the axis. */
function* pickedIndices(picks: Picks, positions: IndexArray, length: number): Task<IndexArray> {
  if (picksAll(picks, length)) return positions;
  if (picks.list !== undefined) return yield* gatherIndices(picks.list, positions);
  const steps = yield* combine(
    'multiply',
    yield* cast(indexValues(positions), 'int64'),
    single(picks.step, 'int64'),
  );
  return (yield* combine('add', steps, single(picks.start, 'int64'))).data as IndexArray;
}

/** The entries of a LIL or DOK array within a selection that has no repeats. */
function* entriesIn(a: Lil | Dok, picks: readonly Picks[]): Task<Coo> {
  let near: Coo;
  if (a.format === 'dok') {
    near = yield* candidatesInDok(a, picks);
  } else {
    const rows = yield* listOf(picks[0], a.shape[0]);
    const part = yield* expanded(yield* lilToCsr(a, rows));
    near = yield* cooOf(
      a.shape,
      part,
      [yield* gatherIndices(rows, part.coords[0]), part.coords[1]],
      undefined,
    );
  }
  return yield* takeEntries(near, yield* positionsIn(near, picks), undefined);
}

export function* assign(a: Storage, selectors: unknown, input: unknown): Task<Storage> {
  const selection = yield* readSelectors(selectors, a.shape, 'set');
  const pairs = yield* mapTasks(selection, (picks, axis) => distinctPicks(picks, a.shape[axis]));
  const picks = pairs.map(([distinct]) => distinct);
  const value = yield* toCoo(
    yield* selectEntries(
      yield* fitted(yield* readValue(a, input), selection),
      pairs.map(([, kept]) => kept),
    ),
  );
  const coords = yield* mapTasks(picks, (along, axis) =>
    pickedIndices(along, value.coords[axis], a.shape[axis]),
  );
  // The value may be this very array, whose entries are about to be zeroed.
  const updates = yield* withOwnValues(yield* cooOf(a.shape, value, coords, undefined));
  if (isPacked(a)) return yield* writePacked(a, updates, picks);

  const [row, col] = (yield* entriesIn(a, picks)).coords;
  reserveEntries(a, storedCount(updates));
  // Last first, so that a row's list has little to shift.
  for (let k = row.length - 1; k >= 0; k--)
    setInPlace(a, Number(row[k]), Number(col[k]), zeroOf(a.dtype));
  writeInPlace(a, updates);
  return a;
}
