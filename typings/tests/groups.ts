import { functions as F, Observation } from 'flintframe';
import { col } from 'flintframe/functions';
import { rowsAre, type Sale, sales, shops } from './support.js';

const byShop = sales.groupByKey(row => row.shop);
type Shop = { shop: string; city: string };

rowsAre<{ key: string; 'count(1)': number }>()(byShop.count().collect());
rowsAre<{ key: string; top: number | null }>()(byShop.agg(F.max('price').as('top')).collect());
rowsAre<{ shop: string; n: number }>()(byShop.mapGroups((shop, rows) => ({ shop, n: rows.length })).collect());
rowsAre<{ value: number }>()(byShop.flatMapSortedGroups(['day'], (_, rows) => rows.map(row => row.price)).collect());
rowsAre<{ key: string; value: number }>()(
  byShop
    .mapValues(row => row.price)
    .reduceGroups((a, b) => a + b)
    .collect(),
);
rowsAre<{ city: string }>()(
  byShop
    .cogroup(
      shops.groupByKey(row => row.shop),
      (_, __, found) => found.map(({ city }) => ({ city })),
    )
    .collect(),
);
rowsAre<{ key: { day: number } }>()(sales.groupBy('day').as().keys().collect());
rowsAre<{ n: number | null }>()(sales.mapPartitions(rows => [[...rows].length], 'n INT').collect());
rowsAre<{ _1: Sale; _2: Shop | null }>()(sales.joinWith(shops, col('note').equalTo(col('city')), 'left').collect());
rowsAre<Sale>()(sales.observe(new Observation(), F.max('day')).withMetadata('day', { unit: 'days' }).collect());
rowsAre<{ d: number }>()(sales.select(col('day').as('d', { unit: 'days' })).collect());
sales.observe(new Observation<{ rows: number }>(), F.count('*').as('rows'));
sales.stat.bloomFilter('shop', 100, 0.01).mightContain('north') satisfies boolean;

// @ts-expect-error There is no such column.
byShop.agg(F.max('prise'));
// @ts-expect-error There is no such column.
byShop.flatMapSortedGroups(['dai'], () => [1]);
// @ts-expect-error There is no such column.
sales.observe('totals', F.sum('prise'));
// @ts-expect-error There is no such column.
sales.withMetadata('prise', {});
// @ts-expect-error There is no such column.
sales.stat.countMinSketch('prise', 0.1, 0.9, 1);
// @ts-expect-error Neither side has the column.
sales.joinWith(shops, col('town').isNull());
