/** Half a year of made-up sales. */
export const SAMPLE = `CREATE TEMP VIEW sales AS
SELECT array('Leeds', 'York', 'Hull')[int(id % 3)] AS store,
       date_add(DATE '2025-01-01', int(id DIV 12)) AS day,
       array('tea', 'jam', 'rye', 'figs')[int(id % 4)] AS item,
       round(2.5 + id % 4 * 1.5 + rand(1), 2) AS price,
       int(1 + rand(2) * (6 + id % 3 * 4) + id / 500) AS units
FROM range(2184)`;

export const EXAMPLES: Readonly<Record<string, string>> = {
  'Moving average': `SELECT day, store,
       round(avg(sum(price * units)) OVER (PARTITION BY store ORDER BY day ROWS 6 PRECEDING), 2) AS takings
FROM sales
GROUP BY day, store
ORDER BY day, store`,
  'Best sellers': `SELECT item, store, sum(units) AS sold
FROM sales
GROUP BY ALL
QUALIFY rank() OVER (PARTITION BY store ORDER BY sold DESC) <= 2
ORDER BY sold DESC`,
  Pipes: `FROM sales
|> WHERE month(day) = 3
|> AGGREGATE round(avg(price), 2) AS price GROUP BY item
|> ORDER BY price`,
  'A script': `CREATE OR REPLACE TABLE stock AS SELECT * FROM VALUES ('tea', 9000), ('jam', 8000) AS t(item, qty);
MERGE INTO stock USING (SELECT item, sum(units) AS sold FROM sales GROUP BY item) AS s ON stock.item = s.item
WHEN MATCHED THEN UPDATE SET qty = qty - sold;
SELECT * FROM stock`,
  'A long query': `SELECT id % 10 AS digit, count(*) AS n
FROM range(2000000000)
WHERE id % 7 = 1
GROUP BY digit`,
};
