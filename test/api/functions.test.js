import { readFileSync } from 'node:fs';
import test from 'ava';
import * as functions from 'flintframe/functions';

/** The members of `org.apache.spark.sql.functions` in Spark 4.0.1, as javap lists them. */
const SCALA = readFileSync(new URL('scala-functions.txt', import.meta.url), 'utf8')
  .trim()
  .split('\n');

const PARTITIONING = 'It only describes how a table is partitioned.';

const LEFT_OUT = {
  bucket: PARTITIONING,
  days: PARTITIONING,
  hours: PARTITIONING,
  months: PARTITIONING,
  unwrap_udt: 'User-defined types exist only on a JVM.',
  years: PARTITIONING,
};

test("every member of Spark's functions object is exported, but for a few with a reason", t => {
  t.deepEqual(
    SCALA.filter(name => !(name in functions)),
    Object.keys(LEFT_OUT),
  );
});

test('the exports beyond those are deliberate', t => {
  t.deepEqual(
    Object.keys(functions).filter(name => !SCALA.includes(name)),
    ['create_map', 'registerStaticMethod', 'typeOf', 'udtf'],
  );
});
