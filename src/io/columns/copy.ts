/** A copy that starts its own buffer, so that any kind of array can view it. */
export function copyOf(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const shift = bytes.buffer instanceof ArrayBuffer ? 0 : bytes.byteOffset & 7;
  if (shift === 0) return new Uint8Array(bytes);
  // V8 copies shared memory a byte at a time, unless both sides are aligned alike.
  const copy = new Uint8Array(bytes.length + 8);
  copy.set(bytes, shift);
  return copy.copyWithin(0, shift).subarray(0, bytes.length);
}

/** Bits, from the lowest of each byte, as one byte each. With `flip` 1 they are inverted. */
export function flagsOf(bits: Uint8Array, length: number, flip: 0 | 1): Uint8Array {
  const flags = new Uint8Array(length);
  for (let row = 0; row < length; row++) flags[row] = ((bits[row >> 3] >> (row & 7)) & 1) ^ flip;
  return flags;
}

/** The other way round. */
export function bitsOf(flags: Uint8Array, flip: 0 | 1): Uint8Array {
  const bits = new Uint8Array(Math.ceil(flags.length / 8));
  for (let row = 0; row < flags.length; row++) bits[row >> 3] |= (flags[row] ^ flip) << (row & 7);
  return bits;
}
