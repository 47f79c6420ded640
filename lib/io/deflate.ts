// Raw deflate streams and their checksum, which gzip and ZIP share.
import zlib from 'node:zlib';
import type { Task } from '../core/task';
import { called, either } from './steps';

/** No deflate stream expands by more than this. */
export const GREATEST_RATIO = 1032;

/** For a prefix of a stream: gives what there is instead of failing. */
export const PARTIAL = { finishFlush: zlib.constants.Z_SYNC_FLUSH };

/** An empty last block, which ends a series of `deflateBlock` results. */
export const DEFLATE_END = Uint8Array.of(3, 0);

const OVERFLOW = 'ERR_BUFFER_TOO_LARGE';

let crcTable: Int32Array | undefined;

/** What `zlib.crc32` does, which Node has only from 20.15 on. */
export function portableCrc32(bytes: Uint8Array, before: number): number {
  crcTable ??= new Int32Array(256).map((_, byte) => {
    for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
    return byte;
  });
  let crc = ~before;
  for (let k = 0; k < bytes.length; k++) crc = (crc >>> 8) ^ crcTable[(crc ^ bytes[k]) & 0xff];
  return ~crc >>> 0;
}

/** The CRC-32 of some bytes, given that of the bytes before them. */
export function crc32(bytes: Uint8Array, before: number): number {
  // zlib answers an empty view that has no memory with its initial value.
  if (bytes.length === 0) return before;
  return ((zlib as Partial<typeof zlib>).crc32 ?? portableCrc32)(bytes, before);
}

/** Whether zlib found its input damaged. */
export function isDamage(error: unknown): error is Error {
  const code = String((error as NodeJS.ErrnoException | undefined)?.code);
  return code.startsWith('Z_') && code !== 'Z_MEM_ERROR';
}

/** Whether zlib stopped at `maxOutputLength`. */
export function isOverflow(error: unknown): boolean {
  return (error as NodeJS.ErrnoException | undefined)?.code === OVERFLOW;
}

/** Deflating a block keeps one of libuv's four threads for a tenth of a second, so two stay free. */
const lanes: Promise<unknown>[] = [Promise.resolve(), Promise.resolve()];

function inTurn<T>(start: () => Promise<T>): Promise<T> {
  const turn = Promise.resolve(lanes.shift()).then(start);
  lanes.push(turn.then(ignore, ignore));
  return turn;
}

const ignore = (): void => undefined;

/** A block that ends on a byte and leaves the stream open, so that blocks can simply be joined. */
export function deflateBlock(bytes: Uint8Array): Task<Buffer> {
  const options = { ...PARTIAL, chunkSize: bytes.length + 1024 };
  return either(
    () => zlib.deflateRawSync(bytes, options),
    (signal) => {
      // The bytes may be the user's, who could take their memory away meanwhile.
      const copy = Buffer.from(bytes);
      return inTurn(() => {
        signal?.throwIfAborted();
        return called((done) => zlib.deflateRaw(copy, options, done));
      });
    },
  );
}

/** In pieces, none of which keeps a thread of libuv's for long or outlasts an abort. */
async function inflateLater(
  bytes: Uint8Array,
  size: number,
  signal?: AbortSignal,
): Promise<Buffer> {
  const whole = Buffer.allocUnsafeSlow(size);
  let filled = 0;
  const pieces: AsyncIterable<Buffer> = zlib.createInflateRaw({ chunkSize: 1 << 20 }).end(bytes);
  for await (const piece of pieces) {
    signal?.throwIfAborted();
    if (filled + piece.length > size) throw Object.assign(new RangeError(), { code: OVERFLOW });
    filled += piece.copy(whole, filled);
  }
  return whole.subarray(0, filled);
}

/** Inflates a stream that is said to hold `size` bytes, and gives up if it holds more. */
export function inflate(bytes: Uint8Array, size: number): Task<Buffer> {
  // One chunk saves a copy, but only a likely size is taken on trust.
  const chunkSize = Math.min(size + 64, 16 * bytes.length + 2 ** 20, 2 ** 30);
  return either(
    () => zlib.inflateRawSync(bytes, { chunkSize, maxOutputLength: Math.max(1, size) }),
    (signal) => inflateLater(bytes, size, signal),
  );
}
