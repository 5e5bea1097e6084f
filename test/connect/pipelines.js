import { functions as F, Window } from 'flintframe';
import { events, sales, shops, things } from '../pipelines/data.js';

const twice = F.udf(n => n * 2, 'double');
const shout = F.udf(text => `${text}!`, 'string');
const isEven = F.udf(n => n % 2 === 0, 'boolean');
const product = F.udaf({ zero: () => 1, reduce: (total, n) => total * n, finish: total => total }, 'double');

/** Calls `use` with frames that it can name more than once. */
const having = (make, use) => spark => use(make(spark), spark);

/** What is hard to say in the protocol: each is a function from a session to a frame, as in test/pipelines. */
export const translated = [
  ...['backward', 'forward', 'nearest'].flatMap(direction => [
    having(sales, all =>
      all.joinAsOf(all.select('shop', 'day', F.col('qty').as('near')), {
        on: 'day',
        by: 'shop',
        direction,
        allowExactMatches: false,
      }),
    ),
    spark => {
      const ticks = (step, name) =>
        spark.range(0, 900, step).select(F.timestamp_seconds('id').as('at'), F.col('id').as(name));
      return ticks(70, 'a').joinAsOf(ticks(200, 'b'), { on: 'at', direction, how: 'inner', tolerance: '1 minute' });
    },
  ]),
  having(sales, all => all.join(all.filter('qty > 2').select('day'), 'day').select(all.col('item'), 'day')),
  having(sales, all => {
    const later = all.select(all.col('day').as('next'), all.col('shop').as('where'));
    return all.join(later, all.col('day').plus(1).equalTo(later.col('next')), 'left').drop(later.col('where'));
  }),
  having(sales, all => {
    const [a, b] = [all.as('a'), all.as('b')];
    return a.join(b, a.col('qty').lt(b.col('qty'))).select(a.col('qty'), b.col('qty'), b.col('item'));
  }),
  having(sales, (all, spark) => {
    const places = shops(spark);
    return all
      .join(places, all.col('shop').equalTo(places.col('shop')), 'full')
      .select(places.col('*'), all.col('day'));
  }),
  having(sales, all => all.join(all.groupBy('shop').agg(F.max('qty').as('qty')), ['shop', 'qty'], 'left_semi')),
  spark =>
    sales(spark)
      .join(shops(spark).hint('merge'), 'shop')
      .join(F.broadcast(shops(spark)), ['shop', 'city']),
  spark => sales(spark).repartition(3, 'shop').repartitionByRange(2, F.desc('day')).hint('rebalance').coalesce(1),
  spark =>
    things(spark).select(F.transform('xs', x => F.aggregate('xs', x, (sum, y) => sum.plus(y.multiply(x)))).as('a')),
  spark => things(spark).select(F.transform(F.array('s'), s => s.getField('x').plus(F.col('id'))).as('a')),
  spark => things(spark).select(F.map_filter('m', (key, value) => key.notEqual('a').or(value.gt(1))).as('m')),
  spark => things(spark).select(F.array_sort('xs', (a, b) => b.minus(a)).as('a'), F.exists('xs', x => x.gt(2)).as('b')),
  spark => things(spark).select(F.col('s').withField('z', F.col('cost')).dropFields('y').as('s')),
  spark => things(spark).select('id', F.posexplode_outer('m').as('at', 'k', 'v')),
  spark => sales(spark).select('day', F.sum('qty').over(Window.orderBy('day').rangeBetween(-1, 1)).as('n')),
  spark =>
    sales(spark).select('qty', F.count('*').over(Window.orderBy('qty').rowsBetween(1, Window.unboundedFollowing))),
  spark => sales(spark).select('qty', F.lag('price', 1, 0, true).over(Window.orderBy('qty')).as('before')),
  spark =>
    sales(spark).select(
      'qty',
      F.nth_value('item', 2, true)
        .over(Window.orderBy(F.desc_nulls_first('qty')))
        .as('n'),
    ),
  spark =>
    events(spark)
      .groupBy(F.window('t', '1 hour', '30 minutes'))
      .count(),
  spark => events(spark).groupBy(F.session_window('t', '5 minutes')).count(),
  spark => sales(spark).withColumn('share', F.col('qty').divide(sales(spark).agg(F.sum('qty')).scalar())),
  spark =>
    shops(spark).select(
      'city',
      sales(spark)
        .filter(F.col('sales.shop').equalTo(F.col('shops.shop').outer()))
        .agg(F.max('day'))
        .scalar()
        .as('last'),
    ),
  spark =>
    sales(spark).filter(Array.from({ length: 300 }, (_, n) => F.col('qty').equalTo(n * 2)).reduce((a, b) => a.or(b))),
  spark =>
    Array.from({ length: 60 }).reduce((frame, _, n) => frame.withColumn(`c${n}`, F.col('day').plus(n)), sales(spark)),
  spark =>
    spark
      .range(1)
      .select(
        F.lit(2n ** 62n),
        F.lit(-0),
        F.lit(Number.NaN),
        F.lit(10n ** 30n),
        F.lit('é😀'),
        F.lit(Uint8Array.of(65)),
      ),
  spark => spark.range(1).select(F.lit(new Date('1500-02-28T01:02:03.004Z')).as('t'), F.lit({ a: [1, null] }).as('s')),
  spark => spark.range(2).select(F.col('id').as('a'), F.col('id').plus(1).as('a'), F.struct('id', 'id').as('s')),
  spark => spark.range(3).select(),
  spark => sales(spark).filter('day > 9'),
  spark => spark.createDataFrame([], 'a INT, b ARRAY<STRING>'),
  spark => spark.createDataFrame([[1, 2, [3, 4]]], 'a INT, a INT, s STRUCT<x: INT, x: INT>'),
  spark => spark.createDataFrame([['a'], ['A'], ['b']], 'name STRING COLLATE UTF8_LCASE').agg(F.count_distinct('name')),
  spark => spark.emptyDataFrame,
  having(sales, (all, spark) => all.joinWith(shops(spark), F.col('shops.shop').equalTo(all.col('shop')), 'left')),
  spark => events(spark).select(F.timestamp_add('hour', 'id', 't').as('a'), F.timestamp_diff('day', 'd', 't').as('b')),
  spark => sales(spark).agg(F.product('day').as('p'), F.sum_distinct('day'), F.first('item', true)),
  having(sales, (all, spark) => {
    all.createOrReplaceTempView('step');
    const first = spark.sql('WITH w AS (TABLE step) SELECT shop, day + 1 AS day FROM w ORDER BY day;');
    first.createOrReplaceTempView('step');
    return spark.sql('SELECT shop, day * :n AS day FROM step', { n: 10 }).union(first).union(spark.table('step'));
  }),
  having(shops, (places, spark) => {
    places.createOrReplaceTempView('places');
    return sales(spark).filter('shop IN (SELECT shop FROM places)');
  }),
];

/** Pipelines with JavaScript in them, which run partly on the cluster. */
export const split = [
  spark => sales(spark).select(twice(F.count('qty')), F.max('day')),
  spark =>
    sales(spark)
      .agg(F.max('day').as('n'))
      .filter('n > 9')
      .select(twice(F.lit(1).plus(1))),
  spark =>
    sales(spark)
      .rollup('shop')
      .agg(twice(F.sum('qty')).as('n'), F.grouping_id()),
  spark => sales(spark).filter('day < 3').withColumn('d', twice('price')).groupBy('shop').agg(F.sum('d')),
  spark => sales(spark).filter(F.col('day').gt(1).and(isEven('qty'))),
  spark =>
    sales(spark)
      .groupBy('shop')
      .agg(twice(F.sum('qty')).plus(F.max('day')), F.count('*')),
  spark =>
    sales(spark)
      .groupBy('day')
      .agg(F.sum(twice('day'))),
  spark => sales(spark).groupBy('shop').agg(product('day').as('p')),
  spark =>
    sales(spark)
      .groupBy('shop')
      .agg(twice(F.sum('qty')).as('n'))
      .filter(F.max('day').gt(2)),
  spark =>
    sales(spark)
      .withColumn('n', shout('shop'))
      .join(shops(spark).withColumn('n', shout('shop')), 'n', 'left'),
  spark => sales(spark).join(shops(spark), 'shop', 'full').select(shout('shops.shop'), 'sales.shop', 'shop'),
  spark => sales(spark).select(shout('item').as('a')).union(shops(spark).select('city')),
  spark =>
    sales(spark).filter(
      F.col('qty').gt(
        sales(spark)
          .agg(F.avg(twice('day')))
          .scalar(),
      ),
    ),
  spark => sales(spark).filter(twice('qty').gt(sales(spark).agg(F.max('day')).scalar())),
  spark => sales(spark).orderBy('qty').select(twice('day')).limit(2),
  spark => sales(spark).select('qty', twice(F.rank().over(Window.orderBy('qty'))).as('r')),
  spark => sales(spark).flatMap(({ day, item }) => Array(day).fill({ item }), 'item STRING'),
  spark =>
    sales(spark)
      .groupByKey(row => row.day % 2, 'int')
      .mapGroups((key, rows) => ({ key, n: [...rows].length }), 'key INT, n INT'),
  spark => things(spark).select(F.transform('xs', x => twice(x)).as('xs')),
  having(sales, all => {
    const loud = all.withColumn('loud', shout('item')).cache();
    return loud.as('a').join(loud.as('b'), 'loud').select('a.day', 'b.day');
  }),
  having(sales, (all, spark) => {
    all.createOrReplaceTempView('sold');
    spark.udf.register('twice', twice);
    return spark.sql(
      "WITH big AS (SELECT * FROM sold s WHERE qty > ? AND item LIKE ANY ('t%', 'j%')) SELECT shop, sum(twice(qty)) FROM big WHERE EXISTS (SELECT 1 FROM sold t WHERE t.day > big.day) GROUP BY 1",
      [2],
    );
  }),
];
