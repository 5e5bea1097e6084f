import { types as T } from 'flintframe';
import { col } from 'flintframe/functions';
import { rowsAre, type Sale, spark } from './support.js';

const schema = T.StructType([T.StructField('id', T.LongType, false), T.StructField('name', T.StringType)]);
type Named = { id: number | bigint | null; name: string | null };

const tagged = await spark.read.csv('a.csv', { header: true, schema: 'id INT, tags ARRAY<STRING>' });
rowsAre<{ id: number | null; tags: (string | null)[] | null }>()(tagged.collect());
rowsAre<Named>()((await spark.read.schema(schema).option('header', true).csv('a.csv')).collect());
rowsAre<Named>()((await spark.read.json('a.json', { schema })).collect());
rowsAre<{ id: number | null }>()((await spark.read.format('parquet').schema('id INT').load('a')).collect());
rowsAre<{ name: string | null }>()((await spark.read.parquet('a', { schema, columns: ['NAME'] })).collect());
rowsAre<{ value: string }>()((await spark.read.text('a.txt')).collect());
rowsAre<Sale>()((await spark.read.parquet<Sale>('a')).collect());

const open = await spark.read.parquet('a');
rowsAre<Record<string, unknown>>()(open.filter(col('any').gt(1)).collect());
rowsAre<Sale>()(open.as<Sale>().collect());

// @ts-expect-error There is no such column.
tagged.select('name');
// @ts-expect-error That is no schema.
spark.read.csv('a.csv', { schema: { id: 'int' } });
