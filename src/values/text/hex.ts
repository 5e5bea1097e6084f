import { checkValueLength } from '../../errors/limits.js';
import { decodeUtf8 } from './utf8.js';

/** A string that is built of more pieces than this takes many times its own size in memory. */
const SHORT = 1024;

const PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** Two lower-case digits for each byte. */
export function toHex(bytes: Uint8Array): string {
  checkValueLength(2 * bytes.length, 'Writing bytes as hexadecimal');
  if (bytes.length > SHORT) {
    const digits = new Uint8Array(2 * bytes.length);
    for (let i = 0; i < digits.length; i++) digits[i] = PAIRS[bytes[i >> 1]].charCodeAt(i & 1);
    return decodeUtf8(digits);
  }
  let text = '';
  for (let i = 0; i < bytes.length; i++) text += PAIRS[bytes[i]];
  return text;
}

/** The bytes of hexadecimal digits, with a zero put before an odd number of them, or `undefined` for other text. */
export function fromHex(text: string): Uint8Array | undefined {
  if (/[^0-9a-fA-F]/.test(text)) return undefined;
  const digits = text.length % 2 ? `0${text}` : text;
  const digitAt = (at: number): number => (digits.charCodeAt(at) & 15) + (digits.charCodeAt(at) >> 6) * 9;
  return new Uint8Array(digits.length / 2).map((_, index) => digitAt(2 * index) * 16 + digitAt(2 * index + 1));
}
