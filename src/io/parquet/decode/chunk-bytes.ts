import { readFileNow } from '#platform';
import type { Range } from '../../source/keep.js';
import type { LocalFile } from '../../source/stored.js';

/** The stored bytes of one column in one row group. */
export interface ChunkBytes {
  /** The bytes from a place in the chunk on: at least `length`, unless it ends first. They last until the next call. */
  from(start: number, length: number): Uint8Array;
  close(): void;
}

export const heldBytes = (bytes: Uint8Array): ChunkBytes => ({ from: start => bytes.subarray(start), close() {} });

const WINDOW = 2 ** 18;
/** Buffers that were used before need neither to be cleared nor to be faulted in. So many bytes of them are kept. */
const MAX_SPARE = 2 ** 23;
const spare: Uint8Array[] = [];

function borrow(length: number): Uint8Array {
  const size = 2 ** Math.ceil(Math.log2(Math.max(length, 2 ** 12)));
  const place = spare.findIndex(buffer => buffer.length === size);
  return place < 0 ? new Uint8Array(size > MAX_SPARE ? length : size) : spare.splice(place, 1)[0];
}

function giveBack(buffer: Uint8Array | undefined): void {
  if (buffer) spare.push(buffer);
  for (let held = spare.reduce((sum, each) => sum + each.length, 0); held > MAX_SPARE; ) held -= spare.shift()!.length;
}

/** Reads a chunk from its file a window at a time, so that a large row group takes no more memory than a small one. */
export function bytesInPlace(file: LocalFile, [first, last]: Range): ChunkBytes {
  const size = Math.max(Math.min(last, file.size) - first, 0);
  let buffer: Uint8Array | undefined;
  let [window, windowStart] = [new Uint8Array(0) as Uint8Array, 0];
  return {
    from(start, length) {
      if (start >= size) return new Uint8Array(0);
      if (Math.min(start + length, size) > windowStart + window.length) {
        const wanted = Math.min(Math.max(length, WINDOW), size - start);
        giveBack(buffer);
        buffer = borrow(wanted);
        [window, windowStart] = [buffer.subarray(0, wanted), start];
        readFileNow(file, first + start, window);
      }
      return window.subarray(start - windowStart);
    },
    close() {
      giveBack(buffer);
      buffer = undefined;
    },
  };
}
