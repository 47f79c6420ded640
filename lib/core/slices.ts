// Work that only the JavaScript thread can do. An `Async` form does it a few milliseconds at a time.
import { withBufferErrorsCoded } from './buffer-errors';
import type { DataOf } from './dtypes';
import { expected } from './errors';
import { perform, type Task } from './task';

/** Of each turn of the event loop, shared among the loops that are under way. */
const SLICE_MILLISECONDS = 2;

/** For loops that spend up to a microsecond on an item. */
const ITEMS_PER_PIECE = 1 << 10;

/** For the typed arrays' own `set` and `fill`. */
const VALUES_PER_PIECE = 1 << 16;

const loopTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** Lets the event loop turn. */
export function breathe(): Task<void> {
  return perform({ now: () => undefined, later: loopTurn });
}

type Work = (begin: number, end: number) => void;

let loopsUnderWay = 0;

async function takeTurns(
  count: number,
  work: Work,
  piece: number,
  signal?: AbortSignal,
): Promise<void> {
  loopsUnderWay++;
  try {
    for (let begin = 0; begin < count;) {
      signal?.throwIfAborted();
      const deadline = performance.now() + SLICE_MILLISECONDS / loopsUnderWay;
      do work(begin, (begin = Math.min(count, begin + piece)));
      while (begin < count && performance.now() < deadline);
      await loopTurn();
    }
  } finally {
    loopsUnderWay--;
  }
}

/** Calls `work` on consecutive ranges that cover `[0, count)`. */
export function* inSlices(count: number, work: Work, piece = ITEMS_PER_PIECE): Task<void> {
  if (count <= piece) {
    work(0, count);
    return;
  }
  yield* withBufferErrorsCoded(
    perform({
      now: () => work(0, count),
      later: (signal) => takeTurns(count, work, piece, signal),
    }),
  );
}

/** `target.set(source, offset)`. */
export function copyInto(target: DataOf, source: DataOf, offset = 0): Task<void> {
  const copy = (begin: number, end: number): void =>
    target.set(source.subarray(begin, end) as never, offset + begin);
  return inSlices(source.length, copy, VALUES_PER_PIECE);
}

/** `target.fill(value)`. */
export function* filledWith<T extends DataOf>(target: T, value: T[number]): Task<T> {
  const fill = (begin: number, end: number): void => void target.fill(value as never, begin, end);
  yield* inSlices(target.length, fill, VALUES_PER_PIECE);
  return target;
}

/** Throws SHAPE if `out` has shrunk or been detached since it was checked. */
export function* copyToOut(out: DataOf, result: DataOf): Task<void> {
  try {
    yield* copyInto(out, result);
  } catch (error) {
    throw out.length < result.length ? expected('SHAPE', 'out to keep its length', out) : error;
  }
}
