import test from 'ava';
import { Window } from 'flintframe';
import { col, explode, sum, transform, udaf, udf, udtf, when } from 'flintframe/functions';
import { sales } from '../pipelines/data.js';
import { failsWith, newSession } from '../support/session.js';

const spark = newSession();
const texts = spark.createDataFrame([[null], ['a b'], ['c']], 'text STRING');
const valuesOf = (frame, column) => frame.select(column.as('x')).toColumns().x;
const typeOf = (frame, column) => frame.select(column).schema.fields[0].dataType.catalogString;

test('a null argument gives null without a call, unless callOnNull is set', t => {
  t.deepEqual(valuesOf(texts, udf(text => text.length, 'int')('text')), [null, 3, 1]);
  t.deepEqual(valuesOf(texts, udf(text => text ?? '-', { callOnNull: true })('text')), ['-', 'a b', 'c']);
});

test('the return type is inferred from the first rows', t => {
  t.is(typeOf(texts, udf(text => text.length)('text')), 'double');
  t.is(
    typeOf(texts, udf(text => (text === 'c' ? { at: new Date(), n: 1n } : null))('text')),
    'struct<at:timestamp,n:bigint>',
  );
  t.deepEqual(valuesOf(texts, explode(udf(text => text.split(' '))('text'))), ['a', 'b', 'c']);
  t.is(typeOf(texts.limit(0), udf(text => text === '')('text')), 'boolean');
  t.deepEqual(valuesOf(spark.range(3), udf(n => `${n}!`)(sum('id'))), ['3!']);
  t.deepEqual(
    valuesOf(
      spark.sql('SELECT array(1) a'),
      transform('a', x => udf(n => n / 2)(x)),
    ),
    [[0.5]],
  );
  t.is(typeOf(spark.range(1e15), udf(n => n > 1)('id')), 'boolean');
});

test('what a function throws is the cause, and only if its row is reached', t => {
  const cause = new RangeError('too long');
  const strict = udf(
    text => {
      if (text.length > 1) throw cause;
      return text;
    },
    { name: 'strict' },
  );
  t.is(failsWith(t, 'FAILED_EXECUTE_UDF', () => valuesOf(texts, strict('text')), /strict failed/).cause, cause);
  t.deepEqual(valuesOf(texts, when(col('text').equalTo('c'), strict('text'))), [null, null, 'c']);
});

test('a result that does not fit names the function and the value', t => {
  const half = udf(n => n / 2, 'int').withName('half');
  failsWith(
    t,
    'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME',
    () => valuesOf(spark.range(2), half('id')),
    /half returned 0.5/,
  );
});

test("a function cannot change the frame's values", t => {
  const frame = spark.createDataFrame([{ list: [1] }]);
  valuesOf(frame, udf(list => list.push(2), 'int')('list'));
  t.deepEqual(frame.collect(), [{ list: [1] }]);
});

const longest = udaf(
  { zero: () => '', reduce: (best, text) => (text.length > best.length ? text : best), finish: best => best.length },
  'int',
);
const total = udaf({ zero: () => 0, reduce: (state, n) => state + n, merge: (a, b) => a + b }, 'bigint');
const letters = udtf(function* (text) {
  for (const [at, letter] of [...text].entries()) yield { at, letter };
}, 'at INT, letter STRING');

test('an aggregate runs over groups and windows', t => {
  t.deepEqual(valuesOf(texts, longest('text')), [3]);
  t.deepEqual(sales(spark).groupBy('day').agg(total('qty').as('n')).orderBy('day').toColumns().n, [11, 2, 3, 1]);
  t.deepEqual(valuesOf(spark.range(4), total('id').over(Window.orderBy('id').rowsBetween(-1, 0))), [0, 1, 3, 5]);
});

test('a table function makes rows', t => {
  t.deepEqual(texts.select(letters('text')).toColumns(), { at: [0, 1, 2, 0], letter: ['a', ' ', 'b', 'c'] });
});

test('registered functions work in the SQL of their session', t => {
  const session = newSession();
  session.udf.register('Twice', n => n * 2);
  session.udf.register('total', total);
  session.udtf.register('letters', letters);
  t.deepEqual(session.sql("SELECT total(twice(at)) AS n FROM letters('abc')").collect(), [{ n: 6 }]);
  failsWith(t, 'UNRESOLVED_ROUTINE', () => spark.sql('SELECT twice(1)'));
});

test('map, flatMap and filter take functions of the row', t => {
  const frame = spark.range(4).filter(row => row.id % 2 === 1);
  t.deepEqual(frame.map(({ id }) => ({ half: id / 2 })).collect(), [{ half: 0.5 }, { half: 1.5 }]);
  t.deepEqual(frame.flatMap(({ id }) => [id, -id], 'n INT').toColumns(), { n: [1, -1, 3, -3] });
  t.deepEqual(frame.map(({ id }) => `${id}`).toColumns(), { value: ['1', '3'] });
  failsWith(t, 'FAILED_EXECUTE_UDF', () => frame.filter(row => row.nope.length).collect());
});
