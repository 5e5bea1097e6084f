import { rowsAre, sales, spark } from './support.js';

type Sale = { shop: string | null; price: number | null };

rowsAre<Sale>()((await spark.read.csv('a.csv', { schema: 'shop STRING NOT NULL, price DOUBLE' })).collect());
rowsAre<Sale>()((await spark.read.schema('shop STRING, price DOUBLE').option('header', true).csv('a.csv')).collect());
rowsAre<{ value: string }>()((await spark.read.text(new Blob([]))).collect());

(await spark.read.parquet('a.parquet')).select('anything');
// @ts-expect-error The schema has no such column.
(await spark.read.json('a.json', { schema: 'shop STRING' })).select('price');

spark.createDataFrame(await sales.toArrow()).select('anything');
// @ts-expect-error The option is a flag.
await sales.write.csv('a.csv', { header: 'yes' });
