// Arrays whose absent cells hold any value. Every operation is one on the stored values and the same one
// on the fill, so no kernel knows about fills.
import { readDense, type Dense } from '../../core/dense';
import type { IndexArray } from '../../core/indices';
import { promote } from '../../core/promotion';
import { isScalar, type Scalar } from '../../core/scalars';
import { axesOf, broadcastShapes, cellCount } from '../../core/shape';
import { storageOf, storedCount, type Coo } from '../../core/storage';
import { now } from '../../core/task';
import { valueCount, type Values } from '../../core/values';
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

function filled(entries: Coo, fill: Values): Filled {
  const kept = nonzeros(differences(entries, fill, true));
  return {
    entries:
      kept.length === storedCount(entries) ? entries : now(takeEntries(entries, kept, 'canonical')),
    fill,
  };
}

export function withFill(a: Coo, value: unknown): Filled {
  const fill = single(value, a.dtype);
  return filled(now(owned(now(canonical(a)), a)), fill);
}

export function mapFilled({ entries, fill }: Filled, map: (values: Values) => Values): Filled {
  return filled({ ...entries, ...map(entries) }, map(fill));
}

export function filledToDense({ entries, fill }: Filled): Dense {
  const { shape, dtype } = entries;
  const cells = repeated(firstOf(fill), dtype, cellCount(shape));
  scatter(cells, now(foldAxes([[entries, axesOf(shape)]], 'never')).indices[0], entries);
  return { ...cells, shape };
}

/** Puts the fill where an operand has no entry in the union of two patterns. */
function fillGaps(values: Values, origins: IndexArray | undefined, fill: Values): Values {
  if (origins === undefined || valueCount(values) === 0) return values;
  scatter(values, whereMissing(origins), fill);
  return values;
}

function filledWithFilled(operator: Operator, a: Filled, b: Filled): Filled {
  const shape = broadcastShapes(a.entries.shape, b.entries.shape);
  const dtype = workingDType(operator, promote(a.fill.dtype, b.fill.dtype));
  const fills = [a, b].map(({ fill }) => cast(fill, dtype));
  const { matrices, restore } = asRows(
    [a, b].map(({ entries }) => broadcast({ ...entries, ...cast(entries, dtype) }, shape)),
  );
  const { union, other, origins } = alignRows(matrices[0], matrices[1]);
  const values = applyOperator(
    operator,
    fillGaps(union, origins?.[0], fills[0]),
    fillGaps(other, origins?.[1], fills[1]),
  );
  return filled(
    now(toCoo(restore({ ...union, ...values }))),
    applyOperator(operator, fills[0], fills[1]),
  );
}

function filledWithScalar(operator: Operator, a: Filled, scalar: Scalar): Filled {
  const operand = scalarOperand(operator, a.fill.dtype, scalar);
  return mapFilled(a, (values) => applyOperator(operator, cast(values, operand.dtype), operand));
}

/** Every cell takes part, as in NumPy. A sparse operand has a fill of zero; a dense one gives dense. */
export function filledBinary(operator: Operator, a: Filled, operand: unknown): Filled | Dense {
  if (isScalar(operand)) return filledWithScalar(operator, a, operand);
  const sparse = storageOf(operand);
  const b = sparse
    ? withFill(now(toCoo(sparse)), 0)
    : (operand as { [FILLED]?: Filled } | undefined)?.[FILLED];
  if (b !== undefined) return filledWithFilled(operator, a, b);
  const dense = readDense(operand, 'the operand');
  broadcastShapes(a.entries.shape, dense.shape);
  return denseWithDense(operator, filledToDense(a), dense);
}
