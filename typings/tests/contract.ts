import { type DataFrame, functions as F, type OpenRow, SparkSession, Window, type WindowSpec } from 'flintframe';
import { avg, broadcast, col, expr, lit, udaf, udf, udtf, when } from 'flintframe/functions';
import { assertDataFrameEqual } from 'flintframe/testing';
import { rowsAre } from './support.js';

const spark = SparkSession.builder().config('spark.sql.session.timeZone', 'UTC').getOrCreate();
const sales = spark.createDataFrame([{ shop: 'north', day: 1, price: 2.5, qty: 4 }]);
const shops = spark.createDataFrame([['north', 'Oslo']], 'shop STRING, city STRING');
const withTax = udf((total: number) => total * 1.25, 'double');
const byShop = Window.partitionBy('shop').orderBy('day');

const report = sales
  .withColumn('total', withTax(col('price').multiply(col('qty'))))
  .withColumn('weekly', avg('total').over(byShop.rowsBetween(-6, Window.currentRow)))
  .join(broadcast(shops), 'shop')
  .filter(expr("city <> 'Bergen'"));
rowsAre<{
  shop: string;
  day: number;
  price: number;
  qty: number;
  total: number;
  weekly: number | null;
  city: string | null;
}>()(report.collect());
assertDataFrameEqual(report, report);

// A branch that may be null stays so after `otherwise`.
rowsAre<{ x: Date | null }>()(
  sales.select(when(col('day').gt(1), F.to_date('shop')).otherwise(F.current_date()).as('x')).collect(),
);

interface Visit {
  readonly page: 'home' | 'help';
  seconds?: number;
}
declare const visits: readonly Visit[];
declare const records: Record<string, unknown>[];
rowsAre<{ page: 'home' | 'help'; seconds: number | null }>()(spark.createDataFrame(visits).collect());
rowsAre<OpenRow>()(spark.createDataFrame(JSON.parse('[]')).collect());
spark.createDataFrame(records).select('anything');

// Open rows keep what is known, and accept any name.
const open = spark.sql('SELECT 1').withColumn('one', lit(1)).join(shops, 'shop').filter(col('t.a.b').isNull());
rowsAre<{ one: number; other: unknown }>()(open.select('one', 'other').collect());

let growing: DataFrame = sales;
let same = sales;
for (const name of ['a', 'b']) growing = growing.withColumn(name, col('price').plus(col(name)));
for (let i = 0; i < 3; i++) same = same.withColumn(`c${i}`, col('price').plus(i));
const anyWindow: WindowSpec = byShop;
sales.select(F.rank().over(anyWindow), ...sales.columns.map(name => F.upper(name).as(name)));
sales.select(sales.columns.map(col)).groupBy().agg({ price: 'max' });
sales.withColumns(Object.fromEntries(sales.columns.map(name => [name, col(name).cast('string')])));
sales.select(
  F.coalesce(...sales.columns),
  F.concat_ws('-', sales.columns),
  F.array(['day', 'qty']),
  F.struct(sales.columns),
);
sales
  .join(shops, [sales.col('shop').equalTo(shops.col('shop')), col('day').gt(1)])
  .drop(shops.col('shop'))
  .select('shop');
sales.lateralJoin(spark.range(3).filter(col('id').lt(col('day').outer())), 'left').select('id');
sales.filter(col('qty').gt(sales.agg(F.max('qty')).scalar())).filter(col('shop').isin(new Set(['a'])));
rowsAre<{ 'a.b': number }>()(sales.withColumn('a.b', col('day')).select('`a.b`').collect());
rowsAre<{ shop: string }>()(sales.as('shop').select('shop.shop').collect());
rowsAre<{ j: { a: number | null } | null; m: Map<string, number>; n: number | null }>()(
  sales
    .select(
      F.from_json('shop', 'a INT').as('j'),
      F.map(lit('a'), 'day').as('m'),
      F.aggregate(F.array('day'), lit(0), (a, b) => a.plus(b)).as('n'),
    )
    .collect(),
);

const longest = udaf({ zero: () => 0, reduce: (most, text: string) => Math.max(most, text.length) }, 'int');
const letters = udtf((text: string) => [...text], 'letter STRING NOT NULL');
const tuples = udf((...parts: string[]) => parts.join(), { name: 'joined' });
rowsAre<{ n: number | null }>()(sales.agg(longest('shop').as('n')).collect());
rowsAre<{ letter: string; t: string }>()(sales.select(letters('shop'), tuples('shop', 'shop').as('t')).collect());
// @ts-expect-error The aggregate takes text.
sales.agg(longest('day'));
// @ts-expect-error The function takes text.
sales.select(tuples('shop', 'day'));
