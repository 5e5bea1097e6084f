import { type DayTimeInterval, type Decimal, functions as F, type OpenRow } from 'flintframe';
import { expr } from 'flintframe/functions';
import { nested, rowsAre, type Sale, sales } from './support.js';

rowsAre<{ total: number }>()(sales.select(expr('price * day').as('total')).collect());
rowsAre<{ total: number; shop: string }>()(sales.select(expr('price * day AS total'), expr('shop')).collect());
rowsAre<{ day: number; loud: string }>()(sales.selectExpr('day', 'upper(shop) AS loud').collect());
rowsAre<Sale>()(sales.selectExpr(['*']).collect());
rowsAre<{ x: number; y: string; id: number }>()(nested.selectExpr('at.*', '`id`').collect());
rowsAre<{ x: number; first: string | null }>()(nested.selectExpr('at.x', 'tags[0] first').collect());
rowsAre<{
  a: string;
  b: string | null;
  c: boolean;
  d: boolean | null;
  e: Decimal | null;
  f: DayTimeInterval;
  'g h': number;
  i: string;
  j: number | null;
  k: number;
}>()(
  sales
    .selectExpr(
      "CASE WHEN day > 1 THEN 'late' ELSE shop END AS a",
      'case day when 1 then shop end as b',
      "day BETWEEN 1 AND 2 AND NOT note IS NULL OR shop NOT IN ('a', 'b') AS c",
      "note LIKE 'a%' AS d",
      'CAST(price AS DECIMAL(9, 2)) AS e',
      'INTERVAL 1 DAY AS f',
      '-(day + 1) / 2 AS `g h`',
      "coalesce(note, 'none') || '!' AS i",
      'sum(price) OVER (PARTITION BY shop) AS j',
      'count(*) OVER () k',
    )
    .collect(),
);
rowsAre<{ n: number }>()(sales.select(F.length(expr('lower(shop)')).plus(expr('1')).as('n')).collect());

// What is stated wins, and what cannot be read is unknown.
rowsAre<{ x: string }>()(sales.select(expr<string>('day + 1').as('x')).collect());
rowsAre<{ x: string }>()(sales.selectExpr<{ x: string }>('day').collect());
rowsAre<{ a: unknown; b: unknown; c: unknown }>()(
  sales.selectExpr('mine(day) AS a', 'nope + 1 AS b', 'transform(array(1), x -> x) AS c').collect(),
);
rowsAre<{ day: number; [name: string]: unknown }>()(sales.selectExpr('day', 'day + 1', ')(').collect());
declare const text: string;
rowsAre<OpenRow>()(sales.selectExpr(text, `${text} AS x`).collect());
rowsAre<OpenRow>()(sales.selectExpr(...sales.columns).collect());
sales.selectExpr('shop').orderBy('day');

// @ts-expect-error The column was not selected.
sales.selectExpr('day AS d').select('shop');
