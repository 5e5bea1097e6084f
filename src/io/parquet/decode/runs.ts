export const cutShort = (): RangeError => new RangeError('a page is cut short');
export const damaged = (): RangeError => new RangeError('a page is damaged');

/** How many bits the numbers up to this one need. */
export const widthOf = (highest: number): number => 32 - Math.clz32(highest);

function unpackGroups(
  view: DataView,
  start: number,
  width: number,
  output: Int32Array,
  first: number,
  end: number,
): void {
  const mask = (1 << width) - 1;
  for (let bit = 0, to = first; to < end; bit += 2 * width, to += 2) {
    const next = bit + width;
    output[to] = (view.getInt32(start + (bit >>> 3), true) >>> (bit & 7)) & mask;
    output[to + 1] = (view.getInt32(start + (next >>> 3), true) >>> (next & 7)) & mask;
  }
}

/** The `width` bits, up to 32, that start so many bits after a byte. */
export function bitsAt(bytes: Uint8Array, start: number, bit: number, width: number): number {
  let at = start + Math.floor(bit / 8);
  let value = bytes[at] >>> (bit & 7);
  for (let held = 8 - (bit & 7); held < width; held += 8) value |= bytes[++at] << held;
  return width === 32 ? value : value & (2 ** width - 1);
}

/** Unpacks numbers of 1 to 32 bits into the output from `first` up to `end`. */
export function unpack(
  bytes: Uint8Array,
  view: DataView,
  start: number,
  width: number,
  output: Int32Array,
  first: number,
  end: number,
): void {
  const room = bytes.length - start;
  if ((end - first) * width > room * 8) throw cutShort();
  // A load may reach three bytes past its group.
  const groups = width > 25 ? 0 : Math.max(Math.min((end - first) >> 3, Math.floor((room - 4) / width), 2 ** 23), 0);
  const middle = first + groups * 8;
  unpackGroups(view, start, width, output, first, middle);
  for (let to = middle; to < end; to++) output[to] = bitsAt(bytes, start, (to - first) * width, width);
}

/** Reads Parquet's mix of repeated runs and packed bits until the output is full. */
export function readRuns(bytes: Uint8Array, width: number, output: Int32Array): void {
  if (!(width <= 32)) throw damaged();
  if (width === 0) output.fill(0);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0, to = 0; to < output.length && width > 0; ) {
    let header = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      if (at >= bytes.length) throw cutShort();
      header |= (bytes[at] & 0x7f) << shift;
      more = bytes[at++] >= 0x80;
    }
    const count = (header >>> 1) * (header & 1 ? 8 : 1);
    const end = Math.min(to + count, output.length);
    if (header & 1) {
      unpack(bytes, view, at, width, output, to, end);
      at += (header >>> 1) * width;
    } else {
      if (at + ((width + 7) >> 3) > bytes.length) throw cutShort();
      let value = 0;
      for (let shift = 0; shift < width; shift += 8) value |= bytes[at++] << shift;
      if (end - to > 64) output.fill(value, to, end);
      else for (let i = to; i < end; i++) output[i] = value;
    }
    to = end;
  }
}

/** Whether the levels are one run of this one, as they are in most pages with no nulls. */
export function isOneRun(bytes: Uint8Array, count: number, level: number): boolean {
  let [header, at] = [0, 0];
  for (; at < 4 && (at === 0 || bytes[at - 1] >= 0x80); at++) header |= (bytes[at] & 0x7f) << (7 * at);
  return header === count * 2 && bytes[at] === level && level < 256;
}
