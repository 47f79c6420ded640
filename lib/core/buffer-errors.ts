// V8 gives no code to its errors about buffers, so they are known by their text, and only here.
import { detachedError, sparseError } from './errors';
import type { Task } from './task';

/** Our error for a buffer that V8 or zlib could not get, or found detached. Anything else as it is. */
export function codedBufferError(error: unknown): unknown {
  const { code, message } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  if (/^Cannot perform .* detached/.test(String(message))) return detachedError();
  const refused =
    code === 'Z_MEM_ERROR' ||
    code === 'ERR_MEMORY_ALLOCATION_FAILED' ||
    message === 'Array buffer allocation failed';
  if (!refused) return error;
  const advice = 'Free some, or work on a part of the array at a time';
  return sparseError('TOO_LARGE', `The operation ran out of memory. ${advice}`, { cause: error });
}

/** Runs a task that makes or touches buffers itself, and not only through `zeros` and kernels. */
export function* withBufferErrorsCoded<T>(task: Task<T>): Task<T> {
  try {
    return yield* task;
  } catch (error) {
    throw codedBufferError(error);
  }
}
