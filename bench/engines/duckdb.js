import { DOUBLE, DuckDBInstance, DuckDBScalarFunction, INTEGER } from '@duckdb/node-api';
import { SCHEMAS, withTax, ZONE } from '../data.js';

const connection = await (await DuckDBInstance.create()).connect();
await connection.run(`SET TimeZone = '${ZONE}'`);

connection.registerScalarFunction(
  DuckDBScalarFunction.create({
    name: 'with_tax',
    parameterTypes: [DOUBLE, INTEGER],
    returnType: DOUBLE,
    mainFunction(_info, input, output) {
      const [prices, slots] = [input.getColumnVector(0), input.getColumnVector(1)];
      for (let row = 0, count = input.rowCount; row < count; row++)
        output.setItem(row, withTax(prices.getItem(row), slots.getItem(row)));
      output.flush();
    },
  }),
);

export async function load(name, _columns, file, schema = SCHEMAS[name]) {
  await connection.run(`CREATE TABLE ${name} (${schema}); COPY ${name} FROM '${file}' (HEADER)`);
  if (name !== 'events') return;
  await connection.run(`CREATE OR REPLACE TABLE events AS
    SELECT *, (cents / 100)::DECIMAL(12,2) price, (rate / 100)::DECIMAL(4,2) discount, to_timestamp(seconds) AS time FROM events`);
}

export async function columnOf(_result, name) {
  const reader = await connection.runAndReadAll(`SELECT "${name}" FROM result`);
  return reader.getColumnsJS()[0];
}

/** The result stays inside DuckDB, as a table. */
const query = sql => () => connection.run(`CREATE OR REPLACE TEMP TABLE result AS ${sql}`);

async function objects({ objects: rows }) {
  await connection.run(`CREATE OR REPLACE TABLE input (${SCHEMAS.sales})`);
  const appender = await connection.createAppender('input');
  for (const row of rows) {
    appender.appendInteger(row.id);
    appender.appendVarchar(row.shop);
    appender.appendVarchar(row.item);
    appender.appendInteger(row.part);
    appender.appendInteger(row.slot);
    appender.appendDouble(row.price);
    appender.endRow();
  }
  appender.closeSync();
  const sql = 'SELECT *, sum(price) OVER (PARTITION BY part ORDER BY id ROWS UNBOUNDED PRECEDING) running FROM input';
  return (await connection.runAndReadAll(sql)).getRowObjects();
}

export const jobs = {
  filter: query('SELECT id, price * slot total FROM sales WHERE price > 50'),
  groupFew: query('SELECT shop, sum(price) total, avg(slot) mean FROM sales GROUP BY shop'),
  groupMany: query('SELECT part, slot, sum(price) total FROM sales GROUP BY part, slot'),
  sort: query('FROM sales ORDER BY shop, price'),
  rank: query('SELECT *, rank() OVER (PARTITION BY part ORDER BY price) AS rank FROM sales'),
  moving: query('SELECT *, avg(price) OVER (PARTITION BY part ORDER BY id ROWS 19 PRECEDING) mean FROM sales'),
  join: query('FROM sales JOIN items USING (item)'),
  udf: query('SELECT with_tax(price, slot) taxed FROM sales'),
  objects,

  nulls: query(
    'SELECT shop, sum(amount) total, count(amount) known FROM events WHERE amount IS NULL OR amount > 10 GROUP BY shop',
  ),
  uniqueKeys: query('SELECT email, sum(cents) total FROM events GROUP BY email'),
  largeJoin: query('SELECT id, cents, score FROM events JOIN other USING (id)'),
  decimal: query('SELECT price * (1 - discount) + price net FROM events'),
  regex: query("SELECT regexp_extract(email, '@(\\w+)', 1) host, upper(substring(email, 1, 8)) AS name FROM events"),
  zoned: query('SELECT hour(time) AS hour FROM events'),
  hash: query('SELECT md5(email) digest FROM events'),
};
