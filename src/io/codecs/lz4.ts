// hyparquet-compressors has LZ4 too, but it pads a block that is cut short with zeros and drops what overruns the output,
// both in silence. Nor can it continue from an earlier block, which the linked blocks of Arrow's frames need.

const FRAME_MARK = 0x184d2204;

/** Expands one block at a place in the output, whose earlier bytes it may repeat. It gives the place after it. */
function expand(input: Uint8Array, output: Uint8Array, start: number): number {
  let [at, to] = [0, start];
  const lengthFrom = (first: number): number => {
    let length = first;
    for (let more = first === 15; more; at++) {
      length += input[at];
      more = input[at] === 255;
    }
    return length;
  };
  while (at < input.length) {
    const token = input[at++];
    const literals = lengthFrom(token >> 4);
    output.set(input.subarray(at, at + literals), to);
    at += literals;
    to += literals;
    if (at === input.length) break;
    const distance = input[at] | (input[at + 1] << 8);
    at += 2;
    const end = to + lengthFrom(token & 15) + 4;
    if (!(distance > 0 && distance <= to && end <= output.length)) throw new RangeError('the LZ4 data is damaged');
    for (; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}

export function unlz4Block(bytes: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  return output.subarray(0, expand(bytes, output, 0));
}

/** Parquet's older LZ4 is in Hadoop's framing from some writers, and is a bare block from others. */
export function unlz4Hadoop(bytes: Uint8Array, size: number): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const blocks: Uint8Array[] = [];
  let [at, total] = [0, 0];
  for (; at + 8 <= bytes.length; at += 8 + view.getUint32(at + 4)) {
    total += view.getUint32(at);
    blocks.push(bytes.subarray(at + 8, at + 8 + view.getUint32(at + 4)));
  }
  if (at !== bytes.length || total !== size) return unlz4Block(bytes, size);
  const output = new Uint8Array(size);
  const end = blocks.reduce((to, block) => expand(block, output, to), 0);
  return output.subarray(0, end);
}

/** LZ4's own framing, which Arrow uses. */
export function unlz4Frame(bytes: Uint8Array, size: number): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint32(0, true) !== FRAME_MARK) throw new TypeError('the data is not LZ4');
  const [flags, output] = [bytes[4], new Uint8Array(size)];
  let to = 0;
  for (let at = 7 + (flags & 8) + (flags & 1) * 4; view.getUint32(at, true) !== 0; ) {
    const header = view.getInt32(at, true);
    const block = bytes.subarray(at + 4, at + 4 + (header & 0x7fffffff));
    if (header < 0) output.set(block, to);
    to = header < 0 ? to + block.length : expand(block, output, to);
    at += 4 + block.length + (flags & 16 ? 4 : 0);
  }
  return output.subarray(0, to);
}
