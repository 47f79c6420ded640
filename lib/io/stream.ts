// A Node stream, a web stream or any other async iterable as a source of bytes.
import type { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import { types } from 'node:util';
import { expected } from '../core/errors';
import type { Task } from '../core/task';
import { chunkReader, readAtLeast, type Reader } from './bytes';
import { either } from './steps';

type Stream = AsyncIterable<unknown> &
  Partial<Pick<Readable, 'on' | 'destroy'> & Pick<ReadableStream<unknown>, 'getReader'>>;

export function isStream(source: unknown): source is Stream {
  return (
    typeof (source as Partial<Stream> | null | undefined)?.[Symbol.asyncIterator] === 'function'
  );
}

interface Chunks {
  next(): Promise<{ done?: boolean; value?: unknown }>;
  return?(): unknown;
}

/** A web stream's own iterator would put off its return until the data that it waits for came. */
function chunksOf(stream: Stream): Chunks {
  const reader = stream.getReader?.();
  if (reader === undefined) return stream[Symbol.asyncIterator]();
  return { next: () => reader.read(), return: () => reader.cancel() };
}

const ignore = (): void => undefined;

/** For the `Async` driver only. It owns the stream, and must be closed even if it is never read. */
export class StreamReader implements Reader {
  private readonly chunks: Chunks;
  private readonly reader = chunkReader(() => this.nextChunk());

  constructor(private readonly stream: Stream) {
    this.chunks = chunksOf(stream);
  }

  read(into: Buffer): Task<number> {
    return readAtLeast(this.reader, into);
  }

  close(): void {
    // A Node stream may still fail, as one on a missing file does, and an unheard error ends the process.
    this.stream.on?.('error', ignore);
    // Its iterator, too, returns only after the data that it waits for.
    this.stream.destroy?.();
    Promise.resolve(this.chunks.return?.()).catch(ignore);
  }

  private *nextChunk(): Task<Uint8Array | undefined> {
    const { done, value } = yield* either(
      () => {
        throw new Error('A stream cannot be read synchronously');
      },
      async () => this.chunks.next(),
    );
    if (done === true) return undefined;
    if (typeof value === 'string') return Buffer.from(value);
    if (types.isUint8Array(value)) return value;
    throw expected('ARGUMENT', 'the stream to give bytes or text', value);
  }
}
