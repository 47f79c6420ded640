// Whether two arrays hold the same values, whatever their formats and layouts.
import { isInexact, type DType } from '../../core/dtypes';
import { callNow } from '../../core/native';
import { readFlag, readNumber, readOptions } from '../../core/options';
import { promote } from '../../core/promotion';
import { sameShape } from '../../core/shape';
import type { Storage } from '../../core/storage';
import { now } from '../../core/task';
import { valuesArgs, type Values } from '../../core/values';
import { combine, valuesOf } from '../../core/vectors';
import { castCanonical } from '../cast';
import { readArray } from '../create';
import { countAll } from '../reduce/groups';
import { asRows } from '../rows';
import { alignRows } from './align';

/** Where two arrays of values differ. NaN differs from itself unless `equalNan` is set. */
export function differences(a: Values, b: Values, equalNan: boolean, rtol = 0, atol = 0): Values {
  if (!isInexact(a.dtype)) return combine('notEqual', a, b);
  return valuesOf('bool', callNow('notClose', ...valuesArgs(a), b.data, rtol, atol, equalNan));
}

function agree(
  a: Storage,
  b: Storage,
  dtype: DType,
  differ: (x: Values, y: Values) => Values,
): boolean {
  if (!sameShape(a.shape, b.shape)) return false;
  const { matrices } = asRows([a, b].map((x) => now(castCanonical(x, dtype))));
  const { union, other } = alignRows(matrices[0], matrices[1]);
  return countAll(differ(union, other)) === 0;
}

export function equals(a: Storage, operand: unknown, options: unknown): boolean {
  const equalNan = readFlag(readOptions(options, ['equalNan']).equalNan, 'equalNan', false);
  const b = readArray(operand, 'the other array');
  return agree(a, b, promote(a.dtype, b.dtype), (x, y) => differences(x, y, equalNan));
}

export function allClose(a: Storage, operand: unknown, optionsArgument: unknown): boolean {
  const options = readOptions(optionsArgument, ['rtol', 'atol', 'equalNan']);
  const rtol = readNumber(options.rtol ?? 1e-5, 'rtol', 0);
  const atol = readNumber(options.atol ?? 1e-8, 'atol', 0);
  const equalNan = readFlag(options.equalNan, 'equalNan', false);
  const b = readArray(operand, 'the other array');
  const dtype = promote(promote(a.dtype, b.dtype), 'float64');
  return agree(a, b, dtype, (x, y) => differences(x, y, equalNan, rtol, atol));
}
