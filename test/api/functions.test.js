import { readFileSync } from 'node:fs';
import test from 'ava';
import * as functions from 'flintframe/functions';
import { LEFT_OUT } from '../../scripts/function-reference.js';

/** The members of `org.apache.spark.sql.functions` in Spark 4.0.1, as javap lists them. */
const SCALA = readFileSync(new URL('scala-functions.txt', import.meta.url), 'utf8')
  .trim()
  .split('\n');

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
