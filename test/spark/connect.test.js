import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import test from 'ava';
import { transformSync } from 'esbuild';
import { AnalysisError, functions as F, ParseError } from 'flintframe';
import { connect } from 'flintframe/connect';
import { bindings, GENERATED } from '../../scripts/spark/connect-bindings.js';
import { startConnectServer } from '../../scripts/spark/servers.js';
import { compare } from '../connect/compare.js';
import { rejectsWith } from '../connect/failure.js';
import { codeBlocks } from '../connect/page.js';
import { split, translated } from '../connect/pipelines.js';
import { startProxy } from '../connect/proxy.js';
import { weatherRows } from '../connect/weather.js';
import { comparableAnswer, pipelines } from '../pipelines/index.js';
import { DEFAULT_CONF } from '../support/case-files.js';
import { newSession } from '../support/session.js';

const ACCESS = '/;use_ssl=false;token=open-sesame';

/** Samples and sums of doubles depend on the partitions, and a local frame is one. The others save time on tiny data. */
const SETTINGS = {
  'spark.connect.authenticate.token': 'open-sesame',
  'spark.sql.leafNodeDefaultParallelism': 1,
  'spark.sql.shuffle.partitions': 1,
  'spark.sql.adaptive.enabled': false,
  'spark.sql.codegen.wholeStage': false,
  'spark.driver.extraJavaOptions': '-XX:TieredStopAtLevel=1',
};

const spark = newSession(DEFAULT_CONF);
let server;

test.before(async () => {
  server = await startConnectServer({ settings: SETTINGS });
});

test.after.always(() => server?.stop());

async function open(t, { url = server.url, ...options } = {}) {
  const cluster = await connect(url + ACCESS, { config: DEFAULT_CONF, ...options });
  t.teardown(() => cluster.stop());
  return cluster;
}

const rowsOf = async (cluster, ...query) => (await cluster.sql(...query)).collectAsync();

async function serverPlanOf(cluster, frame) {
  frame.createOrReplaceTempView('explained');
  return (await rowsOf(cluster, 'EXPLAIN SELECT * FROM explained'))[0].plan;
}

test("the bindings are those of the pinned package's descriptors", t => {
  for (const [name, text] of Object.entries(bindings())) t.true(readFileSync(join(GENERATED, name), 'utf8') === text);
});

test('at least 200 pipelines give the same rows here and on the server, and none differs', async t => {
  const cluster = await open(t);
  const shared = await compare(pipelines, spark, cluster, comparableAnswer);
  const own = await compare([...translated, ...split], spark, cluster);
  t.log({ shared, own });
  t.deepEqual(shared.different, []);
  t.deepEqual(own, { sameRows: translated.length + split.length, sameError: 0, synchronous: 0, different: [] });
  t.true(shared.sameRows + own.sameRows >= 200);
});

test('the weather example gives the same rows, wherever each file is read', async t => {
  const [cluster, expected] = [await open(t), await weatherRows(spark)];
  t.deepEqual(await weatherRows(cluster), expected);
  t.deepEqual(await weatherRows(cluster, spark), expected);
});

const EVERY_TYPE = `SELECT true AS bool, -128Y AS byte, 7S AS short, 1 AS int, 9007199254740993L AS long, 0.1F AS float,
  double('-0.0') AS double, 12345678901234567890123456789012345.678 AS wide, -1.50 AS narrow, 'é😀' AS text,
  'a' COLLATE UTF8_LCASE AS collated, X'00FF' AS bytes, DATE'0050-03-01' AS date, NULL AS void,
  TIMESTAMP'1500-01-01 01:02:03.456789' AS time, TIMESTAMP_NTZ'9999-12-31 23:59:59.999999' AS wall,
  INTERVAL '-3' YEAR AS years, INTERVAL '1 02:03' DAY TO MINUTE AS minutes, make_interval(1, 2, 0, 3, 4) AS calendar,
  parse_json('{"a":[1,2.5]}') AS variant, array(1L, NULL) AS array, map(1, array(DATE'2024-02-29')) AS map,
  named_struct('a', 1.5, 'b', named_struct('c', X'01')) AS struct`;

test('every type is the same JavaScript value from the server, and survives the way there', async t => {
  const cluster = await open(t);
  const text = `(${EVERY_TYPE}) UNION ALL SELECT ${Array(23).fill('NULL')}`;
  const here = spark.sql(text);
  const sent = cluster.range(1).crossJoin(here).drop('id');
  for (const there of [await cluster.sql(text), sent]) {
    t.is(there.schema.catalogString, here.schema.catalogString);
    for (const options of [{}, { longs: 'bigint', timestamps: 'string' }]) {
      t.deepEqual(await there.collectAsync(options), here.collect(options));
    }
    t.is((await cluster.toLocal(there)).showString(false), here.showString(false));
  }
});

test('local rows of more than one message reach the server', async t => {
  const cluster = await open(t);
  const frame = cluster.createDataFrame({ text: Array.from({ length: 20_000 }, (_, n) => `${n}`.padStart(1000, '0')) });
  const total = frame.agg(F.sum(F.col('text').cast('int')).as('total'));
  t.deepEqual(await total.collectAsync(), [{ total: 10_000 * 19_999 }]);
});

test('settings go to the server, and SET comes back from it', async t => {
  const cluster = await open(t, { config: { 'spark.sql.session.timeZone': 'Asia/Tokyo' } });
  const query = "SELECT hour(timestamp_seconds(0)) AS hour, CAST(concat('x', id) AS INT) AS n FROM range(1)";
  await rejectsWith(t, 'CAST_INVALID_INPUT', rowsOf(cluster, query), /'x0'/);
  cluster.conf.set('spark.sql.ansi.enabled', false);
  t.deepEqual(await rowsOf(cluster, query), [{ hour: 9, n: null }]);
  await cluster.sql("SET TIME ZONE '+02:00'");
  t.is(cluster.conf.get('spark.sql.session.timeZone'), '+02:00');
  t.deepEqual(await rowsOf(cluster, query), [{ hour: 2, n: null }]);
  cluster.conf.set('spark.sql.warehouse.dir', '/elsewhere');
  await rejectsWith(t, 'CANNOT_MODIFY_CONFIG', rowsOf(cluster, query));
  await cluster.sql('RESET');
  await rejectsWith(t, 'CAST_INVALID_INPUT', rowsOf(cluster, query));
});

test('a broadcast hint on a local or a cluster frame, and a cache, reach the plan of the server', async t => {
  const cluster = await open(t, { config: { 'spark.sql.autoBroadcastJoinThreshold': -1 } });
  const big = cluster.range(100);
  for (const small of [cluster.range(3), spark.createDataFrame([{ id: 1 }])]) {
    t.notRegex(await serverPlanOf(cluster, big.join(small, 'id')), /Broadcast/);
    t.regex(await serverPlanOf(cluster, big.join(F.broadcast(small).filter('id > 0'), 'id')), /BroadcastHashJoin/);
  }
  t.regex(await serverPlanOf(cluster, big.cache()), /InMemory/);
  t.notRegex(await serverPlanOf(cluster, big.unpersist()), /InMemory/);
});

test('files and tables are written and read on the server', async t => {
  const cluster = await open(t);
  const frame = cluster.range(6).withColumn('part', F.col('id').mod(2).cast('int'));
  const expected = await frame.collectAsync();
  for (const format of ['parquet', 'csv', 'json', 'orc']) {
    const path = join(server.folder, format);
    await frame.write.format(format).partitionBy('part').option('header', true).save(path);
    const read = await cluster.read.format(format).load(path, { header: true, inferSchema: true });
    t.deepEqual(await read.orderBy('id').collectAsync(), expected);
  }
  const path = join(server.folder, 'parquet');
  await rejectsWith(t, 'PATH_ALREADY_EXISTS', frame.write.parquet(path));
  await frame
    .select(F.udf(id => `#${id}`, 'string')('id').as('tag'))
    .write.mode('overwrite')
    .parquet(path);
  t.deepEqual(await (await cluster.read.parquet(path)).orderBy(F.desc('tag')).limit(1).collectAsync(), [{ tag: '#5' }]);

  await frame.write.saveAsTable('numbers');
  await frame.write.insertInto('numbers');
  await cluster.sql('INSERT INTO numbers VALUES (?, ?)', [9, 1]);
  const table = await cluster.read.table('default.numbers');
  t.is(await table.filter(F.col('numbers.part').equalTo(table.col('part'))).countAsync(), 13);
  t.like(await rowsOf(cluster, 'SHOW TABLES'), [{ tableName: 'numbers' }]);
  cluster.udf.register('next', id => id + 1, 'bigint');
  t.deepEqual(await rowsOf(cluster, 'SELECT sum(next(id)) AS n FROM numbers WHERE id > :least', { least: 4 }), [
    { n: 22 },
  ]);
  await cluster.sql('DROP TABLE numbers');
  await rejectsWith(t, 'TABLE_OR_VIEW_NOT_FOUND', table.countAsync());
});

test("a column's metadata is written with it, and read back", async t => {
  const [cluster, path] = [await open(t), join(server.folder, 'noted')];
  const local = spark.createDataFrame([{ b: 1 }]).withMetadata('b', { comment: 'sent' });
  await cluster.range(1).withMetadata('id', { unit: 'km' }).crossJoin(local).write.parquet(path);
  const { fields } = (await cluster.read.parquet(path)).schema;
  t.deepEqual(
    fields.map(field => field.metadata),
    [{ unit: 'km' }, { comment: 'sent' }],
  );
});

test('the code in docs/clusters.md runs', async t => {
  const blocks = codeBlocks()
    .join('\n')
    .replaceAll('sc://127.0.0.1:15002', server.url + ACCESS);
  const { code } = transformSync(blocks.replaceAll('/tmp/', `${server.folder}/`), { loader: 'ts' });
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', code]);
  t.regex(stdout, /\|\s+0\|\s*1000\|.*Locally, in JavaScript/s);
});

test('the row limit stops a pull that is larger than the memory of the server, and a smaller one keeps its order', async t => {
  const [cluster, same] = [
    await open(t, { config: { 'spark.sql.codegen.wholeStage': true } }),
    F.udf(id => id, 'bigint'),
  ];
  const huge = cluster.range(300_000_000);
  await rejectsWith(t, 'LIMIT_EXCEEDED.LOCAL_ROWS', huge.agg(F.sum(same('id'))).collectAsync(), /1000000 rows/);
  t.is((await huge.select(same('id')).limit(3).collectAsync()).length, 3);
  cluster.conf.set('flintframe.connect.maxLocalRows', 40);
  cluster.conf.set('spark.sql.shuffle.partitions', 4);
  const rows = await cluster.range(0, 40, 1, 4).orderBy(F.desc('id')).select(same('id').as('id')).collectAsync();
  t.deepEqual(rows, spark.range(39, -1, -1).collect());
});

test('views made of frames and views made in SQL replace and drop each other', async t => {
  const cluster = await open(t);
  const count = async () => (await cluster.table('v')).countAsync();
  cluster.range(1).createTempView('v');
  const first = await cluster.sql('SELECT * FROM v');
  await cluster.sql('CREATE OR REPLACE TEMP VIEW v AS SELECT * FROM range(2)');
  t.is(await count(), 2);
  t.is(await first.countAsync(), 1);
  t.is(await count(), 2);
  cluster
    .range(3)
    .select(F.udf(id => id, 'bigint')('id'))
    .createOrReplaceTempView('v');
  t.deepEqual(await rowsOf(cluster, 'SELECT count(*) AS n FROM v'), [{ n: 3 }]);
  await cluster.sql('DROP VIEW v');
  await rejectsWith(t, 'TABLE_OR_VIEW_NOT_FOUND', count());
  cluster.range(4).createGlobalTempView('g');
  t.deepEqual(await rowsOf(cluster, 'SELECT count(*) AS n FROM global_temp.g'), [{ n: 4 }]);
});

test("the server's errors have their class, and a wrong token is refused", async t => {
  const cluster = await open(t);
  t.true((await rejectsWith(t, 'PARSE_SYNTAX_ERROR', cluster.sql('SELEC 1'))) instanceof ParseError);
  t.true(
    (await rejectsWith(t, 'PATH_NOT_FOUND', cluster.read.parquet(join(server.folder, 'no')))) instanceof AnalysisError,
  );
  await rejectsWith(t, 'UNRESOLVED_COLUMN.WITH_SUGGESTION', cluster.sql('SELECT di FROM range(1)'));
  await rejectsWith(
    t,
    'DIVIDE_BY_ZERO',
    cluster
      .range(2)
      .select(F.lit(1).divide(F.col('id')))
      .collectAsync(),
  );
  await rejectsWith(t, 'CONNECT.UNAUTHENTICATED', connect(`${server.url}${ACCESS}-not`), /^(?!.*sesame)/s);
});

test("a failure's causes come with it", async t => {
  const cluster = await open(t);
  const file = join(server.folder, 'damaged.parquet');
  writeFileSync(file, 'This is no Parquet file.');
  const { cause } = await t.throwsAsync(cluster.read.parquet(file), { message: /not a Parquet file/ });
  t.true(cause instanceof Error);
});

test("an option with a column's name in it takes effect", async t => {
  const cluster = await open(t);
  const sizeWith = async enabled => {
    const folder = join(server.folder, `bloom-${enabled}`);
    await cluster
      .range(1e5)
      .toDF('userId')
      .write.option('parquet.bloom.filter.enabled#userId', enabled)
      .parquet(folder);
    return statSync(
      join(
        folder,
        readdirSync(folder).find(name => name.endsWith('.parquet')),
      ),
    ).size;
  };
  t.true((await sizeWith(true)) > (await sizeWith(false)) + 100_000);
});

test('an async function runs here on the rows of the server', async t => {
  const later = F.udf(async id => id * 2, 'bigint');
  const total = (await open(t))
    .range(20_000)
    .filter('id % 2 = 1')
    .agg(F.sum(later('id')).as('total'));
  t.deepEqual(await total.collectAsync(), [{ total: 200_000_000 }]);
});

test('ten local frames of 15 MB reach the server in one query', async t => {
  const cluster = await open(t);
  const parts = Array.from({ length: 10 }, (_, i) =>
    cluster.createDataFrame({ text: Array.from({ length: 15 }, (_, j) => `${i}${j % 10}`.repeat(5e5)) }),
  );
  const total = parts.reduce((a, b) => a.union(b)).agg(F.sum(F.length('text')).as('length'));
  t.deepEqual(await total.collectAsync(), [{ length: 15e7 }]);
});

test('stop has the server drop the session and its cache', async t => {
  const session = `${server.url}${ACCESS};session_id=${crypto.randomUUID()}`;
  const [stopped, other] = [await connect(session), await open(t)];
  await stopped.range(77).cache().countAsync();
  t.regex(await serverPlanOf(other, other.range(77)), /InMemory/);
  await stopped.stop();
  t.notRegex(await serverPlanOf(other, other.range(77)), /InMemory/);
  await rejectsWith(t, 'INVALID_HANDLE.SESSION_CLOSED', connect(session));
});

/** A query that holds both of the server's cores for hours. `isRunning` resolves when its tasks have started. */
function endless(cluster, options) {
  let onProgress;
  const isRunning = new Promise(resolve => {
    onProgress = resolve;
  });
  const result = cluster
    .range(0, 1e13, 1, 2)
    .agg(F.max(F.xxhash64('id')))
    .collectAsync({ ...options, onProgress });
  return { result, isRunning: isRunning.then(() => sleep(500)) };
}

test('a cancelled query frees the cores of the server', async t => {
  const [cluster, controller] = [await open(t), new AbortController()];
  const { result, isRunning } = endless(cluster, { signal: controller.signal });
  await isRunning;
  controller.abort();
  await t.throwsAsync(result, { name: 'AbortError' });
  t.is(await cluster.range(5).countAsync({ signal: AbortSignal.timeout(120_000) }), 5);
});

test('a connection that is cut again and again loses and repeats no row', async t => {
  const proxy = await startProxy(t, server.port, { cutEvery: 1_000_000 });
  const cluster = await open(t, { url: proxy.url });
  let [count, isInOrder] = [0, true];
  for await (const { id } of cluster.range(0, 1_000_000, 1, 8)) isInOrder &&= id === count++;
  t.log(`${proxy.cuts} cuts`);
  t.deepEqual({ count, isInOrder }, { count: 1_000_000, isInOrder: true });
  t.true(proxy.cuts >= 5);
});

// This one ends the server, so it comes last.
test('a killed server fails its query clearly, and then is absent', async t => {
  const cluster = await open(t, { reconnectTimeout: 2000 });
  const { result, isRunning } = endless(cluster);
  const failed = rejectsWith(t, 'CONNECT.CONNECTION_LOST', result, /did not come back/);
  await isRunning;
  await server.stop();
  await failed;
  await rejectsWith(t, 'CONNECT.UNAVAILABLE', connect(server.url));
});
