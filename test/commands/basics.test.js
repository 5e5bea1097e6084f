import test from 'ava';
import { SparkSession } from 'flintframe';

const newSession = () => SparkSession.builder().getOrCreate().newSession();

test('an insert leaves earlier frames alone, and views see it', t => {
  const spark = newSession();
  spark.sql('create table t (a int)');
  spark.sql('create temp view v as select * from t');
  const [before, viewBefore] = [spark.table('t'), spark.table('v')];
  spark.sql('insert into t values (1), (2)');
  t.deepEqual(
    [before, viewBefore, spark.table('t'), spark.table('v')].map(frame => frame.count()),
    [0, 0, 2, 2],
  );
});

test('an insert that fails stores nothing', t => {
  const spark = newSession();
  spark.sql('create table t (a tinyint not null)');
  t.is(t.throws(() => spark.sql('insert into t values (1), (300)')).errorClass, 'CAST_OVERFLOW_IN_TABLE_INSERT');
  t.is(t.throws(() => spark.sql('insert into t values (1), (null)')).errorClass, 'NOT_NULL_ASSERT_VIOLATION');
  t.is(spark.table('t').count(), 0);
});

test('a parameter is a value, and never SQL', t => {
  const spark = newSession();
  const text = "x' or 1 = 1 --";
  t.deepEqual(spark.sql('select :text a, :n + 1 b', { text, n: 1 }).collect(), [{ a: text, b: 2 }]);
  t.deepEqual(spark.sql('select id from range(5) order by ?, id desc limit ?', [1, 2]).collect(), [
    { id: 4 },
    { id: 3 },
  ]);
  t.is(t.throws(() => spark.sql('select identifier(?) from range(1)', ['id, 1'])).errorClass, 'PARSE_SYNTAX_ERROR');
  t.is(t.throws(() => spark.sql('select :constructor', {})).errorClass, 'UNBOUND_SQL_PARAMETER');
});

test('SHOW lists tables, then temporary views', t => {
  const spark = newSession();
  spark.sql('create table sales (a int)');
  spark.sql('create temp view recent_sales as select 1');
  const recent = ['', 'recent_sales', 'true'];
  t.deepEqual(spark.sql('show tables').collectText(), [['default', 'sales', 'false'], recent]);
  t.deepEqual(spark.sql("show tables like 'r*s|other'").collectText(), [recent]);
  t.deepEqual(spark.sql('show views').collectText(), [recent]);
});

test('DESCRIBE lists the columns of a table or a query', t => {
  const spark = newSession();
  spark.sql('create table t (a array<int>)');
  t.deepEqual(spark.sql('describe table t').collect(), [{ col_name: 'a', data_type: 'array<int>', comment: null }]);
  t.like(spark.sql('desc select 1.5 b').first(), { col_name: 'b', data_type: 'decimal(2,1)' });
});

test('SET shows a setting, and RESET restores its default', t => {
  const spark = newSession();
  spark.sql('set spark.sql.ansi.enabled = false');
  t.deepEqual(spark.sql('set spark.sql.ansi.enabled').collect(), [{ key: 'spark.sql.ansi.enabled', value: 'false' }]);
  spark.sql('reset spark.sql.ansi.enabled');
  t.is(spark.conf.get('spark.sql.ansi.enabled'), 'true');
});

test('EXPLAIN shows the plan, in which a hint chooses the broadcast side', t => {
  const query = 'select /*+ broadcast(a) */ * from range(9) a join range(2) b using (id)';
  const { plan } = newSession().sql(`explain extended ${query}`).first();
  t.regex(plan, /== Analyzed Logical Plan ==.*== Physical Plan ==.*BroadcastHashJoin.*BuildLeft/s);
});
