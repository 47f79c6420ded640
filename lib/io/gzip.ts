// Reading a source whether or not it is gzipped.
import { pipeline } from 'node:stream';
import zlib from 'node:zlib';
import { sparseError } from '../core/errors';
import { query } from '../core/native';
import { later, now, type Task } from '../core/task';
import { chunkReader, peek, readChunk, readRest, type Reader } from './bytes';
import { isDamage, isOverflow, PARTIAL } from './deflate';
import type { Input } from './source';
import { either } from './steps';

const PREFIX_BYTES = 128 << 10;
const CHUNK = { chunkSize: 1 << 20 };

/** The most bytes that a reader holds when it cannot work through a file piece by piece. */
export function mostHeldBytes(): number {
  return Math.min(2 ** 31, Math.floor(query('processInfo').memoryLimit / 4));
}

export function tooLargeToHold(name: string, advice: string): Error {
  const megabytes = Math.floor(mostHeldBytes() / 2 ** 20);
  return sparseError('TOO_LARGE', `${name} holds more than ${megabytes} MB. ${advice}`);
}

/**
 * Node inflates synchronously only in one piece. The start comes first by itself, which is enough to
 * read a header or to refuse the wrong kind of file.
 */
function* inflateNow(packed: Reader, name: string): Generator<Buffer, undefined> {
  const most = mostHeldBytes();
  const tooLarge = (): Error =>
    tooLargeToHold(name, 'Run gunzip first, or use an Async text reader, which streams it');
  const [prefix, whole] = now(peek(packed, PREFIX_BYTES));
  const start = zlib.gunzipSync(prefix, PARTIAL);
  yield start;
  try {
    const options = { ...CHUNK, maxOutputLength: most };
    yield zlib.gunzipSync(now(readRest(whole, most, tooLarge)), options).subarray(start.length);
  } catch (error) {
    throw isOverflow(error) ? tooLarge() : error;
  }
}

function inflateLater(packed: Reader, signal: unknown): AsyncIterator<Buffer, undefined> {
  async function* chunks(): AsyncGenerator<Buffer> {
    for (
      let chunk;
      (chunk = await later(readChunk(packed, 4 * PREFIX_BYTES), signal)).length > 0;
    ) {
      yield chunk;
    }
  }
  // A failure on either side reaches the iterator, so the callback has nothing to do.
  return pipeline(chunks, zlib.createGunzip(CHUNK), () => undefined)[Symbol.asyncIterator]();
}

/** The contents of an input, and whether they were gzipped. `damaged` makes the error for bad gzip. */
export function* contentsOf(
  input: Input,
  damaged: (cause: string) => Error,
): Task<[contents: Reader, gzipped: boolean]> {
  const [head, stored] = yield* peek(input, 2);
  if (head[0] !== 0x1f || head[1] !== 0x8b) return [stored, false];
  const blocking = inflateNow(stored, input.name);
  let waiting: AsyncIterator<Buffer, undefined> | undefined;
  const reader = chunkReader(function* () {
    try {
      const next = yield* either(
        () => blocking.next(),
        (signal) => (waiting ??= inflateLater(stored, signal)).next(),
      );
      return next.value;
    } catch (error) {
      throw isDamage(error) ? damaged(`the gzip data is damaged: ${error.message}`) : error;
    }
  });
  return [reader, true];
}
