// Adding, moving and joining the axes of COO arrays. Other formats and dense arrays are converted.
import type { DTypeOf } from '../core/dense-types';
import { DTYPE_INFO, type DType } from '../core/dtypes';
import { expected, sparseError } from '../core/errors';
import { indexTypeFor, indexValues, type IndexArray } from '../core/indices';
import { readOptions } from '../core/options';
import { readAxis } from '../core/positions';
import { axesOf, formatShape, sameShape } from '../core/shape';
import { copyInto } from '../core/slices';
import { storageOf, storedCount, type Coo } from '../core/storage';
import { mapTasks, now, type Task } from '../core/task';
import { uninitialized, valueCount, type Values } from '../core/values';
import { cast, combine, single } from '../core/vectors';
import { wrap, type CooArray } from '../formats';
import { canonical } from '../ops/canonical';
import { promoted } from '../ops/cast';
import { toCoo } from '../ops/convert';
import { cooOf, withNewAxis } from '../ops/coordinates';
import { owned } from '../ops/copy';
import { arrayFrom } from '../ops/create';
import { permuted, readPermutation } from '../ops/transpose';
import { allCanonical, validate } from '../ops/validate';
import { commonDType, type ArrayInput, type CommonDType } from './result';
import { readList } from './stack';

function* readCoo(input: unknown, name: string): Task<Coo> {
  return yield* toCoo(yield* arrayFrom(input, name));
}

/** `change` of the array, with values of its own. */
function* changed<X>(array: X, change: (a: Coo) => Coo): Task<CooArray<DTypeOf<X>>> {
  const result = change(yield* readCoo(array, 'the array'));
  const source = storageOf(array);
  return wrap(source === undefined ? result : yield* owned(result, source));
}

/** With a new axis of length 1 at `axis`, by default in front. */
export function expandDims<X extends ArrayInput>(
  array: X,
  options?: { axis?: number } | number,
): CooArray<DTypeOf<X>> {
  const { axis = 0 } =
    typeof options === 'number' ? { axis: options } : readOptions(options, ['axis']);
  return now(changed(array, (a) => withNewAxis(a, readAxis(axis, a.shape.length + 1))));
}

/** With two axes in each other's place. */
export function swapAxes<X extends ArrayInput>(
  array: X,
  first: number,
  second: number,
): CooArray<DTypeOf<X>> {
  return now(
    changed(array, (a) => {
      const [i, j] = [first, second].map((axis) => readAxis(axis, a.shape.length));
      return permuted(a, axesOf(a.shape).with(i, j).with(j, i));
    }),
  );
}

/** With the axes in the order given; by default reversed. */
export function permuteDims<X extends ArrayInput>(
  array: X,
  axes?: readonly number[] | { axes?: readonly number[] },
): CooArray<DTypeOf<X>> {
  const order = Array.isArray(axes) ? axes : readOptions(axes, ['axes']).axes;
  return now(changed(array, (a) => permuted(a, readPermutation(order, a.shape.length))));
}

function* joinedValues(parts: readonly Values[], dtype: DType): Task<Values> {
  const data = uninitialized(
    dtype,
    parts.reduce((count, part) => count + valueCount(part), 0),
  );
  let next = 0;
  for (const part of parts) {
    yield* copyInto(data, (yield* cast(part, dtype)).data, next * DTYPE_INFO[dtype].parts);
    next += valueCount(part);
  }
  return { dtype, data };
}

function* joined(operands: readonly Coo[], axis: number): Task<Coo> {
  const dtype = commonDType(operands);
  const arrays = yield* mapTasks(operands, (a) => promoted(a, dtype));
  const starts = [0];
  for (const [k, a] of arrays.entries()) {
    if (
      a.shape.length <= axis ||
      !sameShape(a.shape.with(axis, 0), arrays[0].shape.with(axis, 0))
    ) {
      throw expected(
        'SHAPE',
        `array ${k} to match shape ${formatShape(arrays[0].shape)} on every axis but ${axis}`,
        a.shape,
      );
    }
    // An index beyond its own array would land in the next one.
    yield* validate(a);
    starts.push(starts[k] + a.shape[axis]);
  }
  const shape = arrays[0].shape.with(axis, starts[arrays.length]);
  if (!Number.isSafeInteger(shape[axis]))
    throw sparseError('TOO_LARGE', 'The joined axis is longer than 2^53 - 1');
  const type = indexTypeFor(...shape);
  const coords: IndexArray[] = [];
  for (const along of axesOf(shape)) {
    const parts: Values[] = [];
    for (const [k, a] of arrays.entries()) {
      const indices = yield* cast(indexValues(a.coords[along]), type);
      const moves = along === axis && storedCount(a) > 0;
      parts.push(moves ? yield* combine('add', indices, single(starts[k], type)) : indices);
    }
    coords.push((yield* joinedValues(parts, type)).data as IndexArray);
  }
  const result = yield* cooOf(shape, yield* joinedValues(arrays, dtype), coords, undefined);
  return (yield* allCanonical(arrays)) ? yield* canonical(result) : result;
}

function readArrays(input: unknown): Task<Coo[]> {
  return mapTasks(readList(input, 'array'), (array, k) => readCoo(array, `array ${k}`));
}

function* concatenated(arrays: unknown, options: unknown): Task<unknown> {
  const { axis = 0 } = readOptions(options, ['axis']);
  const operands = yield* readArrays(arrays);
  return wrap(yield* joined(operands, readAxis(axis, operands[0].shape.length)));
}

/** The arrays one after another along an existing axis, by default the first. */
export function concatenate<X extends readonly ArrayInput[]>(
  arrays: X,
  options?: { axis?: number },
): CooArray<CommonDType<X[number]>> {
  return now(concatenated(arrays, options)) as CooArray<CommonDType<X[number]>>;
}

function* stackedOnNewAxis(arrays: unknown, options: unknown): Task<unknown> {
  const { axis = 0 } = readOptions(options, ['axis']);
  const operands = yield* readArrays(arrays);
  const at = readAxis(axis, operands[0].shape.length + 1);
  const odd = operands.findIndex(({ shape }) => !sameShape(shape, operands[0].shape));
  if (odd >= 0)
    throw expected(
      'SHAPE',
      `array ${odd} to have shape ${formatShape(operands[0].shape)}`,
      operands[odd].shape,
    );
  return wrap(
    yield* joined(
      operands.map((a) => withNewAxis(a, at)),
      at,
    ),
  );
}

/** Arrays of one shape along a new axis, by default in front. */
export function stack<X extends readonly ArrayInput[]>(
  arrays: X,
  options?: { axis?: number },
): CooArray<CommonDType<X[number]>> {
  return now(stackedOnNewAxis(arrays, options)) as CooArray<CommonDType<X[number]>>;
}
