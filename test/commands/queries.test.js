import test from 'ava';
import { SparkSession } from 'flintframe';

const newSession = () => SparkSession.builder().getOrCreate().newSession();
const rowsOf = (text, spark = newSession()) =>
  spark
    .sql(text)
    .collectText()
    .map(row => row.join(' '));
const SALES = "values ('a', 1, 5), ('a', 2, 3), ('b', 1, 4), ('b', 2, 9), ('c', 1, 1) t(shop, day, qty)";
const COUNT = 'with recursive c(n) as (select 1 union all select n + 1 from c';

// Spark 4.0.1 has neither form.
const ANSWERS = {
  [`select shop, qty from ${SALES} qualify row_number() over (partition by shop order by day desc) = 1 order by day, shop`]:
    ['c 1', 'a 3', 'b 9'],
  [`select shop, rank() over w r from ${SALES} window w as (order by qty) qualify r <= 2 order by r`]: ['c 1', 'a 2'],
  [`select shop, sum(qty) total from ${SALES} group by all having total > 1 qualify rank() over (order by total) = 1`]:
    ['a 8'],
  [`select distinct day from ${SALES} qualify qty > avg(qty) over () order by 1`]: ['1', '2'],
  [`${COUNT} where n < 4) select sum(a.n * b.n) from c a, c b`]: ['100'],
  [`${COUNT}) select n from c limit 3`]: ['1', '2', '3'],
  [`with recursive e(a, b) as (values (1, 2), (2, 3), (3, 1), (7, 8)),
    r(n) as (select 1 union select b from r join e on a = n) select n from r order by n`]: ['1', '2', '3'],
  [`with recursive p(id, path) as (select 0, 'r' union all select id + 1, path || '/' || id from p where id < 2)
    select max(path) from p`]: ['r/0/1'],
};

test('QUALIFY and WITH RECURSIVE', t => {
  for (const [text, rows] of Object.entries(ANSWERS)) t.deepEqual(rowsOf(text), rows, text);
});

test("a recursive CTE's columns widen to hold what its step makes", t => {
  const text = 'with recursive h(x, up) as (select 1, null union all select x / 2, x from h where x > 0.3) table h';
  t.deepEqual(rowsOf(text), ['1.0 NULL', '0.5 1.0', '0.25 0.5']);
});

test('recursion has limits, and one shape', t => {
  const spark = newSession();
  const classOf = text => t.throws(() => rowsOf(text, spark)).errorClass;
  t.is(classOf(`${COUNT}) table c`), 'RECURSION_LEVEL_LIMIT_EXCEEDED');
  t.is(classOf(`${COUNT} cross join c d) table c`), 'INVALID_RECURSIVE_REFERENCE.PLACE');
  t.is(classOf('with recursive c as (table c) table c'), 'INVALID_RECURSIVE_REFERENCE.PLACE');
  t.is(
    classOf('with recursive c(n) as (select 1 union all select (select max(n) from c)) table c'),
    'INVALID_RECURSIVE_REFERENCE.PLACE',
  );
  spark.conf.set('spark.sql.cteRecursionLevelLimit', 200);
  t.deepEqual(rowsOf(`${COUNT} where n < 200) select count(*) from c`, spark), ['200']);
  spark.conf.set('spark.sql.cteRecursionRowLimit', 50);
  t.is(classOf(`${COUNT}, range(3)) table c`), 'RECURSION_ROW_LIMIT_EXCEEDED');
});

test('only settings that were set are substituted, and never inside a value', t => {
  const spark = newSession();
  const reference = key => `\${${key}}`;
  spark.conf.set('d', '2024');
  spark.conf.set('loop', reference('loop'));
  const unset = ['env:PATH', 'PATH', 'system:user.name', 'loop'].map(reference).join();
  const row = spark.sql(`select '${reference('d')}' a, '${unset}' b, :p c`, { p: reference('d') }).first();
  t.deepEqual(row, { a: '2024', b: unset, c: reference('d') });
  t.is(t.throws(() => spark.sql('execute immediate :p', { p: 'select 1' })).errorClass, 'PARSE_SYNTAX_ERROR');
});

test.serial("a setting that would change Spark's answer warns, and one that tunes it does not", async t => {
  const heard = [];
  const listener = ({ message }) => heard.push(message);
  process.on('warning', listener);
  const spark = newSession();
  spark.conf.set('spark.sql.shuffle.partitions', 4);
  spark.conf.set('spark.sql.storeAssignmentPolicy', 'ansi');
  spark.conf.set('spark.sql.legacy.sizeOfNull', true);
  spark.conf.set('spark.sql.retainGroupColumns', false);
  spark.sql('set spark.sql.legacy.setopsPrecedence.enabled=true');
  await new Promise(resolve => setImmediate(resolve));
  process.off('warning', listener);
  t.deepEqual(
    heard.map(message => /spark\.sql\.\S+/.exec(message)[0]),
    ['spark.sql.retainGroupColumns=false', 'spark.sql.legacy.setopsPrecedence.enabled=true'],
  );
});

test("a function's subquery may read an aggregate of its caller", t => {
  const spark = newSession();
  spark.sql('create function below(x bigint) return select max(id) from range(10) where id < x');
  t.deepEqual(rowsOf('select below(max(id)) from range(6) group by id % 2 order by 1', spark), ['3', '4']);
});
