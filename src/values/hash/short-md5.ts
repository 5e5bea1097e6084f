// For a short string, the call into a native digest costs several times more than the digest. RFC 1321 defines MD5.

/** What one block holds beside its padding. */
const MAX_LENGTH = 55;
export const SINES = Int32Array.from({ length: 64 }, (_, step) => Math.floor(Math.abs(Math.sin(step + 1)) * 2 ** 32));

const BLOCK = new Int32Array(16);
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

/** The digest of a short ASCII string, in hexadecimal. For any other input it gives `undefined`. */
export function shortMd5(text: string | Uint8Array): string | undefined {
  if (typeof text !== 'string' || text.length > MAX_LENGTH) return undefined;
  // In a bundle these are variables, which would be checked at each use.
  const block = BLOCK;
  const sines = SINES;
  const hex = HEX;
  const { length } = text;
  let seen = 0;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    const even = text.charCodeAt(at) | (text.charCodeAt(at + 2) << 16);
    const odd = text.charCodeAt(at + 1) | (text.charCodeAt(at + 3) << 16);
    seen |= even | odd;
    block[at >> 2] = even | (odd << 8);
  }
  let last = 0x80;
  for (let i = length - 1; i >= at; i--) {
    seen |= text.charCodeAt(i);
    last = (last << 8) | text.charCodeAt(i);
  }
  if ((seen & ~0x7f007f) !== 0) return undefined;
  block[at >> 2] = last;
  for (let i = (at >> 2) + 1; i < 14; i++) block[i] = 0;
  block[14] = length * 8;

  let a = 0x67452301;
  let b = 0xefcdab89 | 0;
  let c = 0x98badcfe | 0;
  let d = 0x10325476;
  for (let i = 0; i < 16; i += 4) {
    a = turn(a + block[i] + sines[i] + (d ^ (b & (c ^ d))), 7, b);
    d = turn(d + block[i + 1] + sines[i + 1] + (c ^ (a & (b ^ c))), 12, a);
    c = turn(c + block[i + 2] + sines[i + 2] + (b ^ (d & (a ^ b))), 17, d);
    b = turn(b + block[i + 3] + sines[i + 3] + (a ^ (c & (d ^ a))), 22, c);
  }
  for (let i = 16; i < 32; i += 4) {
    a = turn(a + block[(5 * i + 1) & 15] + sines[i] + (c ^ (d & (b ^ c))), 5, b);
    d = turn(d + block[(5 * i + 6) & 15] + sines[i + 1] + (b ^ (c & (a ^ b))), 9, a);
    c = turn(c + block[(5 * i + 11) & 15] + sines[i + 2] + (a ^ (b & (d ^ a))), 14, d);
    b = turn(b + block[(5 * i) & 15] + sines[i + 3] + (d ^ (a & (c ^ d))), 20, c);
  }
  for (let i = 32; i < 48; i += 4) {
    a = turn(a + block[(3 * i + 5) & 15] + sines[i] + (b ^ c ^ d), 4, b);
    d = turn(d + block[(3 * i + 8) & 15] + sines[i + 1] + (a ^ b ^ c), 11, a);
    c = turn(c + block[(3 * i + 11) & 15] + sines[i + 2] + (d ^ a ^ b), 16, d);
    b = turn(b + block[(3 * i + 14) & 15] + sines[i + 3] + (c ^ d ^ a), 23, c);
  }
  for (let i = 48; i < 64; i += 4) {
    a = turn(a + block[(7 * i) & 15] + sines[i] + (c ^ (b | ~d)), 6, b);
    d = turn(d + block[(7 * i + 7) & 15] + sines[i + 1] + (b ^ (a | ~c)), 10, a);
    c = turn(c + block[(7 * i + 14) & 15] + sines[i + 2] + (a ^ (d | ~b)), 15, d);
    b = turn(b + block[(7 * i + 5) & 15] + sines[i + 3] + (d ^ (c | ~a)), 21, c);
  }
  writeHex(hex, a + 0x67452301, 0);
  writeHex(hex, b + 0xefcdab89, 8);
  writeHex(hex, c + 0x98badcfe, 16);
  writeHex(hex, d + 0x10325476, 24);
  // biome-ignore format: a row for each word, written out since a spread is slower
  return String.fromCharCode(
    hex[0], hex[1], hex[2], hex[3], hex[4], hex[5], hex[6], hex[7],
    hex[8], hex[9], hex[10], hex[11], hex[12], hex[13], hex[14], hex[15],
    hex[16], hex[17], hex[18], hex[19], hex[20], hex[21], hex[22], hex[23],
    hex[24], hex[25], hex[26], hex[27], hex[28], hex[29], hex[30], hex[31],
  );
}
