import { snappyUncompress } from 'hyparquet/src/snappy.js';

/** Snappy cannot do better than 64 bytes for every three. */
const MAX_RATIO = 22;

export function unsnappy(bytes: Uint8Array, size: number): Uint8Array {
  if (size > bytes.length * MAX_RATIO) throw new RangeError('a Snappy block is shorter than it says');
  const block = new Uint8Array(size);
  snappyUncompress(bytes, block);
  return block;
}

/** Hadoop's framing: each block has its plain length, and then pieces of Snappy data, each with its own length. */
export function* snappyBlocks(bytes: Uint8Array): Generator<Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length; ) {
    let left = view.getUint32(at);
    for (at += 4; left > 0; at += 4 + view.getUint32(at)) {
      const piece = bytes.subarray(at + 4, at + 4 + view.getUint32(at));
      let length = 0;
      for (let i = 0; i < 5 && (i === 0 || piece[i - 1] >= 0x80); i++) length += (piece[i] & 0x7f) * 2 ** (7 * i);
      left -= length;
      yield unsnappy(piece, length);
    }
  }
}
