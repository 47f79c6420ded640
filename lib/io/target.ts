// Where a writer's bytes go, and the procedure of a writer.
import fs from 'node:fs';
import path from 'node:path';
import { withBufferErrorsCoded } from '../core/buffer-errors';
import { expected } from '../core/errors';
import type { Unchecked } from '../core/options';
import { procedure, type Procedure } from '../core/procedure';
import { perform, type Task } from '../core/task';
import { crc32, DEFLATE_END, deflateBlock } from './deflate';
import { File, pathOf } from './file';
import { readOnProgress, type OnProgress } from './source';

/** A path or a `file:` URL. A name that ends in `.gz` is gzipped. */
export type Target = string | URL;

/** Deflate, with no name or time, from an unknown system. */
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);

/** Names for what a process has open already, which may be a regular file. */
const OPEN_STREAM = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/\w+\/fd\/\d+)$/;

/** The file that writing to a path would change or make, after symbolic links. */
function behindLinks(name: string): string {
  if (fs.lstatSync(name, { throwIfNoEntry: false })?.isSymbolicLink() !== true) return name;
  return behindLinks(path.resolve(fs.realpathSync(path.dirname(name)), fs.readlinkSync(name)));
}

/** A file that takes the place of the target only once it is complete. */
export class Output {
  /** The target as it was given. */
  readonly name: string;
  /** The bytes written so far, before gzip. */
  position = 0;
  private readonly file = new File();
  private readonly gzip: boolean;
  private crc = 0;
  private stored = 0;
  private rename: [temporary: string, destination: string] | undefined;

  constructor(
    target: unknown,
    private readonly onProgress?: OnProgress,
  ) {
    const name = pathOf(target);
    if (name === undefined) throw expected('ARGUMENT', 'a path or a file: URL to write to', target);
    this.name = name;
    this.gzip = /\.gz$/i.test(name);
  }

  *write(content: Uint8Array | string): Task<void> {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    this.position += bytes.length;
    if (this.gzip) this.crc = crc32(bytes, this.crc);
    yield* this.store(this.gzip ? yield* deflateBlock(bytes) : bytes);
  }

  /** Runs the task that writes the contents. */
  *fill(contents: Task<void>): Task<void> {
    yield* this.open();
    if (this.gzip) yield* this.store(GZIP_HEADER);
    yield* withBufferErrorsCoded(contents);
    if (!this.gzip) return;
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(this.crc);
    trailer.writeUInt32LE(this.position % 2 ** 32, 4);
    yield* this.store(Buffer.concat([DEFLATE_END, trailer]));
  }

  *commit(): Task<void> {
    this.file.close();
    const { rename } = this;
    if (rename === undefined) return;
    // A rejection must mean that the old file is still there.
    yield* perform({
      now: () => fs.renameSync(...rename),
      later: () => fs.promises.rename(...rename),
      commits: true,
    });
    this.rename = undefined;
  }

  /** Removes what has not been committed. */
  discard(): void {
    const remove = (): void => this.rename && fs.rmSync(this.rename[0], { force: true });
    this.file.close(remove);
    remove();
  }

  private *open(): Task<void> {
    const old = fs.statSync(this.name, { throwIfNoEntry: false });
    // A device or a pipe is written to, never replaced.
    if (old?.isFile() === false || OPEN_STREAM.test(this.name)) {
      yield* this.file.open(this.name, 'a');
      return;
    }
    const destination = behindLinks(this.name);
    // Says which path is at fault, and keeps a rename from replacing a read-only file.
    fs.accessSync(old ? destination : path.dirname(destination), fs.constants.W_OK);
    const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
    const temporary = path.join(path.dirname(destination), `.nonzero-${unique}.tmp`);
    this.rename = [temporary, destination];
    yield* this.file.open(temporary, 'wx', old && old.mode & 0o777);
    if (old) fs.fchmodSync(this.file.descriptor, old.mode & 0o777);
  }

  private *store(bytes: Uint8Array): Task<void> {
    yield* this.file.write(bytes);
    this.stored += bytes.length;
    this.onProgress?.({ bytes: this.stored, totalBytes: undefined });
  }
}

/**
 * The procedure of a writer, from the names of its options and its task. `prepare` checks the
 * operands before any file is touched, and gives the task.
 */
export function writing<const Name extends string, Operands extends unknown[]>(
  names: readonly Name[],
  prepare: (...operands: Operands) => (output: Output, options: Unchecked<Name>) => Task<void>,
): Procedure<[target: unknown, ...Operands], void> {
  function* writeAndCommit(
    options: Unchecked<string>,
    target: unknown,
    ...operands: Operands
  ): Task<void> {
    const write = prepare(...operands);
    const output = new Output(target, readOnProgress(options));
    try {
      yield* output.fill(write(output, options));
      yield* output.commit();
    } finally {
      output.discard();
    }
  }
  return procedure(names, writeAndCommit, { names: ['onProgress'] });
}
