import test from 'ava';
import { newSession } from '../support/session.js';

test('a lambda matches its grouping key whatever ids its parameters were given', t => {
  const spark = newSession();
  for (let n = 0; n < 200; n++) {
    const query = `SELECT transform(array(id), x -> x + ${n}) v FROM range(1) GROUP BY transform(array(id), y -> y + ${n})`;
    t.deepEqual(spark.sql(query).collect(), [{ v: [n] }]);
  }
});
