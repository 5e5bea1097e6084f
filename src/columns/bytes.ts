// Loops over runs of bytes. They read through a `DataView`, four bytes at a time.

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Copies the bytes from `start` up to `end` to the place `at`. */
export function copyBytes(from: DataView, start: number, end: number, into: DataView, at: number): void {
  const length = end - start;
  if (length > 160) {
    const run = new Uint8Array(from.buffer, from.byteOffset + start, length);
    new Uint8Array(into.buffer, into.byteOffset + at, length).set(run);
  } else if (length < 4) {
    for (let i = 0; i < length; i++) into.setUint8(at + i, from.getUint8(start + i));
  } else {
    for (let i = 0; i < length - 4; i += 4) into.setInt32(at + i, from.getInt32(start + i, true), true);
    into.setInt32(at + length - 4, from.getInt32(end - 4, true), true);
  }
}

/** Spreads the bits of a word over all of it. */
export function mixed(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

export function isAscii(view: DataView, start: number, end: number): boolean {
  let bits = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) bits |= view.getInt32(at, true);
  for (; at < end; at++) bits |= view.getUint8(at);
  return (bits & 0x80808080) === 0;
}
