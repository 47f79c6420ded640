// Bytes as text: UTF-8 or any ASCII-compatible code page, or UTF-16 with a byte-order mark.
import { sparseError } from '../core/errors';

const LF = 0x0a;
const CR = 0x0d;

/** No format that we read has lines anywhere near this long. */
const LONGEST_LINE = 64 << 20;

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function utf16Encoding([first, second]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

function* withoutMark(blocks: Iterable<Uint8Array>): Generator<Buffer> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let first = true;
  for (let block of blocks) {
    if (first) {
      const encoding = utf16Encoding(block);
      if (encoding !== undefined) decoder = new TextDecoder(encoding);
      if (block[0] === 0xef && block[1] === 0xbb && block[2] === 0xbf) block = block.subarray(3);
      first = false;
    }
    yield decoder ? Buffer.from(decoder.decode(block, { stream: true })) : asBuffer(block);
  }
}

/** Where the line that starts at `start` ends, and where the next one starts. */
export function lineEnd(text: Buffer, start: number): [end: number, next: number] {
  let end = start;
  while (end < text.length && text[end] !== LF && text[end] !== CR) end++;
  return [end, Math.min(text.length, end + (text[end] === CR && text[end + 1] === LF ? 2 : 1))];
}

/** The end of the last whole line. A final CR does not count, since an LF may follow it. */
function lastLineEnd(text: Buffer): number {
  let end = text.length - (text[text.length - 1] === CR ? 1 : 0);
  while (end > 0 && text[end - 1] !== LF && text[end - 1] !== CR) end--;
  return end;
}

/** The text in pieces that hold whole lines. A piece is valid until the next is asked for. */
export function* wholeLines(blocks: Iterable<Uint8Array>, name: string): Generator<Buffer> {
  let unfinished = Buffer.alloc(0);
  for (const block of withoutMark(blocks)) {
    const end = lastLineEnd(block);
    if (end > 0) {
      const joined = unfinished.length > 0 ? lineEnd(block, 0)[1] : 0;
      if (joined > 0) yield Buffer.concat([unfinished, block.subarray(0, joined)]);
      yield block.subarray(joined, end);
    }
    unfinished = Buffer.concat(end > 0 ? [block.subarray(end)] : [unfinished, block]);
    if (unfinished.length > LONGEST_LINE) {
      throw sparseError('PARSE', `${name} has a line of over 64 MB: it is not a text file`, {
        line: 1,
      });
    }
  }
  if (unfinished.length > 0) yield unfinished;
}
