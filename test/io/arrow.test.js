import * as flechette from '@uwdata/flechette';
import * as apache from 'apache-arrow';
import test from 'ava';
import { fullQuery, shown, spark } from './support.js';

const frame = spark.sql(fullQuery(20)).selectExpr('*', 'make_interval(1, 2, 3, 4, 5, 6, 7.5) AS calendar');

test('toArrow gives exact values', async t => {
  const table = await spark
    .sql("SELECT 9007199254740993L l, 1.25 d, timestamp'1970-01-01 00:00:00.000001' t, array('a', null) a")
    .toArrow();
  t.deepEqual(table.toArray(), [{ l: 9007199254740993n, d: 125n, t: 1n, a: ['a', null] }]);
});

test('a table comes back as the same frame', async t => {
  const table = await frame.toArrow();
  t.deepEqual(shown(spark.createDataFrame(table)), shown(frame));
  t.deepEqual(shown(await spark.read.arrow(table, { columns: ['big'] })), shown(frame.select('big')));
});

test('apache-arrow reads our files, and we read its tables, their slices and its files', async t => {
  const table = apache.tableFromIPC(await frame.write.format('arrow').toBytes());
  t.deepEqual(shown(spark.createDataFrame(table)), shown(frame));
  t.deepEqual(shown(spark.createDataFrame(table.slice(3, 17))), shown(frame.offset(3).limit(14)));
  t.deepEqual(shown(await spark.read.arrow(apache.tableToIPC(table))), shown(frame));
  const coded = apache.tableFromArrays({ s: ['a', null, 'a'], n: Uint8Array.of(255, 0, 1) });
  t.deepEqual(shown(spark.createDataFrame(coded, ['x', 'y'])), [
    'struct<x:string,y:smallint>',
    'a|255',
    'NULL|0',
    'a|1',
  ]);
});

test('types that Spark lacks become the nearest that it has', async t => {
  const { TimeUnit } = flechette;
  const cases = [
    [flechette.uint32(), 2 ** 32 - 1, 'bigint', '4294967295'],
    [flechette.uint64(), 2n ** 64n - 1n, 'decimal(20,0)', '18446744073709551615'],
    [flechette.float16(), -1.5, 'float', '-1.5'],
    [flechette.decimal64(10, 2), -1.25, 'decimal(10,2)', '-1.25'],
    [flechette.decimal256(10, 2), -1.25, 'decimal(10,2)', '-1.25'],
    [flechette.dateMillisecond(), new Date('1969-12-31'), 'date', '1969-12-31'],
    [flechette.timestamp(TimeUnit.NANOSECOND), new Date(-1), 'timestamp_ntz', '1969-12-31 23:59:59.999'],
    [flechette.timestamp(TimeUnit.SECOND, 'UTC'), new Date(1000), 'timestamp', '1970-01-01 00:00:01'],
    [flechette.timeMillisecond(), 3_600_250, 'string', '01:00:00.25'],
    [flechette.largeUtf8(), 'é', 'string', 'é'],
    [flechette.dictionary(flechette.utf8()), 'a', 'string', 'a'],
    [flechette.runEndEncoded(flechette.int32(), flechette.utf8()), 'a', 'string', 'a'],
    [flechette.fixedSizeBinary(2), Uint8Array.of(97, 98), 'binary', 'ab'],
    [flechette.fixedSizeList(flechette.int8(), 2), [1, 2], 'array<tinyint>', '[1,2]'],
    [flechette.largeList(flechette.bool()), [true], 'array<boolean>', '[true]'],
  ];
  for (const [type, value, name, text] of cases) {
    const table = flechette.tableFromColumns({ v: flechette.columnFromArray([value, null, value], type) });
    t.deepEqual(shown(await spark.read.arrow(flechette.tableToIPC(table))), [`struct<v:${name}>`, text, 'NULL', text]);
  }
});

test('reads string views', t => {
  const texts = ['short', null, 'longer than twelve bytes'];
  const table = new apache.Table({ v: apache.vectorFromArray(texts, new apache.Utf8View()) });
  t.deepEqual(spark.createDataFrame(table).toColumns().v, texts);
  t.deepEqual(spark.createDataFrame(flechette.tableFromIPC(apache.tableToIPC(table))).toColumns().v, texts);
});

test('reads streams that pyarrow compressed', async t => {
  for (const codec of ['lz4', 'zstd']) {
    const { n, s } = (await spark.read.arrow(`test/fixtures/${codec}.arrows`)).toColumns();
    t.deepEqual(
      n,
      Array.from({ length: 40 }, (_, row) => Math.floor(row / 10)),
    );
    t.deepEqual(s, Array(40).fill('north'));
  }
});
