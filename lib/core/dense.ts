// Dense arrays as plain row-major records, and reading every form of dense input into one.
import { DTYPE_INFO, isDType, type DataOf, type DType } from './dtypes';
import { describe, expected, sparseError } from './errors';
import { call, listArgs } from './native';
import { readInteger } from './options';
import { dataFrom, dataInPlace, valuesOfLists } from './plain-values';
import {
  atAxes,
  axesOf,
  cellCount,
  formatShape,
  readShape,
  sameShape,
  withLeadingOnes,
  type Shape,
} from './shape';
import { inSlices } from './slices';
import type { Task } from './task';
import {
  adopt,
  convertValues,
  dtypeOfArray,
  isStorageOf,
  overlapsAny,
  requireMemory,
  valueCount,
  valuesArgs,
  type Values,
} from './values';

export interface Dense extends Values {
  readonly shape: Shape;
}

/** A dense operand that may not be row-major yet. Cell 0 is value number `offset`. */
export interface Strided extends Dense {
  readonly layout?: { readonly strides: readonly number[]; readonly offset: number };
}

export const MAX_AXES = 64;

const SPARSE_FIELDS = ['format', 'indices', 'row', 'coords', 'offsets'];

/** The `dtype` names of the ndarray package that add nothing to the class of the array. */
const CONTAINER_NAMES: readonly unknown[] = [
  'array',
  'buffer',
  'uint8_clamped',
  'bigint64',
  'biguint64',
];

/** The fields of an object that claims to be dense; undefined for anything without `data`. */
function shapedFields(input: unknown, name: string): Record<string, unknown> | undefined {
  if (typeof input !== 'object' || input === null || !('data' in input)) return undefined;
  const field = SPARSE_FIELDS.find((key) => key in input);
  if (field === undefined) return input;
  throw sparseError(
    'ARGUMENT',
    `Expected ${name} to be dense, received an object with '${field}'. ` +
      'Pass the parts of a sparse array to its constructor, or call toDense() on one',
  );
}

function declaredDType(fields: Record<string, unknown>, name: string): DType | undefined {
  const declared = fields.dtype ?? (fields.dims === undefined ? undefined : fields.type);
  if (isDType(declared)) return declared;
  if (declared === undefined || CONTAINER_NAMES.includes(declared)) return undefined;
  throw expected('DTYPE', `${name} to have a supported dtype`, declared, 'Convert it first');
}

/** Dense input over its own typed array. Undefined if it has none, or its values need converting. */
export function denseInPlace(input: unknown, name: string): Strided | undefined {
  const dtype = dtypeOfArray(input);
  if (dtype !== undefined) {
    const data = input as DataOf;
    return { dtype, data, shape: [data.length] };
  }
  const fields = Array.isArray(input) ? undefined : shapedFields(input, name);
  const values = fields && dataInPlace(fields.data, declaredDType(fields, name), `${name}.data`);
  return values && laidOut(values, fields, name);
}

/** Reads dense input without copying a typed array. `listDType` applies to plain lists only. */
export function* stridedFrom(input: unknown, name: string, listDType?: DType): Task<Strided> {
  if (Array.isArray(input)) return yield* readNested(input, name, listDType);
  const ready = denseInPlace(input, name);
  if (ready !== undefined) return ready;
  const fields = shapedFields(input, name);
  if (fields === undefined) {
    throw expected(
      'ARGUMENT',
      `${name} to be a typed array, nested lists or { data, shape }`,
      input,
    );
  }
  const { data } = fields;
  const dtype = declaredDType(fields, name) ?? (Array.isArray(data) ? listDType : undefined);
  return laidOut(yield* dataFrom(data, dtype, `${name}.data`), fields, name);
}

/** Reads dense input as row-major values, converted without loss if a `dtype` is given. */
export function* denseFrom(input: unknown, name: string, dtype?: DType): Task<Dense> {
  const given = denseInPlace(input, name) ?? (yield* stridedFrom(input, name, dtype));
  const dense = given.layout === undefined ? given : yield* rowMajor(given);
  if (dtype === undefined || dtype === dense.dtype) return dense;
  return { dtype, data: yield* convertValues(dense, dtype), shape: dense.shape };
}

export function* rowMajor(array: Strided): Task<Dense> {
  const { dtype, shape, layout } = array;
  if (layout === undefined) return array;
  const { data } = yield* call(
    'gatherStrided',
    ...valuesArgs(array),
    layout.offset,
    ...listArgs(shape),
    ...listArgs(layout.strides),
  );
  return { dtype, data: adopt(dtype, data), shape };
}

export function rowMajorStrides(shape: Shape): number[] {
  return shape.map((_, axis) =>
    Math.min(cellCount(shape.slice(axis + 1)), Number.MAX_SAFE_INTEGER),
  );
}

/** Strides that stay put along each axis of length 1, and along those that `ndim` adds in front. */
export function broadcastStrides(shape: Shape, ndim: number): number[] {
  const padded = withLeadingOnes(shape, ndim);
  return rowMajorStrides(padded).map((stride, axis) => (padded[axis] === 1 ? 0 : stride));
}

/** A row-major copy in a shape that the array broadcasts to; the array itself if that adds no cell. */
export function* broadcastDense({ dtype, data, shape: own }: Dense, shape: Shape): Task<Dense> {
  if (cellCount(own) === cellCount(shape)) return { dtype, data, shape };
  return yield* rowMajor({
    dtype,
    data,
    shape,
    layout: { strides: broadcastStrides(own, shape.length), offset: 0 },
  });
}

/** The same cells with the axes in another order. No values move. */
export function permutedAxes(array: Strided, axes: readonly number[]): Strided {
  const { dtype, data, shape } = array;
  if (axes.every((axis, k) => axis === k)) return array;
  const { strides, offset } = array.layout ?? { strides: rowMajorStrides(shape), offset: 0 };
  return {
    dtype,
    data,
    shape: atAxes(shape, axes),
    layout: { strides: atAxes(strides, axes), offset },
  };
}

/** The same cells with the axes in reverse order. No values move. */
export function reversedAxes(array: Strided): Strided {
  return permutedAxes(array, axesOf(array.shape).reverse());
}

/** The values of a shaped object, where its other fields place them. */
function laidOut(values: Values, fields: Record<string, unknown>, name: string): Strided {
  const { shape, dims, stride, offset } = fields;
  const dense = { ...values, shape: readShape(shape ?? dims, `${name}.shape`) };
  const cells = cellCount(dense.shape);
  if (stride === undefined && offset === undefined) {
    if (valueCount(values) === cells) return dense;
    throw sparseError(
      'SHAPE',
      `Expected ${name} of shape ${formatShape(dense.shape)} to have ${cells} values, ` +
        `received ${valueCount(values)}`,
    );
  }
  const packed = rowMajorStrides(dense.shape);
  if (stride !== undefined && (!Array.isArray(stride) || stride.length !== packed.length)) {
    throw expected('SHAPE', `${name}.stride to have ${packed.length} numbers`, stride);
  }
  const strides = Array.from(stride ?? packed, (step) => readInteger(step, `${name}.stride`));
  const first = readInteger(offset ?? 0, `${name}.offset`, 0);
  if (!sameShape(strides, packed) || first + cells > valueCount(values)) {
    return { ...dense, layout: { strides, offset: first } };
  }
  const { parts } = DTYPE_INFO[values.dtype];
  return { ...dense, data: values.data.subarray(first * parts, (first + cells) * parts) };
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || dtypeOfArray(value) !== undefined;
}

/** The lists along `axis`, which are the items of those along the axis before it. */
function* listsWithin(
  outer: readonly ArrayLike<unknown>[],
  shape: Shape,
  axis: number,
  name: string,
): Task<ArrayLike<unknown>[]> {
  const each = shape[axis - 1];
  const lists: ArrayLike<unknown>[] = [];
  yield* inSlices(outer.length * each, (begin, end) => {
    for (let k = begin; k < end; k++) {
      const list = outer[Math.floor(k / each)][k % each];
      if (!isList(list) || list.length !== shape[axis]) {
        throw sparseError(
          'SHAPE',
          `Expected every list along axis ${axis} of ${name} to have ${shape[axis]} items, ` +
            `received ${describe(list)}`,
        );
      }
      lists.push(list);
    }
  });
  return lists;
}

function* readNested(
  input: readonly unknown[],
  name: string,
  dtype: DType | undefined,
): Task<Dense> {
  const shape: number[] = [];
  for (let level: unknown = input; isList(level); level = level[0]) {
    if (shape.push(level.length) > MAX_AXES) {
      throw sparseError('SHAPE', `Expected ${name} to have at most ${MAX_AXES} axes`);
    }
  }
  if (shape.length > 1)
    requireMemory(cellCount(shape), `A dense array of shape ${formatShape(shape)}`);
  let lines: readonly ArrayLike<unknown>[] = [input];
  for (let axis = 1; axis < shape.length; axis++)
    lines = yield* listsWithin(lines, shape, axis, name);
  const values = yield* valuesOfLists(lines, shape[shape.length - 1], dtype);
  return { dtype: values.dtype, data: values.data, shape };
}

/**
 * The memory of an `out` option, for a result of this dtype and shape: a dense array just like it
 * or, for real values, a flat typed array. It may not overlap any of `operands`.
 */
export function readOut(
  out: unknown,
  dtype: DType,
  shape: Shape,
  operands: readonly DataOf[],
): Dense {
  const flat = dtypeOfArray(out) !== undefined;
  if (!flat && dtypeOfArray((out as Partial<Dense> | null)?.data) === undefined) {
    throw expected('ARGUMENT', 'out to be a typed array or a DenseArray', out);
  }
  const target = denseInPlace(out, 'out');
  if (target === undefined) {
    throw expected('DTYPE', 'out.data to be the typed array of its dtype', (out as Dense).data);
  }
  if (target.dtype !== dtype) {
    const wrap = isStorageOf(dtype, target.dtype) ? '. Wrap it in a DenseArray of that dtype' : '';
    throw sparseError(
      'DTYPE',
      `Expected out to be ${dtype}, as the result is, received ${target.dtype}${wrap}`,
    );
  }
  if (flat ? target.shape[0] !== cellCount(shape) : !sameShape(target.shape, shape)) {
    throw expected('SHAPE', `out to have shape ${formatShape(shape)}`, target.shape);
  }
  if (target.layout !== undefined) {
    throw sparseError('ARGUMENT', 'Expected out to be row-major and contiguous');
  }
  if (overlapsAny(target.data, operands)) {
    throw sparseError('ARGUMENT', 'out overlaps an operand. Give the result memory of its own');
  }
  return { dtype, data: target.data, shape };
}
