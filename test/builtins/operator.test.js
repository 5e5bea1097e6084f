import test from 'ava';
import { SparkSession } from 'flintframe';

const spark = SparkSession.builder().getOrCreate().newSession();

test('IN takes a list of 100,000 constants', t => {
  const evens = Array.from({ length: 100_000 }, (_, index) => 2 * index);
  t.deepEqual(spark.sql(`select count(*) from range(1000) where id in (${evens})`).collectText(), [['500']]);
});

test('BETWEEN, NULLIF and IN see one result of a random value', t => {
  const coin = 'int(rand(1) * 2)';
  const impossible = `${coin} between 1 and 0 or nullif(${coin}, 0) = 0 or ${coin} not in (id - id, id - id + 1)`;
  t.deepEqual(spark.sql(`select count(*) from range(200) where ${impossible}`).collectText(), [['0']]);
});

test('nested NULLIF does not grow exponentially', t => {
  const nested = `${'nullif('.repeat(40)}id${', 1)'.repeat(40)}`;
  t.deepEqual(spark.sql(`select ${nested} as kept from range(2)`).collectText(), [['0'], ['NULL']]);
});
