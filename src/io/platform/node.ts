import { freemem } from 'node:os';
import { pipeline, Readable, type Transform } from 'node:stream';
import * as zlib from 'node:zlib';
import { crc32 } from '../../values/hash/crc32.js';

export { isAscii, isUtf8 } from 'node:buffer';
export { checkFile, readFileNow } from './files.js';
export { findFiles } from './find-files.js';
export { fileIn, isDeltaTable, namesInFolder } from './tables.js';
export { openTarget } from './target.js';

const STEP = { chunkSize: 2 ** 18 };

// A failure reaches the caller through the stream that is returned.
const through = (chunks: AsyncIterable<Uint8Array> | Uint8Array[], transform: Transform): AsyncIterable<Uint8Array> =>
  pipeline(Readable.from(chunks, { highWaterMark: 1 }), transform, () => {});

/** Hadoop's writers may put one stream after another, and zlib stops at the end of the first. */
async function* inflateEach(chunks: AsyncIterable<Uint8Array> | Uint8Array[]): AsyncGenerator<Uint8Array> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunks) parts.push(chunk);
  for (let rest = Buffer.concat(parts); rest.length > 0; ) {
    const stream = zlib.createInflate(STEP);
    yield* stream.end(rest);
    rest = rest.subarray(stream.bytesWritten);
  }
}

export function inflate(
  chunks: AsyncIterable<Uint8Array> | Uint8Array[],
  format: 'gzip' | 'deflate',
): AsyncIterable<Uint8Array> {
  return format === 'gzip' ? through(chunks, zlib.createGunzip(STEP)) : inflateEach(chunks);
}

export function deflate(chunks: AsyncIterable<Uint8Array>, format: 'gzip' | 'deflate'): AsyncIterable<Uint8Array> {
  return through(chunks, format === 'gzip' ? zlib.createGzip(STEP) : zlib.createDeflate(STEP));
}

export const gzipNow = (bytes: Uint8Array): Uint8Array => zlib.gzipSync(bytes);

/** The host's own decoders of whole blocks, which give no more than `size` bytes. */
export const hostExpanders: Partial<Record<'gzip' | 'brotli', (bytes: Uint8Array, size: number) => Uint8Array>> = {
  gzip: (bytes, size) => zlib.gunzipSync(bytes, { maxOutputLength: size, chunkSize: size + 64 }),
  brotli: (bytes, size) => zlib.brotliDecompressSync(bytes, { maxOutputLength: size, chunkSize: size + 64 }),
};

/** Deno and Bun may lack zlib's. */
export const checksumOf = (bytes: Uint8Array): number =>
  bytes.length > 0 && zlib.crc32 ? zlib.crc32(bytes) : crc32(bytes);

/** The memory that the process could still take, within its container's limit. */
export const freeBytes = (): number => process.availableMemory?.() || freemem();
