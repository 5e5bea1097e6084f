import { pipeline, Readable, type Transform } from 'node:stream';
import { getHeapStatistics } from 'node:v8';
import * as zlib from 'node:zlib';

export { isAscii, isUtf8 } from 'node:buffer';
export { findFiles } from './find-files.js';
export { openTarget } from './target.js';

const STEP = { chunkSize: 2 ** 18 };
/** The part of V8's limit that is kept for new objects. */
const YOUNG_BYTES = 48 * 2 ** 20;

// A failure reaches the caller through the stream that is returned.
const through = (chunks: AsyncIterable<Uint8Array> | Uint8Array[], transform: Transform): AsyncIterable<Uint8Array> =>
  pipeline(Readable.from(chunks, { highWaterMark: 1 }), transform, () => {});

export function inflate(
  chunks: AsyncIterable<Uint8Array> | Uint8Array[],
  format: 'gzip' | 'deflate',
): AsyncIterable<Uint8Array> {
  return through(chunks, format === 'gzip' ? zlib.createGunzip(STEP) : zlib.createInflate(STEP));
}

export function deflate(chunks: AsyncIterable<Uint8Array>, format: 'gzip' | 'deflate'): AsyncIterable<Uint8Array> {
  return through(chunks, format === 'gzip' ? zlib.createGzip(STEP) : zlib.createDeflate(STEP));
}

export const gzipNow = (bytes: Uint8Array): Uint8Array => zlib.gzipSync(bytes);

/** V8 collects garbage before the heap is this full, so what is in use by then is mostly alive. */
export function freeHeapBytes(): number {
  const { heap_size_limit: limit, used_heap_size: used } = getHeapStatistics();
  return (limit - YOUNG_BYTES) * 0.9 - used;
}
