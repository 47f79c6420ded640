// A source as text, in blocks of whole lines. Lines end in LF, CRLF or CR.
import type { SparseError } from '../core/errors';
import type { Task } from '../core/task';
import { BLOCK_BYTES, peek, readAtLeast, readChunk, type Reader } from './bytes';
import { hasUtf8Mark, transcoded, utf16Encoding } from './encoding';
import { foreignKind, parseError } from './errors';
import { contentsOf } from './gzip';
import type { Input } from './source';

const LF = 0x0a;
const CR = 0x0d;

/** DOS programs end a text file with this. */
const CONTROL_Z = 0x1a;

const LONGEST_LINE = 64 << 20;
const LEAST_READ = 64 << 10;

/** The end of the last whole line. A final CR does not count, since an LF may follow it. */
function lastLineEnd(text: Buffer): number {
  const afterLf = text.lastIndexOf(LF) + 1;
  return afterLf + text.subarray(afterLf, -1).lastIndexOf(CR) + 1;
}

export class TextInput {
  /** How many lines have been consumed. */
  lines = 0;
  /** How many bytes have been consumed. */
  bytes = 0;
  /** How many bytes there are in all, where that is known. */
  size: number | undefined;

  private reader!: Reader;
  private buffer = Buffer.alloc(0);
  // The buffer holds whole lines from `start` to `whole`, and a part of one from there to `end`.
  private start = 0;
  private whole = 0;
  private end = 0;
  private ended = false;

  private constructor(readonly name: string) {}

  /** Takes off gzip and a byte-order mark, and refuses what is plainly not text. */
  static *open(input: Input, encodingOption?: string): Task<TextInput> {
    const text = new TextInput(input.name);
    const [contents, gzipped] = yield* contentsOf(input, (cause) => text.errorAhead(cause));
    const [head, reader] = yield* peek(contents, 512);
    const foreign = foreignKind(head);
    if (foreign !== undefined) throw text.errorAhead(foreign);
    const marked = hasUtf8Mark(head);
    if (marked) yield* readChunk(reader, 3);
    const encoding = marked ? undefined : (utf16Encoding(head) ?? encodingOption);
    if (encoding === undefined && head.includes(0)) {
      throw text.errorAhead('expected text, found binary data');
    }
    text.reader = encoding === undefined ? reader : transcoded(reader, encoding);
    if (!gzipped && encoding === undefined) text.size = input.size;
    return text;
  }

  /** An error on the line that was consumed last. */
  error(cause: string): SparseError {
    return parseError(this.name, Math.max(1, this.lines), cause);
  }

  /** An error on the first line that has not been consumed. */
  errorAhead(cause: string): SparseError {
    return parseError(this.name, this.lines + 1, cause);
  }

  /** Whole lines that have not been consumed; none only at the end. Valid until the next read. */
  *block(): Task<Buffer> {
    while (this.start === this.whole && (yield* this.readMore()));
    return this.buffer.subarray(this.start, this.whole);
  }

  consume(bytes: number, lines: number): void {
    this.start += bytes;
    this.bytes += bytes;
    this.lines += lines;
  }

  /** Consumes one line, and returns it without its end. Valid until the next read. */
  *line(): Task<Buffer | undefined> {
    const block = yield* this.block();
    if (block.length === 0) return undefined;
    let end = 0;
    while (end < block.length && block[end] !== LF && block[end] !== CR) end++;
    const ending = block[end] === CR && block[end + 1] === LF ? 2 : 1;
    this.consume(Math.min(block.length, end + ending), 1);
    return block.subarray(0, end);
  }

  /** Adds to what `block` gives. Returns false if the end had been reached already. */
  *readMore(): Task<boolean> {
    if (this.ended) return false;
    const kept = this.end - this.start;
    if (kept > LONGEST_LINE) throw this.errorAhead('a line or record is longer than 64 MB');
    // Reading as much again as is kept makes a long line cost linear time.
    const least = Math.min(Math.max(kept, LEAST_READ), LONGEST_LINE + 2 - kept);
    const capacity = Math.max(kept + least, Math.min(BLOCK_BYTES, this.size ?? Infinity));
    const old = this.buffer;
    if (capacity > old.length) this.buffer = Buffer.allocUnsafeSlow(capacity);
    old.copy(this.buffer, 0, this.start, this.end);
    const length = yield* readAtLeast(this.reader, this.buffer.subarray(kept), least);
    this.start = 0;
    this.end = kept + length;
    this.ended = length < least;
    if (this.ended && this.end > 0 && this.buffer[this.end - 1] === CONTROL_Z) this.end--;
    this.whole = this.ended ? this.end : lastLineEnd(this.buffer.subarray(0, this.end));
    return true;
  }
}
