// Reductions of a filled array: one over the stored entries, and then the fill as often as it is absent.
import type { DType } from '../../core/dtypes';
import { indexTypeFor } from '../../core/indices';
import { inexact } from '../../core/promotion';
import { isFiniteScalar, isZero } from '../../core/scalars';
import { storedCount, type Coo } from '../../core/storage';
import { valueCount, type Values } from '../../core/values';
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
function where(mask: Values, chosen: Values, otherwise: Values): Values {
  const result = copied(otherwise);
  const positions = nonzeros(mask);
  scatter(result, positions, valueCount(chosen) === 1 ? chosen : gather(chosen, positions));
  return result;
}

/** The absent cells of each line: exactly where int64 can count them. */
function absentCells(entries: Coo, axes: Axes): Values {
  const dtype = Number.isSafeInteger(axes.length) ? 'int64' : 'float64';
  return combine(
    'subtract',
    single(axes.length, dtype),
    cast(stored.countStored(entries, axes), dtype),
  );
}

function sum({ entries, fill }: Filled, axes: Axes, dtype: DType): Values {
  const absent = absentCells(entries, axes);
  const sums = stored.sum(entries, axes, dtype);
  // A full line takes no NaN or infinity from the fill.
  return where(
    absent,
    combine('add', sums, combine('multiply', cast(absent, dtype), cast(fill, dtype))),
    sums,
  );
}

function variance({ entries, fill }: Filled, axes: Axes, ddof: number): Values {
  const dtype = inexact(fill.dtype);
  // A full line owes nothing to the fill, and subtracting a distant one would round its values away.
  const ofFullLines = stored.variance(entries, axes, ddof);
  let ofOthers = single(NaN, ofFullLines.dtype);
  if (isFiniteScalar(firstOf(fill))) {
    const shifted = combine('subtract', cast(entries, dtype), cast(fill, dtype));
    ofOthers = stored.variance({ ...entries, ...shifted }, axes, ddof);
  }
  return where(absentCells(entries, axes), ofOthers, ofFullLines);
}

/** The best stored value of each line, and the lines in which the fill is better. */
function contest(
  { entries, fill }: Filled,
  axes: Axes,
  kind: stored.Extreme,
): [best: Values, fillWins: Values] {
  const best = stored.extreme(entries, axes, { ...kind, explicit: true });
  const isNan = (values: Values): Values => combine('notEqual', values, values);
  const better = kind.which === 'max' ? combine('less', best, fill) : combine('less', fill, best);
  const empty = combine(
    'equal',
    cast(stored.countStored(entries, axes), 'bool'),
    single(false, 'bool'),
  );
  // No stored value equals the fill, so there is no tie, and at most one of the two is NaN.
  const wins = combine('add', combine('add', better, isNan(kind.skipNan ? best : fill)), empty);
  return [best, combine('multiply', wins, cast(absentCells(entries, axes), 'bool'))];
}

function extreme(a: Filled, axes: Axes, kind: stored.Extreme): Values {
  if (kind.explicit) return stored.extreme(a.entries, axes, kind);
  const [best, fillWins] = contest(a, axes, kind);
  return where(fillWins, a.fill, best);
}

function locateExtreme(a: Filled, axes: Axes, kind: stored.Extreme): Values {
  const { entries } = a;
  if (kind.explicit || storedCount(entries) === 0) return stored.locateExtreme(entries, axes, kind);
  const pattern = { ...entries, ...repeated(true, 'bool', storedCount(entries)) };
  const firstAbsent = stored.locateExtreme(pattern, axes, { ...kind, which: 'min' });
  return where(
    contest(a, axes, kind)[1],
    firstAbsent,
    stored.locateExtreme(entries, axes, { ...kind, explicit: true }),
  );
}

function countNonzero({ entries, fill }: Filled, axes: Axes): Values {
  const counts = stored.countNonzero(entries, axes);
  if (isZero(firstOf(fill))) return counts;
  const absent = absentCells(entries, axes);
  const total = combine('add', absent, cast(counts, absent.dtype));
  return absent.dtype === 'int64' ? cast(total, indexTypeFor(axes.length)) : total;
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
