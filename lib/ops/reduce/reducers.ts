// The reductions, each giving one value for each line that `axes` describes.
import { isBig, isInexact, type DType } from '../../core/dtypes';
import { sparseError } from '../../core/errors';
import { castIndices, indexTypeFor, indexTypeOf, indexValues } from '../../core/indices';
import { call, callNow } from '../../core/native';
import { inexact, realPart } from '../../core/promotion';
import { formatShape } from '../../core/shape';
import { csrArgs, storedCount, type Compressed, type Storage } from '../../core/storage';
import { now } from '../../core/task';
import { adopt, valueCount, type Values } from '../../core/values';
import { cast, combine, repeated, single, valuesOf } from '../../core/vectors';
import { canonical, canonicalPacked } from '../canonical';
import { castCanonical } from '../cast';
import { packed, toCompressed, toCoo, toCsr } from '../convert';
import { cooOf } from '../coordinates';
import { foldAxes } from '../fold';
import { inOneWidth } from '../index-width';
import { countGroups, groupArgs, type Axes } from './groups';

/** The cells are cast to `dtype` and summed in it. */
export function sum(source: Storage, axes: Axes, dtype: DType): Values {
  if (dtype === 'float64' && !isInexact(source.dtype) && !isBig(source.dtype)) {
    const args = groupArgs(now(canonicalPacked(source)), axes);
    return valuesOf(dtype, callNow('sumAsFloat64', ...args));
  }
  const a = now(source.dtype === dtype ? packed(source) : castCanonical(source, dtype));
  return valuesOf(dtype, callNow('sum', ...groupArgs(a, axes)));
}

export function dividedByLength(sums: Values, axes: Axes): Values {
  return combine('divide', sums, single(axes.length, sums.dtype));
}

export function variance(source: Storage, axes: Axes, ddof: number): Values {
  const dtype = inexact(source.dtype);
  const args = groupArgs(now(castCanonical(source, dtype)), axes);
  return cast(
    valuesOf('float64', callNow('variance', ...args, axes.length, ddof)),
    realPart(dtype),
  );
}

export function countNonzero(source: Storage, axes: Axes): Values {
  const a = now(canonicalPacked(source));
  return countGroups(groupArgs(a, axes), storedCount(a));
}

export function countStored(source: Storage, axes: Axes): Values {
  const a = now(packed(source));
  return countGroups(
    groupArgs({ ...a, ...repeated(true, 'bool', valueCount(a)) }, axes),
    storedCount(a),
  );
}

export interface Extreme {
  readonly which: 'min' | 'max';
  readonly skipNan: boolean;
  /** Absent cells do not compete. */
  readonly explicit: boolean;
}

function requireCells({ shape }: Storage, axes: Axes, { which }: Extreme): void {
  if (axes.length > 0) return;
  throw sparseError(
    'SHAPE',
    `Shape ${formatShape(shape)} has no cells along the axes of this ${which}`,
  );
}

export function extreme(source: Storage, axes: Axes, kind: Extreme): Values {
  requireCells(source, axes, kind);
  const args = groupArgs(now(canonicalPacked(source)), axes);
  return valuesOf(
    source.dtype,
    callNow(kind.which, ...args, axes.length, kind.skipNan, kind.explicit),
  );
}

/** Canonical, with a line for each result and the reduced axes flat along it. */
function linesOf(source: Storage, { kept, reduced }: Axes): Compressed {
  if (source.shape.length === 2 && kept.length === 1) {
    return now(canonical(now(toCompressed(source, kept[0] === 0 ? 'csr' : 'csc'))));
  }
  const a = now(toCoo(source));
  const [lines, cells] = [kept, reduced].map((axes) => now(foldAxes([[a, axes]], 'never')));
  return now(
    toCsr(
      now(cooOf([lines.length, cells.length], a, [lines.indices[0], cells.indices[0]], undefined)),
    ),
  );
}

/** The first position of the extreme, flat and row-major over the reduced axes. */
export function locateExtreme(source: Storage, axes: Axes, kind: Extreme): Values {
  requireCells(source, axes, kind);
  const lines = linesOf(source, axes);
  if (kind.explicit && axes.kept.length === 0 && storedCount(lines) === 0) {
    throw sparseError('ARGUMENT', 'explicit looks at stored entries only, and this array has none');
  }
  const positions = inOneWidth([lines], function* ([a]) {
    const { data } = yield* call(
      kind.which === 'min' ? 'csrArgMin' : 'csrArgMax',
      ...csrArgs(a),
      kind.explicit,
    );
    return yield* castIndices(adopt(indexTypeOf(a.indices), data), indexTypeFor(axes.length));
  });
  return indexValues(now(positions));
}
