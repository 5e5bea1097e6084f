import { snappyUncompress } from 'hyparquet';
import { decompressZstd } from 'hyparquet-compressors';
import { checkValueLength } from '../../errors/limits.js';
import { CHUNK_BYTES } from '../source/input.js';

export function* zstdBlocks(bytes: Uint8Array): Generator<Uint8Array> {
  const content: Uint8Array = decompressZstd(bytes);
  for (let at = 0; at < content.length; at += CHUNK_BYTES) yield content.subarray(at, at + CHUNK_BYTES);
}

/** Hadoop's framing: each block has its plain length, and then pieces of Snappy data, each with its own length. */
export function* snappyBlocks(bytes: Uint8Array): Generator<Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length; ) {
    let left = view.getUint32(at);
    checkValueLength(left, 'A compressed block');
    for (at += 4; left > 0; at += 4 + view.getUint32(at)) {
      const piece = bytes.subarray(at + 4, at + 4 + view.getUint32(at));
      let length = 0;
      for (let i = 0; i < 5 && (i === 0 || piece[i - 1] >= 0x80); i++) length += (piece[i] & 0x7f) * 2 ** (7 * i);
      const block = new Uint8Array(Math.min(length, left));
      snappyUncompress(piece, block);
      left -= length;
      yield block;
    }
  }
}
