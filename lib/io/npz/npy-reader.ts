// The .npy members of an archive as row-major arrays.
import { reversedAxes, rowMajor, type Dense } from '../../core/dense';
import { DTYPE_INFO, type DataOf } from '../../core/dtypes';
import { cellCount, formatShape } from '../../core/shape';
import { breathe, copyInto } from '../../core/slices';
import type { Task } from '../../core/task';
import { adopt, uninitialized } from '../../core/values';
import { blocksOf, bytesOf } from '../bytes';
import { crc32 } from '../deflate';
import { LONGEST_HEADER, readNpyHeader, type NpyHeader } from './npy-header';
import { STORED } from './zip-format';
import type { OpenMember, ZipReader } from './zip-reader';

export interface LoadSettings {
  readonly mmap: boolean;
  readonly check: boolean;
}

/** A smaller result of zlib's may lie in memory that other Buffers share. */
const LEAST_ADOPTED = 1 << 16;

const SWAPS: Partial<Record<number, 'swap16' | 'swap32' | 'swap64'>> = {
  2: 'swap16',
  4: 'swap32',
  8: 'swap64',
};

/** The values of a member without reading them into an array of ours, where that can be done. */
function* valuesInPlace(
  archive: ZipReader,
  member: OpenMember,
  header: NpyHeader,
  mmap: boolean,
): Task<DataOf | undefined> {
  const { Data } = DTYPE_INFO[header.dtype];
  const bytes = member.size - header.length;
  const isAligned = (position: number): boolean => position % Data.BYTES_PER_ELEMENT === 0;
  if (member.method === STORED) {
    const position = member.start + header.length;
    if (!mmap || header.bigEndian || !isAligned(position)) return undefined;
    const mapped = archive.map(position, bytes);
    return mapped && adopt(header.dtype, mapped);
  }
  const values = (yield* archive.inflated(member)).subarray(header.length);
  if (bytes >= LEAST_ADOPTED && isAligned(values.byteOffset)) {
    return new Data(values.buffer, values.byteOffset, bytes / Data.BYTES_PER_ELEMENT);
  }
  const data = uninitialized(header.dtype, cellCount(header.shape));
  yield* copyInto(bytesOf(data), values);
  return data;
}

/** The member `name`.npy, or undefined if there is none. It may have at most `mostCells`. */
export function* readNpy(
  archive: ZipReader,
  name: string,
  { mmap, check }: LoadSettings,
  mostCells = Infinity,
): Task<Dense | undefined> {
  const member = yield* archive.member(`${name}.npy`);
  if (member === undefined) return undefined;
  const fail = (cause: string): Error => archive.error(cause, member);
  const head = yield* archive.head(member, LONGEST_HEADER + 2048);
  const header = readNpyHeader(head, fail);
  const { dtype, shape } = header;
  const cells = cellCount(shape);
  const bytes = member.size - header.length;
  if (cells * DTYPE_INFO[dtype].bytes !== bytes) {
    throw fail(
      `its ${bytes} bytes are not those of ${dtype} values of shape ${formatShape(shape)}`,
    );
  }
  if (cells > mostCells) throw fail(`expected at most ${mostCells} values, found ${cells}`);

  let crc = check ? crc32(head.subarray(0, header.length), 0) : undefined;
  let data = yield* valuesInPlace(archive, member, header, mmap);
  if (data === undefined) {
    data = uninitialized(dtype, cells);
    crc = yield* archive.readInto(data, member.start + header.length, crc);
  } else if (crc !== undefined) {
    for (const block of blocksOf(data)) {
      crc = crc32(block, crc);
      yield* breathe();
    }
  }
  if (check && crc !== member.crc) throw fail('its CRC does not match, so the file is damaged');

  const swap = header.bigEndian ? SWAPS[data.BYTES_PER_ELEMENT] : undefined;
  if (swap !== undefined) {
    for (const block of blocksOf(data)) {
      block[swap]();
      yield* breathe();
    }
  }
  if (!header.fortranOrder) return { dtype, data, shape };
  return yield* rowMajor(reversedAxes({ dtype, data, shape: shape.toReversed() }));
}
