// The functions of one value that keep zero at zero.
import { rowMajor } from '../../core/dense';
import { isComplex, isInexact, readDTypeOption } from '../../core/dtypes';
import { sparseError } from '../../core/errors';
import { MATH_FUNCTION_CODES, type ValuesArgs } from '../../core/kernels';
import { call, type KernelOf } from '../../core/native';
import { readInteger, readOptions, requireFunction } from '../../core/options';
import { inexact, realPart } from '../../core/promotion';
import { toScalar, writeScalar } from '../../core/scalars';
import type { Storage } from '../../core/storage';
import type { Task } from '../../core/task';
import { valueCount, valuesArgs, withValues, zeros, type Values } from '../../core/values';
import { cast, combine, copied, single, valuesOf } from '../../core/vectors';
import { canonical, canonicalPacked, unpaddedEntries } from '../canonical';
import { packed } from '../convert';
import { trimmed } from '../copy';
import { forEachEntry, type Visit } from '../iterate';
import { likeOperand } from '../reformat';

/** Those after `rint` are not defined for complex values. */
const MATH = [
  'sqrt',
  'sin',
  'tan',
  'sinh',
  'tanh',
  'arcsin',
  'arctan',
  'arcsinh',
  'arctanh',
  'expm1',
  'log1p',
  'rint',
  'ceil',
  'floor',
  'trunc',
  'deg2rad',
  'rad2deg',
] as const;

type MathName = (typeof MATH)[number];

/** These distribute over duplicates, so nothing has to be merged first. */
const LINEAR = ['negate', 'conj', 'real', 'imag'] as const;

export const UNARY_NAMES = [...MATH, ...LINEAR, 'abs', 'sign', 'round'] as const;
export type UnaryName = (typeof UNARY_NAMES)[number];

type UnaryKernel = KernelOf<ValuesArgs, { data: ArrayBuffer }>;

function* viaKernel(kernel: UnaryKernel, values: Values, dtype = values.dtype): Task<Values> {
  return valuesOf(dtype, yield* call(kernel, ...valuesArgs(values)));
}

function* math(name: MathName, values: Values): Task<Values> {
  if (isComplex(values.dtype) && MATH.indexOf(name) > MATH.indexOf('rint')) {
    throw sparseError(
      'DTYPE',
      `${name} is not defined for ${values.dtype}. Take real() or imag() first`,
    );
  }
  const rounds = name === 'ceil' || name === 'floor' || name === 'trunc';
  if (rounds && !isInexact(values.dtype)) return yield* copied(values);
  const floats = yield* cast(values, inexact(values.dtype));
  return valuesOf(
    floats.dtype,
    yield* call('math', ...valuesArgs(floats), MATH_FUNCTION_CODES[name]),
  );
}

/** The natural logarithm of real floats. It is no method, as it does not keep zero. */
export function* logarithm(floats: Values): Task<Values> {
  return valuesOf(
    floats.dtype,
    yield* call('math', ...valuesArgs(floats), MATH_FUNCTION_CODES.log),
  );
}

/** Halves go to the even neighbour. */
function* round(values: Values, options: unknown): Task<Values> {
  const { decimals = 0 } = readOptions(options, ['decimals']);
  const places = readInteger(decimals, 'decimals', -300, 300);
  if (places >= 0 && !isInexact(values.dtype)) return yield* copied(values);
  if (places === 0) return yield* math('rint', values);
  const parts = { dtype: realPart(values.dtype), data: values.data };
  const scale = single(10 ** Math.abs(places), 'float64');
  const shifted = yield* combine(
    places > 0 ? 'multiply' : 'divide',
    yield* cast(parts, 'float64'),
    scale,
  );
  const rounded = yield* combine(
    places > 0 ? 'divide' : 'multiply',
    yield* math('rint', shifted),
    scale,
  );
  return { dtype: values.dtype, data: (yield* cast(rounded, parts.dtype)).data };
}

function* complexPart(values: Values, offset: 0 | 1): Task<Values> {
  const dtype = realPart(values.dtype);
  const count = valueCount(values);
  if (dtype === values.dtype)
    return offset === 0 ? yield* copied(values) : { dtype, data: zeros(dtype, count) };
  const { data } = yield* rowMajor({
    dtype,
    data: values.data,
    shape: [count],
    layout: { strides: [2], offset },
  });
  return { dtype, data };
}

/** The result has memory of its own. Only `round` has options. */
export function* applyUnary(name: UnaryName, values: Values, options?: unknown): Task<Values> {
  switch (name) {
    case 'negate':
      if (values.dtype === 'bool')
        throw sparseError(
          'DTYPE',
          "Cannot negate bool values. Use eq(false), or asType('int8') first",
        );
      return yield* viaKernel('negate', values);
    case 'conj':
      return yield* viaKernel('conjugate', values);
    case 'abs':
      return yield* viaKernel('magnitude', values, realPart(values.dtype));
    case 'sign':
      return yield* viaKernel('sign', values);
    case 'real':
    case 'imag':
      return yield* complexPart(values, name === 'real' ? 0 : 1);
    case 'round':
      return yield* round(values, options);
    default:
      return yield* math(name, values);
  }
}

/** Keeps the format and the stored zeros. */
export function* unary(name: UnaryName, source: Storage, options?: unknown): Task<Storage> {
  const linear = (LINEAR as readonly string[]).includes(name);
  const a = trimmed(yield* linear ? packed(source) : canonicalPacked(source));
  return yield* likeOperand(withValues(a, yield* applyUnary(name, a, options)), source);
}

/** Calls `map` on each entry of the canonical form, the zeros that fill DIA and BSR aside. */
export function* mapValues(source: Storage, map: unknown, options: unknown): Task<Storage> {
  requireFunction(map, 'the first argument');
  const dtype = readDTypeOption(options) ?? source.dtype;
  const a = yield* canonical(yield* unpaddedEntries(source));
  const data = zeros(dtype, valueCount(a));
  const apply = map as (...args: Parameters<Visit>) => unknown;
  let k = 0;
  forEachEntry(a, (...entry) => writeScalar(data, k++, toScalar(apply(...entry), dtype)));
  return yield* likeOperand({ ...a, dtype, data }, source);
}
