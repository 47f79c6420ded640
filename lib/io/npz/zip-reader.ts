// The members of a ZIP archive. Every size and offset is checked against the file before it is used.
import zlib from 'node:zlib';
import { addon } from '../../core/addon';
import { sparseError } from '../../core/errors';
import type { Task } from '../../core/task';
import { requireMemory, uninitialized } from '../../core/values';
import { blocksOf, bytesOf, readRest } from '../bytes';
import { crc32, GREATEST_RATIO, inflate, isDamage, isOverflow, PARTIAL } from '../deflate';
import { binaryError, foreignKind } from '../errors';
import { contentsOf, mostHeldBytes, tooLargeToHold } from '../gzip';
import { Input } from '../source';
import * as zip from './zip-format';

const LARGEST_DIRECTORY = 16 << 20;
const LARGEST_INFLATED = 2 ** 32 - 1;
const ENCRYPTED = 1;

const read64 = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

/** The 64-bit numbers in the ZIP64 field among some extra fields. */
function zip64Numbers(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== zip.ZIP64_FIELD) continue;
    const field = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: field.length >> 3 }, (_, k) => read64(field, 8 * k));
  }
  return [];
}

/** A member, and where its stored bytes start. */
export interface OpenMember extends zip.Member {
  readonly start: number;
}

export class ZipReader {
  private readonly members = new Map<string, zip.Member>();

  private constructor(
    readonly name: string,
    private readonly input: Input,
    private readonly size: number,
  ) {}

  /** The directory is at the end of an archive, so a stream or a gzip is read whole first. */
  static *open(given: Input): Task<ZipReader> {
    const { name } = given;
    const [contents, gzipped] = yield* contentsOf(given, (cause) => binaryError(name, cause));
    let input = given;
    if (gzipped || given.size === undefined) {
      const tooLarge = (): Error => tooLargeToHold(name, 'Load it from a plain .npz file');
      input = new Input(yield* readRest(contents, mostHeldBytes(), tooLarge));
      yield* input.open();
    }
    const archive = new ZipReader(name, input, input.size ?? 0);
    archive.readDirectory(yield* archive.findDirectory());
    return archive;
  }

  get names(): string[] {
    return [...this.members.keys()];
  }

  error(cause: string, member?: zip.Member): Error {
    return binaryError(member ? `${this.name}, member ${member.name}` : this.name, cause);
  }

  /** Undefined if there is no such member. */
  *member(name: string): Task<OpenMember | undefined> {
    const member = this.members.get(name);
    if (member === undefined) return undefined;
    const { method, size, storedSize, offset } = member;
    if (member.flags & ENCRYPTED) throw this.error('it is encrypted', member);
    if (method !== zip.STORED && method !== zip.DEFLATED) {
      throw this.error(`expected it to be stored or deflated, found method ${method}`, member);
    }
    if (method === zip.STORED ? size !== storedSize : size > GREATEST_RATIO * storedSize) {
      throw this.error(`its ${storedSize} bytes cannot hold the ${size} that it claims`, member);
    }
    const header = yield* this.bytesAt(offset, 30);
    const start = offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
    if (header.readUInt32LE(0) !== zip.LOCAL_HEADER || start + storedSize > this.size) {
      throw this.error('it is not where the directory says', member);
    }
    return { ...member, start };
  }

  /** About `length` bytes from the start of a member, if it has them. */
  *head(member: OpenMember, length: number): Task<Buffer> {
    const stored = yield* this.bytesAt(member.start, Math.min(member.storedSize, length));
    if (member.method === zip.STORED) return stored;
    try {
      return zlib.inflateRawSync(stored, PARTIAL);
    } catch (error) {
      throw this.inflateError(error, member);
    }
  }

  /** The whole of a deflated member. */
  *inflated(member: OpenMember): Task<Buffer> {
    if (Math.max(member.size, member.storedSize) > LARGEST_INFLATED) {
      const cause = `${member.name} is deflated and holds 4 GiB or more. Save it uncompressed`;
      throw sparseError('TOO_LARGE', `${this.name}: ${cause}`);
    }
    requireMemory(2 * member.size, `Inflating ${member.name} of ${this.name}`);
    const stored = yield* this.bytesAt(member.start, member.storedSize);
    try {
      const bytes = yield* inflate(stored, member.size);
      if (bytes.length === member.size) return bytes;
    } catch (error) {
      throw this.inflateError(error, member);
    }
    throw this.error('it is shorter than the directory says', member);
  }

  /** Fills an array from a position. Continues the checksum `crc`, unless that is undefined. */
  *readInto(array: ArrayBufferView, position: number, crc?: number): Task<number | undefined> {
    for (const block of blocksOf(array)) {
      for (let filled = 0; filled < block.length;) {
        const length = yield* this.input.readAt(block.subarray(filled), position + filled);
        if (length === 0) throw this.error('the file ends early');
        filled += length;
      }
      position += block.length;
      if (crc !== undefined) crc = crc32(block, crc);
    }
    return crc;
  }

  /** A part of the file, copy-on-write; undefined where that cannot be had. */
  map(position: number, length: number): ArrayBuffer | undefined {
    const { descriptor } = this.input.file;
    return descriptor === -1 ? undefined : addon.mapFile(descriptor, position, length);
  }

  private inflateError(error: unknown, member: zip.Member): unknown {
    if (isOverflow(error)) return this.error('it is longer than the directory says', member);
    return isDamage(error) ? this.error(`its data is damaged: ${error.message}`, member) : error;
  }

  private *bytesAt(position: number, length: number): Task<Buffer> {
    if (position + length > this.size) throw this.error('the ZIP directory points beyond the file');
    const bytes = bytesOf(uninitialized('uint8', length));
    yield* this.readInto(bytes, position);
    return bytes;
  }

  private *findDirectory(): Task<Buffer> {
    // The end record, its comment, and the ZIP64 locator before it.
    const tailLength = Math.min(this.size, 22 + 0xffff + 20);
    const tail = yield* this.bytesAt(this.size - tailLength, tailLength);
    let end = tail.length - 22;
    while (end >= 0 && tail.readUInt32LE(end) !== zip.DIRECTORY_END) end--;
    if (end < 0) throw this.error(describeOther(yield* this.bytesAt(0, Math.min(this.size, 512))));
    let [length, position] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
    if (end >= 20 && tail.readUInt32LE(end - 20) === zip.LOCATOR_64) {
      const record = yield* this.bytesAt(read64(tail, end - 12), 56);
      if (record.readUInt32LE(0) !== zip.DIRECTORY_END_64) throw this.damagedDirectory();
      [length, position] = [read64(record, 40), read64(record, 48)];
    }
    if (length > LARGEST_DIRECTORY) throw this.error('the ZIP directory is larger than 16 MB');
    return yield* this.bytesAt(position, length);
  }

  private readDirectory(directory: Buffer): void {
    for (let entry = directory; entry.length > 0;) {
      if (entry.length < 46 || entry.readUInt32LE(0) !== zip.DIRECTORY_ENTRY) {
        throw this.damagedDirectory();
      }
      const nameEnd = 46 + entry.readUInt16LE(28);
      const extraEnd = nameEnd + entry.readUInt16LE(30);
      const wide = zip64Numbers(entry.subarray(nameEnd, extraEnd));
      const [size, storedSize, offset] = [24, 20, 42].map((at) => {
        const narrow = entry.readUInt32LE(at);
        return narrow === zip.SEE_ZIP64 ? (wide.shift() ?? narrow) : narrow;
      });
      const name = entry.toString('utf8', 46, nameEnd);
      const [flags, method] = [entry.readUInt16LE(8), entry.readUInt16LE(10)];
      const crc = entry.readUInt32LE(16);
      this.members.set(name, { name, flags, method, crc, size, storedSize, offset });
      entry = entry.subarray(extraEnd + entry.readUInt16LE(32));
    }
  }

  private damagedDirectory(): Error {
    return this.error('the ZIP directory is damaged');
  }
}

/** Why a file that starts like this has no ZIP directory. */
function describeOther(head: Buffer): string {
  if (head.length === 0) return 'the file is empty';
  if (head.toString('latin1', 0, 2) === 'PK') return 'the file ends before its ZIP directory';
  return foreignKind(head) ?? 'expected an .npz file, which is a ZIP archive, found something else';
}
