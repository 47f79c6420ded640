// Writing a ZIP archive from front to back. It is always ZIP64, so large files take no path of their own.
import { breathe } from '../../core/slices';
import type { Task } from '../../core/task';
import { blocksOf } from '../bytes';
import { crc32, DEFLATE_END, deflateBlock } from '../deflate';
import type { Output } from '../target';
import * as zip from './zip-format';

/** Where stored members start, so that they can be mapped. */
export const ALIGNMENT = 64;

const VERSION = 45;
const UNIX = 3 << 8;
const REGULAR_FILE = 0o100644 * 2 ** 16;
/** 1 January 1980, the earliest date: equal arrays give equal files. */
const DATE = 0x21;
/** The flag that says the checksum and sizes follow the data. */
const HAS_DESCRIPTOR = 8;
/** The id of an extra field that holds an alignment and then padding. */
const ALIGNMENT_FIELD = 0xd935;

type Field = Buffer | readonly [bytes: 2 | 4 | 8, value: number];

/** Little-endian numbers and raw bytes, end to end. */
function record(...fields: Field[]): Buffer {
  return Buffer.concat(
    fields.map((field) => {
      if (Buffer.isBuffer(field)) return field;
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(field[1]));
      return bytes.subarray(0, field[0]);
    }),
  );
}

function zip64Field(...numbers: number[]): Buffer {
  return record(
    [2, zip.ZIP64_FIELD],
    [2, 8 * numbers.length],
    ...numbers.map((n): Field => [8, n]),
  );
}

/** The fields that a local header and a directory entry share. */
function sharedFields({ name, flags, method, crc }: zip.Member, extra: Buffer): Buffer {
  // prettier-ignore
  return record(
    [2, VERSION], [2, flags], [2, method], [2, 0], [2, DATE], [4, crc],
    [4, zip.SEE_ZIP64], [4, zip.SEE_ZIP64], [2, name.length], [2, extra.length],
  );
}

function localHeader(member: zip.Member): Buffer {
  let extra = zip64Field(member.size, member.storedSize);
  if (member.method === zip.STORED) {
    const unpadded = member.offset + 30 + member.name.length + extra.length + 6;
    const padding = Buffer.alloc((ALIGNMENT - (unpadded % ALIGNMENT)) % ALIGNMENT);
    extra = record(extra, [2, ALIGNMENT_FIELD], [2, 2 + padding.length], [2, ALIGNMENT], padding);
  }
  return record(
    [4, zip.LOCAL_HEADER],
    sharedFields(member, extra),
    Buffer.from(member.name),
    extra,
  );
}

function directoryEntry(member: zip.Member): Buffer {
  const extra = zip64Field(member.size, member.storedSize, member.offset);
  // prettier-ignore
  return record(
    [4, zip.DIRECTORY_ENTRY], [2, UNIX | VERSION], sharedFields(member, extra),
    [2, 0], [2, 0], [2, 0], [4, REGULAR_FILE], [4, zip.SEE_ZIP64], Buffer.from(member.name), extra,
  );
}

export class ZipWriter {
  private readonly members: zip.Member[] = [];

  constructor(
    private readonly output: Output,
    private readonly compressed: boolean,
  ) {}

  /** Adds the bytes of `pieces` as one member, whose name is ASCII. */
  *add(name: string, pieces: readonly ArrayBufferView[]): Task<void> {
    const { output } = this;
    const blocks = pieces.flatMap((piece) => [...blocksOf(piece)]);
    const size = blocks.reduce((sum, block) => sum + block.length, 0);
    let crc = 0;
    for (const block of blocks) {
      crc = crc32(block, crc);
      yield* breathe();
    }
    const offset = output.position;
    if (!this.compressed) {
      const member = { name, flags: 0, method: zip.STORED, crc, size, storedSize: size, offset };
      for (const bytes of [localHeader(member), ...blocks]) yield* output.write(bytes);
      this.members.push(member);
      return;
    }
    const member = { name, flags: HAS_DESCRIPTOR, method: zip.DEFLATED, offset };
    yield* output.write(localHeader({ ...member, crc: 0, size: 0, storedSize: 0 }));
    const start = output.position;
    for (const block of blocks) yield* output.write(yield* deflateBlock(block));
    yield* output.write(DEFLATE_END);
    const storedSize = output.position - start;
    yield* output.write(record([4, zip.DATA_DESCRIPTOR], [4, crc], [8, storedSize], [8, size]));
    this.members.push({ ...member, crc, size, storedSize });
  }

  *finish(): Task<void> {
    const count = this.members.length;
    const start = this.output.position;
    const directory = Buffer.concat(this.members.map(directoryEntry));
    const { length } = directory;
    // prettier-ignore
    yield* this.output.write(record(
      directory,
      [4, zip.DIRECTORY_END_64], [8, 44], [2, UNIX | VERSION], [2, VERSION], [4, 0], [4, 0],
      [8, count], [8, count], [8, length], [8, start],
      [4, zip.LOCATOR_64], [4, 0], [8, start + length], [4, 1],
      [4, zip.DIRECTORY_END], [2, 0], [2, 0], [2, count], [2, count],
      [4, length], [4, Math.min(start, zip.SEE_ZIP64)], [2, 0],
    ));
  }
}
