// Whether two arrays hold the same values, whatever their formats and layouts.
import { isInexact, type DType } from '../../core/dtypes';
import { call } from '../../core/native';
import { readFlag, readNumber, readOptions } from '../../core/options';
import { promote } from '../../core/promotion';
import { sameShape } from '../../core/shape';
import type { Storage } from '../../core/storage';
import { mapTasks, type Task } from '../../core/task';
import { valuesArgs, type Values } from '../../core/values';
import { combine, valuesOf } from '../../core/vectors';
import { castCanonical } from '../cast';
import { arrayFrom } from '../create';
import { countAll } from '../reduce/groups';
import { asRows } from '../rows';
import { alignRows } from './align';

/** Where two arrays of values differ. NaN differs from itself unless `equalNan` is set. */
export function* differences(
  a: Values,
  b: Values,
  equalNan: boolean,
  rtol = 0,
  atol = 0,
): Task<Values> {
  if (!isInexact(a.dtype)) return yield* combine('notEqual', a, b);
  return valuesOf('bool', yield* call('notClose', ...valuesArgs(a), b.data, rtol, atol, equalNan));
}

function* agree(
  a: Storage,
  b: Storage,
  dtype: DType,
  differ: (x: Values, y: Values) => Task<Values>,
): Task<boolean> {
  if (!sameShape(a.shape, b.shape)) return false;
  const { matrices } = yield* asRows(yield* mapTasks([a, b], (x) => castCanonical(x, dtype)));
  const { union, other } = yield* alignRows(matrices[0], matrices[1]);
  return (yield* countAll(yield* differ(union, other))) === 0;
}

export function* equals(a: Storage, operand: unknown, options: unknown): Task<boolean> {
  const equalNan = readFlag(readOptions(options, ['equalNan']).equalNan, 'equalNan', false);
  const b = yield* arrayFrom(operand, 'the other array');
  return yield* agree(a, b, promote(a.dtype, b.dtype), (x, y) => differences(x, y, equalNan));
}

export function* allClose(a: Storage, operand: unknown, optionsArgument: unknown): Task<boolean> {
  const options = readOptions(optionsArgument, ['rtol', 'atol', 'equalNan']);
  const rtol = readNumber(options.rtol ?? 1e-5, 'rtol', 0);
  const atol = readNumber(options.atol ?? 1e-8, 'atol', 0);
  const equalNan = readFlag(options.equalNan, 'equalNan', false);
  const b = yield* arrayFrom(operand, 'the other array');
  const dtype = promote(promote(a.dtype, b.dtype), 'float64');
  return yield* agree(a, b, dtype, (x, y) => differences(x, y, equalNan, rtol, atol));
}
