// What selects along one axis: an integer, null, a slice, an index list or a mask.
import { denseFrom } from '../../core/dense';
import { expected, sparseError } from '../../core/errors';
import { indexTypeFor, readIndices, type IndexArray } from '../../core/indices';
import { ORDER_NAMES } from '../../core/kernels';
import { call, listArgs } from '../../core/native';
import { readPosition } from '../../core/positions';
import { formatShape, type Shape } from '../../core/shape';
import { mapTasks, type Task } from '../../core/task';
import { adopt, dtypeOfArray } from '../../core/values';
import { nonzeros, progression } from '../../core/vectors';

/** A range of indices along an axis. Made by `slice`. */
export class Slice {
  /** @internal */
  constructor(
    /** The first position. A negative one counts from the end. */
    readonly start: number | undefined,
    /** The position before which it ends. */
    readonly stop: number | undefined,
    /** The distance between positions. */
    readonly step: number,
  ) {}
}

/**
 * The indices from `start` up to `stop` in steps of `step`, as in Python: negative ends count from the
 * end of the axis, ends beyond it are clipped, and a negative step goes backwards.
 */
export function slice(start?: number | null, stop?: number | null, step?: number | null): Slice {
  const [first, last, stride = 1] = [start, stop, step].map((value) => {
    if (value === undefined || value === null) return undefined;
    if (!Number.isInteger(value)) throw expected('INDEX', 'a slice of integers', value);
    return value;
  });
  if (stride === 0) throw expected('INDEX', 'a step other than zero', step);
  return Object.freeze(new Slice(first, last, stride));
}

/** Indices within an axis: a list, or else `count` of them from `start` on. */
export interface Picks {
  readonly count: number;
  readonly start: number;
  readonly step: number;
  readonly list?: IndexArray;
  /** Strictly. */
  readonly ascending: boolean;
  /** Whether the result leaves the axis out. */
  readonly dropped: boolean;
}

export function rangePicks(count: number, start = 0, step = 1, dropped = false): Picks {
  return {
    count,
    start: count > 0 ? start : 0,
    step: count > 1 ? step : 1,
    ascending: step > 0 || count < 2,
    dropped,
  };
}

/** `list` is private, and within an axis of this length. */
export function* listPicks(list: IndexArray, length: number): Task<Picks> {
  const { order } = yield* call('cooValidate', ...listArgs([length]), ...listArgs([list]));
  return { ...rangePicks(list.length), list, ascending: ORDER_NAMES[order] === 'canonical' };
}

export function picksAll({ list, count, step }: Picks, length: number): boolean {
  return list === undefined && count === length && step === 1;
}

export function* listOf({ list, count, start, step }: Picks, length: number): Task<IndexArray> {
  return list ?? (yield* progression(count, indexTypeFor(length), start, step));
}

function readSlice({ start, stop, step }: Slice, length: number): Picks {
  const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1];
  const clipped = (end: number): number =>
    Math.min(highest, Math.max(lowest, end < 0 ? end + length : end));
  const first = start === undefined ? (step > 0 ? lowest : highest) : clipped(start);
  const last = stop === undefined ? (step > 0 ? highest : lowest) : clipped(stop);
  const distance = (last - first) * Math.sign(step);
  // Exact for any safe integers, which a rounded quotient is not.
  const count = distance <= 0 ? 0 : Number(BigInt(distance - 1) / BigInt(Math.abs(step))) + 1;
  return rangePicks(count, first, step);
}

/** A private, checked copy of a list of indices, in which negative ones count from the end. */
export function* readIndexList(input: unknown, length: number, axis: number): Task<IndexArray> {
  const type = indexTypeFor(length);
  const indices = yield* readIndices(input, `the indices for axis ${axis}`);
  return adopt(type, (yield* call('resolveIndices', indices, length, axis, type === 'int64')).data);
}

function* readSelector(selector: unknown, length: number, axis: number): Task<Picks> {
  if (selector === null || selector === undefined) return rangePicks(length);
  if (selector instanceof Slice) return readSlice(selector, length);
  if (typeof selector === 'number' || typeof selector === 'bigint') {
    return rangePicks(1, readPosition(selector, length, axis), 1, true);
  }
  if (dtypeOfArray(selector) === 'uint8') {
    throw sparseError(
      'ARGUMENT',
      'A Uint8Array could be a mask or a list of indices. Pass a bool DenseArray, or an Int32Array',
    );
  }
  if (typeof selector !== 'object') {
    throw expected('INDEX', `an integer, null, slice(), list or mask for axis ${axis}`, selector);
  }
  const plainList = Array.isArray(selector) && typeof selector[0] !== 'boolean';
  if (plainList) return yield* listPicks(yield* readIndexList(selector, length, axis), length);
  const dense = yield* denseFrom(selector, `the selector for axis ${axis}`);
  if (Array.isArray(selector) && dense.dtype !== 'bool') {
    throw expected('INDEX', `a mask for axis ${axis} to hold only booleans`, selector);
  }
  if (dense.shape.length !== 1 || (dense.dtype === 'bool' && dense.shape[0] !== length)) {
    throw expected(
      'SHAPE',
      `a 1-D list, or a mask of shape [${length}], for axis ${axis}`,
      dense.shape,
    );
  }
  return yield* listPicks(
    dense.dtype === 'bool'
      ? yield* nonzeros(dense)
      : yield* readIndexList(dense.data, length, axis),
    length,
  );
}

/** One for each axis; those left out at the end take all. `method` handles a single cell instead. */
export function* readSelectors(
  selectors: unknown,
  shape: Shape,
  method: 'get' | 'set',
): Task<Picks[]> {
  if (!Array.isArray(selectors)) throw expected('ARGUMENT', 'a list of selectors', selectors);
  if (selectors.length > shape.length) {
    throw sparseError(
      'INDEX',
      `Shape ${formatShape(shape)} has too few axes for ${selectors.length} selectors`,
    );
  }
  const picks = yield* mapTasks(shape, (length, axis) =>
    readSelector(selectors[axis], length, axis),
  );
  if (picks.every(({ dropped }) => dropped)) {
    throw sparseError('ARGUMENT', `An integer for every axis is a single cell. Use ${method}()`);
  }
  return picks;
}
