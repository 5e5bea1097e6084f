import test from 'ava';
import { SparkSession } from 'flintframe';
import { col, lit, sum } from 'flintframe/functions';

const spark = SparkSession.builder().getOrCreate().newSession();
const ids = spark.range(3);
const series = (length, item) => Array.from({ length }, (_, index) => item(index));
const repeated = (times, start, step) => series(times, index => index).reduce(step, start);

test('5,000 chained withColumn calls', t => {
  const wide = repeated(5000, ids.toDF('c0'), (frame, i) => frame.withColumn(`c${i + 1}`, col(`c${i}`).plus(1)));
  t.deepEqual(wide.select('c5000').first(), { c5000: 5000 });
});

test('5,000 columns are selected by name and aggregated', t => {
  const names = series(5000, i => `c${i}`);
  const wide = ids.select(...names.map((name, i) => col('id').plus(i).as(name)));
  t.is(wide.select(...names).agg(...names.map(name => sum(name))).columns.length, 5000);
});

test('1,000 chained unions', t => {
  t.is(repeated(1000, ids, frame => frame.union(ids)).count(), 3003);
  t.is(spark.sql(series(1000, i => `select ${i % 10}`).join(' union ')).count(), 10);
});

test('thousands of conditions, chained to either side', t => {
  const is = i => col('id').equalTo(i + 2);
  t.is(ids.filter(repeated(3000, lit(false), (all, i) => all.or(is(i)))).count(), 1);
  t.is(ids.filter(repeated(3000, lit(false), (all, i) => is(i).or(all))).count(), 1);
});

test('CTEs that each read the last one twice', t => {
  const ctes = series(40, i => `c${i + 1} as (select x + (select x from c${i}) x from c${i})`);
  t.deepEqual(spark.sql(`with c0 as (select 1L x), ${ctes} select * from c40`).collect(), [{ x: 2 ** 40 }]);
});

test('an expression that is too deep, or doubles at each step, meets a named limit', t => {
  const deep = repeated(5000, col('id'), column => column.plus(1));
  t.is(t.throws(() => ids.select(deep)).errorClass, 'LIMIT_EXCEEDED.NESTING');
  const doubling = repeated(50, col('id'), column => column.plus(column));
  t.is(t.throws(() => ids.select(doubling)).errorClass, 'LIMIT_EXCEEDED.EXPRESSION_SIZE');
  t.is(ids.select(col('id').plus(1)).count(), 3);
});

test('a cube with too many sets meets a named limit', t => {
  const cube = `select 1 from range(1) group by cube(${series(30, i => `id + ${i}`)})`;
  t.is(t.throws(() => spark.sql(cube)).errorClass, 'LIMIT_EXCEEDED.GROUPING_SETS');
});
