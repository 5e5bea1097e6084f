import test from 'ava';
import { col, desc, sum } from 'flintframe/functions';
import { failsWith, newSession } from '../support/session.js';

const spark = newSession();
const sales = spark.createDataFrame(
  [
    ['north', 1],
    ['south', 5],
    ['north', 3],
    [null, 2],
  ],
  'key STRING, value INT',
);
const byShop = sales.groupByKey(row => row.key);
const sorted = frame => frame.orderBy(1).collect().map(Object.values);

test('groupByKey counts, lists and aggregates its groups, the null key among them', t => {
  t.deepEqual(sorted(byShop.keys()), [[null], ['north'], ['south']]);
  t.deepEqual(byShop.count().orderBy('key').collect()[1], { key: 'north', 'count(1)': 2 });
  t.deepEqual(sorted(byShop.agg(sum('value'))), [
    [null, 2],
    ['north', 4],
    ['south', 5],
  ]);
});

test('a key may be an object, and may have a stated type', t => {
  const parity = sales.groupByKey(row => ({ odd: row.value % 2 === 1 }));
  t.deepEqual(sorted(parity.count()), [
    [{ odd: false }, 1],
    [{ odd: true }, 3],
  ]);
  t.is(sales.groupByKey(row => row.value % 2, 'int').keys().dtypes[0][1], 'int');
  t.deepEqual(
    sorted(
      sales
        .groupBy(col('value').gt(2).as('big'))
        .as()
        .mapGroups((key, rows) => ({ ...key, n: rows.length })),
    ),
    [
      [false, 2],
      [true, 2],
    ],
  );
});

test('functions get each group with its values, in the order asked for', t => {
  const listed = (key, rows) => [{ key, all: rows.map(row => row.value).join() }];
  t.deepEqual(sorted(byShop.flatMapGroups(listed))[1], ['north', '1,3']);
  t.deepEqual(sorted(byShop.flatMapSortedGroups([desc('value')], listed))[1], ['north', '3,1']);
  t.deepEqual(sorted(byShop.mapGroups((_, rows) => rows.length, 'int')), [[1], [1], [2]]);
  t.deepEqual(sorted(byShop.reduceGroups((a, b) => (a.value > b.value ? a : b)))[1], [
    'north',
    { key: 'north', value: 3 },
  ]);
});

test('mapValues gives single values or rows, and keeps nulls', t => {
  const doubled = byShop.mapValues(row => row.value * 2);
  t.deepEqual(sorted(doubled.reduceGroups((a, b) => a + b))[1], ['north', 8]);
  t.deepEqual(sorted(doubled.mapValues(n => ({ half: n / 2 })).agg(sum('half')))[1], ['north', 4]);
  const sparse = byShop.mapValues(row => (row.value > 1 ? row.value : null));
  t.deepEqual(sorted(sparse.mapGroups((key, values) => ({ key, values })))[1], ['north', [null, 3]]);
});

test('cogroup sees every key of either side', t => {
  const shops = spark.createDataFrame([['north'], ['west'], [null]], 'shop STRING').groupByKey(row => row.shop);
  t.deepEqual(
    sorted(byShop.cogroup(shops, (key, left, right) => [[key, left.length, right.length]], 'k STRING, l INT, r INT')),
    [
      [null, 1, 1],
      ['north', 2, 1],
      ['south', 1, 0],
      ['west', 0, 1],
    ],
  );
  failsWith(t, 'NOT_GROUPED_DATA', () => byShop.cogroup(sales, () => []));
});

test('mapPartitions is called once, and reads only the rows that it asks for', t => {
  let calls = 0;
  const running = spark.range(1e13).mapPartitions(function* (rows) {
    calls++;
    let total = 0;
    for (const { id } of rows) {
      total += id;
      yield total;
    }
  }, 'total BIGINT');
  t.deepEqual(running.offset(200_000).first(), { total: 20_000_100_000 });
  t.is(calls, 1);
  t.deepEqual(
    sales
      .limit(0)
      .mapPartitions(rows => [[...rows].length])
      .collect(),
    [{ value: 0 }],
  );
});

test("mapPartitions tells its input's errors from its function's", t => {
  const failing = spark.range(2).selectExpr('1 / id');
  failsWith(t, 'DIVIDE_BY_ZERO', () => failing.mapPartitions(rows => [[...rows].length], 'int').collect());
  failsWith(t, 'FAILED_EXECUTE_UDF', () => sales.mapPartitions(() => JSON.parse('?'), 'int').collect());
});
