import test from 'ava';
import fc from 'fast-check';
import { col, lit, udf, when } from 'flintframe/functions';
import { planOf } from '../support/plans.js';
import { checkProperty, randomRows, session, viewOf } from '../support/random-tables.js';

const spark = session();
const physical = sql => planOf(spark.sql(sql));
for (const name of ['a', 'b', 'c'])
  spark.range(5000).selectExpr('id', 'id % 10 AS k').localCheckpoint().createOrReplaceTempView(name);

test('constants are folded, and one that fails waits for a row to reach it', t => {
  t.regex(physical('SELECT id + (2 * 3) FROM a'), /\+ 6\)/);
  t.is(spark.sql('SELECT if(id < 0, 1 / 0, 1) x FROM a').filter('x = 1').count(), 5000);
});

test('a column that nothing reads is not computed', t => {
  const explode = udf(() => t.fail(), 'int');
  t.deepEqual(spark.range(2).withColumn('x', explode('id')).orderBy('id').drop('x').collect(), [{ id: 0 }, { id: 1 }]);
});

test('a filter goes below a join and an aggregate', t => {
  t.regex(physical('SELECT * FROM a JOIN b USING (id) WHERE b.k = 3'), /HashJoin.*Filter/s);
  t.regex(physical('SELECT * FROM (SELECT k, count(*) FROM a GROUP BY k) WHERE k = 3'), /HashAggregate.*\n.*Filter/);
});

test('no rule evaluates a row or a branch that a condition guards', t => {
  const ratios = spark.range(-1, 2).withColumn('ratio', lit(1).divide(col('id')));
  t.is(ratios.filter('id <> 0 AND ratio > 0').collect().length, 1);
  t.is(ratios.select(when(col('id').notEqual(0), col('ratio'))).collect().length, 3);
  t.is(spark.range(3).withColumn('safe', col('id').gt(0)).filter('safe').filter('1 / id > 0').count(), 2);
  t.is(spark.sql('SELECT * FROM a JOIN range(1, 4) r ON a.id = r.id WHERE 1 / a.id > 0').count(), 3);
  t.is(spark.sql("SELECT * FROM VALUES ('7'), ('x') v(s), a WHERE s RLIKE '^[0-9]+$' AND int(s) = a.id").count(), 1);
});

test('a filter does not change which random value a row gets', t => {
  const drawn = spark.range(20).selectExpr('id', 'rand(1) r');
  t.deepEqual(drawn.filter('id >= 10').collect(), drawn.collect().slice(10));
});

test('a comma join is ordered so that every join has a key', t => {
  const plan = physical('SELECT count(*) FROM a, b, c WHERE a.id = c.id AND b.id = c.id');
  t.is(plan.match(/HashJoin/g).length, 2);
  t.notRegex(plan, /NestedLoop/);
});

test('a limit tells the sort below it how many rows matter', t => {
  t.regex(physical('SELECT id + 1 FROM a ORDER BY k LIMIT 3 OFFSET 2'), /Sort .*top=5/);
});

test('equality-correlated subqueries run as hash joins', t => {
  t.regex(physical('SELECT * FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.id = a.k)'), /HashJoin .*LeftSemi/);
  t.regex(physical('SELECT * FROM a WHERE NOT EXISTS (SELECT 1 FROM a b WHERE b.id = a.k)'), /HashJoin .*LeftAnti/);
  t.regex(physical('SELECT (SELECT count(*) FROM b WHERE b.k = a.id) FROM a'), /HashJoin .*LeftOuter/);
  t.regex(physical('SELECT (SELECT k FROM b WHERE b.id = a.id) FROM a'), /HashJoin/);
});

test('a subquery gives the same rows as a join and row by row', t => {
  // Under OR, and with a LIMIT inside, a subquery is run for each outer row.
  const pairs = [
    [
      'EXISTS (SELECT 1 FROM b WHERE b.s = a.s AND b.id > a.id)',
      '(EXISTS (SELECT 1 FROM b WHERE b.s = a.s AND b.id > a.id) OR a.id < 0)',
    ],
    ['a.i IN (SELECT b.i FROM b WHERE b.b = a.b)', '(a.i IN (SELECT b.i FROM b WHERE b.b = a.b) OR a.id < 0)'],
    ['(SELECT count(d) FROM b WHERE b.l = a.l) < 2', '(SELECT count(d) FROM b WHERE b.l = a.l LIMIT 1) < 2'],
  ];
  checkProperty(30, randomRows, randomRows, fc.constantFrom(...pairs), (left, right, pair) => {
    const own = viewOf(viewOf(session(), 'a', left), 'b', right);
    const [joined, rowByRow] = pair.map(
      condition => own.sql(`SELECT id FROM a WHERE ${condition} ORDER BY id`).toColumns().id,
    );
    t.deepEqual(joined, rowByRow);
  });
});

test('an OR over two tables filters each of them first, and keeps the same rows', t => {
  const either = '(a.k = 1 AND c.k = 2 AND b.k = 1) OR (a.k = 3 AND c.k = 4)';
  const query = condition => `SELECT a.id FROM a, b, c WHERE a.id = b.id AND b.id + 1 = c.id AND (${condition})`;
  t.regex(physical(query(either)), /Filter \(\(k#\d+ = 1\) OR \(k#\d+ = 3\)\)/);
  t.is(spark.sql(query(either)).count(), 1000);
});

test('IN over one column agrees with IN over two', t => {
  checkProperty(30, randomRows, randomRows, fc.constantFrom('i', 'l', 'd', 's', 'b'), (left, right, name) => {
    const own = viewOf(viewOf(session(), 'a', left), 'b', right);
    const { one, two } = own
      .sql(`SELECT ${name} IN (SELECT ${name} FROM b) one, (${name}, 1) IN (SELECT ${name}, 1 FROM b) two FROM a`)
      .toColumns();
    t.deepEqual(one, two);
  });
});

test('an aggregation that a plan repeats is computed once, unless it differs', t => {
  const totals = (where = '') => `(SELECT k, sum(id + 1) s FROM a ${where} GROUP BY k)`;
  const joined = where =>
    spark.sql(`SELECT sum(x.s - y.s) d, count(*) n FROM ${totals()} x JOIN ${totals(where)} y ON x.k = y.k + 1`);
  t.regex(planOf(joined()), /CommonTable/);
  t.deepEqual(joined().collect(), [{ d: 4500, n: 9 }]);
  t.notRegex(planOf(joined('WHERE id > 0')), /CommonTable/);
});

test("a test of a left join's key also filters its right side, and keeps the rows without a partner", t => {
  const sql = 'SELECT count(*) n, count(b.id) m FROM a LEFT JOIN b ON a.id = b.id AND b.k = 1 WHERE a.id < 30';
  t.is(physical(sql).match(/Filter \(id#\d+ < 30\)/g).length, 2);
  t.deepEqual(spark.sql(sql).collect(), [{ n: 30, m: 3 }]);
});
