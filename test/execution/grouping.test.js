import test from 'ava';
import fc from 'fast-check';
import { checkProperty, groupKey, randomRows, session, viewOf } from '../support/random-tables.js';

const COLUMNS = { i: 1, l: 2, d: 3, s: 4, b: 5 };
const keyNames = fc.uniqueArray(fc.constantFrom(...Object.keys(COLUMNS)), { minLength: 1, maxLength: 3 });
const keyOf = (row, names) => groupKey(names.map(name => row[COLUMNS[name]]));

test('groups are those of a plain map, across batches of different layouts', t => {
  checkProperty(60, randomRows, randomRows, keyNames, (first, second, names) => {
    const spark = viewOf(viewOf(session(), 'a', first), 'b', second);
    const groups = new Map();
    for (const row of [...first, ...second])
      groups.set(keyOf(row, names), [...(groups.get(keyOf(row, names)) ?? []), row[0]]);
    const found = spark.sql(`SELECT collect_list(id) ids FROM (FROM a UNION ALL FROM b) GROUP BY ${names}`);
    t.deepEqual(found.toColumns().ids, [...groups.values()]);
  });
});

test('the typed-array aggregates agree with their definitions', t => {
  // Over an array, or in pairs, the same values take the definition's path.
  const pairs = [
    ['min(d)', 'min(if(d IS NULL, NULL, array(d)))[0]'],
    ['max(d)', 'max(array(d))[0]'],
    ['max(l)', 'max(array(l))[0]'],
    ['sum(double(id))', 'aggregate(collect_list(id), 0D, (total, x) -> total + x)'],
    ['sum(d)', 'if(count(d) = 0, NULL, aggregate(collect_list(d), 0D, (total, x) -> total + x))'],
    ['count(s)', 'count(s, 1)'],
    ['count(*)', 'size(collect_list(id))'],
    ['avg(id)', 'regr_avgy(id, 1)'],
    ...['id - 300L', 'id * 90000000001L', 'id * 9000000000001L'].map(x => [
      `sum(${x})`,
      `aggregate(collect_list(${x}), 0L, (total, x) -> total + x)`,
    ]),
    ['avg(d)', 'regr_avgy(d, 1)'],
    ['avg(l)', 'regr_avgy(l, 1)'],
    ['avg(decimal(i))', 'regr_avgy(decimal(i), 1)'],
    ['sum(l)', 'if(count(l) = 0, NULL, aggregate(collect_list(l), 0L, (total, x) -> total + x))'],
  ];
  checkProperty(40, randomRows, randomRows, fc.constantFrom('i', 'b'), (first, second, key) => {
    const spark = viewOf(viewOf(session({ 'spark.sql.ansi.enabled': 'false' }), 'a', first), 'b', second);
    const [fast, plain] = [0, 1].map(side =>
      spark.sql(`SELECT ${pairs.map(pair => pair[side])} FROM (FROM a UNION ALL FROM b) GROUP BY ${key}`).collectText(),
    );
    t.deepEqual(fast, plain);
  });
});

test('keys outside the range of the first batch, and many of them, are still told apart', t => {
  const spark = session();
  const keys =
    'SELECT id k FROM range(5000) UNION ALL SELECT id * 1000003 FROM range(-20000, 20000) UNION ALL SELECT id FROM range(5000)';
  t.is(spark.sql(`SELECT DISTINCT k FROM (${keys})`).count(), 44_999);
  t.is(spark.sql(`SELECT DISTINCT string(k), k % 3 FROM (${keys})`).count(), 44_999);
});

test('many rows of mostly distinct keys, coded all at once, give the groups of a plain map', t => {
  const length = 140_000;
  const column = make => Array.from({ length }, (_, row) => make((row * 7919) % 135_001));
  const columns = {
    a: column(x => x % 4001),
    b: column(x => x % 97),
    wide: column(x => x * 23 - 2 ** 31),
    sparse: column(x => x * 15_000),
    far: column(x => 2 ** 41 + 2 ** 31 - 500 + x),
    huge: column(x => (x - 70_000) * 2 ** 33),
    s: column(x => (x % 5000 ? `key ${x}` : ([null, ''][x % 3] ?? null))),
  };
  const frame = session().createDataFrame(
    columns,
    'a INT, b BIGINT, wide INT, sparse INT, far BIGINT, huge BIGINT, s STRING',
  );
  const keySets = ['a b', 's', 's b', 'wide a', 'b sparse', 'a b wide', 'far', 'b far', 'far a', 'huge'];
  for (const names of keySets.map(keys => keys.split(' '))) {
    const counts = new Map();
    for (let row = 0; row < length; row++) {
      const key = groupKey(names.map(name => columns[name][row]));
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    t.is(
      frame
        .select(...names)
        .distinct()
        .count(),
      counts.size,
    );
    const found = frame.groupBy(names).count().collect();
    t.is(found.map(row => `${groupKey(names.map(name => row[name]))},${row.count}`).join(), [...counts].join());
  }
});

test('a rollup of many rows has the groups of its separate levels', t => {
  const frame = session().range(30_000).selectExpr("concat('k', id % 7) a", 'id % 3 b', 'id');
  const level = (...keys) =>
    frame
      .groupBy(...keys)
      .sum('id')
      .toColumns()['sum(id)'];
  const found = frame.rollup('a', 'b').sum('id').toColumns()['sum(id)'];
  t.deepEqual(found.sort(), [...level('a', 'b'), ...level('a'), ...level()].sort());
});

test('sums of a column and a constant overflow only where a row does', t => {
  const spark = session();
  spark
    .range(100)
    .selectExpr('if(id = 7, NULL, int(2147483500 + id)) n')
    .localCheckpoint()
    .createOrReplaceTempView('large');
  t.deepEqual(spark.sql('SELECT sum(n + 48), sum(n - 2147483500) FROM large').collectText(), [
    ['212600876195', '4943'],
  ]);
  t.throws(() => spark.sql('SELECT sum(n + 49) FROM large').collect(), { message: /ARITHMETIC_OVERFLOW/ });
});

test('a total of months overflows on the way, as in Spark', t => {
  const months = ['-0-1', '-178956970-8', '178956970-7'].map(text => `(0, INTERVAL '${text}' YEAR TO MONTH)`);
  const total = name => session().sql(`SELECT ${name}(c) FROM VALUES ${months} t(id, c) GROUP BY id`).collectText();
  for (const name of ['sum', 'avg']) t.throws(() => total(name), { message: /INTERVAL_ARITHMETIC_OVERFLOW/ });
});
