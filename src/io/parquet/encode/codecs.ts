import { gzipNow } from '#platform';
import { snappy } from '../../codecs/snappy.js';
import type { ChunkSettings, Compress } from './chunk.js';

export async function pageCompressor({ codec, level }: ChunkSettings): Promise<Compress> {
  if (codec === 'ZSTD') return (await import('../../codecs/zstd.js')).zstdCompressor(level);
  if (codec === 'GZIP') return gzipNow;
  return codec === 'SNAPPY' ? snappy : bytes => bytes;
}
