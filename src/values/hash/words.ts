import type { Long } from '../value.js';

const WORD = 2 ** 32;

/** The low 32 bits of a 64-bit integer, signed. */
export const lowWord = (value: Long): number =>
  typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value));

/** The high 32 bits of a 64-bit integer, signed. */
export const highWord = (value: Long): number =>
  typeof value === 'number' ? Math.floor(value / WORD) | 0 : Number(BigInt.asIntN(32, value >> 32n));

const scratch = new DataView(new ArrayBuffer(8));

/** The signed 64-bit integer with these halves. */
export function longOfWords(high: number, low: number): Long {
  const value = (high | 0) * WORD + (low >>> 0);
  if (Number.isSafeInteger(value)) return value;
  scratch.setInt32(0, high);
  scratch.setInt32(4, low);
  return scratch.getBigInt64(0);
}

/** The four bytes from that place, least significant first. */
export const wordAt = (bytes: Uint8Array, at: number): number =>
  bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

/** An integer in two's complement, most significant byte first, in as few bytes as hold it. */
export function signedBytes(value: Long): Uint8Array {
  const bytes: number[] = [];
  let rest = BigInt(value);
  for (; rest < -128n || rest > 127n; rest >>= 8n) bytes.push(Number(rest & 0xffn));
  bytes.push(Number(rest & 0xffn));
  return Uint8Array.from(bytes.reverse());
}
