import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { bytesOf, INFER, rejectsWith, scratch, shown, spark } from './support.js';

const TEXT = 'a,b\n1,é\n';

test('reads a path, a URL, gzip, bytes, a Blob and streams', async t => {
  const path = scratch(t, { 'a.csv': TEXT, 'a.csv.gz': gzipSync(TEXT) });
  const sources = [
    path('a.csv'),
    pathToFileURL(path('a.csv')),
    path('a.csv.gz'),
    gzipSync(TEXT),
    bytesOf(TEXT).buffer,
    new Blob([TEXT]),
    new Blob([TEXT]).stream(),
    createReadStream(path('a.csv'), { highWaterMark: 1 }),
    Readable.from([...TEXT]),
  ];
  for (const source of sources) t.deepEqual((await spark.read.csv(source, INFER)).collect(), [{ a: 1, b: 'é' }]);
});

test('reads folders, globs and lists, and matches headers by name', async t => {
  const path = scratch(t, {
    'd/1.csv': 'a,b\n1,x',
    'd/2.csv': 'b,a\ny,2',
    'd/_SUCCESS': '',
    'd/.1.crc': '?',
    'e/f/3.csv': 'a,b\n3,z',
  });
  const column = async (source, options) => (await spark.read.load(source, { ...INFER, ...options })).toColumns().a;
  t.deepEqual(await column(path('d')), [1, 2]);
  t.deepEqual(await column(path('d/[2-9].csv')), [2]);
  t.deepEqual(await column(path('**/*.csv')), [1, 2, 3]);
  t.deepEqual(await column([path('e/f'), path('{d,x}/1.*')]), [3, 1]);
  t.deepEqual(await column(path(), { recursiveFileLookup: true, pathGlobFilter: '3*' }), [3]);
});

test('makes typed columns of key=value folders', async t => {
  const path = scratch(t, {
    'day=2024-01-31/zip=01234/n=1/a.json': '{"v":1}',
    'day=__HIVE_DEFAULT_PARTITION__/zip=a%2Fb/n=2/a.json': '{"v":2}',
  });
  t.deepEqual(shown(await spark.read.json(path())), [
    'struct<v:bigint,day:date,zip:string,n:int>',
    '1|2024-01-31|01234|1',
    '2|NULL|a/b|2',
  ]);
  t.deepEqual((await spark.read.json(path('day=2024-01-31'), { basePath: path(), columns: ['n'] })).collect(), [
    { n: 1 },
  ]);
});

test('says what is wrong with a source', async t => {
  const path = scratch(t, {
    'sales.csv': TEXT,
    'cut.csv.gz': gzipSync(TEXT).subarray(0, 15),
    'm/1.csv': 'a\n1',
    'm/2.csv': 'b\n1',
  });
  await rejectsWith(t, 'PATH_NOT_FOUND', spark.read.csv(path('sale.csv')), /nearest name there is sales\.csv/);
  await rejectsWith(t, 'FAILED_READ_FILE.NO_HINT', spark.read.csv(path('cut.csv.gz')), /cut\.csv\.gz/);
  await rejectsWith(t, 'FAILED_READ_FILE.HEADER_MISMATCH', spark.read.csv(path('m'), INFER), /2\.csv/);
  await rejectsWith(t, 'FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER', spark.read.parquet(path('sales.csv')));
  await rejectsWith(t, 'FAILED_READ_FILE.NO_HINT', spark.read.arrow(path('sales.csv')), /not Arrow/);
  await rejectsWith(t, 'FAILED_READ_FILE.NOT_TEXT', spark.read.csv(await spark.range(1).write.toBytes()), /Parquet/);
  await rejectsWith(t, 'DATA_SOURCE_NOT_FOUND', spark.read.format('orc').load(path()));
  await rejectsWith(t, 'INVALID_SOURCE', spark.read.csv(42));
});

for (const format of ['csv', 'json', 'parquet', 'arrow']) {
  test(`reports the progress of a load of ${format}, and stops at its signal`, async t => {
    const bytes = await spark.range(1000).write.format(format).toBytes();
    const reports = [];
    await spark.read.format(format).load(bytes, { onProgress: progress => reports.push(progress) });
    t.deepEqual(reports.at(-1), { rowsRead: 1000, bytesRead: bytes.length, totalBytes: bytes.length });
    const stop = new AbortController();
    const load = spark.read.format(format).load(bytes, { signal: stop.signal });
    stop.abort();
    await t.throwsAsync(load, { name: 'AbortError' });
  });
}

test('stops waiting for a stream that never answers', async t => {
  const stop = new AbortController();
  const stream = new ReadableStream({ pull: () => stop.abort(), cancel: () => t.pass() }, { highWaterMark: 0 });
  t.plan(2);
  await t.throwsAsync(spark.read.csv(stream, { signal: stop.signal }), { name: 'AbortError' });
});

test("shares nothing with the caller's bytes", async t => {
  const frame = spark.sql("SELECT id, 0.5D AS d, 7 AS i, x'01' AS b FROM range(3)");
  for (const format of ['parquet', 'arrow']) {
    const bytes = Buffer.from(await frame.write.format(format).toBytes({ compression: 'none' }));
    const loaded = await spark.read.format(format).load(bytes);
    bytes.fill(9);
    t.deepEqual(shown(loaded), shown(frame));
  }
});
