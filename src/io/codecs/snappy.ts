import { snappyUncompress } from 'hyparquet/src/snappy.js';
import { snappyUncompressor } from 'hysnappy';

/** Snappy cannot do better than 64 bytes for every three. */
const MAX_RATIO = 22;

type Expand = (bytes: Uint8Array, size: number) => Uint8Array;

/** WebAssembly is twice as fast, but a Content Security Policy may forbid it. */
function quickestExpander(): Expand {
  try {
    return snappyUncompressor();
  } catch {
    return (bytes, size) => {
      const block = new Uint8Array(size);
      snappyUncompress(bytes, block);
      return block;
    };
  }
}

let expand: Expand | undefined;

/** The size with which a block starts. */
function statedSize(block: Uint8Array): number {
  let size = 0;
  for (let i = 0; i < 5 && (i === 0 || block[i - 1] >= 0x80); i++) size += (block[i] & 0x7f) * 2 ** (7 * i);
  return size;
}

export function unsnappy(bytes: Uint8Array, size: number): Uint8Array {
  if (size !== statedSize(bytes) || size > bytes.length * MAX_RATIO)
    throw new RangeError('a Snappy block is not of the size that it states');
  expand ??= quickestExpander();
  return expand(bytes, size);
}

/** Hadoop's framing: each block has its plain length, and then pieces of Snappy data, each with its own length. */
export function* snappyBlocks(bytes: Uint8Array): Generator<Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length; ) {
    let left = view.getUint32(at);
    for (at += 4; left > 0; at += 4 + view.getUint32(at)) {
      const piece = bytes.subarray(at + 4, at + 4 + view.getUint32(at));
      const length = statedSize(piece);
      left -= length;
      yield unsnappy(piece, length);
    }
  }
}
