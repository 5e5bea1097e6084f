import { notImplemented } from '../../errors/index.js';
import { crc32 } from '../../values/hash/crc32.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type * as node from './node.js';

export const findFiles: typeof node.findFiles = async () => {
  throw notImplemented('paths where there is no file system. Pass a whole URL, a File, a Blob, bytes or a stream');
};

export const openTarget: typeof node.openTarget = async () => {
  throw notImplemented('paths where there is no file system. Call toBytes() on the writer');
};

export const isDeltaTable: typeof node.isDeltaTable = async () => false;

export const namesInFolder: typeof node.namesInFolder = async () => {
  throw notImplemented('Delta tables where there is no file system');
};

export const fileIn = namesInFolder as unknown as typeof node.fileIn;

export const checkFile: typeof node.checkFile = () => {
  throw notImplemented('paths where there is no file system');
};

export const readFileNow: typeof node.readFileNow = checkFile;

export const hostExpanders: typeof node.hostExpanders = {};

export const checksumOf: typeof node.checksumOf = crc32;

/** A page cannot ask, and browsers refuse buffers of much more than half of this. */
export const freeBytes: typeof node.freeBytes = () => 2 ** 32;

async function* through(
  chunks: AsyncIterable<Uint8Array> | Uint8Array[],
  transform: CompressionStream,
): AsyncGenerator<Uint8Array> {
  const iterator = Array.isArray(chunks) ? chunks.values() : chunks[Symbol.asyncIterator]();
  const source = new ReadableStream({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  const reader = source.pipeThrough(transform).getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

export const inflate: typeof node.inflate = (chunks, format) => through(chunks, new DecompressionStream(format));

export const deflate: typeof node.deflate = (chunks, format) => through(chunks, new CompressionStream(format));

export const gzipNow: typeof node.gzipNow = () => {
  throw notImplemented('writing Parquet with gzip in a browser. Choose snappy or zstd');
};

export const isUtf8 = (bytes: Uint8Array): boolean => decodeUtf8(bytes).isWellFormed();

export const isAscii = (bytes: Uint8Array): boolean => !/\P{ASCII}/u.test(decodeUtf8(bytes));
