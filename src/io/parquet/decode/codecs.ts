import { hostExpanders } from '#platform';
import { notImplemented } from '../../../errors/index.js';
import { unlz4Block, unlz4Hadoop } from '../../codecs/lz4.js';
import { unsnappy } from '../../codecs/snappy.js';
import type { Codec } from '../metadata.js';

/** Gives a page's content, which is only lent. No codec gives more than the size that the page states. */
export type ExpandPage = (codec: Codec, bytes: Uint8Array, size: number) => Uint8Array;

/** Below so many bytes, loading zstd's own code takes longer than it saves. */
const WORTH_LOADING = 2 ** 20;

/** Loads the codecs beforehand, since an action cannot wait for them. `sizes` has the bytes that each is to expand. */
export async function pageExpander(sizes: Partial<Record<Codec, number>>): Promise<ExpandPage> {
  const expanders: Partial<Record<Codec, (bytes: Uint8Array, size: number) => Uint8Array>> = {
    UNCOMPRESSED: bytes => bytes,
    SNAPPY: unsnappy,
    LZ4: unlz4Hadoop,
    LZ4_RAW: unlz4Block,
    GZIP: hostExpanders.gzip,
    BROTLI: hostExpanders.brotli,
  };
  // The package's entry point compiles WebAssembly, which a Content Security Policy may forbid.
  if ('GZIP' in sizes && !expanders.GZIP) {
    const { gunzip } = await import('hyparquet-compressors/src/gzip.js');
    expanders.GZIP = (bytes, size) => gunzip(bytes, new Uint8Array(size));
  }
  if ('BROTLI' in sizes) expanders.BROTLI ??= (await import('hyparquet-compressors/src/brotli.js')).decompressBrotli;
  if ('ZSTD' in sizes)
    expanders.ZSTD = await (await import('../../codecs/zstd.js')).zstdExpander(sizes.ZSTD! >= WORTH_LOADING);
  return (codec, bytes, size) => {
    const expand = expanders[codec];
    if (!expand) throw notImplemented(`Parquet files that are compressed with ${codec}`);
    const page = size === 0 ? new Uint8Array(0) : expand(bytes, size);
    if (page.length !== size) throw new RangeError('a page is not of the size that it states');
    return page;
  };
}
