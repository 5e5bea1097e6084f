import { Decompress, decompress } from 'fzstd';

const FRAME_MARK = 0xfd2fb528;
/** The largest window that the zstd program accepts unasked. */
const MAX_WINDOW = 2 ** 27;
/** A block takes at least four bytes and gives at most 128 KB, so one step gives at most 32 MB. */
const STEP_BYTES = 2 ** 10;

/** Cuts data into its frames. The decoder allocates what a frame's header asks for, so that is checked here. */
function* framesOf(bytes: Uint8Array): Generator<Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length; ) {
    const [start, mark] = [at, view.getUint32(at, true)];
    if (mark >>> 4 === 0x184d2a5) {
      at += 8 + view.getUint32(at + 4, true);
      continue;
    }
    if (mark !== FRAME_MARK) throw new TypeError('the data is not zstd');
    const flags = bytes[at + 4];
    const isSingle = (flags & 0x20) !== 0;
    const sizeBytes = [isSingle ? 1 : 0, 2, 4, 8][flags >> 6];
    at += (isSingle ? 5 : 6) + [0, 1, 2, 4][flags & 3] + sizeBytes;
    const size = bytes.subarray(at - sizeBytes, at).reduceRight((sum, byte) => sum * 256 + byte, 0);
    if ((isSingle ? size : 2 ** (10 + (bytes[start + 5] >> 3))) > MAX_WINDOW) {
      throw new RangeError('its zstd window is larger than the limit of 128 MiB');
    }
    for (let isLast = false; !isLast; ) {
      const header = view.getUint16(at, true) | (view.getUint8(at + 2) << 16);
      isLast = (header & 1) === 1;
      at += 3 + (((header >> 1) & 3) === 1 ? 1 : header >> 3);
    }
    at += flags & 4;
    if (at > bytes.length) throw new RangeError('the zstd data is cut short');
    yield bytes.subarray(start, at);
  }
}

export function* zstdBlocks(bytes: Uint8Array): Generator<Uint8Array> {
  for (const frame of framesOf(bytes)) {
    const blocks: Uint8Array[] = [];
    const decoder = new Decompress(block => blocks.push(block));
    for (let at = 0; at < frame.length; at += STEP_BYTES) {
      decoder.push(frame.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= frame.length);
      yield* blocks.splice(0);
    }
  }
}

export function unzstd(bytes: Uint8Array, size: number): Uint8Array {
  const [frames, content] = [[...framesOf(bytes)], new Uint8Array(size)];
  if (frames.length === 1) return decompress(frames[0], content);
  let at = 0;
  for (const block of zstdBlocks(bytes)) {
    content.set(block, at);
    at += block.length;
  }
  return content.subarray(0, at);
}
