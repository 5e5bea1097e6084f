import { deflate } from '#platform';
import type { FormatOptions } from '../../values/record/options.js';
import { atLeast, CHUNK_BYTES } from '../source/input.js';

type Chunks = AsyncIterable<Uint8Array>;

/** A way to compress a whole text file. */
export interface Compression {
  readonly extension: string;
  compress(chunks: Chunks): Chunks;
}

/** Hadoop's reader has room for blocks of 256 KB. */
const SNAPPY_BLOCK = 2 ** 17;

async function* zstdFrames(chunks: Chunks): Chunks {
  const compress = await (await import('./zstd.js')).zstdCompressor();
  for await (const chunk of atLeast(CHUNK_BYTES, chunks)) yield compress(chunk);
}

async function* hadoopSnappy(chunks: Chunks): Chunks {
  const { snappy } = await import('./snappy.js');
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += SNAPPY_BLOCK) {
      const block = chunk.subarray(at, at + SNAPPY_BLOCK);
      const [packed, lengths] = [snappy(block), new DataView(new ArrayBuffer(8))];
      lengths.setUint32(0, block.length);
      lengths.setUint32(4, packed.length);
      yield* [new Uint8Array(lengths.buffer), packed];
    }
  }
}

const NONE: Compression = { extension: '', compress: chunks => chunks };

const COMPRESSIONS = new Map<string, Compression>([
  ['gzip', { extension: '.gz', compress: chunks => deflate(chunks, 'gzip') }],
  ['deflate', { extension: '.deflate', compress: chunks => deflate(chunks, 'deflate') }],
  ['zstd', { extension: '.zst', compress: zstdFrames }],
  ['snappy', { extension: '.snappy', compress: hadoopSnappy }],
  ['none', NONE],
  ['uncompressed', NONE],
]);

/** The compression that the options name, or else the one that the file's name shows. */
export function compressionOf(options: FormatOptions, fileName: string): Compression {
  const name = options.get('compression') ?? options.get('codec');
  const shown = [...COMPRESSIONS.values()].find(({ extension }) => fileName.toLowerCase().endsWith(extension))!;
  const chosen = name === undefined ? shown : COMPRESSIONS.get(name.toLowerCase());
  if (!chosen) throw options.invalid('compression', 'gzip, zstd, snappy, deflate or none');
  // Only its name tells a reader that a file is in one of these.
  if (fileName && chosen !== shown && (shown !== NONE || /snappy|deflate/.test(chosen.extension))) {
    throw options.invalid('compression', `the one that the name ${fileName} ends in`);
  }
  return chosen;
}
