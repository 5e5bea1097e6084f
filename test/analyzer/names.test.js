import test from 'ava';
import { SparkSession } from 'flintframe';
import { col, count, lit, max, sum } from 'flintframe/functions';

const spark = SparkSession.builder().getOrCreate().newSession();
const people = spark.createDataFrame(
  [
    [1, 'Ada', null],
    [2, 'Bo', 1],
    [3, 'Cy', 1],
  ],
  'id INT, name STRING, boss INT',
);
const texts = frame =>
  frame
    .collectText()
    .map(row => row.join(' '))
    .sort();
const errorClassOf = (t, work) => t.throws(work).errorClass;

test('an unknown column fails on the call that names it, with the nearest names', t => {
  t.throws(() => people.select('nmae'), { message: /no column called `nmae`\. Did you mean one of `name`, / });
});

test('an unknown function or table names the nearest', t => {
  people.createOrReplaceTempView('people');
  t.throws(() => spark.sql('select uper(name) from people'), { message: /nearest are upper/ });
  t.throws(() => spark.sql('select * from peple'), { message: /nearest are people/ });
});

test('a filter and a sort read columns that a select dropped', t => {
  const names = people.select('name').filter(col('boss').equalTo(1)).orderBy(people.col('id').desc());
  t.deepEqual(names.collect(), [{ name: 'Cy' }, { name: 'Bo' }]);
});

test('a filter and a sort add aggregates to an aggregation', t => {
  const teams = people.groupBy('boss').agg(count('*').as('size'));
  t.deepEqual(texts(teams.filter(sum('id').gt(1))), ['1 2']);
  t.deepEqual(teams.orderBy(max('id').desc()).collectText()[0], ['1', '2']);
});

test("a frame's column is found on its own side of a join with a frame made from it", t => {
  const bosses = people.filter(col('boss').isNull());
  const joined = people.join(bosses, people.col('boss').equalTo(bosses.col('id')));
  t.deepEqual(texts(joined.select(people.col('name'), bosses.col('name'))), ['Bo Ada', 'Cy Ada']);
  t.deepEqual(texts(joined.select(bosses.col('*'))), ['1 Ada NULL', '1 Ada NULL']);
  t.deepEqual(joined.drop(bosses.col('name')).columns, ['id', 'name', 'boss', 'id', 'boss']);
});

test('a column that equals itself in a self-join pairs the two sides', t => {
  const joined = people.join(people, people.col('id').equalTo(people.col('id')));
  t.is(joined.count(), 3);
  t.is(
    errorClassOf(t, () => joined.select(people.col('name'))),
    'AMBIGUOUS_COLUMN_REFERENCE',
  );
  t.is(
    errorClassOf(t, () => joined.select('name')),
    'AMBIGUOUS_REFERENCE',
  );
});

test("a frame's column is followed through chained joins, grouping and unions", t => {
  const [a, b] = [people.select('id'), people.select(col('boss').as('id'))];
  const joined = people.join(a, 'id').join(b, 'id', 'left');
  t.deepEqual(texts(joined.select(a.col('id'), b.col('id'))), ['1 1', '1 1', '2 NULL', '3 NULL']);
  t.is(people.union(people).groupBy('boss').count().filter(people.col('boss').equalTo(1)).first().count, 4);
});

test('a column of an unrelated frame is refused', t => {
  const other = spark.range(1);
  t.regex(
    errorClassOf(t, () => people.select(other.col('id'))),
    /^MISSING_ATTRIBUTES/,
  );
});

test('a frame with outer columns is analysed inside the query that it is put in', t => {
  const reports = people.as('r').filter(col('r.boss').equalTo(col('p.id').outer()));
  const sizes = people.as('p').select('name', reports.select(count(lit(1))).scalar());
  t.deepEqual(texts(sizes), ['Ada 2', 'Bo 0', 'Cy 0']);
  t.deepEqual(texts(people.as('p').filter(reports.exists()).select('name')), ['Ada']);
  t.throws(() => reports.collect(), { message: /belongs to an outer query/ });
});
