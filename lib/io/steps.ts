// Input and output as steps of a task, so that a reader or writer is written once for both drivers.
import { perform, type Task } from '../core/task';

/** Settles as `work` does, but rejects as soon as the signal is aborted. */
function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (signal === undefined) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener('abort', abort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** A step with a blocking and a waiting form. An abort does not wait for the second to finish. */
export function either<T>(
  now: () => T,
  later: (signal: AbortSignal | undefined) => Promise<T>,
): Task<T> {
  return perform({ now, later: (signal) => unlessAborted(later(signal), signal) });
}

/** The promise of a function that takes a Node-style callback. */
export function called<T>(
  start: (done: (error: Error | null, result: T) => void) => void,
): Promise<T> {
  return new Promise((resolve, reject) =>
    start((error, result) => (error ? reject(error) : resolve(result))),
  );
}
