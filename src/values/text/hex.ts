const PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** Two lower-case digits for each byte. */
export function toHex(bytes: Uint8Array): string {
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
