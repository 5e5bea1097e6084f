import { functions as F } from 'flintframe';
import { broadcast, col, lit } from 'flintframe/functions';
import { nested, rowsAre, type Sale, sales, shops } from './support.js';

const days = sales.select('shop', 'day');

rowsAre<{ shop: string; total: number | null; n: number; days: number[] }>()(
  sales
    .groupBy('shop')
    .agg(F.sum('price').as('total'), F.count('*').as('n'), F.collect_list('day').as('days'))
    .collect(),
);
rowsAre<{ shop: string; 'max(day)': number | null; 'count(1)': number }>()(
  sales
    .groupBy('shop')
    .agg(F.max(col('day')), F.count('*'))
    .collect(),
);
rowsAre<{ shop: string; 'avg(price)': number | null }>()(sales.groupBy('shop').avg('price').collect());
rowsAre<{ shop: string | null; count: number }>()(sales.rollup('shop').count().collect());
rowsAre<{ shop: string; [name: string]: unknown }>()(sales.groupBy('shop').pivot('day').sum('price').collect());
rowsAre<{ n: number }>()(sales.agg(F.countDistinct('shop').as('n')).collect());
rowsAre<{ start: Date; count: number }>()(
  nested.groupBy(F.window('on', '1 day')).count().select('window.start', 'count').collect(),
);

rowsAre<{ shop: string; day: number; city: string }>()(days.join(broadcast(shops), 'shop').collect());
rowsAre<{ shop: string; day: number; city: string | null }>()(days.join(shops, ['shop'], 'left_outer').collect());
rowsAre<{ shop: string; day: number | null; city: string }>()(days.join(shops, 'shop', 'right').collect());
rowsAre<{ shop: string; day: number | null; city: string | null }>()(days.join(shops, 'shop', 'full').collect());
rowsAre<{ shop: string; day: number }>()(
  days.join(shops, days.col('shop').equalTo(shops.col('shop')), 'leftanti').collect(),
);
rowsAre<{ city: string | null }>()(
  days
    .join(shops, days.col('shop').equalTo(shops.col('shop')), 'left')
    .select(shops.col('city'))
    .collect(),
);
rowsAre<{ shop: string | null }>()(days.join(shops, 'shop', 'left').select(shops.col('shop')).collect());
const aliased = days.as('d').join(shops.alias('s'), col('d.shop').equalTo(col('s.shop')), 'left');
rowsAre<{ shop: string; day: number; city: string | null }>()(aliased.select('d.*', 's.city').collect());

rowsAre<{ shop: string | null; day: number }>()(days.union(sales.select('note', 'day')).collect());
rowsAre<Sale>()(sales.union(sales).collect());
rowsAre<{ shop: string; day: number }>()(days.union(sales.select(col('shop').as('s'), 'price')).collect());
// `note` lands in `shop`, though the other side has a `shop` too.
rowsAre<{ shop: string | null; city: string | null }>()(shops.union(sales.select('note', 'shop')).collect());
rowsAre<{ shop: string | number }>()(sales.select('shop').union(sales.select('day')).collect());
rowsAre<{ shop: string; day: number | null; city: string | null }>()(days.unionByName(shops, true).collect());
rowsAre<{ shop: string; what: string; value: number }>()(
  sales.unpivot('shop', ['day', 'price'], 'what', 'value').collect(),
);
rowsAre<{ a: unknown; b: unknown }>()(days.toDF('a', 'b').collect());
rowsAre<{ note: string }>()(sales.na.fill('none').select('note').collect());
rowsAre<{ note: string }>()(sales.na.fill({ note: 'none' }).select('note').collect());
rowsAre<{ note: string }>()(sales.na.drop(['note']).select('note').collect());
rowsAre<Sale>()(
  sales.na.drop('all').stat.sampleBy('shop', { north: 0.5 }).repartition(2, col('shop')).cache().collect(),
);
rowsAre<{ twice: number }>()(sales.map(row => ({ twice: row.day * 2 })).collect());
sales.withColumn('one', lit(1)).describe('one').show(5, false);

// @ts-expect-error There is no such column.
sales.groupBy('store');
// @ts-expect-error There is no such column.
sales.groupBy('shop').agg(F.sum('prise').as('total'));
// @ts-expect-error The column is gone after the aggregation.
sales.groupBy('shop').count().select('price');
// @ts-expect-error The right side lacks the key.
sales.join(shops, 'day');
// @ts-expect-error Neither side has the column.
sales.join(shops, col('town').equalTo(col('city')));
// @ts-expect-error There is no such join.
sales.join(shops, 'shop', 'sideways');
// @ts-expect-error That alias lacks the column.
aliased.select('d.city');
// @ts-expect-error There is no such column.
sales.stat.corr('day', 'prise');
// @ts-expect-error There is no such column.
sales.na.fill({ prise: 0 });
