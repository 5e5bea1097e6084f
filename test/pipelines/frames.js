import { functions as F, types as T, Window } from 'flintframe';
import { sales, shops } from './data.js';

/** The methods of a frame. */
export default [
  spark => sales(spark).select('SHOP', F.col('day')),
  spark => sales(spark).select(['shop', 'qty']),
  spark => sales(spark).select('sales.*'),
  spark => sales(spark).select('nope'),
  spark => sales(spark).select(F.col('day').as('a'), F.col('a').plus(1).as('b')),
  spark => sales(spark).selectExpr('day + 1 AS next', 'upper(shop)'),
  spark => sales(spark).withColumn('DAY', F.col('day').multiply(2)),
  spark => sales(spark).withColumns({ a: F.lit(1), qty: F.col('qty').plus(1) }),
  spark => sales(spark).withColumnRenamed('shop', 'store').withColumnRenamed('nope', 'x'),
  spark => sales(spark).withColumnsRenamed({ shop: 'store', day: 'when' }),
  spark => sales(spark).drop('price', 'nope'),
  spark => sales(spark).drop(F.col('item')),
  spark => sales(spark).toDF('a', 'b', 'c', 'd', 'e'),
  spark => sales(spark).toDF('a'),
  spark => sales(spark).to(T.StructType([T.StructField('qty', T.LongType()), T.StructField('extra', T.StringType())])),
  spark => sales(spark).filter('qty > 2'),
  spark => sales(spark).where(F.col('price').isNull().or(F.col('price').isNaN())),
  spark => sales(spark).select('shop').filter(F.col('day').gt(2)),
  spark => sales(spark).filter(F.col('day')),
  spark => sales(spark).orderBy(F.desc('price')),
  spark => sales(spark).orderBy(F.col('shop').asc_nulls_last(), F.desc_nulls_first('qty')),
  spark => sales(spark).orderBy(4),
  spark => sales(spark).select('item').orderBy('qty'),
  spark => sales(spark).orderBy('qty').limit(2),
  spark => sales(spark).orderBy('qty').offset(2).limit(3),
  spark => sales(spark).limit(-1),
  spark => sales(spark).select('shop').distinct(),
  spark => sales(spark).dropDuplicates(['shop']).select('shop'),
  spark => sales(spark).dropDuplicates(),
  spark => sales(spark).sample(0.5, 7),
  spark => sales(spark).sample(false, 0.3, 3),
  spark => sales(spark).randomSplit([0.4, 0.6], 5)[1],
  spark => sales(spark).repartition(1, 'shop').coalesce(1),
  spark => sales(spark).hint('broadcast').localCheckpoint(),
  spark => sales(spark).groupBy('shop').count(),
  spark => sales(spark).groupBy('shop', 'item').agg(F.sum('qty'), F.avg('price').as('mean')),
  spark => sales(spark).groupBy(F.col('day').mod(2)).sum(),
  spark => sales(spark).groupBy('shop').max('day', 'qty'),
  spark => sales(spark).groupBy('shop').mean('qty'),
  spark => sales(spark).groupBy('shop').min('item'),
  spark => sales(spark).groupBy('shop').agg({ qty: 'max' }),
  spark => sales(spark).groupBy('shop').agg(F.col('qty')),
  spark => sales(spark).groupBy(1).count(),
  spark => sales(spark).agg(F.min('item'), F.countDistinct('shop', 'item')),
  spark => sales(spark).rollup('shop', 'item').count(),
  spark => sales(spark).cube('shop', 'item').agg(F.sum('qty'), F.grouping('shop'), F.grouping_id()),
  spark =>
    sales(spark)
      .groupingSets([['shop'], ['item'], []], 'shop', 'item')
      .agg(F.sum('qty')),
  spark => sales(spark).groupBy('shop').pivot('item').sum('qty'),
  spark => sales(spark).groupBy('shop').pivot('day', [1, 2]).agg(F.sum('qty').as('n'), F.max('item')),
  spark => sales(spark).groupBy('day').pivot('shop').count(),
  spark => sales(spark).unpivot('shop', ['day', 'qty'], 'what', 'value'),
  spark => sales(spark).select('shop', 'day', 'price').melt(['shop'], null, 'what', 'value'),
  spark => sales(spark).unpivot('shop', ['day', 'item'], 'what', 'value'),
  spark => sales(spark).select('qty', 'day', 'price').transpose(),
  spark => sales(spark).select('qty', 'day', 'item').transpose(),
  spark => sales(spark).na.drop(),
  spark => sales(spark).na.drop('all'),
  spark => sales(spark).na.fill(0, ['price', 'item']),
  spark => sales(spark).na.fill('none', ['item']),
  spark => sales(spark).na.fill({ qty: 9, shop: 'east' }),
  spark => sales(spark).na.replace('tea', 'coffee'),
  spark => sales(spark).na.replace([4, 8], [10, 20], ['price']),
  spark => sales(spark).na.replace({ tea: null }),
  spark => sales(spark).describe(),
  spark => sales(spark).describe('qty'),
  spark => sales(spark).select('shop', 'day', 'qty').summary(),
  spark => sales(spark).summary('count', '90%', 'count_distinct'),
  spark => sales(spark).stat.crosstab('shop', 'item'),
  spark => sales(spark).stat.freqItems(['day'], 0.4).select(F.sort_array('day_freqItems')),
  spark => sales(spark).stat.sampleBy('shop', { north: 0.7, south: 0.3 }, 4),
  spark => sales(spark).join(shops(spark), 'shop'),
  spark => sales(spark).join(shops(spark), ['shop'], 'left'),
  spark => sales(spark).join(shops(spark), 'shop', 'right_outer'),
  spark => sales(spark).join(shops(spark), 'shop', 'full'),
  spark => sales(spark).join(shops(spark), 'shop', 'left_semi'),
  spark => sales(spark).join(shops(spark), 'shop', 'anti'),
  spark => sales(spark).join(shops(spark), 'shop', 'sideways'),
  spark => sales(spark).join(shops(spark), 'city'),
  spark => sales(spark).join(F.broadcast(shops(spark)), F.col('sales.shop').eqNullSafe(F.col('shops.shop')), 'outer'),
  spark =>
    sales(spark)
      .join(shops(spark), F.col('sales.shop').equalTo(F.col('shops.shop')))
      .select('shop'),
  spark => sales(spark).join(shops(spark), 'shop', 'full').select('shop', 'sales.shop', 'shops.shop'),
  spark =>
    sales(spark)
      .as('a')
      .join(sales(spark).as('b'), [F.col('a.shop').equalTo(F.col('b.shop')), F.col('a.day').lt(F.col('b.day'))])
      .select('a.*', 'b.day'),
  spark => sales(spark).select('day').crossJoin(shops(spark)),
  spark => sales(spark).joinWith(shops(spark), F.col('sales.shop').equalTo(F.col('shops.shop')), 'inner'),
  spark => sales(spark).joinWith(shops(spark), F.col('sales.shop').equalTo(F.col('shops.shop')), 'full'),
  spark => sales(spark).joinWith(shops(spark), F.col('city').gt(F.col('item')), 'left'),
  spark => sales(spark).joinWith(shops(spark), F.col('city').gt(F.col('item')), 'left_semi'),
  spark =>
    sales(spark)
      .drop('qty')
      .withColumnRenamed('day', 'd')
      .limit(9)
      .filter(F.col('qty').gt(F.col('day'))),
  spark => sales(spark).select('item').toDF('a').orderBy('qty'),
  spark => sales(spark).select('qty').distinct().filter(F.col('day').gt(1)),
  spark => sales(spark).select('qty').dropDuplicates(['qty']).orderBy('day', 'qty'),
  spark => sales(spark).select('item').as('t').filter(F.col('day').gt(1)),
  spark => sales(spark).select('item').repartition(1, 'day'),
  spark => sales(spark).select('item').na.fill('none').filter(F.col('day').gt(1)),
  spark => sales(spark).groupBy('shop').count().orderBy(F.sum('qty')),
  spark => sales(spark).groupBy('shop').count().filter(F.max('qty').gt(3)),
  spark => sales(spark).groupBy('shop').count().orderBy('qty'),
  spark => sales(spark).lateralJoin(spark.range(3).filter(F.col('id').geq(F.col('day').outer()))),
  spark =>
    sales(spark)
      .select('day')
      .lateralJoin(spark.tvf.explode(F.array(F.col('day').outer(), F.lit(0)))),
  spark => sales(spark).filter(F.col('qty').gt(sales(spark).agg(F.avg('qty')).scalar())),
  spark =>
    sales(spark).filter(
      shops(spark)
        .filter(F.col('shops.shop').equalTo(F.col('sales.shop').outer()))
        .exists(),
    ),
  spark => sales(spark).select('shop', 'item').union(shops(spark)),
  spark => sales(spark).select('item', 'shop').unionByName(shops(spark), true),
  spark => sales(spark).unionByName(shops(spark)),
  spark => sales(spark).union(shops(spark)),
  spark => sales(spark).select('day').unionAll(sales(spark).select('price')),
  spark => sales(spark).select('shop').intersect(shops(spark).select('shop')),
  spark => sales(spark).select('day').intersectAll(sales(spark).select('qty')),
  spark => sales(spark).select('shop').subtract(shops(spark).select('shop')),
  spark => sales(spark).select('shop').exceptAll(shops(spark).select('shop')),
  spark => sales(spark).transform(frame => frame.select(frame.colRegex('`.*y`'))),
  spark =>
    sales(spark).transform(frame =>
      frame.join(frame.groupBy('shop').count(), 'shop').select(frame.col('day'), 'count'),
    ),
  spark => spark.range(10, 0, -3),
  spark => spark.range(1000000000000).filter(F.col('id').mod(7).equalTo(3)).limit(3),
  spark => spark.range(2).toDF('a.b').select('`a.b`').withColumn('c d', F.col('`a.b`')).drop('a.b'),
  spark => spark.range(3).select(F.col('id').as('a'), F.col('id').as('a')).select('a'),
  spark => spark.sql('SELECT :a + 1 AS a, :b AS b', { a: 1, b: "'; --" }),
  spark => spark.sql('SELECT ? * ? AS a', [2, 1.5]),
  spark => spark.tvf.posexplode(F.array(F.lit('a'), F.lit('b'))),
  spark =>
    spark.createDataFrame([
      { a: 1, b: 'x' },
      { a: null, c: 0.5 },
    ]),
  spark => spark.createDataFrame([[1, ['a'], { x: 1 }]], 'a TINYINT NOT NULL, b ARRAY<STRING>, c MAP<STRING, INT>'),
  spark => spark.createDataFrame([[1, true]]),
  spark => spark.createDataFrame([1, 2], 'int'),
  spark => spark.createDataFrame([]),
  spark =>
    sales(spark)
      .select('shop', 'day')
      .union(sales(spark).select('item', 'qty'))
      .groupBy('shop')
      .sum('day')
      .orderBy('shop'),
  spark =>
    sales(spark)
      .withColumn('n', F.row_number().over(Window.partitionBy('shop').orderBy(F.desc('qty'))))
      .filter('n = 1')
      .join(shops(spark), 'shop', 'left'),
  spark =>
    sales(spark)
      .groupBy('item')
      .agg(F.sum('qty').as('n'))
      .withColumn('share', F.col('n').divide(F.sum('n').over(Window.partitionBy()))),
  spark => spark.createDataFrame([[1, 2], null], 'array<int>'),
  spark => sales(spark).crossJoin(shops(spark)).na.fill('none').na.drop(),
  spark => sales(spark).select('day').crossJoin(sales(spark).select('day')).summary('max'),
  spark => sales(spark).crossJoin(shops(spark)).na.fill(0.5).select('shops.shop', 'price'),
  spark => sales(spark).crossJoin(shops(spark)).na.drop(),
];
