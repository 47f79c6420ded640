// Arrays whose absent cells hold any value. Every operation is one on the stored values and the same one
// on the fill, so no kernel knows about fills.
import { denseFrom, type Dense } from '../../core/dense';
import type { IndexArray } from '../../core/indices';
import { promote } from '../../core/promotion';
import { isScalar, type Scalar } from '../../core/scalars';
import { axesOf, broadcastShapes, cellCount } from '../../core/shape';
import { storageOf, storedCount, type Coo } from '../../core/storage';
import { andThen, mapTasks, type Task } from '../../core/task';
import { valueCount, withValues, type Values } from '../../core/values';
import {
  cast,
  firstOf,
  nonzeros,
  repeated,
  scatter,
  single,
  whereMissing,
} from '../../core/vectors';
import { broadcast } from '../broadcast';
import { canonical, takeEntries } from '../canonical';
import { toCoo } from '../convert';
import { owned } from '../copy';
import { alignRows } from '../elementwise/align';
import { differences } from '../elementwise/compare';
import {
  applyOperator,
  denseWithDense,
  scalarOperand,
  workingDType,
  type Operator,
} from '../elementwise/operators';
import { foldAxes } from '../fold';
import { asRows } from '../rows';

export interface Filled {
  /** Canonical, with no value that equals the fill. */
  readonly entries: Coo;
  /** One value, in the dtype of the entries. */
  readonly fill: Values;
}

/** The key under which a `FilledArray` holds its record. */
export const FILLED = Symbol('filled');

function* filled(entries: Coo, fill: Values): Task<Filled> {
  const kept = yield* nonzeros(yield* differences(entries, fill, true));
  return {
    entries:
      kept.length === storedCount(entries)
        ? entries
        : yield* takeEntries(entries, kept, 'canonical'),
    fill,
  };
}

export function* withFill(a: Coo, value: unknown): Task<Filled> {
  const fill = single(value, a.dtype);
  return yield* filled(yield* owned(yield* canonical(a), a), fill);
}

export function* mapFilled(
  { entries, fill }: Filled,
  map: (values: Values) => Task<Values>,
): Task<Filled> {
  return yield* filled(withValues(entries, yield* map(entries)), yield* map(fill));
}

export function* filledToDense({ entries, fill }: Filled): Task<Dense> {
  const { shape, dtype } = entries;
  const cells = yield* repeated(firstOf(fill), dtype, cellCount(shape));
  yield* scatter(cells, (yield* foldAxes([[entries, axesOf(shape)]], 'never')).indices[0], entries);
  return { ...cells, shape };
}

/** Puts the fill where an operand has no entry in the union of two patterns. */
function* fillGaps(values: Values, origins: IndexArray | undefined, fill: Values): Task<Values> {
  if (origins === undefined || valueCount(values) === 0) return values;
  yield* scatter(values, yield* whereMissing(origins), fill);
  return values;
}

function* filledWithFilled(operator: Operator, a: Filled, b: Filled): Task<Filled> {
  const shape = broadcastShapes(a.entries.shape, b.entries.shape);
  const dtype = workingDType(operator, promote(a.fill.dtype, b.fill.dtype));
  const fills = yield* mapTasks([a, b], ({ fill }) => cast(fill, dtype));
  const operands = yield* mapTasks([a, b], ({ entries }) =>
    andThen(cast(entries, dtype), (values) => broadcast(withValues(entries, values), shape)),
  );
  const { matrices, restore } = yield* asRows(operands);
  const { union, other, origins } = yield* alignRows(matrices[0], matrices[1]);
  const values = yield* applyOperator(
    operator,
    yield* fillGaps(union, origins?.[0], fills[0]),
    yield* fillGaps(other, origins?.[1], fills[1]),
  );
  return yield* filled(
    yield* toCoo(yield* restore(withValues(union, values))),
    yield* applyOperator(operator, fills[0], fills[1]),
  );
}

function* filledWithScalar(operator: Operator, a: Filled, scalar: Scalar): Task<Filled> {
  const operand = scalarOperand(operator, a.fill.dtype, scalar);
  return yield* mapFilled(a, (values) =>
    andThen(cast(values, operand.dtype), (x) => applyOperator(operator, x, operand)),
  );
}

/** Every cell takes part, as in NumPy. A sparse operand has a fill of zero; a dense one gives dense. */
export function* filledBinary(
  operator: Operator,
  a: Filled,
  operand: unknown,
): Task<Filled | Dense> {
  if (isScalar(operand)) return yield* filledWithScalar(operator, a, operand);
  const sparse = storageOf(operand);
  const b = sparse
    ? yield* withFill(yield* toCoo(sparse), 0)
    : (operand as { [FILLED]?: Filled } | undefined)?.[FILLED];
  if (b !== undefined) return yield* filledWithFilled(operator, a, b);
  const dense = yield* denseFrom(operand, 'the operand');
  broadcastShapes(a.entries.shape, dense.shape);
  return yield* denseWithDense(operator, yield* filledToDense(a), dense);
}
