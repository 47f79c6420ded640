// Reductions of a filled array: one over the stored entries, and then the fill as often as it is absent.
import type { DType } from '../../core/dtypes';
import { indexTypeFor } from '../../core/indices';
import { inexact } from '../../core/promotion';
import { isFiniteScalar, isZero } from '../../core/scalars';
import { storedCount, type Coo } from '../../core/storage';
import type { Task } from '../../core/task';
import { valueCount, withValues, type Values } from '../../core/values';
import {
  cast,
  combine,
  copied,
  firstOf,
  gather,
  nonzeros,
  repeated,
  scatter,
  single,
} from '../../core/vectors';
import type { Axes } from '../reduce/groups';
import type { Reducible } from '../reduce/reduce';
import * as stored from '../reduce/reducers';
import type { Filled } from './filled';

/** `chosen` where the mask is set, and `otherwise` elsewhere. `chosen` may be one value for all. */
function* where(mask: Values, chosen: Values, otherwise: Values): Task<Values> {
  const result = yield* copied(otherwise);
  const positions = yield* nonzeros(mask);
  yield* scatter(
    result,
    positions,
    valueCount(chosen) === 1 ? chosen : yield* gather(chosen, positions),
  );
  return result;
}

/** The absent cells of each line: exactly where int64 can count them. */
function* absentCells(entries: Coo, axes: Axes): Task<Values> {
  const dtype = Number.isSafeInteger(axes.length) ? 'int64' : 'float64';
  return yield* combine(
    'subtract',
    single(axes.length, dtype),
    yield* cast(yield* stored.countStored(entries, axes), dtype),
  );
}

function* sum({ entries, fill }: Filled, axes: Axes, dtype: DType): Task<Values> {
  const absent = yield* absentCells(entries, axes);
  const sums = yield* stored.sum(entries, axes, dtype);
  // A full line takes no NaN or infinity from the fill.
  return yield* where(
    absent,
    yield* combine(
      'add',
      sums,
      yield* combine('multiply', yield* cast(absent, dtype), yield* cast(fill, dtype)),
    ),
    sums,
  );
}

function* variance({ entries, fill }: Filled, axes: Axes, ddof: number): Task<Values> {
  const dtype = inexact(fill.dtype);
  // A full line owes nothing to the fill, and subtracting a distant one would round its values away.
  const ofFullLines = yield* stored.variance(entries, axes, ddof);
  let ofOthers = single(NaN, ofFullLines.dtype);
  if (isFiniteScalar(firstOf(fill))) {
    const shifted = yield* combine(
      'subtract',
      yield* cast(entries, dtype),
      yield* cast(fill, dtype),
    );
    ofOthers = yield* stored.variance(withValues(entries, shifted), axes, ddof);
  }
  return yield* where(yield* absentCells(entries, axes), ofOthers, ofFullLines);
}

/** The best stored value of each line, and the lines in which the fill is better. */
function* contest(
  { entries, fill }: Filled,
  axes: Axes,
  kind: stored.Extreme,
): Task<[best: Values, fillWins: Values]> {
  const best = yield* stored.extreme(entries, axes, { ...kind, explicit: true });
  const isNan = (values: Values): Task<Values> => combine('notEqual', values, values);
  const better =
    kind.which === 'max' ? yield* combine('less', best, fill) : yield* combine('less', fill, best);
  const empty = yield* combine(
    'equal',
    yield* cast(yield* stored.countStored(entries, axes), 'bool'),
    single(false, 'bool'),
  );
  // No stored value equals the fill, so there is no tie, and at most one of the two is NaN.
  const wins = yield* combine(
    'add',
    yield* combine('add', better, yield* isNan(kind.skipNan ? best : fill)),
    empty,
  );
  return [
    best,
    yield* combine('multiply', wins, yield* cast(yield* absentCells(entries, axes), 'bool')),
  ];
}

function* extreme(a: Filled, axes: Axes, kind: stored.Extreme): Task<Values> {
  if (kind.explicit) return yield* stored.extreme(a.entries, axes, kind);
  const [best, fillWins] = yield* contest(a, axes, kind);
  return yield* where(fillWins, a.fill, best);
}

function* locateExtreme(a: Filled, axes: Axes, kind: stored.Extreme): Task<Values> {
  const { entries } = a;
  if (kind.explicit || storedCount(entries) === 0)
    return yield* stored.locateExtreme(entries, axes, kind);
  const pattern = withValues(entries, yield* repeated(true, 'bool', storedCount(entries)));
  const firstAbsent = yield* stored.locateExtreme(pattern, axes, { ...kind, which: 'min' });
  return yield* where(
    (yield* contest(a, axes, kind))[1],
    firstAbsent,
    yield* stored.locateExtreme(entries, axes, { ...kind, explicit: true }),
  );
}

function* countNonzero({ entries, fill }: Filled, axes: Axes): Task<Values> {
  const counts = yield* stored.countNonzero(entries, axes);
  if (isZero(firstOf(fill))) return counts;
  const absent = yield* absentCells(entries, axes);
  const total = yield* combine('add', absent, yield* cast(counts, absent.dtype));
  return absent.dtype === 'int64' ? yield* cast(total, indexTypeFor(axes.length)) : total;
}

export function reducibleFilled(a: Filled): Reducible {
  const { shape, dtype, data } = a.entries;
  return {
    shape,
    dtype,
    arrays: [data],
    sum: (axes, sumDType) => sum(a, axes, sumDType),
    variance: (axes, ddof) => variance(a, axes, ddof),
    extreme: (axes, kind) => extreme(a, axes, kind),
    locateExtreme: (axes, kind) => locateExtreme(a, axes, kind),
    countNonzero: (axes) => countNonzero(a, axes),
    countStored: (axes) => stored.countStored(a.entries, axes),
  };
}
