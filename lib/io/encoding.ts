// Text encodings. The parsers take UTF-8 and any code page that agrees with ASCII as they are.
import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { expected } from '../core/errors';
import { BLOCK_BYTES, chunkReader, readChunk, type Reader } from './bytes';

export function readEncoding(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  try {
    if (typeof value === 'string') return new TextDecoder(value).encoding;
  } catch {
    // Reported below.
  }
  throw expected('ARGUMENT', "encoding to be a name such as 'utf-8' or 'windows-1250'", value);
}

export function hasUtf8Mark(head: Buffer): boolean {
  return head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf;
}

/** UTF-16, by its byte-order mark or else by the zero halves of its first characters. */
export function utf16Encoding(head: Buffer): string | undefined {
  const start = head.toString('latin1', 0, 6);
  if (/^(\xff\xfe|([^\0]\0){3})/.test(start)) return 'utf-16le';
  return /^(\xfe\xff|(\0[^\0]){3})/.test(start) ? 'utf-16be' : undefined;
}

/** The same text in UTF-8. */
export function transcoded(reader: Reader, encoding: string): Reader {
  const decoder = new TextDecoder(encoding);
  let ended = false;
  return chunkReader(function* () {
    if (ended) return undefined;
    const chunk = yield* readChunk(reader, BLOCK_BYTES);
    ended = chunk.length === 0;
    return Buffer.from(decoder.decode(chunk, { stream: !ended }));
  });
}

let western: TextDecoder | undefined;

export function decodeWindows1252(bytes: Uint8Array): string {
  // Without `stream`, some versions of Node take this encoding for Latin-1.
  return (western ??= new TextDecoder('windows-1252')).decode(bytes, { stream: true });
}

/** UTF-8 if the bytes are that, else Windows-1252. */
export function decodeText(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : decodeWindows1252(bytes);
}
