// An operation is written once, as a generator of steps, and run by either of two drivers.
import { expected } from './errors';

/** A heavy step that can run on this thread or off the event loop, with the same result. */
export interface Step<T = unknown> {
  now(): T;
  later(signal: AbortSignal | undefined): Promise<T>;
}

export type Task<T> = Generator<Step, T, unknown>;

/** The task that is just this step. */
export function* perform<T>(step: Step<T>): Task<T> {
  return (yield step) as T;
}

/** Runs a task to its end on this thread. */
export function now<T>(task: Task<T>): T {
  let state = task.next();
  while (!state.done) {
    let result: unknown;
    try {
      result = state.value.now();
    } catch (error) {
      state = task.throw(error);
      continue;
    }
    state = task.next(result);
  }
  return state.value;
}

/** Runs a task's steps off the event loop. Rejects with `signal.reason` once that is aborted. */
export async function later<T>(task: Task<T>, signalOption: unknown): Promise<T> {
  const signal = readSignal(signalOption);
  signal?.throwIfAborted();
  let state = task.next();
  while (!state.done) {
    let result: unknown;
    try {
      signal?.throwIfAborted();
      result = await state.value.later(signal);
      signal?.throwIfAborted();
    } catch (error) {
      state = task.throw(signal?.aborted ? signal.reason : error);
      continue;
    }
    state = task.next(result);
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
