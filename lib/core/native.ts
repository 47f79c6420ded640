// The typed door to the addon: every kernel call passes through here.
import { AsyncResource } from 'node:async_hooks';
import { types } from 'node:util';
import { addon } from './addon';
import { codedBufferError } from './buffer-errors';
import { isErrorKind, sparseError } from './errors';
import type { Kernels, ListArgs, ScalarArg } from './kernels';
import type { Scalar } from './scalars';
import { perform, type Step, type Task } from './task';

type Name = keyof Kernels;
/** What a kernel gives back. */
export type ResultOf<N extends Name> = ReturnType<Kernels[N]>;

/** The kernels that take exactly these arguments and give back this result. */
export type KernelOf<Args extends unknown[], Result> = {
  [N in Name]: [Parameters<Kernels[N]>, Kernels[N]] extends [Args, (...args: Args) => Result]
    ? N
    : never;
}[Name];

interface NativeError {
  nativeCode?: string;
  message: string;
  line?: number;
}

const INDEX_OVERFLOW = Symbol('index overflow');

export function publicError(thrown: unknown): unknown {
  const { nativeCode, message, line } = thrown as NativeError;
  if (nativeCode === 'INDEX_OVERFLOW') {
    return sparseError('TOO_LARGE', message, { [INDEX_OVERFLOW]: true });
  }
  if (!isErrorKind(nativeCode)) return codedBufferError(thrown);
  return sparseError(nativeCode, message, line === undefined ? undefined : { line });
}

/** Whether a kernel failed only because its result needs 64-bit indices. */
export function isIndexOverflow(error: unknown): boolean {
  return typeof error === 'object' && error !== null && INDEX_OVERFLOW in error;
}

/** Whether the memory under a view can be taken away by shrinking its buffer. */
export function isResizable(view: ArrayBufferView): boolean {
  return (view.buffer as { resizable?: boolean }).resizable === true;
}

/**
 * Node-API cannot pin a buffer. The job keeps it alive and this keeps it from being transferred;
 * only one that could shrink is copied. A function is called from the event loop, so it is bound to
 * the async context of the call that started the job.
 */
function held(argument: unknown): unknown {
  if (typeof argument === 'function') return AsyncResource.bind(argument as () => unknown);
  if (!types.isTypedArray(argument)) return argument;
  // The addon reports an empty view that is detached.
  if (argument.length === 0) return argument;
  if (isResizable(argument)) return Uint8Array.prototype.slice.call(argument);
  // Loaded on first use, which keeps it out of the start-up of programs that never go async.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const workers = require('node:worker_threads') as typeof import('node:worker_threads');
  // Node marks external buffers itself. Node 24 aborts at exit if one has been marked again.
  const { isMarkedAsUntransferable } = workers as {
    isMarkedAsUntransferable?: (buffer: object) => boolean;
  };
  if (isMarkedAsUntransferable?.(argument.buffer) !== true)
    workers.markAsUntransferable(argument.buffer);
  return argument;
}

const jobsBySignal = new WeakMap<AbortSignal, Set<number>>();

/** One listener serves all the jobs of a signal, which a server may share among hundreds. */
function jobsStoppedBy(signal: AbortSignal): Set<number> {
  const known = jobsBySignal.get(signal);
  if (known !== undefined) return known;
  const jobs = new Set<number>();
  jobsBySignal.set(signal, jobs);
  signal.addEventListener('abort', () => jobs.forEach((job) => addon.cancel(job)), { once: true });
  return jobs;
}

class KernelCall<T> implements Step<T> {
  constructor(
    private readonly name: Name,
    private readonly args: unknown[],
  ) {}

  now(): T {
    try {
      return addon.blocking[this.name](...this.args) as T;
    } catch (error) {
      throw publicError(error);
    }
  }

  async later(signal: AbortSignal | undefined): Promise<T> {
    let job = 0;
    const running = signal && jobsStoppedBy(signal);
    try {
      return await new Promise<T>((resolve, reject) => {
        const settle = (error: Error | undefined, result: unknown): void =>
          error === undefined ? resolve(result as T) : reject(error);
        job = addon.background[this.name](settle, ...this.args.map(held));
        running?.add(job);
      });
    } catch (error) {
      throw publicError(error);
    } finally {
      running?.delete(job);
    }
  }
}

/**
 * The addon's own function, for the one call site where building a list of arguments would show.
 * Pass what it throws through `publicError`.
 */
export function rawKernel<N extends Name>(name: N): Kernels[N] {
  return addon.blocking[name] as Kernels[N];
}

/** A kernel call that has not run yet. */
export function kernel<N extends Name>(
  name: N,
  ...args: Parameters<Kernels[N]>
): Step<ResultOf<N>> {
  return new KernelCall(name, args);
}

/** A kernel call as part of a task. */
export function call<N extends Name>(name: N, ...args: Parameters<Kernels[N]>): Task<ResultOf<N>> {
  return perform(new KernelCall(name, args));
}

/** The operations that only do bookkeeping. None of them reads an array's entries. */
type Query = 'processInfo' | 'setThreads' | 'requireRoom' | 'allocate' | 'diaCount';

/** Asks the addon something that takes too little time to be a step. */
export function query<N extends Query>(name: N, ...args: Parameters<Kernels[N]>): ResultOf<N> {
  return new KernelCall<ResultOf<N>>(name, args).now();
}

/** A kernel call on this thread, for the fast path of small products. */
export function callNow<N extends Name>(name: N, ...args: Parameters<Kernels[N]>): ResultOf<N> {
  return new KernelCall<ResultOf<N>>(name, args).now();
}

export function scalarArg(value: Scalar): ScalarArg {
  if (typeof value === 'object') return Float64Array.of(value.re, value.im);
  return typeof value === 'boolean' ? Number(value) : value;
}

export function listArgs(items: readonly unknown[]): ListArgs {
  return [items.length, ...items];
}
