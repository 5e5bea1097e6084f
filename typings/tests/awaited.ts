import { type DataFrame, type Decimal, functions as F } from 'flintframe';
import { rowsAre, type Sale, sales, spark } from './support.js';

const city = F.udf(async (shop: string) => shop.toUpperCase(), 'string', { concurrency: 4 });
const maybe = F.udf(async (day: number) => (day > 1 ? day : null), 'int');
const scores = F.udf(async (shops: string[], days: number[]) => days.map((day, i) => day + shops[i].length), 'double', {
  batchSize: 50,
});
rowsAre<{ a: string; b: number | null; c: number }>()(
  await sales.select(city('shop').as('a'), maybe('day').as('b'), scores('shop', 'day').as('c')).collectAsync(),
);
// @ts-expect-error The function takes text.
sales.select(scores('day', 'day'));

rowsAre<Sale>()(await sales.filter(async row => row.day > 1, { concurrency: 2 }).collectAsync());
rowsAre<{ n: number | null }>()(await sales.map(async row => ({ n: row.day }), 'n INT').collectAsync());
rowsAre<{ n: number | null }>()(await sales.flatMap(async row => [row.day], 'n INT').collectAsync());
sales.mapPartitions(async function* (rows) {
  for await (const row of rows) yield row.day;
}, 'int');
sales.foreach(async row => row.day, { concurrency: 2 }) satisfies Promise<void>;

declare const cursor: AsyncIterable<{ id: number }>;
rowsAre<{ id: number }>()((await spark.createDataFrameAsync(cursor)).collect());
rowsAre<{ id: number | null }>()((await spark.createDataFrameAsync(cursor, 'id INT')).collect());

const typed = spark.createDataFrame(
  [],
  'id BIGINT NOT NULL, cost DECIMAL(5,2), on DATE NOT NULL, m MAP<INT, DATE> NOT NULL',
);
rowsAre<{ id: number | string; cost: string | null; on: string; m: Record<string, string | null> }>()(
  typed.collect({ json: true }),
);
rowsAre<string>()(typed.toColumns({ dates: 'string', timestamps: 'string' }).on);
rowsAre<Decimal | null>()(typed.toColumns({ dates: 'string' }).cost);

const days = sales.select('shop', 'day');
const rates = spark.createDataFrame([{ shop: 'north', day: 1, rate: 0.5 }]);
rowsAre<{ shop: string; day: number; rate: number | null }>()(
  days.joinAsOf(rates, { on: 'day', by: 'shop' }).collect(),
);
rowsAre<{ shop: string; day: number; rate: number }>()(
  days.joinAsOf(rates, { on: 'day', by: ['shop'], how: 'inner' }).collect(),
);
export const rated = <R extends { day: number }>(df: DataFrame<R>) =>
  df.joinAsOf(rates.drop('shop'), { on: 'day' }).orderBy('rate');
rowsAre<{ shop: string; day: number; rate: number | null }>()(rated(days).collect());
// @ts-expect-error The right side has no such column.
sales.joinAsOf(rates, { on: 'price' });
// @ts-expect-error Nor this one.
sales.joinAsOf(rates, { on: 'day', by: ['shop', 'note'] });
