import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { SparkSession } from 'flintframe';

const newSession = () => SparkSession.builder().getOrCreate().newSession();
const SALES = 'shop,qty\na,1\nb,2\n';

function folderWithSales(t) {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-script-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'sales.csv'), SALES);
  return [folder, join(folder, 'sales.csv')];
}

test("a script runs in order, and gives its last statement's frame", async t => {
  const script = `-- a comment; with a semicolon
    SET files = logs/*.json;
    CREATE TABLE t (s STRING); /* ; */ INSERT INTO t VALUES ('a;b'), (?), (r'\\');;
    SELECT s, ? n, '\${files}' f FROM t ORDER BY s DESC LIMIT 1;`;
  t.deepEqual((await newSession().sqlAsync(script, ['z', 2])).collect(), [{ s: 'z', n: 2, f: 'logs/*.json' }]);
});

test('an error gives the line in the script, and what came before it has taken effect', async t => {
  const spark = newSession();
  const unknown = await t.throwsAsync(
    spark.sqlAsync('create table t (a int);\n\n-- next\nselect b\nfrom t; drop table t'),
  );
  t.like(unknown, { errorClass: 'UNRESOLVED_COLUMN.WITH_SUGGESTION', line: 4 });
  t.regex(unknown.message, /line 4 of the script/);
  t.true(spark.catalog.tableExists('t'));
  const syntax = await t.throwsAsync(spark.sqlAsync('select 1;\nselect 2,\n  (3 +);'));
  t.like(syntax, { name: 'ParseError', line: 3, column: 7 });
  t.like(await t.throwsAsync(spark.sqlAsync('select 1;\nselect assert_true(false);\nselect 2')), { line: 2 });
});

test('sqlAsync reads files, and sql and expr do not', async t => {
  const [folder, path] = folderWithSales(t);
  const spark = newSession();
  const rowsOf = async text => (await spark.sqlAsync(text)).collect();
  t.deepEqual(await rowsOf(`select sum(qty) n from '${path}'`), [{ n: 3 }]);
  t.deepEqual(await rowsOf(`select _c0 from csv.\`${path}\` limit 1`), [{ _c0: 'shop' }]);
  t.deepEqual(await rowsOf(`select max(s.shop) m from csv.\`${path}\` with (header = true) s`), [{ m: 'b' }]);
  await (await spark.sqlAsync(`from '${path}'`)).write.parquet(join(folder, 'p'));
  await spark.sqlAsync(`create view v as select * from parquet.\`${join(folder, 'p')}\`;
    create temp view w using csv options (path '${path}', header true)`);
  t.is(spark.sql('from v join w using (shop)').count(), 2);
  const refusals = [
    () => spark.sql(`select * from '${path}'`),
    () => spark.sql(`execute immediate 'from csv.\`${path}\`'`),
    () => spark.sql(`create table t using csv location '${path}'`),
    () => spark.range(1).selectExpr(`(select count(*) from csv.\`${path}\`)`),
  ];
  for (const refusal of refusals) t.regex(t.throws(refusal).message, /sqlAsync/);
  const named = spark.sqlAsync('from identifier(:name)', { name: `csv.\`${path}\`` });
  t.is((await t.throwsAsync(named)).errorClass, 'TABLE_OR_VIEW_NOT_FOUND');
});

test('a command on a table over files never changes them', async t => {
  const [folder, path] = folderWithSales(t);
  const spark = newSession();
  await spark.sqlAsync(`create table t (shop string, qty int) using csv options (header 'true') location '${path}';
    create table later (a int) using parquet location '${join(folder, 'later')}'`);
  writeFileSync(path, `${SALES}c,3\n`);
  t.is((await spark.sqlAsync('refresh table t; table t')).count(), 3);
  const changed = await spark.sqlAsync(
    "insert overwrite t values ('z', 0); insert into later values (1); refresh t; table t",
  );
  t.deepEqual(changed.collect(), [{ shop: 'z', qty: 0 }]);
  await spark.sqlAsync('truncate table t; drop table t');
  t.deepEqual([readdirSync(folder), readFileSync(path, 'utf8')], [['sales.csv'], `${SALES}c,3\n`]);
});

test('sqlAsync reads a Delta table as of a version, and changes a table over one in memory', async t => {
  const [spark, path] = [newSession(), 'test/fixtures/delta/partitioned'];
  const countAt = async options => (await spark.read.format('delta').load(path, options)).count();
  const [first, last] = [await countAt({ versionAsOf: 0 }), await countAt({})];
  t.not(first, last);
  t.is((await spark.sqlAsync(`from delta.\`${path}\` version as of 0`)).count(), first);
  const deleted = await spark.sqlAsync(`create table t using delta location '${path}'; delete from t`);
  t.deepEqual([deleted.first().num_affected_rows, await countAt({})], [last, last]);
});
