/** A shorter run of one number is packed with its neighbours. */
const MIN_RUN = 16;

function writeHeader(header: number, view: DataView, start: number): number {
  let [at, rest] = [start, header];
  for (; rest >= 0x80; rest >>>= 7) view.setUint8(at++, rest | 0x80);
  view.setUint8(at, rest);
  return at + 1;
}

function writeRun(value: number, count: number, width: number, view: DataView, start: number): number {
  const at = writeHeader(count * 2, view, start);
  view.setUint16(at, value, true);
  return at + ((width + 7) >> 3);
}

/** Packs whole groups of eight. Only the last of a page may be short, and is filled with zeros. */
function writePacked(
  numbers: Int32Array,
  first: number,
  end: number,
  width: number,
  view: DataView,
  start: number,
): number {
  if (first === end) return start;
  const groups = (end - first + 7) >> 3;
  const body = writeHeader(groups * 2 + 1, view, start);
  let [at, held, bits] = [body, 0, 0];
  for (let i = first; i < end; i++) {
    held |= numbers[i] << bits;
    bits += width;
    // Two bytes are stored each time, and kept only when they are full, so that there is no branch to foresee.
    view.setUint16(at, held, true);
    const full = bits & 16;
    at += full >> 3;
    held >>>= full;
    bits -= full;
  }
  view.setUint16(at, held, true);
  return body + groups * width;
}

/** Parquet's mix of repeated runs and packed bits, for numbers of 1 to 16 bits. It starts after `skipped` bytes. */
export function runsOf(numbers: Int32Array, width: number, skipped: number): Uint8Array {
  const { length } = numbers;
  const bytes = new Uint8Array(skipped + Math.ceil((length * width) / 8) + (length >> 1) + 32);
  const view = new DataView(bytes.buffer);
  let [at, done] = [skipped, 0];
  for (let start = 0; start + MIN_RUN <= length; ) {
    const value = numbers[start];
    let end = start + 1;
    if (numbers[start + MIN_RUN - 1] === value) while (end < length && numbers[end] === value) end++;
    if (end - start < MIN_RUN) start += 8;
    else {
      at = writeRun(value, end - start, width, view, writePacked(numbers, done, start, width, view, at));
      done = start = end;
    }
  }
  return bytes.subarray(0, writePacked(numbers, done, length, width, view, at));
}

/** So many of one number. */
export function oneRunOf(value: number, count: number, width: number, skipped: number): Uint8Array {
  const bytes = new Uint8Array(skipped + 8);
  return bytes.subarray(0, writeRun(value, count, width, new DataView(bytes.buffer), skipped));
}
