import { INPUT, kernelsFor, SPARE } from './kernels.js';

/** Snappy cannot do better than 64 bytes for every three. */
const MAX_RATIO = 22;
/** A copy reaches back no further than this, so blocks of this size are compressed apart. */
const BLOCK = 2 ** 16;

const damaged = (): RangeError => new RangeError('the Snappy data is damaged');

/** The size with which the data starts, and the place after it. */
function statedSize(bytes: Uint8Array): [size: number, start: number] {
  let [size, at] = [0, 0];
  for (; at < 5 && (at === 0 || bytes[at - 1] >= 0x80); at++) size += (bytes[at] & 0x7f) * 2 ** (7 * at);
  return [size, at];
}

function littleEndian(bytes: Uint8Array, at: number, length: number): number {
  let value = 0;
  for (let i = length - 1; i >= 0; i--) value = value * 256 + bytes[at + i];
  return value;
}

/** Expands without WebAssembly. */
export function plainUnsnappy(bytes: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  let [at, to] = [statedSize(bytes)[1], 0];
  while (at < bytes.length) {
    const tag = bytes[at++];
    const kind = tag & 3;
    let length = kind === 1 ? ((tag >> 2) & 7) + 4 : (tag >> 2) + 1;
    const extra = kind === 0 ? Math.max(length - 60, 0) : kind === 3 ? 4 : kind;
    const number = littleEndian(bytes, at, extra) + (kind === 1 ? (tag >> 5) << 8 : 0);
    at += extra;
    if (kind === 0 && extra > 0) length = number + 1;
    const end = to + length;
    if (!(end <= size && (kind === 0 ? at + length <= bytes.length : number > 0 && number <= to))) throw damaged();
    if (kind === 0) while (to < end) output[to++] = bytes[at++];
    else for (; to < end; to++) output[to] = output[to - number];
  }
  if (to !== size) throw damaged();
  return output;
}

/** The content of Snappy data. It is only lent: the next use of any kernel overwrites it. */
export function unsnappy(bytes: Uint8Array, size: number): Uint8Array {
  const [stated, first] = statedSize(bytes);
  if (size !== stated || size > bytes.length * MAX_RATIO) throw damaged();
  const kernels = kernelsFor(bytes.length + size);
  if (!kernels) return plainUnsnappy(bytes, size);
  const start = (INPUT + bytes.length + SPARE) & ~15;
  // V8 copies shared memory a byte at a time, unless both sides are aligned alike.
  const input = INPUT + (bytes.byteOffset & 7);
  kernels.heap.set(bytes, input);
  if (!kernels.unsnappy(input + first, input + bytes.length, start, start + size)) throw damaged();
  return kernels.heap.subarray(start, start + size);
}

function writeSize(size: number, output: Uint8Array, start: number): number {
  let [at, rest] = [start, size];
  for (; rest >= 0x80; rest >>>= 7) output[at++] = rest | 0x80;
  output[at] = rest;
  return at + 1;
}

const largestOutput = (size: number): number => 32 + size + Math.ceil(size / 6);

/** Compresses without WebAssembly. */
export function plainSnappy(bytes: Uint8Array): Uint8Array {
  const [output, latest] = [new Uint8Array(largestOutput(bytes.length)), new Int32Array(2 ** 14)];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let [to, done] = [writeSize(bytes.length, output, 0), 0];
  const literalUpTo = (end: number): void => {
    while (done < end) {
      const length = Math.min(end - done, BLOCK);
      output[to++] = Math.min(length - 1, 60) * 4 + (length > 60 ? 4 : 0);
      for (let shift = 0; shift < 16 && length > 60; shift += 8) output[to++] = (length - 1) >> shift;
      for (let i = 0; i < length; i++) output[to++] = bytes[done++];
    }
  };
  for (let at = 1; at + 4 <= bytes.length; at = Math.max(done, at + 1 + ((at - done) >> 5))) {
    const word = view.getInt32(at, true);
    const slot = Math.imul(word, 0x9e3779b1) >>> 18;
    const distance = at - latest[slot];
    latest[slot] = at;
    if (distance >= BLOCK || view.getInt32(at - distance, true) !== word) continue;
    literalUpTo(at);
    while (done < bytes.length && done < at + 64 && bytes[done] === bytes[done - distance]) done++;
    output[to++] = (done - at) * 4 - 2;
    output[to++] = distance;
    output[to++] = distance >> 8;
  }
  literalUpTo(bytes.length);
  return output.slice(0, to);
}

export function snappy(bytes: Uint8Array): Uint8Array {
  const kernels = kernelsFor(bytes.length + largestOutput(bytes.length));
  if (!kernels) return plainSnappy(bytes);
  const end = INPUT + bytes.length;
  kernels.heap.set(bytes, INPUT);
  let out = writeSize(bytes.length, kernels.heap, end + SPARE);
  for (let at = INPUT; at < end; at += BLOCK) out = kernels.snappy(at, Math.min(at + BLOCK, end), out);
  return kernels.heap.slice(end + SPARE, out);
}

/** Hadoop's framing: each block has its plain length, and then pieces of Snappy data, each with its own length. */
export function* snappyBlocks(bytes: Uint8Array): Generator<Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length; ) {
    let left = view.getUint32(at);
    for (at += 4; left > 0; at += 4 + view.getUint32(at)) {
      const piece = bytes.subarray(at + 4, at + 4 + view.getUint32(at));
      const [length] = statedSize(piece);
      left -= length;
      yield unsnappy(piece, length).slice();
    }
  }
}
