import type { CompressionCodec } from 'hyparquet';
import { inflate } from '#platform';
import { notImplemented } from '../../errors/index.js';
import { unlz4Block, unlz4Hadoop } from '../codecs/lz4.js';
import { unsnappy } from '../codecs/snappy.js';

async function gunzip(bytes: Uint8Array, size: number): Promise<Uint8Array> {
  const page = new Uint8Array(size);
  let at = 0;
  for await (const chunk of inflate([bytes], 'gzip')) {
    page.set(chunk, at);
    at += chunk.length;
  }
  return page.subarray(0, at);
}

async function expanded(codec: CompressionCodec, bytes: Uint8Array, size: number): Promise<Uint8Array> {
  switch (codec) {
    case 'UNCOMPRESSED':
      return bytes;
    case 'SNAPPY':
      return unsnappy(bytes, size).slice();
    case 'GZIP':
      return gunzip(bytes, size);
    case 'ZSTD':
      return (await (await import('../codecs/zstd.js')).zstdExpander(false))(bytes, size);
    case 'LZ4':
      return unlz4Hadoop(bytes, size);
    case 'LZ4_RAW':
      return unlz4Block(bytes, size);
    case 'BROTLI':
      return (await import('hyparquet-compressors')).decompressBrotli(bytes, size);
    default:
      throw notImplemented(`Parquet files that are compressed with ${codec}`);
  }
}

/** A page's content. No codec gives more than the size that the page states. */
export async function expandPage(codec: CompressionCodec, bytes: Uint8Array, size: number): Promise<Uint8Array> {
  const page = size === 0 ? new Uint8Array(0) : await expanded(codec, bytes, size);
  if (page.length !== size) throw new RangeError('a page is not of the size that it states');
  return page;
}
