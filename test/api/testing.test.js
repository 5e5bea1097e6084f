import test from 'ava';
import { assertDataFrameEqual, assertSchemaEqual } from 'flintframe/testing';
import { failsWith, newSession } from '../support/session.js';

const spark = newSession();
const frameOf = (...rows) => spark.createDataFrame(rows, 'k STRING, v DOUBLE');

test('frames are equal in any order, with floats that are close', t => {
  const actual = frameOf(['a', 0.1 + 0.2], ['b', Number.NaN], ['b', null]);
  const expected = frameOf(['b', null], ['b', Number.NaN], ['a', 0.3]);
  assertDataFrameEqual(actual, expected);
  assertDataFrameEqual(actual, expected.collect());
  assertDataFrameEqual(actual, expected.select('v', 'k'), { ignoreColumnOrder: true });
  failsWith(t, 'DIFFERENT_ROWS', () => assertDataFrameEqual(actual, expected, { checkRowOrder: true }));
  failsWith(t, 'DIFFERENT_ROWS', () => assertDataFrameEqual(actual, expected, { rtol: 0, atol: 0 }));
});

test('the rows without a partner are listed', t => {
  const compare = () => assertDataFrameEqual(frameOf(['a', 1], ['a', 1]), frameOf(['a', 1], ['c', 2]));
  failsWith(t, 'DIFFERENT_ROWS', compare, /\n\+ row 1: \{"k":"a","v":1.0\}\n- row 1: \{"k":"c","v":2.0\}$/);
});

test('the columns that differ are listed', t => {
  assertSchemaEqual(frameOf().schema, 'k STRING NOT NULL, v DOUBLE');
  failsWith(
    t,
    'DIFFERENT_SCHEMA',
    () => assertSchemaEqual('a INT, b INT', 'a INT, b DATE'),
    /\n {2}a INT\n\+ b INT\n- b DATE$/,
  );
  failsWith(t, 'DIFFERENT_SCHEMA', () => assertSchemaEqual('a INT', 'a INT NOT NULL', { ignoreNullable: false }));
});

test('nothing of the expected rows is dropped or rounded to make them match', t => {
  const differs = (query, rows, message) =>
    failsWith(t, 'DIFFERENT_ROWS', () => assertDataFrameEqual(spark.sql(query), rows), message);
  differs('SELECT 1 id', [{ id: 1, total: 99 }], /the key 'total'/);
  differs('SELECT struct(1 a) s', [{ s: { a: 1, b: 2 } }], /the key 'b'/);
  differs('SELECT 1.00 cost', [{ cost: '1.004' }], /'1.004'/);
  differs('SELECT true flag', [{ flag: 1 }]);
  for (const d of [new Date('2024-07-01T10:00Z'), '2024-07-01 10:00']) differs("SELECT DATE'2024-07-01' d", [{ d }]);
  assertDataFrameEqual(spark.sql('SELECT * FROM VALUES (1.00), (2.50), (NULL)'), ['1.000', [2.5], {}]);
});
