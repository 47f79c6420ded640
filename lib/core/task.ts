// An operation is written once, as a generator of steps, and run by either of two drivers.
import { expected } from './errors';

/** A heavy step that can run on this thread or off the event loop, with the same result. */
export interface Step<T = unknown> {
  now(): T;
  later(signal: AbortSignal | undefined): Promise<T>;
  /** Set if the step cannot be undone, so that an abort while it runs comes too late to count. */
  readonly commits?: boolean;
}

/** Only `perform` yields a step itself. Every other task delegates with `yield*`. */
export type Task<T> = Generator<Step, T, unknown>;

/** Whether the driver of the task that is running is `now`. */
let blocking = false;

/**
 * The task that is just this step. Under `now` it runs the step where it stands, because passing it
 * up through every enclosing task and the result back down would cost more than a small kernel.
 */
export function* perform<T>(step: Step<T>): Task<T> {
  return blocking ? step.now() : ((yield step) as T);
}

/** The task that has no steps, where an interface asks for a task. */
// eslint-disable-next-line require-yield
export function* finished<T>(result: T): Task<T> {
  return result;
}

/**
 * One task and then another, which is made from its result. This is for callbacks: an arrow function
 * costs next to nothing, but V8 takes over a microsecond to make a generator function anew.
 */
export function* andThen<A, B>(first: Task<A>, next: (result: A) => Task<B>): Task<B> {
  return yield* next(yield* first);
}

/** The results of a task for each item, which run one after another. */
export function* mapTasks<Item, T>(
  items: readonly Item[],
  taskFor: (item: Item, position: number) => Task<T>,
): Task<T[]> {
  const results: T[] = [];
  for (let k = 0; k < items.length; k++) results.push(yield* taskFor(items[k], k));
  return results;
}

/** Runs a task to its end on this thread. */
export function now<T>(task: Task<T>): T {
  const outer = blocking;
  blocking = true;
  try {
    return task.next().value as T;
  } finally {
    blocking = outer;
  }
}

/** Runs a task up to its next step. A user's callback can start one in the middle of `now`. */
function untilNextStep<T>(resume: () => IteratorResult<Step, T>): IteratorResult<Step, T> {
  const outer = blocking;
  blocking = false;
  try {
    return resume();
  } finally {
    blocking = outer;
  }
}

/** Runs a task's steps off the event loop. Rejects with `signal.reason` once that is aborted. */
export async function later<T>(task: Task<T>, signalOption: unknown): Promise<T> {
  const signal = readSignal(signalOption);
  signal?.throwIfAborted();
  let state = untilNextStep(() => task.next());
  while (!state.done) {
    const step = state.value;
    let result: unknown;
    try {
      signal?.throwIfAborted();
      result = await step.later(signal);
      if (step.commits !== true) signal?.throwIfAborted();
    } catch (error) {
      state = untilNextStep(() => task.throw(signal?.aborted ? signal.reason : error));
      continue;
    }
    state = untilNextStep(() => task.next(result));
  }
  return state.value;
}

function readSignal(value: unknown): AbortSignal | undefined {
  const signal = value as Partial<AbortSignal> | null | undefined;
  if (signal === undefined || typeof signal?.throwIfAborted === 'function') {
    return signal as AbortSignal | undefined;
  }
  throw expected('ARGUMENT', 'signal to be an AbortSignal', value);
}

/** Options of every `Async` method. */
export interface AsyncOptions {
  /** Stops the work; the promise then rejects with the signal's reason. */
  signal?: AbortSignal;
}
