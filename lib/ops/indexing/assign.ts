// Assigning to a selection. The cost follows the entries, old and new, and never the selection's size.
import { readDense } from '../../core/dense';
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
import { now } from '../../core/task';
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
import { listOf, listPicks, picksAll, rangePicks, type Picks } from './selectors';
import { lastPositions, reserveEntries, setInPlace, writeInPlace, writePacked } from './write';

/** The nonzero cells of a value of any kind, in the array's dtype. A scalar has shape [1]. */
function readValue({ dtype }: Storage, input: unknown): Coo {
  if (isScalar(input))
    return now(
      withoutZeros(coo([1], single(input, dtype), [indicesOf([0], 'int32')], 'canonical')),
    );
  const sparse = storageOf(input);
  if (sparse !== undefined)
    return now(withoutZeros(now(canonical(now(toCoo(now(converted(sparse, dtype))))))));
  const dense = readDense(input, 'the value', dtype);
  return now(toCoo(now(fromDense(dense.shape.length === 0 ? { ...dense, shape: [1] } : dense))));
}

function broadcastValue(value: Coo, shape: Shape): Coo {
  const surplus = value.shape.length - shape.length;
  return now(
    toCoo(
      broadcast(
        withoutAxes(value, (axis) => axis < surplus),
        shape,
      ),
    ),
  );
}

/** The value over the selection with all its axes. A column may go where a 1-D array would. */
function fitted(value: Coo, picks: readonly Picks[]): Coo {
  const full = picks.map(({ count }) => count);
  const shape = full.filter((_, axis) => !picks[axis].dropped);
  if (canBroadcastTo(value.shape, shape)) {
    return picks.reduce(
      (a, { dropped }, axis) => (dropped ? withNewAxis(a, axis) : a),
      broadcastValue(value, shape),
    );
  }
  if (value.shape.length >= full.length && canBroadcastTo(value.shape, full))
    return broadcastValue(value, full);
  throw sparseError(
    'SHAPE',
    `Cannot assign a value of shape ${formatShape(value.shape)} to a selection of shape ${formatShape(shape)}`,
  );
}

/** The picks without repeats, and which of the original ones are the last of their kind. */
function distinctPicks(picks: Picks, length: number): [distinct: Picks, kept: Picks] {
  if (picks.list === undefined || picks.ascending) return [picks, rangePicks(picks.count)];
  const { ids, ranks } = now(rankIndices([picks.list], length));
  return [listPicks(ids, length), listPicks(lastPositions(ranks[0], ids.length), picks.count)];
}

/** From positions within the picks to indices along the axis. */
function pickedIndices(picks: Picks, positions: IndexArray, length: number): IndexArray {
  if (picksAll(picks, length)) return positions;
  if (picks.list !== undefined) return now(gatherIndices(picks.list, positions));
  const steps = combine(
    'multiply',
    cast(indexValues(positions), 'int64'),
    single(picks.step, 'int64'),
  );
  return combine('add', steps, single(picks.start, 'int64')).data as IndexArray;
}

/** The entries of a LIL or DOK array within a selection that has no repeats. */
function entriesIn(a: Lil | Dok, picks: readonly Picks[]): Coo {
  let near: Coo;
  if (a.format === 'dok') {
    near = candidatesInDok(a, picks);
  } else {
    const rows = listOf(picks[0], a.shape[0]);
    const part = now(expanded(now(lilToCsr(a, rows))));
    near = now(
      cooOf(a.shape, part, [now(gatherIndices(rows, part.coords[0])), part.coords[1]], undefined),
    );
  }
  return now(takeEntries(near, positionsIn(near, picks), undefined));
}

export function assign(a: Storage, selection: readonly Picks[], input: unknown): Storage {
  const pairs = selection.map((picks, axis) => distinctPicks(picks, a.shape[axis]));
  const picks = pairs.map(([distinct]) => distinct);
  const value = now(
    toCoo(
      selectEntries(
        fitted(readValue(a, input), selection),
        pairs.map(([, kept]) => kept),
      ),
    ),
  );
  const coords = picks.map((along, axis) =>
    pickedIndices(along, value.coords[axis], a.shape[axis]),
  );
  // The value may be this very array, whose entries are about to be zeroed.
  const updates = now(withOwnValues(now(cooOf(a.shape, value, coords, undefined))));
  if (isPacked(a)) return writePacked(a, updates, picks);

  const [row, col] = entriesIn(a, picks).coords;
  reserveEntries(a, storedCount(updates));
  // Last first, so that a row's list has little to shift.
  for (let k = row.length - 1; k >= 0; k--)
    setInPlace(a, Number(row[k]), Number(col[k]), zeroOf(a.dtype));
  writeInPlace(a, updates);
  return a;
}
