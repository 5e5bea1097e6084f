import type { Zstd } from '@hpcc-js/wasm-zstd';
import { Decompress } from 'fzstd';
import { ZstdChecksum } from './zstd-checksum.js';

const FRAME_MARK = 0xfd2fb528;
/** The largest window that the zstd program accepts unasked. */
const MAX_WINDOW = 2 ** 27;
/** A block takes at least four bytes and gives at most 128 KB, so one step gives at most 32 MB. */
const STEP_BYTES = 2 ** 10;

const HAS_CHECKSUM = 4;

interface Frame {
  readonly bytes: Uint8Array;
  /** The size of its content, if it states one. */
  readonly size: number | undefined;
  readonly checksum: number | undefined;
}

/** Cuts data into its frames. The decoder allocates what a frame's header asks for, so that is checked here. */
function* framesOf(bytes: Uint8Array): Generator<Frame> {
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
    at += flags & HAS_CHECKSUM ? 4 : 0;
    if (at > bytes.length) throw new RangeError('the zstd data is cut short');
    yield {
      bytes: bytes.subarray(start, at),
      size: sizeBytes === 0 ? undefined : size + (sizeBytes === 2 ? 256 : 0),
      checksum: flags & HAS_CHECKSUM ? view.getUint32(at - 4, true) : undefined,
    };
  }
}

export function* zstdBlocks(data: Uint8Array): Generator<Uint8Array> {
  for (const { bytes, checksum } of framesOf(data)) {
    const [blocks, found] = [[] as Uint8Array[], new ZstdChecksum()];
    const decoder = new Decompress(block => blocks.push(block));
    for (let at = 0; at < bytes.length; at += STEP_BYTES) {
      const isLast = at + STEP_BYTES >= bytes.length;
      decoder.push(bytes.subarray(at, at + STEP_BYTES), isLast);
      if (checksum !== undefined) for (const block of blocks) found.add(block);
      if (isLast && checksum !== undefined && found.value !== checksum)
        throw new RangeError('the zstd data does not match its checksum');
      yield* blocks.splice(0);
    }
  }
}

function plainUnzstd(bytes: Uint8Array, size: number): Uint8Array {
  const content = new Uint8Array(size);
  let at = 0;
  for (const block of zstdBlocks(bytes)) {
    content.set(block, at);
    at += block.length;
  }
  return content.subarray(0, at);
}

const loadLibrary = async (): Promise<Zstd> => (await import('@hpcc-js/wasm-zstd')).Zstd.load();

/** The frame with a header that states its size, which the library needs, and which a streaming writer leaves out. */
function withSize(frame: Uint8Array, size: number): Uint8Array {
  const headerEnd = 6 + [0, 1, 2, 4][frame[4] & 3];
  const sized = new Uint8Array(frame.length + 4);
  sized.set(frame.subarray(0, headerEnd));
  sized[4] |= 0x80;
  new DataView(sized.buffer).setUint32(headerEnd, size, true);
  sized.set(frame.subarray(headerEnd), headerEnd + 4);
  return sized;
}

/** Expands data of a known size. zstd's own code is several times faster, but takes time to load and needs WebAssembly. */
export async function zstdExpander(isWorthLoading: boolean): Promise<(bytes: Uint8Array, size: number) => Uint8Array> {
  const library = isWorthLoading ? await loadLibrary().catch(() => undefined) : undefined;
  return (bytes, size) => {
    const frames = library && size <= MAX_WINDOW ? [...framesOf(bytes)] : [];
    if (frames.length !== 1 || (frames[0].size ?? size) !== size) return plainUnzstd(bytes, size);
    return library!.decompress(frames[0].size === undefined ? withSize(frames[0].bytes, size) : frames[0].bytes);
  };
}

/** Makes a frame that ends in its checksum. */
export async function zstdCompressor(level?: number): Promise<(bytes: Uint8Array) => Uint8Array> {
  const library = await loadLibrary();
  return bytes => {
    const frame = library.compress(bytes, level);
    const checked = new Uint8Array(frame.length + 4);
    checked.set(frame);
    checked[4] |= HAS_CHECKSUM;
    new DataView(checked.buffer).setUint32(frame.length, new ZstdChecksum().add(bytes).value, true);
    return checked;
  };
}
