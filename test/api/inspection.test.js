import test from 'ava';
import { Observation } from 'flintframe';
import { count, rand, sum, udf, udtf } from 'flintframe/functions';
import { scratch } from '../io/support.js';
import { failsWith, newSession } from '../support/session.js';

const spark = newSession();

test('an observation is of the very rows that the action saw, which are computed once', async t => {
  let calls = 0;
  const counting = udf(() => ++calls, 'int').asNondeterministic();
  const observation = new Observation();
  failsWith(t, 'NO_OBSERVE_BEFORE_GET', () => observation.get);
  const frame = spark.range(4).select(counting('id').as('n')).observe(observation, sum('n').as('total'));
  t.is(frame.filter('n > 3').count(), 1);
  t.deepEqual([observation.get, await observation.getAsync(), calls], [{ total: 10 }, { total: 10 }, 4]);
  failsWith(t, 'REUSE_OBSERVATION', () => frame.observe(observation, count('*')));
});

test('semantics tell data, closures and time zones apart, and not names or caching', t => {
  const [one, two] = [[1], [2]].map(values => spark.createDataFrame(values));
  const [same, other] = [n => n, n => -n].map(code => udf(code, 'long', { name: 'f' }));
  const [rows, otherRows] = [n => [n], n => [-n]].map(code => udtf(code, 'long', { name: 'f' }));
  const hours = zone => newSession({ 'spark.sql.session.timeZone': zone }).range(1).selectExpr('hour(timestamp(id))');
  const random = one.select(rand());
  for (const [a, b] of [
    [one.select(same('value').as('a')), one.select(same('value').as('b')).cache()],
    [random, random],
    [hours('UTC'), hours('UTC')],
  ]) {
    t.true(a.sameSemantics(b));
    t.is(a.semanticHash(), b.semanticHash());
  }
  for (const [a, b] of [
    [one, two],
    [one.select(same('value')), one.select(other('value'))],
    [one.select(rows('value')), one.select(otherRows('value'))],
    [one.filter(() => true), one.filter(() => false)],
    [
      one.selectExpr('lag(value) IGNORE NULLS OVER (ORDER BY value)'),
      one.selectExpr('lag(value) OVER (ORDER BY value)'),
    ],
    [
      one.selectExpr('listagg(value) WITHIN GROUP (ORDER BY value)'),
      one.selectExpr('listagg(value) WITHIN GROUP (ORDER BY value DESC)'),
    ],
    [hours('UTC'), hours('Asia/Tokyo')],
  ]) {
    t.false(a.sameSemantics(b), `${a}`);
    t.not(a.semanticHash(), b.semanticHash());
  }
});

test('metadata is copied in, and cannot be changed', t => {
  const metadata = { tags: ['a'] };
  const frame = spark.range(1).withMetadata('id', metadata);
  metadata.tags.push('b');
  t.deepEqual(frame.schema.fields[0].metadata, { tags: ['a'] });
  t.throws(() => frame.schema.fields[0].metadata.tags.push('c'), { instanceOf: TypeError });
  failsWith(t, 'NOT_DICT', () => frame.withMetadata('id', { big: 1n }));
});

test('a Bloom filter has all that was put in, and little else', t => {
  const filterOf = (from, to) => spark.range(from, to).stat.bloomFilter('id', 2000, 0.01);
  const found = (filter, from) =>
    Array.from({ length: 1000 }, (_, i) => from + i).filter(id => filter.mightContain(id)).length;
  const filter = filterOf(0, 1000).mergeInPlace(filterOf(1000, 2000));
  t.deepEqual([found(filter, 0), found(filter, 1000)], [1000, 1000]);
  t.true(found(filter, 5000) < 30 && Math.abs(filter.expectedFpp() - 0.01) < 0.003);
  t.deepEqual([filter.put('new'), filter.put('new')], [true, false]);
  t.deepEqual(filter.intersectInPlace(filterOf(0, 10)).toByteArray(), filterOf(0, 10).toByteArray());
  failsWith(t, 'INCOMPATIBLE_MERGE', () => filter.mergeInPlace(spark.range(1).stat.bloomFilter('id', 5, 0.5)));
  failsWith(t, 'INVALID_PARAMETER_VALUE.SKETCH_ITEM', () => filter.put(0.5));
});

test('count-min sketches add up', t => {
  const sketchOf = seed => spark.range(100).selectExpr('id % 4 AS n').stat.countMinSketch('n', 0.01, 0.99, seed);
  const sketch = sketchOf(1).mergeInPlace(sketchOf(1));
  sketch.add(3, 7);
  t.deepEqual([sketch.estimateCount(3), sketch.estimateCount(9), sketch.totalCount()], [57, 0, 207]);
  t.deepEqual([sketch.depth(), sketch.width(), sketch.relativeError()], [7, 200, 0.01]);
  failsWith(t, 'INCOMPATIBLE_MERGE', () => sketch.mergeInPlace(sketchOf(2)));
});

test("explain('analyze') runs the query, and shows each operator's rows and time", t => {
  let calls = 0;
  const kind = udf(id => ++calls && id % 3, 'int');
  const frame = spark.range(1000).filter('id % 10 = 0').groupBy(kind('id')).count();
  t.notRegex(frame.explainString(), /rows=|time=/);
  t.is(calls, 0);
  const text = frame.explainString('analyze');
  t.is(calls, 100);
  for (const line of text.trim().split('\n').slice(1)) t.regex(line, /\(rows=\d+, time=[\d.]+ ms/);
  for (const pattern of [/Aggregate .*rows=3,/, /Filter .*rows=100,/, /Range .*rows=1000,/]) t.regex(text, pattern);
});

test("explain('analyze') counts the splits that a filter skips", async t => {
  const path = scratch(t)('ids');
  await spark.range(30).write.parquet(path, { maxRecordsPerFile: 10 });
  const text = (await spark.read.parquet(path)).filter('id < 5').explainString('analyze');
  t.regex(text, /Parquet .*rows=10, .*skipped splits=2\)/);
});
