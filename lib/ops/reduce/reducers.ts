// The reductions, each giving one value for each line that `axes` describes.
import { isBig, isInexact, type DType } from '../../core/dtypes';
import { sparseError } from '../../core/errors';
import { castIndices, indexTypeFor, indexTypeOf, indexValues } from '../../core/indices';
import type { IndexArray } from '../../core/kernels';
import { call } from '../../core/native';
import { inexact, realPart } from '../../core/promotion';
import { formatShape } from '../../core/shape';
import { csrArgs, storedCount, type Compressed, type Storage } from '../../core/storage';
import { mapTasks, type Task } from '../../core/task';
import { adopt, valueCount, withValues, type Values } from '../../core/values';
import { cast, repeated, valuesOf } from '../../core/vectors';
import { canonical, canonicalPacked } from '../canonical';
import { castCanonical } from '../cast';
import { packed, toCompressed, toCoo, toCsr } from '../convert';
import { cooOf } from '../coordinates';
import { foldAxes } from '../fold';
import { inOneWidth } from '../index-width';
import { countGroups, groupArgs, type Axes } from './groups';

/** The cells are cast to `dtype` and summed in it. */
export function* sum(source: Storage, axes: Axes, dtype: DType): Task<Values> {
  if (dtype === 'float64' && !isInexact(source.dtype) && !isBig(source.dtype)) {
    const args = yield* groupArgs(yield* canonicalPacked(source), axes);
    return valuesOf(dtype, yield* call('sumAsFloat64', ...args));
  }
  const a = yield* source.dtype === dtype ? packed(source) : castCanonical(source, dtype);
  return valuesOf(dtype, yield* call('sum', ...(yield* groupArgs(a, axes))));
}

export function* variance(source: Storage, axes: Axes, ddof: number): Task<Values> {
  const dtype = inexact(source.dtype);
  const args = yield* groupArgs(yield* castCanonical(source, dtype), axes);
  return yield* cast(
    valuesOf('float64', yield* call('variance', ...args, axes.length, ddof)),
    realPart(dtype),
  );
}

export function* countNonzero(source: Storage, axes: Axes): Task<Values> {
  const a = yield* canonicalPacked(source);
  return yield* countGroups(yield* groupArgs(a, axes), storedCount(a));
}

export function* countStored(source: Storage, axes: Axes): Task<Values> {
  const a = yield* packed(source);
  return yield* countGroups(
    yield* groupArgs(withValues(a, yield* repeated(true, 'bool', valueCount(a))), axes),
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

export function* extreme(source: Storage, axes: Axes, kind: Extreme): Task<Values> {
  requireCells(source, axes, kind);
  const args = yield* groupArgs(yield* canonicalPacked(source), axes);
  return valuesOf(
    source.dtype,
    yield* call(kind.which, ...args, axes.length, kind.skipNan, kind.explicit),
  );
}

/** Canonical, with a line for each result and the reduced axes flat along it. */
function* linesOf(source: Storage, { kept, reduced }: Axes): Task<Compressed> {
  if (source.shape.length === 2 && kept.length === 1) {
    return yield* canonical(yield* toCompressed(source, kept[0] === 0 ? 'csr' : 'csc'));
  }
  const a = yield* toCoo(source);
  const [lines, cells] = yield* mapTasks([kept, reduced], (axes) => foldAxes([[a, axes]], 'never'));
  return yield* toCsr(
    yield* cooOf([lines.length, cells.length], a, [lines.indices[0], cells.indices[0]], undefined),
  );
}

function* extremePositions(lines: Compressed, { which, explicit }: Extreme): Task<IndexArray> {
  const { data } = yield* call(
    which === 'min' ? 'csrArgMin' : 'csrArgMax',
    ...csrArgs(lines),
    explicit,
  );
  return adopt(indexTypeOf(lines.indices), data);
}

/** The first position of the extreme, flat and row-major over the reduced axes. */
export function* locateExtreme(source: Storage, axes: Axes, kind: Extreme): Task<Values> {
  requireCells(source, axes, kind);
  const lines = yield* linesOf(source, axes);
  if (kind.explicit && axes.kept.length === 0 && storedCount(lines) === 0) {
    throw sparseError('ARGUMENT', 'explicit looks at stored entries only, and this array has none');
  }
  const positions = yield* inOneWidth([lines], ([a]) => extremePositions(a, kind));
  return indexValues(yield* castIndices(positions, indexTypeFor(axes.length)));
}
