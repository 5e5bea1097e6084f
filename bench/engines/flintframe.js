import {
  avg,
  col,
  count,
  hour,
  md5,
  rank,
  regexp_extract,
  substring,
  sum,
  timestamp_seconds,
  udf,
  upper,
} from '../../dist/node/functions.js';
import { SparkSession, Window } from '../../dist/node/index.js';
import { SCHEMAS, withTax, ZONE } from '../data.js';

const spark = SparkSession.builder().config('spark.sql.session.timeZone', ZONE).getOrCreate();

export function load(name, columns, _file, schema = SCHEMAS[name]) {
  const frame = spark.createDataFrame(columns, schema);
  frame.createOrReplaceTempView(name);
  if (name !== 'events') return frame;
  const [price, discount] = [
    col('cents').divide(100).cast('decimal(12,2)'),
    col('rate').divide(100).cast('decimal(4,2)'),
  ];
  return frame.withColumns({ price, discount, time: timestamp_seconds('seconds') }).localCheckpoint();
}

export function columnOf(result, name) {
  const column = name === 'net' ? col(name).cast('double').as(name) : name;
  return result.select(column).toColumns()[name];
}

const taxed = udf(withTax, 'double');
const byPart = Window.partitionBy('part');
const computed = make => tables => make(tables).localCheckpoint();

export const jobs = {
  filter: computed(({ sales }) =>
    sales.filter(col('price').gt(50)).select('id', col('price').multiply(col('slot')).as('total')),
  ),
  groupFew: computed(({ sales }) => sales.groupBy('shop').agg(sum('price').as('total'), avg('slot').as('mean'))),
  groupMany: computed(({ sales }) => sales.groupBy('part', 'slot').agg(sum('price').as('total'))),
  sort: computed(({ sales }) => sales.orderBy('shop', 'price')),
  rank: computed(({ sales }) => sales.withColumn('rank', rank().over(byPart.orderBy('price')))),
  moving: computed(({ sales }) =>
    sales.withColumn('mean', avg('price').over(byPart.orderBy('id').rowsBetween(-19, 0))),
  ),
  join: computed(({ sales, items }) => sales.join(items, 'item')),
  udf: computed(({ sales }) => sales.select(taxed('price', 'slot').as('taxed'))),
  objects: ({ objects }) =>
    spark
      .createDataFrame(objects)
      .withColumn('running', sum('price').over(byPart.orderBy('id').rowsBetween(Window.unboundedPreceding, 0)))
      .collect(),

  nulls: computed(({ events }) =>
    events
      .filter(col('amount').isNull().or(col('amount').gt(10)))
      .groupBy('shop')
      .agg(sum('amount').as('total'), count('amount').as('known')),
  ),
  uniqueKeys: computed(({ events }) => events.groupBy('email').agg(sum('cents').as('total'))),
  largeJoin: computed(({ events, other }) => events.select('id', 'cents').join(other, 'id')),
  decimal: computed(({ events }) => events.selectExpr('price * (1 - discount) + price AS net')),
  regex: computed(({ events }) =>
    events.select(regexp_extract('email', '@(\\w+)', 1).as('host'), upper(substring('email', 1, 8)).as('name')),
  ),
  zoned: computed(({ events }) => events.select(hour('time').as('hour'))),
  hash: computed(({ events }) => events.select(md5('email').as('digest'))),

  small: ({ objects }) =>
    spark
      .createDataFrame(objects)
      .withColumn('taxed', col('price').multiply(1.25))
      .filter(col('taxed').gt(10))
      .withColumn('name', upper('shop'))
      .withColumn('share', col('taxed').divide(col('part').plus(1)))
      .withColumnRenamed('share', 'value')
      .select('shop', 'name', 'value')
      .groupBy('shop')
      .agg(sum('value').as('total'))
      .filter(col('total').gt(0))
      .orderBy(col('total').desc())
      .limit(20)
      .collect(),
};
