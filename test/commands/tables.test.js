import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import test from 'ava';
import fc from 'fast-check';
import { CONTEXT } from '../../dist/api/session/spark-session.js';
import { col, expr, lit, udf } from '../../dist/functions.js';
import { SparkSession } from '../../dist/index.js';

function sessionAfter(...statements) {
  const spark = SparkSession.builder().getOrCreate().newSession();
  for (const statement of statements) spark.sql(statement);
  return spark;
}
const rowsOf = (spark, text) =>
  spark
    .sql(text)
    .collectText()
    .map(row => row.join(' '));
const classOf = (t, spark, text) => t.throws(() => spark.sql(text)).errorClass;
const STOCK = ['create table stock (id int, qty int)', 'insert into stock values (1, 10), (2, 20)'];

test('a catalog other than spark_catalog holds schemas, tables and functions', t => {
  const spark = sessionAfter(
    'create schema main.silver',
    'create table main.silver.orders as select 1 id',
    'create function main.silver.twice(x int) return x * 2',
    'use catalog main',
    'use silver',
  );
  t.deepEqual(rowsOf(spark, 'select twice(main.silver.orders.id), current_catalog() from orders'), ['2 main']);
  const { catalog } = spark;
  t.deepEqual([catalog.currentCatalog(), catalog.currentDatabase()], ['main', 'silver']);
  t.deepEqual(
    catalog.listDatabases().map(({ name }) => name),
    ['default', 'silver'],
  );
  t.deepEqual(catalog.listFunctions('silver', 'twi*'), [{ name: 'twice', namespace: ['silver'], isTemporary: false }]);
  catalog.setCurrentCatalog('spark_catalog');
  t.deepEqual([catalog.tableExists('silver.orders'), catalog.tableExists('orders', 'main.silver')], [false, true]);
  t.is(classOf(t, spark, 'drop catalog main'), 'SCHEMA_NOT_EMPTY');
  spark.sql('drop catalog main cascade');
  t.deepEqual(catalog.listCatalogs(), [{ name: 'spark_catalog' }]);
});

test('a command that fails changes nothing, and one that succeeds leaves earlier frames alone', t => {
  const spark = sessionAfter(...STOCK);
  const before = spark.table('stock');
  t.is(classOf(t, spark, 'update stock set qty = 1 div (id - 2)'), 'DIVIDE_BY_ZERO');
  t.is(
    classOf(t, spark, 'from stock insert into stock select * insert into stock select 1 div 0, 1'),
    'DIVIDE_BY_ZERO',
  );
  const merging = 'merge into stock t using (select 9 id) s on t.id = s.id when not matched';
  for (const action of ['then insert *', 'then insert (id) values (t.id)', 'by source then update set qty = s.id']) {
    t.is(classOf(t, spark, `${merging} ${action}`), 'UNRESOLVED_COLUMN.WITH_SUGGESTION');
  }
  spark.sql('update stock set qty = (select max(qty) from stock) where id in (select 1)');
  spark.sql('delete from stock s where exists (select * from range(3) r where r.id = s.id and r.id > 1)');
  t.deepEqual(rowsOf(spark, 'table stock'), ['1 20']);
  t.deepEqual(before.collectText(), [
    ['1', '10'],
    ['2', '20'],
  ]);
});

test('MERGE agrees with a loop over the rows, and is planned without comparing every pair', t => {
  const rows = fc.uniqueArray(fc.tuple(fc.integer({ min: 0, max: 12 }), fc.integer({ min: 0, max: 3 })), {
    selector: ([id]) => id,
  });
  const property = fc.property(rows, rows, (target, source) => {
    const spark = sessionAfter();
    spark.createDataFrame(target, 'id int, n int').createOrReplaceTempView('seed');
    spark.createDataFrame(source, 'id int, n int').createOrReplaceTempView('s');
    spark.sql('create table t as table seed');
    spark.sql(`merge into t using s on t.id = s.id when matched and s.n = 0 then delete
      when matched then update set n = t.n + s.n when not matched and n > 1 then insert *
      when not matched by source and n = 3 then delete`);
    const [old, given] = [new Map(target), new Map(source)];
    const kept = target.filter(([id, n]) => (given.has(id) ? given.get(id) !== 0 : n !== 3));
    const expected = [
      ...kept.map(([id, n]) => [id, n + (given.get(id) ?? 0)]),
      ...source.filter(([id, n]) => !old.has(id) && n > 1),
    ];
    t.deepEqual(rowsOf(spark, 'table t').sort(), expected.map(row => row.join(' ')).sort());
  });
  fc.assert(property, { seed: 1, numRuns: 40 });

  const spark = sessionAfter('create table t as select id from range(2000)');
  let calls = 0;
  spark.udf.register('counted', () => ++calls > 0, 'boolean');
  spark.sql('merge into t using range(2000) s on t.id = s.id and counted(t.id + s.id) when matched then delete');
  t.is(calls, 2000);
});

test('repeated INSERT copies each row a few times, and not at every insert', t => {
  const spark = sessionAfter('create table t (n int)');
  const batches = () => spark[CONTEXT].state.catalog.find(['t']).batches;
  let copied = 0;
  for (let n = 0; n < 512; n++) {
    const before = new Set(batches());
    spark.sql('insert into t values (?)', [n]);
    for (const batch of batches()) if (!before.has(batch)) copied += batch.length;
  }
  t.true(copied <= 512 * 6, `${copied} rows were copied`);
  t.true(batches().length <= 10);
  t.deepEqual(spark.table('t').toColumns().n.join(), Array.from({ length: 512 }, (_, n) => n).join());
});

test('mergeInto and writeTo change a table', async t => {
  const spark = sessionAfter(...STOCK);
  const arrivals = spark.createDataFrame(
    [
      [2, 5, 'a'],
      [3, 7, 'b'],
    ],
    'id int, qty int, bin string',
  );
  await arrivals
    .alias('s')
    .mergeInto('stock', expr('stock.id = s.id'))
    .whenMatched()
    .update({ qty: col('stock.qty').plus(arrivals.col('qty')) })
    .whenNotMatched()
    .insertAll()
    .whenNotMatchedBySource(col('qty').gt(5))
    .delete()
    .withSchemaEvolution()
    .merge();
  t.deepEqual(rowsOf(spark, 'table stock'), ['2 25 NULL', '3 7 b']);

  await arrivals.writeTo('log').using('delta').partitionedBy('bin').create();
  await Promise.all([arrivals.writeTo('log').append(), arrivals.select('bin', 'id').writeTo('log').append()]);
  t.is(spark.table('log').count(), 6);
  await arrivals.filter('id = 2').writeTo('log').overwritePartitions();
  await arrivals.filter('id = 3').withColumn('qty', lit(0)).writeTo('log').overwrite(col('bin').equalTo('b'));
  t.deepEqual(rowsOf(spark, 'table log'), ['2 5 a', '3 0 b']);
  t.is((await t.throwsAsync(arrivals.writeTo('log').create())).errorClass, 'TABLE_OR_VIEW_ALREADY_EXISTS');
  t.is((await t.throwsAsync(arrivals.writeTo('other').replace())).errorClass, 'TABLE_OR_VIEW_NOT_FOUND');
});

test('a cached view is computed once, and again when its table changes', t => {
  const spark = sessionAfter(...STOCK);
  let calls = 0;
  spark.udf.register(
    'seen',
    udf(id => id + 0 * calls++, 'int'),
  );
  spark.sql('cache table ids as select seen(id) id from stock');
  t.deepEqual([rowsOf(spark, 'select * from ids a join ids b using (id)'), calls], [['1', '2'], 2]);
  spark.sql('delete from stock where id = 1');
  t.deepEqual([rowsOf(spark, 'table ids'), spark.catalog.isCached('ids')], [['2'], true]);
});

test('a cached view lets go of its rows when it is dropped or replaced', async t => {
  setFlagsFromString('--expose-gc');
  const spark = sessionAfter();
  const cached = name => {
    const code = id => id;
    spark.range(3).select(udf(code, 'bigint')('id')).createOrReplaceTempView(name);
    spark.catalog.cacheTable(name);
    spark.table(name).count();
    return new WeakRef(spark[CONTEXT].state.catalog.find([name]).cached.relation.plan);
  };
  const kept = [cached('a'), cached('b')];
  spark.catalog.dropTempView('a');
  spark.range(1).createOrReplaceTempView('b');
  spark.table('b').count();
  await new Promise(resolve => setImmediate(resolve));
  runInNewContext('gc')();
  t.deepEqual(
    kept.map(reference => reference.deref()),
    [undefined, undefined],
  );
  t.false(spark.catalog.isCached('b'));
});

test('DESCRIBE tells of tables, schemas and functions', t => {
  const spark = sessionAfter(
    "create schema s comment 'mine'",
    "create table s.t (a int comment 'key', p string) partitioned by (p) comment 'facts'",
    'create function s.f(x int) returns double return x',
  );
  const table = rowsOf(spark, 'describe extended s.t');
  t.deepEqual(table.slice(0, 3), ['a int key', 'p string NULL', '# Partition Information  ']);
  t.true(table.includes('Comment facts '));
  t.true(rowsOf(spark, 'describe schema s').includes('Comment mine'));
  t.deepEqual(rowsOf(spark, 'describe function s.f').slice(2), ['Input: x INT', 'Returns: DOUBLE']);
  t.regex(rowsOf(spark, 'describe function upper')[1], /^Usage: upper\(\w+: string\) -> string/);
  t.deepEqual(rowsOf(spark, 'show tables in s'), ['s t false']);
});

test("what Spark's grammar has and is not built is no syntax error", t => {
  const spark = sessionAfter(...STOCK);
  const statements = `add jar a.jar; load data inpath 'a' into table stock; grant select on stock to x; begin select 1 end;
    select transform(id) using 'cat' from stock; insert overwrite directory 'a' select 1; show create table stock;
    create function f as 'a.B'; describe history stock; select * from stock version as of 1; set -v; call p();
    create table g (a bigint generated always as identity); alter table stock set serde 'x'; explain delete from stock;
    create table h (a int) row format delimited; create index i on stock (id); alter table stock replace columns (a int);
    show table extended like 'a'; describe stock as json; alter table stock partition (a = 1) rename to partition (a = 2)`;
  for (const text of statements.split(';')) t.is(classOf(t, spark, text), 'NOT_IMPLEMENTED', text);
});
