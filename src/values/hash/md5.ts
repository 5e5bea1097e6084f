import { encodeUtf8 } from '../text/utf8.js';

// MD5, as RFC 1321 defines it. For a few blocks, the call into a native digest costs more than the digest.

const SINES = Int32Array.from({ length: 64 }, (_, step) => Math.floor(Math.abs(Math.sin(step + 1)) * 2 ** 32));
/** What padding may add to the data. */
const PADDING = 72;
const WORDS = new Int32Array(512);
const BYTES = new Uint8Array(WORDS.buffer);
const HEX = new Uint8Array(32);

function writeHex(hex: Uint8Array, word: number, start: number): void {
  for (let digit = 0; digit < 8; digit++) {
    const value = (word >>> (4 * (digit ^ 1))) & 15;
    hex[start + digit] = value + 48 + (((9 - value) >> 31) & 39);
  }
}

function turn(sum: number, by: number, next: number): number {
  return (((sum << by) | (sum >>> (32 - by))) + next) | 0;
}

/** Writes text as UTF-8, and gives the count of bytes. */
function writeText(text: string, bytes: Uint8Array): number {
  let seen = 0;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    seen |= unit;
    bytes[at] = unit;
  }
  if (seen < 0x80) return text.length;
  const encoded = encodeUtf8(text);
  bytes.set(encoded);
  return encoded.length;
}

/** The digest in hexadecimal. Text is digested as UTF-8. */
export function md5(data: string | Uint8Array): string {
  const isText = typeof data === 'string';
  const room = data.length * (isText ? 3 : 1) + PADDING;
  const words = room <= BYTES.length ? WORDS : new Int32Array(Math.ceil(room / 4));
  const bytes = words === WORDS ? BYTES : new Uint8Array(words.buffer);
  if (!isText) bytes.set(data);
  const length = isText ? writeText(data, bytes) : data.length;
  const [whole, end] = [length >>> 2, (((length + 8) >>> 6) + 1) * 16];
  const bits = 8 * (length & 3);
  words[whole] = (words[whole] & ((1 << bits) - 1)) | (0x80 << bits);
  for (let at = whole + 1; at < end; at++) words[at] = 0;
  words[end - 2] = length << 3;
  words[end - 1] = length >>> 29;

  // In a bundle these are variables, which would be checked at each use.
  const sines = SINES;
  const hex = HEX;
  let a = 0x67452301;
  let b = 0xefcdab89 | 0;
  let c = 0x98badcfe | 0;
  let d = 0x10325476;
  for (let at = 0; at < end; at += 16) {
    const startA = a;
    const startB = b;
    const startC = c;
    const startD = d;
    for (let i = 0; i < 16; i += 4) {
      a = turn(a + words[at + i] + sines[i] + (d ^ (b & (c ^ d))), 7, b);
      d = turn(d + words[at + i + 1] + sines[i + 1] + (c ^ (a & (b ^ c))), 12, a);
      c = turn(c + words[at + i + 2] + sines[i + 2] + (b ^ (d & (a ^ b))), 17, d);
      b = turn(b + words[at + i + 3] + sines[i + 3] + (a ^ (c & (d ^ a))), 22, c);
    }
    for (let i = 16; i < 32; i += 4) {
      a = turn(a + words[at + ((5 * i + 1) & 15)] + sines[i] + (c ^ (d & (b ^ c))), 5, b);
      d = turn(d + words[at + ((5 * i + 6) & 15)] + sines[i + 1] + (b ^ (c & (a ^ b))), 9, a);
      c = turn(c + words[at + ((5 * i + 11) & 15)] + sines[i + 2] + (a ^ (b & (d ^ a))), 14, d);
      b = turn(b + words[at + ((5 * i) & 15)] + sines[i + 3] + (d ^ (a & (c ^ d))), 20, c);
    }
    for (let i = 32; i < 48; i += 4) {
      a = turn(a + words[at + ((3 * i + 5) & 15)] + sines[i] + (b ^ c ^ d), 4, b);
      d = turn(d + words[at + ((3 * i + 8) & 15)] + sines[i + 1] + (a ^ b ^ c), 11, a);
      c = turn(c + words[at + ((3 * i + 11) & 15)] + sines[i + 2] + (d ^ a ^ b), 16, d);
      b = turn(b + words[at + ((3 * i + 14) & 15)] + sines[i + 3] + (c ^ d ^ a), 23, c);
    }
    for (let i = 48; i < 64; i += 4) {
      a = turn(a + words[at + ((7 * i) & 15)] + sines[i] + (c ^ (b | ~d)), 6, b);
      d = turn(d + words[at + ((7 * i + 7) & 15)] + sines[i + 1] + (b ^ (a | ~c)), 10, a);
      c = turn(c + words[at + ((7 * i + 14) & 15)] + sines[i + 2] + (a ^ (d | ~b)), 15, d);
      b = turn(b + words[at + ((7 * i + 5) & 15)] + sines[i + 3] + (d ^ (c | ~a)), 21, c);
    }
    a = (a + startA) | 0;
    b = (b + startB) | 0;
    c = (c + startC) | 0;
    d = (d + startD) | 0;
  }
  writeHex(hex, a, 0);
  writeHex(hex, b, 8);
  writeHex(hex, c, 16);
  writeHex(hex, d, 24);
  // biome-ignore format: a row for each word, written out since a spread is slower
  return String.fromCharCode(
    hex[0], hex[1], hex[2], hex[3], hex[4], hex[5], hex[6], hex[7],
    hex[8], hex[9], hex[10], hex[11], hex[12], hex[13], hex[14], hex[15],
    hex[16], hex[17], hex[18], hex[19], hex[20], hex[21], hex[22], hex[23],
    hex[24], hex[25], hex[26], hex[27], hex[28], hex[29], hex[30], hex[31],
  );
}
