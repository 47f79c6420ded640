// Sequences of bytes, read piece by piece.
import { copyInto } from '../core/slices';
import type { Task } from '../core/task';

/** Large enough to share among threads, and small enough to stay in the cache between steps. */
export const BLOCK_BYTES = 2 << 20;

export interface Reader {
  /** Reads at least one byte into the front of `into`, and returns how many; 0 at the end. */
  read(into: Buffer): Task<number>;
}

/** A range of the bytes of any typed array, over the same memory. */
export function bytesOf(view: ArrayBufferView, begin = 0, end = view.byteLength): Buffer {
  return Buffer.from(view.buffer, view.byteOffset + begin, end - begin);
}

/** The same in blocks, since a typed array can be longer than the longest Buffer. */
export function* blocksOf(view: ArrayBufferView): Generator<Buffer> {
  for (let begin = 0, length = view.byteLength; begin < length; begin += BLOCK_BYTES) {
    yield bytesOf(view, begin, Math.min(length, begin + BLOCK_BYTES));
  }
}

/** Reads until `least` bytes have come or the reader ends, and returns how many came. */
export function* readAtLeast(reader: Reader, into: Buffer, least = into.length): Task<number> {
  let filled = 0;
  while (filled < least) {
    const length = yield* reader.read(into.subarray(filled));
    if (length === 0) break;
    filled += length;
  }
  return filled;
}

/** The next bytes in a buffer of their own, which is short only at the end. */
export function* readChunk(reader: Reader, length: number): Task<Buffer> {
  const chunk = Buffer.allocUnsafe(length);
  return chunk.subarray(0, yield* readAtLeast(reader, chunk));
}

/** Everything that is left. Throws `tooLong()` past `most` bytes. */
export function* readRest(reader: Reader, most: number, tooLong: () => Error): Task<Buffer> {
  const chunks: Buffer[] = [];
  let total = 0;
  for (
    let chunk;
    (chunk = yield* readChunk(reader, Math.min(BLOCK_BYTES, total + 2 ** 16))).length > 0;
  ) {
    if ((total += chunk.length) > most) throw tooLong();
    chunks.push(chunk);
  }
  const whole = Buffer.allocUnsafeSlow(total);
  for (const chunk of chunks.reverse()) yield* copyInto(whole, chunk, (total -= chunk.length));
  return whole;
}

/** Reads the chunks that `next` gives, until it gives undefined. */
export function chunkReader(next: () => Task<Uint8Array | undefined>): Reader {
  let chunk: Uint8Array | undefined = new Uint8Array();
  return {
    *read(into) {
      while (chunk?.length === 0) chunk = yield* next();
      if (chunk === undefined) return 0;
      const length = Math.min(chunk.length, into.length);
      into.set(chunk.subarray(0, length));
      chunk = chunk.subarray(length);
      return length;
    },
  };
}

/** The first bytes of a reader, and a reader that starts with them again. */
export function* peek(reader: Reader, length: number): Task<[head: Buffer, whole: Reader]> {
  const head = yield* readChunk(reader, length);
  let given = 0;
  function* read(into: Buffer): Task<number> {
    if (given === head.length) return head.length < length ? 0 : yield* reader.read(into);
    const copied = head.copy(into, 0, given);
    given += copied;
    return copied;
  }
  return [head, { read }];
}
