import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import test from 'ava';
import { assertAnswers } from './delta-answers.js';
import { boundsIn, contentsOf, rejectsWith, scratch, shown, spark } from './support.js';

const TABLES = 'test/fixtures/delta';
const commit = version => `_delta_log/${String(version).padStart(20, '0')}.json`;

function copyOf(t, table) {
  const path = scratch(t);
  cpSync(`${TABLES}/${table}`, path(), { recursive: true });
  return path;
}

for (const writer of ['spark', 'deltalake'])
  test(`reads the tables of ${writer} as it does`, t => assertAnswers(t, TABLES, writer));

test('counts rows without those that are deleted, and numbers them as they are stored', async t => {
  const frame = await spark.read.format('delta').load(`${TABLES}/deletions`, { versionAsOf: 2 });
  t.is(frame.count(), 200_000 - 21);
  t.deepEqual(frame.limit(2).select('_metadata.row_index').toColumns().row_index, [1, 2]);
});

test('takes the bounds of timestamps from the log, which cuts them to milliseconds', async t => {
  const micros = Date.parse('2024-01-31T10:00:00Z') * 1000;
  const { seen } = await boundsIn(`${TABLES}/partitioned`);
  t.deepEqual(seen.find(([min]) => min !== undefined).slice(0, 2), [micros, micros + 999]);
  t.is((await spark.read.load(`${TABLES}/partitioned`)).where("seen > '2024-01-31 10:00:00.0005'").count(), 1);
});

test('travels to a time, and lists the history', async t => {
  const path = copyOf(t, 'partitioned');
  for (const version of [0, 1, 2, 3]) utimesSync(path(commit(version)), new Date(), new Date(`202${version}-01-01`));
  const at = timestampAsOf => spark.read.load(path(), { timestampAsOf });
  t.is((await at('2021-12-31 23:59:59')).count(), 3);
  t.is((await at(new Date('2022-01-01'))).count(), 2);
  await rejectsWith(t, 'DELTA_TIMESTAMP_EARLIER_THAN_COMMIT_RETENTION', at('2019-01-01'));
  await rejectsWith(t, 'DELTA_TIMESTAMP_GREATER_THAN_COMMIT', at('2024-01-01'));
  await rejectsWith(
    t,
    'DELTA_ONEOF_IN_TIMETRAVEL',
    spark.read.load(path(), { timestampAsOf: '2022-01-01', versionAsOf: 1 }),
  );
  const history = await spark.read.load(path(), { history: true });
  t.deepEqual(
    shown(history.selectExpr('version', 'year(timestamp)', 'operation', 'operationParameters.mode')).slice(1),
    ['3|2023|ADD COLUMNS|NULL', '2|2022|DELETE|NULL', '1|2021|WRITE|Append', '0|2020|CREATE TABLE|NULL'],
  );
});

test('a time inside a commit counts, and not that of its file', async t => {
  const path = copyOf(t, 'widened');
  const { inCommitTimestamp } = JSON.parse(readFileSync(path(commit(1)), 'utf8').split('\n')[0]).commitInfo;
  const frame = await spark.read.load(path(), { timestampAsOf: new Date(inCommitTimestamp), columns: ['i'] });
  t.deepEqual(shown(frame), ['struct<i:int>', '1']);
});

test("reads the protocol's own example of an inline deletion vector", async t => {
  const path = scratch(t);
  await spark.range(30).write.save(path('a.parquet'));
  const actions = [
    { protocol: { minReaderVersion: 3, readerFeatures: ['deletionVectors'] } },
    { metaData: { schemaString: '{"fields":[{"name":"id","type":"long"}]}' } },
    {
      add: {
        path: 'a.parquet',
        deletionVector: {
          storageType: 'i',
          pathOrInlineDv: 'wi5b=000010000siXQKl0rr91000f55c8Xg0@@D72lkbi5=-{L',
          sizeInBytes: 40,
          cardinality: 6,
        },
      },
    },
  ];
  cpSync(scratch(t, { [commit(0)]: actions.map(action => JSON.stringify(action)).join('\n') })(), path(), {
    recursive: true,
  });
  const left = spark
    .range(30)
    .except(await spark.read.load(path()))
    .orderBy('id');
  t.deepEqual(left.toColumns().id, [3, 4, 7, 11, 18, 29]);
});

test('says what it cannot read', async t => {
  const [cleaned, path] = [copyOf(t, 'checkpoint-parts'), copyOf(t, 'deletions')];
  await rejectsWith(t, 'DELTA_VERSION_NOT_FOUND', spark.read.load(cleaned(), { versionAsOf: 1 }), /versions 4 to 5/);
  await rejectsWith(t, 'DELTA_VERSION_NOT_FOUND', spark.read.load(cleaned(), { versionAsOf: 6 }));
  await rejectsWith(t, 'NOT_IMPLEMENTED', spark.read.load(cleaned(), { readChangeFeed: true }));
  await rejectsWith(t, 'DELTA_SCHEMA_MISMATCH', spark.read.load(cleaned(), { schema: 'id STRING' }));
  rmSync(
    cleaned(
      '_delta_log',
      readdirSync(cleaned('_delta_log')).find(name => name.includes('.checkpoint.')),
    ),
  );
  await rejectsWith(t, 'DELTA_STATE_RECOVER_ERROR', spark.read.load(cleaned()));
  await rejectsWith(t, 'DELTA_MISSING_DELTA_TABLE', spark.read.format('delta').load(scratch(t)()));
  writeFileSync(path(commit(6)), '{"protocol":{"minReaderVersion":3,"readerFeatures":["catalogManaged"]}}');
  await rejectsWith(t, 'NOT_IMPLEMENTED', spark.read.load(path()), /catalogManaged/);
  for (const name of readdirSync(path()).filter(name => name.endsWith('.bin')))
    writeFileSync(path(name), readFileSync(path(name)).fill(7, 40, 42));
  await rejectsWith(t, 'FAILED_READ_FILE.NO_HINT', spark.read.load(path(), { versionAsOf: 2 }), /deletion vector/);
  for (const name of readdirSync(path()).filter(name => name.endsWith('.parquet'))) rmSync(path(name));
  await rejectsWith(t, 'FAILED_READ_FILE.FILE_NOT_EXIST', spark.read.load(path(), { versionAsOf: 1 }));
});

test("reading a table's folder as plain Parquet is told", async t => {
  const told = [];
  await spark.read.parquet(`${TABLES}/checkpoint-parts`, { onWarning: warning => told.push(warning) });
  t.like(told, [{ option: 'format' }]);
});

test('no write goes into a table or over it', async t => {
  const path = scratch(t);
  cpSync(`${TABLES}/deltalake`, path('lake', 'table'), { recursive: true });
  const [before, frame] = [contentsOf(path()), spark.sql("SELECT 1L id, 'c' k")];
  const writes = [
    ['lake/table', { mode: 'append' }],
    ['lake/table', { mode: 'overwrite', partitionBy: 'k', partitionOverwriteMode: 'dynamic' }],
    ['lake/table/k=c/more.parquet', {}],
    ['lake', { mode: 'overwrite' }],
    ['new', { format: 'delta' }],
  ];
  for (const [name, options] of writes)
    await rejectsWith(t, 'NOT_IMPLEMENTED', frame.write.save(path(name), options), /Delta/);
  t.deepEqual(contentsOf(path()), before);
});

test('the shell knows a table', t => {
  const args = [
    'dist/node/cli/main.js',
    `t=${TABLES}/checkpoint-v2-json`,
    '--format',
    'csv',
    '-e',
    'FROM t ORDER BY id',
  ];
  t.like(spawnSync(process.execPath, args, { encoding: 'utf8' }), { stdout: 'id\n1\n2\n9\n', stderr: '' });
});
