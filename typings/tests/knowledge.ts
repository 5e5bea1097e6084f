// What a program has made sure of shows in its types.
import { functions as F } from 'flintframe';
import { col, expr, lit } from 'flintframe/functions';
import { rowsAre, sales, shops, spark } from './support.js';

const gaps = spark.createDataFrame([], 'a INT, b STRING');

rowsAre<{ a: number; b: string | null }>()(gaps.filter(col('a').isNotNull()).collect());
rowsAre<{ a: number; b: string }>()(gaps.where(col('A').isNotNull().and(gaps.col('b').isNotNull())).collect());
rowsAre<{ a: number; b: string | null }>()(gaps.filter(col('b').like('x').and(col('a').isNotNull())).collect());
for (const unsure of [
  gaps.filter(col('a').isNotNull().or(col('b').isNotNull())),
  gaps.filter(F.not(col('a').isNotNull())),
]) {
  rowsAre<{ a: number | null; b: string | null }>()(unsure.collect());
}
rowsAre<{ a: number | null; b: string | null }>()(gaps.filter(F.coalesce('a', 'b').isNotNull()).collect());
rowsAre<{ a: number; b: string }>()(gaps.na.drop().collect());
rowsAre<{ a: number; b: string | null }>()(gaps.na.drop('any', ['a']).collect());
rowsAre<{ a: number; b: string | null }>()(gaps.na.drop({ subset: ['a'] }).collect());
rowsAre<{ a: number | null; b: string | null }>()(gaps.na.drop({ how: 'all', subset: ['a', 'b'] }).collect());
rowsAre<{ a: number | null; b: string | null }>()(gaps.na.drop(1, ['a', 'b']).collect());

const byShop = sales.groupBy('shop');
rowsAre<{ shop: string; '1': number | null; '2': number | null }>()(byShop.pivot('day', [1, 2]).sum('price').collect());
rowsAre<{ shop: string; a: number | null; null: number | null }>()(byShop.pivot('note', ['a', null]).count().collect());
rowsAre<{ shop: string; a: string | null }>()(byShop.pivot('note', ['a']).agg(F.first('shop')).collect());
rowsAre<{ shop: string; a_n: number | null; 'a_max(shop)': string | null }>()(
  byShop.pivot('note', ['a']).agg(F.count('*').as('n'), F.max('shop')).collect(),
);
rowsAre<{ shop: string; [name: string]: unknown }>()(byShop.pivot('note', sales.columns).count().collect());
// @ts-expect-error There is no such column.
byShop.pivot('nope', ['a']);
// @ts-expect-error That value was not listed.
byShop.pivot('note', ['a']).count().select('b');

const days = sales.select('shop', 'day');
const joined = days.join(shops, days.col('shop').equalTo(shops.col('shop')), 'left');
rowsAre<{ shop: string; day: number; city: string | null }>()(joined.drop(shops.col('shop')).collect());
rowsAre<{ shop: string | null; day: number; city: string | null }>()(joined.drop(days.col('shop')).collect());

let all = lit(true);
let any = lit(false);
for (const name of sales.columns) all = all.and(col(name).isNotNull()).and(col('day').gt(1));
any = any.or(col('note').like('a%'));
sales.filter(all).filter(any);
rowsAre<{ x: boolean | null }>()(sales.select(lit(true).and(col('note').like('a%')).as('x')).collect());
// @ts-expect-error There is no such column.
sales.filter(lit(true).and(col('dai').gt(1)));

// These compiled before the compiler read SQL text or knew of nulls.
let text = expr('day > 1');
text = expr('price < 2');
text = text.and(expr('true'));
text = lit(true);
let test = col('note').isNotNull();
test = test.or(col('note').isNull());
sales.filter(text).filter(test).select(['day + 1'].map(expr));
