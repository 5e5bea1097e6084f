// A user's tests, for any runner that has `test` as a global.
import { equal } from 'node:assert';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SparkSession } from 'flintframe';
import { from_avro, to_avro } from 'flintframe/codecs';
import { connect } from 'flintframe/connect';
import { col, md5, udf } from 'flintframe/functions';
import { assertDataFrameEqual } from 'flintframe/testing';

const spark = SparkSession.builder().getOrCreate();
const frame = spark.range(2000).selectExpr('id', "concat('shop ', id % 3) AS shop", "DATE'2024-07-01' AS day");

test('the entry points share their classes', async () => {
  const twice = udf(async id => id * 2, 'bigint');
  const avro = from_avro(to_avro('id'), '"long"');
  const [row] = await frame
    .filter(col('id').equalTo(3))
    .select(twice(avro).as('n'), md5('shop').as('hash'))
    .collectAsync();
  equal(`${row.n} ${row.hash.length}`, '6 32');
  equal(await connect('nowhere').catch(error => error.errorClass), 'INVALID_CONNECT_URL');
});

for (const [format, compression] of [
  ['csv', 'gzip'],
  ['json', 'zstd'],
  ['parquet', 'snappy'],
  ['parquet', 'zstd'],
  ['parquet', 'gzip'],
  ['arrow'],
]) {
  test(`${format} with ${compression ?? 'no'} compression is written and read`, async () => {
    const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
    try {
      const [path, options] = [join(folder, 'out'), format === 'csv' ? { header: true } : {}];
      await frame.write[format](path, { ...options, compression });
      assertDataFrameEqual(await spark.read[format](path, { ...options, schema: frame.schema }), frame);
      const bytes = await frame.write.format(format).toBytes({ ...options, compression });
      assertDataFrameEqual(await spark.read[format](bytes, { ...options, schema: frame.schema }), frame);
    } finally {
      rmSync(folder, { recursive: true });
    }
  }, 30_000);
}

test('a workbook is written and read', async () => {
  const bytes = await frame.select('shop').write.format('excel').toBytes();
  assertDataFrameEqual(await spark.read.excel(bytes), frame.select('shop'));
}, 30_000);
