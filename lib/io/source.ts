// Where a reader's bytes come from, and the procedure of a reader.
import fs from 'node:fs';
import { types } from 'node:util';
import { withBufferErrorsCoded } from '../core/buffer-errors';
import { expected } from '../core/errors';
import { requireFunction, type Unchecked } from '../core/options';
import { procedure, type Procedure } from '../core/procedure';
import { breathe } from '../core/slices';
import type { AsyncOptions, Task } from '../core/task';
import { requireAttached } from '../core/values';
import type { Reader } from './bytes';
import { File, pathOf } from './file';
import { isStream, StreamReader } from './stream';

/** A path, a `file:` URL or the bytes of a file. */
export type Source = string | URL | Uint8Array;

/** A `Source`, a Node or web stream, or any other async iterable of bytes or text. */
export type AsyncSource = Source | AsyncIterable<Uint8Array | string>;

/** How far a read or a write has come. */
export interface Progress {
  /** The bytes of the file so far, as it is stored: compressed if it is compressed. */
  bytes: number;
  /** The size of the file. Undefined for a stream, and when writing. */
  totalBytes: number | undefined;
}

/** Options of every `Async` reader and writer. */
export interface AsyncFileOptions extends AsyncOptions {
  /** Called after each block. If it throws, the promise rejects with that. */
  onProgress?: (progress: Progress) => void;
}

export type OnProgress = AsyncFileOptions['onProgress'];

export function readOnProgress({ onProgress }: Unchecked<'onProgress'>): OnProgress {
  if (onProgress !== undefined) requireFunction(onProgress, 'onProgress');
  return onProgress as OnProgress;
}

/** The bytes of a source as they are stored. */
export class Input implements Reader {
  /** What to call it in messages. */
  readonly name: string;
  /** Known for bytes and regular files, which can also be read at any position. */
  size: number | undefined;
  readonly file = new File();
  private readonly path: string | undefined;
  private position = 0;
  private delivered = 0;

  constructor(
    private readonly source: unknown,
    private readonly onProgress?: OnProgress,
  ) {
    this.path = pathOf(source);
    this.name = this.path ?? 'The input';
  }

  *open(): Task<void> {
    const { source } = this;
    if (this.path !== undefined) {
      yield* this.file.open(this.path, 'r');
      const stats = fs.fstatSync(this.file.descriptor);
      if (stats.isDirectory()) throw expected('ARGUMENT', 'a file, not a folder', this.path);
      // Files that the system makes up as they are read claim to be empty.
      if (stats.isFile() && stats.size > 0) this.size = stats.size;
    } else if (types.isUint8Array(source)) {
      requireAttached(source);
      this.size = source.length;
    } else if (!(source instanceof StreamReader)) {
      const advice = isStream(source) ? 'Only the Async readers take a stream' : undefined;
      throw expected('ARGUMENT', 'a path, a file: URL or a Uint8Array', source, advice);
    }
  }

  *read(into: Buffer): Task<number> {
    if (this.source instanceof StreamReader) return this.count(yield* this.source.read(into));
    const length = yield* this.readAt(into, this.position);
    this.position += length;
    return length;
  }

  /** As `read`, from a position. Needs a `size`. */
  *readAt(into: Buffer, position: number): Task<number> {
    if (this.path !== undefined) {
      return this.count(yield* this.file.read(into, this.size === undefined ? null : position));
    }
    yield* breathe();
    requireAttached(this.source as Uint8Array);
    const bytes = (this.source as Uint8Array).subarray(position, position + into.length);
    into.set(bytes);
    return this.count(bytes.length);
  }

  private count(length: number): number {
    this.delivered = Math.min(this.delivered + length, this.size ?? Infinity);
    if (length > 0) this.onProgress?.({ bytes: this.delivered, totalBytes: this.size });
    return length;
  }
}

/** The procedure of a reader, from the names of its options and its task. */
export function reading<const Name extends string, T>(
  names: readonly Name[],
  read: (input: Input, options: Unchecked<Name>) => Task<T>,
): Procedure<[source: unknown], T> {
  function* readAndClose(options: Unchecked<string>, source: unknown): Task<T> {
    const input = new Input(source, readOnProgress(options));
    try {
      yield* input.open();
      return yield* withBufferErrorsCoded(read(input, options));
    } finally {
      input.file.close();
    }
  }
  return procedure(names, readAndClose, {
    names: ['onProgress'],
    async around([source], run) {
      const stream = isStream(source) ? new StreamReader(source) : undefined;
      try {
        return await run([stream ?? source]);
      } finally {
        stream?.close();
      }
    },
  });
}
