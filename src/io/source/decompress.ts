import { unreadable } from '../errors.js';
import { allBytes, atLeast, CHUNK_BYTES, chunksOf, type Input, startsWith } from './input.js';

const GZIP_MARK = [0x1f, 0x8b];
const ZSTD_MARK = [0x28, 0xb5, 0x2f, 0xfd];

async function* prepend(first: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield first;
  yield* rest;
}

async function* inflated(name: string, chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { done, value: first } = await chunks.next();
  if (done) return;
  const all = prepend(first, chunks);
  if (startsWith(first, GZIP_MARK) || name.endsWith('.deflate')) {
    const { inflate } = await import('#platform');
    yield* inflate(all, startsWith(first, GZIP_MARK) ? 'gzip' : 'deflate');
  } else if (startsWith(first, ZSTD_MARK) || name.endsWith('.snappy')) {
    const { snappyBlocks, zstdBlocks } = await import('../codecs/blocks.js');
    yield* (startsWith(first, ZSTD_MARK) ? zstdBlocks : snappyBlocks)(await allBytes(all));
  } else yield* all;
}

/** An input's content, which its first bytes or its name may show to be compressed. */
export async function* contentOf(input: Input): AsyncGenerator<Uint8Array> {
  try {
    yield* atLeast(CHUNK_BYTES, inflated(input.name, chunksOf(input)));
  } catch (error) {
    throw unreadable(input.name, error);
  }
}
