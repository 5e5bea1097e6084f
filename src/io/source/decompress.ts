import { inflate } from '#platform';
import type { FormatOptions } from '../../values/record/options.js';
import { unreadable } from '../errors.js';
import { checkExpansion, MAX_RATIO } from '../limits.js';
import { allBytes, atLeast, CHUNK_BYTES, chunksOf, type Input, startsWith } from './input.js';

const GZIP_MARK = [0x1f, 0x8b];
const ZSTD_MARK = [0x28, 0xb5, 0x2f, 0xfd];
const STEP_BYTES = 2 ** 15;

type Expand = (chunks: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>;

/** The extension of the compression that a file's first bytes or its name show, or nothing. */
export function compressionShown(name: string, head: Uint8Array): string {
  if (startsWith(head, GZIP_MARK)) return '.gz';
  return startsWith(head, ZSTD_MARK) ? '.zst' : (/\.(deflate|snappy)$/.exec(name)?.[0] ?? '');
}

const EXPANDERS: Partial<Record<string, Expand>> = {
  '.gz': chunks => inflate(chunks, 'gzip'),
  '.deflate': chunks => inflate(chunks, 'deflate'),
  async *'.zst'(chunks) {
    yield* (await import('../codecs/zstd.js')).zstdBlocks(await allBytes(chunks));
  },
  async *'.snappy'(chunks) {
    yield* (await import('../codecs/snappy.js')).snappyBlocks(await allBytes(chunks));
  },
};

async function* expanded(input: Input, options: FormatOptions): AsyncGenerator<Uint8Array> {
  const expand = EXPANDERS[compressionShown(input.name, await input.read(0, Math.min(4, input.size)))];
  if (!expand) return yield* chunksOf(input);
  let [stored, size] = [0, 0];
  async function* steps(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunksOf(input)) {
      for (let at = 0; at < chunk.length; at += STEP_BYTES) {
        stored += Math.min(STEP_BYTES, chunk.length - at);
        yield chunk.subarray(at, at + STEP_BYTES);
      }
    }
  }
  const held: Uint8Array[] = [];
  const isTrusted = options.get('maxDecompressedBytes') !== undefined;
  for await (const chunk of expand(steps())) {
    size += chunk.length;
    checkExpansion(input.name, stored, size, options);
    // Expanding is far quicker than parsing, so what may yet pass the limit waits.
    held.push(chunk);
    if (isTrusted || size <= stored * MAX_RATIO) yield* held.splice(0);
  }
  yield* held;
}

/** An input's content, which its first bytes or its name may show to be compressed. */
export async function* contentOf(input: Input, options: FormatOptions): AsyncGenerator<Uint8Array> {
  try {
    yield* atLeast(CHUNK_BYTES, expanded(input, options));
  } catch (error) {
    throw unreadable(input.name, error);
  }
}
