import { type Column, type DataFrame, type Decimal, functions as F, Window } from 'flintframe';
import { col, expr, lit, udf, when } from 'flintframe/functions';
import { nested, rowsAre, type Sale, sales, spark } from './support.js';

const byShop = Window.partitionBy('shop').orderBy(col('day').desc());

rowsAre<{ shop: string; total: number }>()(
  sales.select('shop', col('price').multiply(col('day')).as('total')).collect(),
);
rowsAre<{ shop: string; day: number }>()(sales.select(['shop', 'day']).collect());
rowsAre<{ SHOP: string }>()(sales.select('SHOP').collect());
rowsAre<Sale>()(
  sales
    .select('*')
    .filter(col('day').gt(1))
    .where('day > 1')
    .filter(row => row.day > 1)
    .orderBy('day', F.desc('shop'))
    .limit(1)
    .collect(),
);
rowsAre<{ a: number; b: unknown }>()(sales.select(col('day').as('a'), col('a').plus(1).as('b')).collect());
rowsAre<{ shop: string; [name: string]: unknown }>()(sales.select('shop', F.upper('shop')).collect());
rowsAre<{ shop: string; DAY: string; price: number }>()(
  sales.withColumn('DAY', col('day').cast('string')).drop('note').collect(),
);
rowsAre<{ store: string; day: number }>()(
  sales.withColumnRenamed('shop', 'store').drop(col('price'), 'note').collect(),
);
rowsAre<{ a: string; b: number }>()(
  sales
    .withColumns({ a: F.upper('shop'), b: lit(1) })
    .select('a', 'b')
    .collect(),
);
rowsAre<{ a: string; b: number }>()(sales.select('shop', 'day').withColumnsRenamed({ shop: 'a', day: 'b' }).collect());

rowsAre<{
  a: string;
  b: string | null;
  c: string;
  d: string | null;
  e: string;
  f: boolean | null;
  g: number | null;
  h: number;
}>()(
  sales
    .select(
      F.upper('shop').as('a'),
      F.upper(col('note')).as('b'),
      F.coalesce('note', lit('none')).as('c'),
      when(col('day').gt(1), 'late').as('d'),
      when(col('day').gt(1), 'late').when(col('day').lt(0), col('shop')).otherwise('early').as('e'),
      col('note').equalTo('x').and(col('day').isin(1, 2)).as('f'),
      col('price').divide(col('day')).as('g'),
      col('price').divide(2).as('h'),
    )
    .collect(),
);
rowsAre<{
  rank: number;
  mean: number | null;
  before: string | null;
  hash: number | bigint;
  known: number;
  open: unknown;
}>()(
  sales
    .select(
      F.rank().over(byShop).as('rank'),
      F.avg('price').over(byShop.rowsBetween(-6, Window.currentRow)).as('mean'),
      F.lag('shop', 1, 'none').over(byShop).as('before'),
      F.xxhash64('shop', 'day').as('hash'),
      expr<number>('day + 1').as('known'),
      expr('mine(day)').as('open'),
    )
    .collect(),
);
rowsAre<{
  x: number;
  y: string;
  tag: string;
  first: string | null;
  count: number | null;
  s: { id: number; n: number };
}>()(
  nested
    .select(
      'at.x',
      col('at').getField('y').as('y'),
      F.explode('tags').as('tag'),
      col('tags').getItem(0).as('first'),
      col('counts').getItem('a').as('count'),
      F.struct('id', F.size('tags').as('n')).as('s'),
    )
    .collect(),
);
rowsAre<{ x: number; y: string; key: string; value: number }>()(nested.select('at.*', F.explode('counts')).collect());
rowsAre<{ p: number | null; tag: string | null }>()(
  nested.select(F.posexplode_outer('tags').as(['p', 'tag'])).collect(),
);
rowsAre<{ at: { x: number; z: boolean }; lengths: number[]; joined: string; year: number }>()(
  nested
    .select(
      col('at').withField('z', true).dropFields('y').as('at'),
      F.transform('tags', tag => F.length(tag).plus(col('id'))).as('lengths'),
      F.concat_ws('-', 'id', 'tags').as('joined'),
      F.year('on').as('year'),
    )
    .collect(),
);
rowsAre<{ twice: Decimal | null }>()(
  spark.createDataFrame([], 'cost DECIMAL(9,2)').select(col('cost').multiply(2).as('twice')).collect(),
);

const withTax = udf((total: number) => total * 1.25, 'double');
const words = udf((text: string) => text.split(' '));
const orNone = udf((text: string | null) => text ?? 'none', 'string', { callOnNull: true });
rowsAre<{ a: number; b: string[] | null; c: string }>()(
  sales.select(withTax('price').as('a'), words(col('note')).as('b'), orNone('note').as('c')).collect(),
);

// Long chains and deep nesting compile.
const step = col('day').plus(1).minus(1).multiply(1).plus(1).minus(1).multiply(1).plus(1).minus(1).multiply(1).plus(1);
const chain = step.plus(1).minus(1).multiply(1).plus(1).minus(1).multiply(1).plus(1).minus(1).multiply(step).plus(1);
const eight = F.abs(F.round(F.sqrt(F.abs(F.round(F.sqrt(F.abs(F.round(chain))))))));
rowsAre<{ a: number }>()(sales.select(F.abs(F.exp(F.abs(F.exp(F.abs(F.exp(eight)))))).as('a')).collect());
const right = lit(1).plus(lit(1).plus(lit(1).plus(lit(1).plus(lit(1).plus(lit(1).plus(lit(1).plus(chain)))))));
sales
  .select(
    lit(1)
      .plus(lit(1).plus(lit(1).plus(lit(1).plus(lit(1).plus(lit(1).plus(right))))))
      .as('a'),
  )
  .collect();

// What cannot be known is open.
declare const name: string;
declare const names: string[];
declare const any: Column;
sales
  .select(name, any)
  .select('anything')
  .withColumn(name, col(name))
  .drop(...names)
  .select(...names)
  .groupBy(names)
  .count();
const helper = (frame: DataFrame, column: Column): DataFrame =>
  frame.withColumn('x', column.plus(col('y'))).orderBy('z');
helper(sales, col('day').as('d')).select('anything');
sales.transform(helper, lit(1));
interface Declared {
  shop: string;
}
const narrow: DataFrame<Declared> = sales;
rowsAre<unknown>()(
  helper(narrow, any)
    .collect()
    .map(row => row.anything),
);

// @ts-expect-error There is no such column.
sales.select('shop', 'prise');
// @ts-expect-error There is no such column.
sales.select(['shop', 'prise']);
// @ts-expect-error There is no such column, deep in an expression.
sales.withColumn('x', when(col('day').gt(1), F.round(F.abs(col('prise')), 2)).otherwise(0));
// @ts-expect-error There is no such column in the window.
sales.withColumn('x', F.rank().over(Window.partitionBy('shop').orderBy('dai')));
// @ts-expect-error There is no such column in the lambda.
nested.select(F.filter('tags', tag => tag.equalTo(col('nope'))));
// @ts-expect-error There is no such column.
sales.filter(col('prise').gt(1));
// @ts-expect-error There is no such column.
sales.withColumns({ x: col('prise') });
// @ts-expect-error The column was dropped.
sales.drop('day').select('day');
// @ts-expect-error There is no such column.
sales.col('prise');
// @ts-expect-error There is no such column.
sales.dropDuplicates('prise');
// @ts-expect-error There is no such field.
nested.select('at.z');
// @ts-expect-error There is no such field.
nested.select(col('at').getField('z'));
// @ts-expect-error The function takes a number.
sales.select(withTax('shop'));
// @ts-expect-error The function takes one argument.
sales.select(withTax('price', 'day'));
// @ts-expect-error The function would be called with null.
sales.select(udf((text: string) => text, { callOnNull: true })('note'));

rowsAre<string | number>()(
  sales
    .withColumn(name, lit(1))
    .collect()
    .map(row => row.shop),
);

const five = F.sqrt(F.exp(F.sin(F.cos(F.tan('day')))));
const fifteen = F.sqrt(F.exp(F.sin(F.cos(F.tan(F.sqrt(F.exp(F.sin(F.cos(F.tan(five))))))))));
rowsAre<{ a: number }>()(sales.select(F.sqrt(F.exp(F.sin(F.cos(F.tan(fifteen))))).as('a')).collect());
