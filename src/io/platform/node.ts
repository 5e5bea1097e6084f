import { pipeline, Readable, type Transform } from 'node:stream';
import * as zlib from 'node:zlib';

export { findFiles } from './find-files.js';

const STEP = { chunkSize: 2 ** 18 };

// A failure reaches the caller through the stream that is returned.
const through = (chunks: AsyncIterable<Uint8Array>, transform: Transform): AsyncIterable<Uint8Array> =>
  pipeline(Readable.from(chunks, { highWaterMark: 1 }), transform, () => {});

export function inflate(chunks: AsyncIterable<Uint8Array>, format: 'gzip' | 'deflate'): AsyncIterable<Uint8Array> {
  return through(chunks, format === 'gzip' ? zlib.createGunzip(STEP) : zlib.createInflate(STEP));
}
