// For a short string, the call into a native digest costs several times more than the digest. RFC 1321 defines MD5.

/** What one block holds beside its padding. */
const MAX_LENGTH = 55;
const SINES = Int32Array.from({ length: 64 }, (_, step) => Math.floor(Math.abs(Math.sin(step + 1)) * 2 ** 32));

const BLOCK = new Int32Array(16);
const HEX = new Array<number>(32).fill(0);

function writeHex(hex: number[], word: number, start: number): void {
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
  for (let i = 0; i < 16; i++) block[i] = 0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit > 127) return undefined;
    block[i >> 2] |= unit << (8 * (i & 3));
  }
  block[text.length >> 2] |= 0x80 << (8 * (text.length & 3));
  block[14] = text.length * 8;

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
  return String.fromCharCode(...hex);
}
