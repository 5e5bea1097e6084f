import { functions as F, types as T } from 'flintframe';
import { metadataOf, observed, valuesOf } from './as-frames.js';
import { sales, shops } from './data.js';

/** Metadata, observed metrics, semantics and sketches. */
export default [
  spark => metadataOf(sales(spark).withMetadata('day', { unit: 'days' })),
  spark => sales(spark).withMetadata('nope', { unit: 'days' }),
  spark =>
    metadataOf(
      sales(spark)
        .withMetadata('day', { a: 1 })
        .withMetadata('day', { b: [2] })
        .filter('day > 1'),
    ),
  spark => metadataOf(sales(spark).withMetadata('day', { a: 1 }).withMetadata('day', {})),
  spark =>
    metadataOf(
      sales(spark)
        .withMetadata('day', { a: 1 })
        .select(
          'day',
          F.col('day').as('d'),
          F.col('day').plus(1),
          F.col('day').cast('string'),
          F.col('day').as('e', { b: 2 }),
        ),
    ),
  spark =>
    metadataOf(sales(spark).withMetadata('day', { a: 1 }).withColumnRenamed('day', 'd').withColumn('e', F.col('d'))),
  spark =>
    metadataOf(
      sales(spark)
        .select(F.col('day').as('d', { a: 1 }).as('e'))
        .toDF('f')
        .as('t')
        .distinct(),
    ),
  spark =>
    metadataOf(
      sales(spark)
        .withMetadata('day', { a: 1 })
        .groupBy('day')
        .agg(F.max('qty').as('m', { b: true })),
    ),
  spark => metadataOf(sales(spark).withMetadata('day', { a: 1 }).union(sales(spark)).localCheckpoint()),
  spark => metadataOf(sales(spark).join(shops(spark).withMetadata('city', { a: 1 }), 'shop', 'left')),
  spark => metadataOf(spark.createDataFrame([[1, 2]], "a INT COMMENT 'first', b INT")),
  spark => metadataOf(spark.createDataFrame([[1]], T.StructType([T.StructField('a', T.LongType(), true, { k: 'v' })]))),
  spark => metadataOf(sales(spark).to(T.StructType([T.StructField('qty', T.LongType(), true, { k: 'v' })]))),
  spark => valuesOf(spark, [T.StructType([T.StructField('a', T.LongType(), false, { comment: "it's" })]).toDDL()]),
  spark => observed(sales(spark), [F.count('*').as('rows'), F.max('item').as('last'), F.sum('qty').plus(1)]),
  spark => observed(sales(spark).filter('day > 9'), [F.count('*').as('rows')]),
  spark => sales(spark).observe('totals', F.sum('qty')).select('sales.shop'),
  spark => sales(spark).observe('totals', F.sum('nope')),
  spark =>
    valuesOf(spark, [
      spark.range(9).select(F.col('id').plus(1).as('a')).sameSemantics(spark.range(9).selectExpr('id + 1 AS b')),
      spark
        .range(9)
        .filter('id > 1')
        .sameSemantics(spark.range(9).filter(F.col('id').gt(1))),
      spark.range(9).filter('id > 1').sameSemantics(spark.range(9).filter('id > 2')),
      spark.range(9).sameSemantics(spark.range(8)),
      spark.range(9).select(F.rand()).sameSemantics(spark.range(9).select(F.rand())),
      spark
        .range(9)
        .agg(F.first('id', true))
        .sameSemantics(spark.range(9).agg(F.first('id', false))),
      spark
        .range(9)
        .orderBy('id')
        .sameSemantics(spark.range(9).orderBy(F.desc('id'))),
    ]),
  spark => valuesOf(spark, [sales(spark).stat.bloomFilter('item', 10, 0.03).toByteArray()]),
  spark => valuesOf(spark, [spark.range(-20, 20).stat.bloomFilter('id', 40, 300).toByteArray()]),
  spark => valuesOf(spark, [sales(spark).stat.bloomFilter('qty', 100, 0.01).cardinality()]),
  spark => valuesOf(spark, [sales(spark).stat.bloomFilter('price', 100, 0.01).bitSize()]),
  spark => valuesOf(spark, [sales(spark).stat.countMinSketch('item', 0.5, 0.9, 7).toByteArray()]),
  spark => valuesOf(spark, [sales(spark).stat.countMinSketch('day', 3, 8, 7).toByteArray()]),
  spark => valuesOf(spark, [sales(spark).stat.countMinSketch('item', 0.1, 0.9, 7).estimateCount('tea')]),
];
