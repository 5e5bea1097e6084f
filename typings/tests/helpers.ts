// What programs that build their queries write.
import { type Column, type DataFrame, functions as F } from 'flintframe';
import { col, lit } from 'flintframe/functions';
import { rowsAre, type Sale, sales } from './support.js';

const names: string[] = ['day', 'price'];

sales.filter(['north', 'south'].map(shop => col('shop').equalTo(shop)).reduce((a, b) => a.or(b)));
sales.filter(names.map(name => col(name).isNotNull()).reduce((a, b) => a.and(b)));
sales.filter(names.map(name => col(name).gt(0)).reduce((a, b) => a.and(b)));
sales.withColumn(
  'total',
  names.map(name => col(name)).reduce((a, b) => a.plus(b)),
);
sales.filter(names.reduce<Column>((all, name) => all.or(F.isnan(name)), lit(false)));
sales.select(sales.columns.map(name => col(name).cast('string')));
rowsAre<Sale>()([sales, sales].reduce((a, b) => a.union(b)).collect());
rowsAre<{ sure: boolean; unsure: boolean | null }>()(
  sales
    .select(
      col('day').gt(1).and(col('note').isNull()).as('sure'),
      col('day').gt(1).or(col('note').like('a%')).as('unsure'),
    )
    .collect(),
);

let grown: DataFrame = sales;
for (const name of names) grown = grown.withColumn(`${name}2`, col(name).multiply(2));

const sampled = <Frame extends DataFrame>(frame: Frame): Frame => frame.limit(3).cache();
rowsAre<Sale>()(sales.transform(sampled).collect());

// @ts-expect-error There is no such column.
sales.filter([1, 2].map(day => col('dai').equalTo(day)).reduce((a, b) => a.or(b)));
