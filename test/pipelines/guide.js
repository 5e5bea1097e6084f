import { functions as F, types as T, Window } from 'flintframe';
import { events, sales } from './data.js';

/** The examples of a tutorial on Spark's standard functions. */
export default [
  spark => spark.createDataFrame([[[0, 1, 2]]], 'array ARRAY<INT>').withColumn('num', F.explode('array')),
  spark =>
    spark
      .range(9)
      .withColumn('bucket', F.col('id').mod(3))
      .withColumn('rank', F.rank().over(Window.partitionBy('bucket').orderBy('id'))),
  spark =>
    spark
      .range(9)
      .withColumn('bucket', F.col('id').mod(3))
      .withColumn('percent_rank', F.percent_rank().over(Window.partitionBy('bucket').orderBy('id'))),
  spark =>
    spark
      .range(9)
      .withColumn('bucket', F.col('id').mod(3))
      .union(spark.range(9).withColumn('bucket', F.col('id').mod(3)))
      .withColumn('rank', F.rank().over(Window.partitionBy('bucket').orderBy('id'))),
  spark =>
    spark
      .range(9)
      .withColumn('bucket', F.col('id').mod(3))
      .union(spark.range(9).withColumn('bucket', F.col('id').mod(3)))
      .withColumn('dense_rank', F.dense_rank().over(Window.partitionBy('bucket').orderBy('id'))),
  spark =>
    spark
      .range(9)
      .withColumn('bucket', F.col('id').mod(3))
      .union(spark.range(9).withColumn('bucket', F.col('id').mod(3)))
      .withColumn('percent_rank', F.percent_rank().over(Window.partitionBy('bucket').orderBy('id'))),
  spark =>
    spark
      .range(9)
      .withColumn('bucket', F.col('id').mod(3))
      .union(spark.range(9).withColumn('bucket', F.col('id').mod(3)))
      .withColumn('cume_dist', F.cume_dist().over(Window.partitionBy('bucket').orderBy('id'))),
  spark =>
    spark
      .range(9)
      .withColumn('bucket', F.col('id').mod(3))
      .union(spark.range(9).withColumn('bucket', F.col('id').mod(3)))
      .withColumn('lag', F.lag('id', 1).over(Window.partitionBy('bucket').orderBy('id'))),
  spark =>
    spark
      .range(9)
      .withColumn('bucket', F.col('id').mod(3))
      .union(spark.range(9).withColumn('bucket', F.col('id').mod(3)))
      .withColumn('lag', F.lag('id', 2, '<default_value>').over(Window.partitionBy('bucket').orderBy('id'))),
  spark =>
    spark
      .range(9)
      .withColumn('bucket', F.col('id').mod(3))
      .union(spark.range(9).withColumn('bucket', F.col('id').mod(3)))
      .withColumn('row_number', F.row_number().over(Window.partitionBy('bucket').orderBy('id'))),
  spark =>
    spark
      .range(7)
      .select('*', F.col('id').mod(3).as('bucket'))
      .select('*', F.ntile(3).over(Window.partitionBy('bucket').orderBy('id')).as('ntile')),
  spark => spark.createDataFrame([['Ada', 'Oslo']], ['name', 'city']).select(F.col('name'), F.column('city')),
  spark =>
    spark
      .range(4)
      .toDF('num')
      .withColumn('len', F.udf(text => text.length, 'int')(F.col('num').cast('string'))),
  spark =>
    spark
      .range(4)
      .toDF('num')
      .withColumn('len', F.udf(n => n * 2, T.IntegerType())('num')),
  spark =>
    spark
      .createDataFrame(
        [
          [0, 'hello|world'],
          [1, 'witaj|swiecie'],
        ],
        ['num', 'input'],
      )
      .withColumn('split', F.split('input', '[|]')),
  spark =>
    spark
      .createDataFrame(
        [
          [0, 1, 'hello'],
          [2, 4, 'ala'],
        ],
        ['id', 'val', 'name'],
      )
      .withColumn('upper', F.reverse(F.upper('name'))),
  spark =>
    spark
      .createDataFrame(
        [
          [0, 1, 'hello'],
          [2, 4, 'ala'],
        ],
        ['id', 'val', 'name'],
      )
      .withColumn('struct', F.struct('name', 'val')),
  spark =>
    spark
      .createDataFrame(
        [
          [0, 'aa'],
          [0, 'bb'],
        ],
        ['id', 'token'],
      )
      .join(
        F.broadcast(
          spark.createDataFrame(
            [
              ['aa', 0.99],
              ['bb', 0.57],
            ],
            ['token', 'prob'],
          ),
        ),
        'token',
      ),
  spark =>
    spark
      .createDataFrame(
        [
          [0, 'hello'],
          [1, 'world'],
        ],
        ['id', 'token'],
      )
      .filter(F.expr("token = 'hello'")),
  spark => events(spark).select(F.window('t', '5 seconds')),
  spark => sales(spark).select(F.count('qty'), F.count('*')),
];
