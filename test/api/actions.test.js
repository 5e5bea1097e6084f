import { inspect } from 'node:util';
import test from 'ava';
import { functions as F, SparkSession } from 'flintframe';
import { sales, shops, things } from '../pipelines/data.js';
import { failsWith, newSession } from '../support/session.js';

const spark = newSession();
const endless = spark.range(1e15);

test('show prints as Spark does', t => {
  const frame = spark.createDataFrame(
    [
      ['日本', 'a\nb'],
      [null, 'x'.repeat(21)],
      ['c', 'd'],
    ],
    ['k', 'v'],
  );
  t.is(
    frame.showString(2),
    '+----+--------------------+\n|   k|                   v|\n+----+--------------------+\n|日本|                a\\nb|\n|NULL|xxxxxxxxxxxxxxxxx...|\n+----+--------------------+\nonly showing top 2 rows',
  );
  t.is(spark.range(1).showString(false), '+---+\n|id |\n+---+\n|0  |\n+---+\n');
  t.is(spark.range(3).showString(1, 20, true), '-RECORD 0--\n id  | 0   \nonly showing top 1 row');
  t.is(spark.range(0).showString({ vertical: true }), '(0 rows)');
  t.is(spark.range(2).select().showString(), '++\n||\n++\n||\n||\n++\n');
});

test('a frame describes itself without running', t => {
  t.is(inspect(endless), 'DataFrame[id: bigint]');
  t.is(inspect(F.col('a').plus(1).as('b')), "Column<'(a + 1) AS b'>");
  t.is(
    things(spark).select('xs', 's').schema.treeString(),
    'root\n |-- xs: array (nullable = true)\n |    |-- element: integer (containsNull = false)\n |-- s: struct (nullable = true)\n |    |-- x: integer (nullable = false)\n |    |-- y: string (nullable = true)\n',
  );
  const joined = sales(spark).join(F.broadcast(shops(spark)), 'shop');
  t.regex(joined.explainString(), /^== Physical Plan ==\n.*BroadcastHashJoin/s);
  t.regex(joined.explainString(true), /^== Analyzed Logical Plan ==.*== Optimized Logical Plan ==/s);
});

test('toHTML escapes names and cells', t => {
  t.is(
    spark.createDataFrame([['<b>']], ['"&']).toHTML(),
    "<table border='1'>\n<tr><th>&quot;&amp;</th></tr>\n<tr><td>&lt;b&gt;</td></tr>\n</table>\n",
  );
});

test('the small actions', t => {
  const frame = spark.range(5);
  t.deepEqual(
    [frame.count(), frame.first(), frame.head(1), frame.tail(2), frame.tail(9).length],
    [5, { id: 0 }, [{ id: 0 }], [{ id: 3 }, { id: 4 }], 5],
  );
  t.deepEqual([endless.isEmpty(), frame.limit(0).isEmpty(), frame.limit(0).first()], [false, true, undefined]);
  t.deepEqual(
    frame.reduce((a, b) => ({ id: a.id + b.id })),
    { id: 10 },
  );
  t.deepEqual(frame.toJSON().first(), { value: '{"id":0}' });
  t.deepEqual(frame.stat.approxQuantile('id', [0, 0.5, 1], 0), [0, 2, 4]);
  t.deepEqual([frame.stat.corr('id', 'id'), frame.stat.cov('id', 'id')], [1, 2.5]);
});

test('iteration streams', async t => {
  const [first, second] = endless;
  t.deepEqual([first, second], [{ id: 0 }, { id: 1 }]);
  for await (const row of endless) if (row.id === 2) break;
});

test('an awaited action reports progress, stops at its signal, and leaves the frame usable', async t => {
  const controller = new AbortController();
  const onProgress = ({ rowsRead }) => rowsRead > 0 && controller.abort('enough');
  const error = await t.throwsAsync(endless.filter('id % 7 = 9').countAsync({ signal: controller.signal, onProgress }));
  t.like(error, { name: 'AbortError', errorClass: 'OPERATION_CANCELED', cause: 'enough' });
  await t.throwsAsync(endless.showAsync(1, { signal: controller.signal }), { name: 'AbortError' });
  t.deepEqual(await endless.limit(1).collectAsync({ longs: 'bigint' }), [{ id: 0n }]);
});

test('cache and localCheckpoint compute once', t => {
  let calls = 0;
  const frame = spark.range(3).select(F.udf(() => ++calls, 'int')().as('n'));
  frame.cache();
  frame.collect();
  frame.filter(frame.col('n').gt(0)).collect();
  t.is(calls, 3);
  const kept = frame.unpersist().localCheckpoint();
  t.deepEqual([kept.toColumns(), kept.toColumns()], [{ n: [4, 5, 6] }, { n: [4, 5, 6] }]);
});

test('each session has its own settings and views', t => {
  const [one, other] = [newSession(), newSession()];
  one.conf.set('spark.sql.ansi.enabled', false);
  t.deepEqual(
    [one, other].map(each => each.conf.get('spark.sql.ansi.enabled')),
    ['false', 'true'],
  );
  one.range(2).createTempView('numbers');
  one.range(1).createOrReplaceGlobalTempView('everywhere');
  failsWith(t, 'TEMP_TABLE_OR_VIEW_ALREADY_EXISTS', () => one.range(1).createTempView('numbers'));
  one.catalog.cacheTable('numbers');
  t.deepEqual(
    [one.catalog.isCached('numbers'), one.table('numbers').count(), other.catalog.tableExists('numbers')],
    [true, 2, false],
  );
  t.is(other.table('global_temp.everywhere').count(), 1);
  t.deepEqual(
    one.catalog.listTables().map(({ name }) => name),
    ['numbers'],
  );
  t.deepEqual([one.catalog.dropTempView('numbers'), one.catalog.dropTempView('numbers')], [true, false]);
  failsWith(t, 'INVALID_CONF_VALUE.TIME_ZONE', () => one.conf.set('spark.sql.session.timeZone', 'Mars'));
  t.is(SparkSession.builder.appName('tests').getOrCreate(), SparkSession.active());
});

test("a frame's own columns tell the sides of a join apart", t => {
  const [left, right] = [sales(spark), shops(spark)];
  const joined = left.join(right, left.col('shop').equalTo(right.col('shop')), 'left');
  t.deepEqual(joined.drop(right.col('shop')).columns, [...left.columns, 'city']);
  t.is(joined.filter(right.col('shop').isNull()).count(), 3);
  failsWith(t, 'UNRESOLVED_COLUMN.WITH_SUGGESTION', () => left.col('city'));
});

test('wrong kinds of argument are explained', t => {
  failsWith(t, 'NOT_COLUMN_OR_STR', () => endless.filter(F.col('id') > 1), /col\('a'\).gt\(1\)/);
  failsWith(t, 'NOT_COLUMN_OR_STR', () => endless.select(undefined));
  failsWith(t, 'NOT_DATAFRAME', () => endless.union([]));
  failsWith(t, 'NOT_WINDOWSPEC', () => F.rank().over('id'));
  failsWith(t, 'INVALID_CASE_CHAIN', () => F.col('id').otherwise(1));
});
