let bytes = Buffer.alloc(256);

function rotated(word: number, by: number): number {
  return (word << by) | (word >>> (32 - by));
}

function scrambled(word: number): number {
  return Math.imul(rotated(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
}

/** Puts the text into `bytes` as UTF-8, and returns its length. Short ASCII is quicker to copy by hand. */
function encode(text: string): number {
  if (3 * text.length > bytes.length) bytes = Buffer.alloc(3 * text.length);
  for (let k = 0; k < text.length; k++) {
    const code = text.charCodeAt(k);
    if (code > 0x7f) return bytes.write(text);
    bytes[k] = code;
  }
  return text.length;
}

/** Austin Appleby's 32-bit MurmurHash3 of the UTF-8 bytes, with seed 0, as a signed integer. */
export function murmur3(text: string): number {
  const length = encode(text);
  const whole = length - (length % 4);
  let hash = 0;
  for (let k = 0; k < whole; k += 4) {
    hash = (Math.imul(rotated(hash ^ scrambled(bytes.readInt32LE(k)), 13), 5) + 0xe6546b64) | 0;
  }
  if (whole < length) hash ^= scrambled(bytes.readUIntLE(whole, length - whole));
  hash ^= length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
