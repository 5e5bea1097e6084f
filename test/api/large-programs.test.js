import test from 'ava';
import { col, lit } from 'flintframe/functions';
import { newSession } from '../support/session.js';

const spark = newSession();
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

test('thousands of conditions, and of values in a list', t => {
  const anyOf = times(5000, i => col('id').equalTo(i * 2)).reduce((a, b) => a.or(b));
  t.is(spark.range(10).filter(anyOf).count(), 5);
  t.is(
    spark
      .range(10)
      .filter(col('id').isin(times(100_000, i => i * 2)))
      .count(),
    5,
  );
});

test('thousands of columns', t => {
  const row = Object.fromEntries(times(5000, i => [`c${i}`, i % 2 ? null : 1.5]));
  const frame = spark.createDataFrame([row, row], times(5000, i => `c${i} DOUBLE`).join());
  t.is(frame.na.fill(0).na.drop().select(frame.columns).collect()[1].c4999, 0);
});

test('a thousand frames in one union', t => {
  t.is(
    times(1000, i => spark.range(1).select(lit(i)))
      .reduce((a, b) => a.union(b))
      .count(),
    1000,
  );
});
