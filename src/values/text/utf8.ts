const encoder = new TextEncoder();
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** A byte that is not valid UTF-8 is kept in a string as this lone surrogate plus the byte. */
const STRAY_BYTE = 0xdc00;
const STRAY_BYTES = /([\udc80-\udcff])/u;

/** The bytes of a string, with the invalid ones that it was decoded from restored. */
export function encodeUtf8(text: string): Uint8Array {
  // For short ASCII text, a loop is several times faster than the call into the encoder.
  if (text.length <= 48) {
    const bytes = new Uint8Array(text.length);
    let i = 0;
    for (; i < text.length && text.charCodeAt(i) < 0x80; i++) bytes[i] = text.charCodeAt(i);
    if (i === text.length) return bytes;
  }
  if (text.isWellFormed()) return encoder.encode(text);
  const bytes = new Uint8Array(text.length * 3);
  let length = 0;
  for (const [index, part] of text.split(STRAY_BYTES).entries()) {
    if (index % 2) bytes[length++] = part.charCodeAt(0) - STRAY_BYTE;
    else length += encoder.encodeInto(part, bytes.subarray(length)).written;
  }
  return bytes.slice(0, length);
}

/** How many bytes the sequence that starts with this byte should have. */
function expectedLength(first: number): number {
  if (first < 0xc2 || first > 0xf4) return 1;
  return first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
}

function isValidAt(bytes: Uint8Array, at: number, length: number): boolean {
  const first = bytes[at];
  if (length === 1) return first < 0x80;
  const lowest = first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80;
  const highest = first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf;
  if (!(bytes[at + 1] >= lowest && bytes[at + 1] <= highest)) return false;
  for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return false;
  return true;
}

/** Bytes as a string. No byte is lost: `encodeUtf8` gives the same bytes back. */
export function decodeUtf8(bytes: Uint8Array): string {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return decodeWithStrays(bytes);
  }
}

function decodeWithStrays(bytes: Uint8Array): string {
  let text = '';
  let start = 0;
  for (let at = 0; at < bytes.length; ) {
    const length = expectedLength(bytes[at]);
    if (isValidAt(bytes, at, length)) {
      at += length;
      continue;
    }
    text += strictDecoder.decode(bytes.subarray(start, at)) + String.fromCharCode(STRAY_BYTE + bytes[at]);
    start = ++at;
  }
  return text + strictDecoder.decode(bytes.subarray(start));
}

/** The number of bytes in a string. */
export function utf8Length(text: string): number {
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const point = text.codePointAt(i)!;
    if (point > 0xffff) i++;
    const isStray = point >= STRAY_BYTE + 0x80 && point <= STRAY_BYTE + 0xff;
    length += point < 0x80 || isStray ? 1 : point < 0x800 ? 2 : point <= 0xffff ? 3 : 4;
  }
  return length;
}

/** The string with each invalid sequence of bytes replaced by U+FFFD, as it is shown to users. */
export function makeValidUtf8(text: string): string {
  return text.isWellFormed() ? text : new TextDecoder('utf-8', { ignoreBOM: true }).decode(encodeUtf8(text));
}
