/**
 * Reads Parquet's mix of repeated runs and packed bits until the output is full. hyparquet's reader takes a byte at a
 * time, and follows a run past the end of its output.
 */
export function readRuns(bytes: Uint8Array, width: number, output: Int32Array | Uint8Array): void {
  if (width > 32) throw new RangeError('a page is damaged');
  const mask = width === 32 ? -1 : 2 ** width - 1;
  for (let at = 0, to = 0; to < output.length && width > 0; ) {
    let header = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      if (at >= bytes.length) throw new RangeError('a page is cut short');
      header |= (bytes[at] & 0x7f) << shift;
      more = bytes[at++] >= 0x80;
    }
    const count = (header >>> 1) * (header & 1 ? 8 : 1);
    const end = Math.min(to + count, output.length);
    if (header & 1) {
      if (at + ((end - to) * width) / 8 > bytes.length) throw new RangeError('a page is cut short');
      unpack(bytes, at, width, mask, output, to, end);
      at += (count * width) / 8;
    } else {
      let value = 0;
      for (let shift = 0; shift < width; shift += 8) value |= bytes[at++] << shift;
      output.fill(value, to, end);
    }
    to = end;
  }
}

function unpack(
  bytes: Uint8Array,
  start: number,
  width: number,
  mask: number,
  output: Int32Array | Uint8Array,
  first: number,
  end: number,
): void {
  let [at, held, bits] = [start, 0, 0];
  for (let to = first; to < end; to++) {
    let value = held;
    for (; bits < width; bits += 8) {
      held = bytes[at++];
      value |= held << bits;
    }
    output[to] = value & mask;
    bits -= width;
    // What is left over lies at the top of the last byte.
    held = bytes[at - 1] >> (8 - bits);
  }
}

/** How many bits the numbers up to this one need. */
export const widthOf = (highest: number): number => 32 - Math.clz32(highest);
