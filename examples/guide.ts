// A tour of the standard functions. Each example's answer is recorded from real Spark.
import { type DataFrame, functions as F, type SparkSession, types as T, Window } from 'flintframe';

export const buckets = (spark: SparkSession) => spark.range(9).withColumn('bucket', F.col('id').mod(3));

export const doubled = (spark: SparkSession) => buckets(spark).union(buckets(spark));

export const byBucket = () => Window.partitionBy('bucket').orderBy('id');

export const trees = (spark: SparkSession) =>
  spark.createDataFrame(
    [
      [1, 30, 'oak|ash'],
      [2, 12, 'rowan'],
      [3, 12, 'elm|yew'],
    ],
    'id INT, height INT, name STRING',
  );

export const EXAMPLES: readonly ((spark: SparkSession) => DataFrame)[] = [
  spark => spark.createDataFrame([[[0, 1, 2]]], 'array ARRAY<INT>').withColumn('num', F.explode('array')),

  spark => buckets(spark).withColumn('rank', F.rank().over(byBucket())),
  spark => buckets(spark).withColumn('percent_rank', F.percent_rank().over(byBucket())),
  spark => doubled(spark).withColumn('rank', F.rank().over(byBucket())),
  spark => doubled(spark).withColumn('dense_rank', F.dense_rank().over(byBucket())),
  spark => doubled(spark).withColumn('percent_rank', F.percent_rank().over(byBucket())),
  spark => doubled(spark).withColumn('cume_dist', F.cume_dist().over(byBucket())),
  spark => doubled(spark).withColumn('lag', F.lag('id', 1).over(byBucket())),
  spark => doubled(spark).withColumn('lag', F.lag('id', 2, -1).over(byBucket())),
  // With ANSI mode on, a default that is not a number is an error.
  spark => doubled(spark).withColumn('lag', F.lag('id', 2, 'none').over(byBucket())),
  spark => doubled(spark).withColumn('row_number', F.row_number().over(byBucket())),
  spark =>
    spark.range(7).select('*', F.col('id').mod(3).as('bucket')).select('*', F.ntile(3).over(byBucket()).as('ntile')),

  spark => trees(spark).select(F.col('name'), F.column('height')),
  spark => trees(spark).withColumn('len', F.udf((text: string) => text.length, 'int')(F.col('height').cast('string'))),
  spark => trees(spark).withColumn('twice', F.udf((n: number) => n * 2, T.IntegerType())('height')),

  spark => trees(spark).withColumn('split', F.split('name', '[|]')),
  spark => trees(spark).withColumn('upper', F.reverse(F.upper('name'))),
  spark => trees(spark).withColumn('struct', F.struct('name', 'height')),
  spark =>
    trees(spark).join(
      F.broadcast(
        spark.createDataFrame(
          [
            ['rowan', 0.25],
            ['birch', 0.5],
          ],
          ['name', 'share'],
        ),
      ),
      'name',
    ),
  spark => trees(spark).filter(F.expr("name = 'rowan'")),
  spark => trees(spark).select(F.count('name'), F.count('*')),
  spark => trees(spark).select(F.window(F.timestamp_seconds('height'), '5 seconds')),
  spark => trees(spark).select(F.window(F.timestamp_seconds('height'), '10 seconds', '5 seconds', '2 seconds')),
];
