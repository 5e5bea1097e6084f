import { checkValueLength } from '../../errors/limits.js';
import { decodeUtf8 } from './utf8.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const PADDING = 0x3d;

/** Bytes as Base64 on one line. */
export function toBase64(bytes: Uint8Array): string {
  const length = Math.ceil(bytes.length / 3) * 4;
  checkValueLength(length, 'Writing bytes as Base64');
  const text = new Uint8Array(length).fill(PADDING);
  for (let at = 0, written = 0; at < bytes.length; at += 3) {
    const group = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
    const digits = Math.min(bytes.length - at, 3) + 1;
    for (let i = 0; i < digits; i++) text[written++] = ALPHABET.charCodeAt((group >> (18 - 6 * i)) & 63);
  }
  return decodeUtf8(text);
}

/** Reads Base64 as MIME does, skipping foreign characters. Gives `undefined` when the last group is malformed. */
export function fromBase64(text: string): Uint8Array | undefined {
  const end = text.includes('=') ? text.indexOf('=') : text.length;
  const digits = text.slice(0, end).replace(/[^A-Za-z0-9+/]/g, '');
  const ending =
    digits.length % 4 === 0 ? /^$/ : digits.length % 4 === 2 ? /^(==[^A-Za-z0-9+/]*)?$/ : /^(=[^A-Za-z0-9+/]*)?$/;
  if (digits.length % 4 === 1 || !ending.test(text.slice(end))) return undefined;
  const binary = atob(digits);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
