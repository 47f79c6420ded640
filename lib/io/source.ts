// Where a reader's bytes come from.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { types } from 'node:util';
import zlib from 'node:zlib';
import { expected, sparseError, type SparseError } from '../core/errors';

/** A path, a `file:` URL or the bytes of a file. */
export type Source = string | URL | Uint8Array;

const BLOCK_BYTES = 8 << 20;

/** A file's bytes, a block at a time. A block is valid until the next is asked for. */
export interface Blocks extends Iterable<Uint8Array> {
  /** How many bytes there are, where that is known. */
  readonly size: number | undefined;
}

export function parseError(name: string, line: number, cause: string): SparseError {
  return sparseError('PARSE', `${name}, line ${line}: ${cause}`, { line });
}

/** The path of a source, or undefined for bytes. */
function pathOf(source: unknown): string | undefined {
  if (types.isUint8Array(source)) return undefined;
  if (typeof source === 'string')
    return source.startsWith('file:') ? fileURLToPath(source) : source;
  if ((source as Partial<URL> | null | undefined)?.protocol === 'file:')
    return fileURLToPath(source as URL);
  throw expected('ARGUMENT', 'a path, a file: URL or a Uint8Array', source);
}

function bytesAsBlocks(bytes: Uint8Array): Blocks {
  return {
    size: bytes.length,
    *[Symbol.iterator]() {
      for (let start = 0; start < bytes.length; start += BLOCK_BYTES) {
        yield bytes.subarray(start, start + BLOCK_BYTES);
      }
    },
  };
}

function isGzip(start: Uint8Array): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

function decompressed(bytes: Uint8Array, name: string): Blocks {
  if (!isGzip(bytes)) return bytesAsBlocks(bytes);
  try {
    return bytesAsBlocks(zlib.gunzipSync(bytes, { chunkSize: 1 << 20 }));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code?.startsWith('Z_')) throw parseError(name, 1, `the gzip data is damaged: ${message}`);
    throw sparseError(
      'TOO_LARGE',
      `${name} is too large to decompress in memory. Run gunzip first`,
    );
  }
}

function fileAsBlocks(file: number, name: string): Blocks {
  const stats = fs.fstatSync(file);
  const start = Buffer.alloc(2);
  if (stats.isFile()) fs.readSync(file, start, 0, start.length, 0);
  if (!stats.isFile() || isGzip(start)) return decompressed(fs.readFileSync(file), name);
  return {
    size: stats.size,
    *[Symbol.iterator]() {
      const block = Buffer.allocUnsafe(Math.min(BLOCK_BYTES, stats.size + 1));
      for (let length; (length = fs.readSync(file, block)) > 0;) yield block.subarray(0, length);
    },
  };
}

/** Gives `read` the bytes of a source, without gzip, and the name to use in messages. */
export function withSource<T>(source: unknown, read: (blocks: Blocks, name: string) => T): T {
  const path = pathOf(source);
  if (path === undefined) return read(decompressed(source as Uint8Array, 'The input'), 'The input');
  const file = fs.openSync(path, 'r');
  try {
    return read(fileAsBlocks(file, path), path);
  } finally {
    fs.closeSync(file);
  }
}
