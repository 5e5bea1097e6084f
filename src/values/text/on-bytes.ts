import { encodeUtf8 } from './utf8.js';

// Functions of a text that read its UTF-8 bytes where they lie, from `start` up to `end`.

export type BytesTest = (view: DataView, start: number, end: number) => boolean;

function liesAt(view: DataView, at: number, part: Uint8Array): boolean {
  for (let i = 0; i < part.length; i++) if (view.getUint8(at + i) !== part[i]) return false;
  return true;
}

/** How far a search may move on from a window that ends in each byte, by Horspool's rule. */
function shiftsOf(part: Uint8Array): Int32Array {
  const shifts = new Int32Array(256).fill(part.length);
  for (let i = 0; i < part.length - 1; i++) shifts[part[i]] = part.length - 1 - i;
  return shifts;
}

/** Where the first occurrence of a part that is not empty ends, or -1. */
function search(view: DataView, start: number, end: number, part: Uint8Array, shifts: Int32Array): number {
  const last = part.length - 1;
  const final = part[last];
  for (let at = start + last; at < end; ) {
    const byte = view.getUint8(at);
    if (byte === final && liesAt(view, at - last, part)) return at + 1;
    at += shifts[byte];
  }
  return -1;
}

/**
 * Whether the text starts with the first part, ends with the last, and has the others between them in order. With one
 * part, it must be all of it. Gives nothing if a part has bytes that are not UTF-8, which could match inside a character.
 */
export function partsTest(texts: readonly string[]): BytesTest | undefined {
  if (!texts.every(text => text.isWellFormed())) return undefined;
  const [first, ...rest] = texts.map(encodeUtf8);
  const last = rest.pop();
  if (!last) return (view, start, end) => end - start === first.length && liesAt(view, start, first);
  const middle = rest.filter(part => part.length > 0);
  const shifts = middle.map(shiftsOf);
  return (view, start, end) => {
    const stop = end - last.length;
    if (start + first.length > stop || !liesAt(view, start, first) || !liesAt(view, stop, last)) return false;
    let at = start + first.length;
    for (let i = 0; i < middle.length && at >= 0; i++) at = search(view, at, stop, middle[i], shifts[i]);
    return at >= 0;
  };
}

/** How many bytes the character at this place has. A byte that is not valid UTF-8 counts as one by itself. */
export function widthOn(view: DataView, at: number, end: number): number {
  const first = view.getUint8(at);
  if (first < 0xc2 || first > 0xf4) return 1;
  const width = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  if (at + width > end) return 1;
  const second = view.getUint8(at + 1);
  if (
    second < (first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80) ||
    second > (first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf)
  )
    return 1;
  for (let i = 2; i < width; i++) if ((view.getUint8(at + i) & 0xc0) !== 0x80) return 1;
  return width;
}

export function countCharacters(view: DataView, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; ) {
    const areAscii = at + 4 <= end && (view.getInt32(at, true) & 0x80808080) === 0;
    count += areAscii ? 4 : 1;
    at += areAscii ? 4 : widthOn(view, at, end);
  }
  return count;
}
