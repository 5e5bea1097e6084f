import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { ByteWriter } from 'hyparquet-writer';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { rejectsWith, scratch, spark } from './support.js';

const TOO_LARGE = 'LIMIT_EXCEEDED.DECOMPRESSED_SIZE';

/** What the shell says of a file, under a heap of so many megabytes. */
const complaintOf = (file, heap) =>
  spawnSync(
    process.execPath,
    [
      `--max-old-space-size=${heap}`,
      'dist/node/cli/main.js',
      file,
      '-e',
      `SELECT max(hash(*)) FROM ${basename(file).split('.')[0]}`,
    ],
    {
      encoding: 'utf8',
    },
  ).stderr;

/** A zstd frame of blocks that each repeat one letter 131,072 times. */
function zstdRuns(blocks, windowByte = 0x38) {
  const block = isLast => [2 + isLast, 0, 0x10, 0x61];
  return Buffer.from([
    0x28,
    0xb5,
    0x2f,
    0xfd,
    0,
    windowByte,
    ...Array.from({ length: blocks }, (_, i) => block(i === blocks - 1)).flat(),
  ]);
}

/** A Parquet file whose one page claims so many nulls, and such a size. */
function parquetClaiming(count, size) {
  const [writer, body] = [new ByteWriter(), new ByteWriter()];
  body.appendUint32(6);
  body.appendVarBigInt(BigInt(count) * 2n);
  body.appendBytes(new Uint8Array(10 - body.offset));
  writer.appendUint32(0x31524150);
  const levels = { definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' };
  const data_page_header = { num_values: count, encoding: 'PLAIN', ...levels };
  writePageHeader(writer, {
    type: 'DATA_PAGE',
    uncompressed_page_size: size,
    compressed_page_size: 10,
    data_page_header,
  });
  writer.appendBytes(body.getBytes());
  const [length, rows] = [BigInt(writer.offset - 4), BigInt(count)];
  const sizes = {
    num_values: rows,
    total_compressed_size: length,
    total_uncompressed_size: length,
    data_page_offset: 4n,
  };
  const meta_data = { type: 'BYTE_ARRAY', encodings: [], path_in_schema: ['a'], codec: 'UNCOMPRESSED', ...sizes };
  writeMetadata(writer, {
    version: 1,
    schema: [
      { name: 'root', num_children: 1 },
      { name: 'a', type: 'BYTE_ARRAY', repetition_type: 'OPTIONAL' },
    ],
    num_rows: rows,
    row_groups: [{ columns: [{ file_offset: 4n, meta_data }], total_byte_size: length, num_rows: rows }],
  });
  writer.appendUint32(0x31524150);
  return writer.getBytes();
}

test('a small file that stands for gigabytes is refused under a 1 GB heap', t => {
  const member = gzipSync('{}\n'.repeat(2 ** 23));
  const files = {
    'a.json.gz': [Buffer.concat(Array(200).fill(member)), /DECOMPRESSED_SIZE/],
    'a.csv.zst': [zstdRuns(50_000), /DECOMPRESSED_SIZE/],
    'window.csv.zst': [zstdRuns(1, 0xa0), /window/],
    'page.parquet': [parquetClaiming(1, 2 ** 31 - 1), /DECOMPRESSED_SIZE/],
    'rows.parquet': [parquetClaiming(2 ** 31 - 1, 10), /DECOMPRESSED_SIZE/],
  };
  const path = scratch(t);
  for (const [name, [bytes, message]] of Object.entries(files)) {
    writeFileSync(path(name), bytes);
    t.regex(complaintOf(path(name), 1024), message, name);
  }
});

test('the limit is an option', async t => {
  const bytes = gzipSync('a\n'.repeat(1000));
  await rejectsWith(t, TOO_LARGE, spark.read.csv(bytes, { maxDecompressedBytes: 1999 }), /1999 bytes/);
  t.is((await spark.read.csv(bytes, { maxDecompressedBytes: 2000 })).count(), 1000);
  t.is((await spark.read.parquet(parquetClaiming(1000, 10))).count(), 1000);
  await rejectsWith(t, TOO_LARGE, spark.read.parquet(parquetClaiming(1000, 10), { maxDecompressedBytes: 999 }));
});

test('loaded text takes no room on the heap', t => {
  const path = scratch(t, { 'a.csv': Array.from({ length: 3_000_000 }, (_, row) => `k${row}`).join('\n') });
  t.is(complaintOf(path('a.csv'), 80), '');
});
