// A user's library. It emits declarations, so every type that it exports must be one that it can name.
import { type DataFrame, functions as F, SparkSession, types as T, Window } from 'flintframe';
import { to_avro } from 'flintframe/codecs';
import { connect } from 'flintframe/connect';
import { col, sum, udf } from 'flintframe/functions';
import { assertDataFrameEqual } from 'flintframe/testing';

export const builder = SparkSession.builder();
export const spark = builder.getOrCreate();
export const schema = T.StructType([T.StructField('shop', T.StringType, false), T.StructField('qty', T.IntegerType)]);
export const sales = spark.createDataFrame([['north', 2]], schema);
export const doubled = udf((qty: number) => qty * 2, 'int');
export const running = sum(doubled('qty')).over(Window.partitionBy('shop'));
export const isLarge = col('qty').gt(1).and(col('shop').like('n%'));
export const bytes = to_avro('qty');
export const grouped = sales.groupBy('shop');
export const keyed = sales.groupByKey(row => row.shop);
export const totals = grouped.agg(F.count('*').as('n')).select('n');
export const joined = sales.as('a').join(sales.as('b'), 'shop', 'full');
export const paired = totals.joinWith(sales, col('n').equalTo(col('qty')));
export const mapped = sales.map(row => ({ name: row.shop }));
export const listed = F.explode(F.array('qty'));
export const tags = T.ArrayType(T.StringType);
export const load = (path: string) => spark.read.csv(path, { schema: 'id INT' });
export const parts = [sales.na, sales.stat, sales.write, sales.describe(), sales.schema.fields[0].dataType] as const;
export const services = [spark.read, spark.conf, spark.catalog, spark.udf, spark.tvf] as const;
export const larger = <R extends { qty: number | null }, Key extends keyof R & string>(df: DataFrame<R>, key: Key) =>
  df.filter(col('qty').isNotNull()).withColumn('more', F.expr('qty + 1')).groupBy(key).agg(sum('more').as('n'));
export const batched = udf(async (qtys: number[]) => qtys, 'int', { batchSize: 2 });
export const cluster = (address: string) => connect(address);

sales satisfies DataFrame<{ shop: string; qty: number | null }>;
assertDataFrameEqual(sales.filter(isLarge).select(running.as('total')), [{ total: 4 }]);

// @ts-expect-error There is no such column.
export const mistake = (): unknown => sales.select('qyt');
