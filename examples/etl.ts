// Loads orders from SQLite into partitioned Parquet: node build/examples/etl.js [folder]
// It makes its own small database, and its own service on 127.0.0.1.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import Database from 'better-sqlite3';
import { SparkSession } from 'flintframe';
import { col, not } from 'flintframe/functions';
import { inEuros, latest, withCountry, writeByDay } from './etl-steps.js';

const database = new Database(':memory:').exec(`
  CREATE TABLE orders (id INTEGER, customer TEXT, amount TEXT, currency TEXT, cancelled INTEGER, updated TEXT);
  INSERT INTO orders VALUES
    (1, 'ada', '100.00', 'USD', 0, '2024-03-01 09:00:00'),
    (1, 'ada', '120.00', 'USD', 0, '2024-03-02 10:00:00'),
    (2, 'bo', '80.50', 'GBP', 0, '2024-03-01 12:00:00'),
    (3, 'bo', '15.00', 'GBP', 0, '2024-03-01 13:00:00'),
    (3, 'bo', '15.00', 'GBP', 1, '2024-03-02 08:00:00'),
    (4, 'ada', '10.00', 'USD', 0, '2024-03-02 18:00:00'),
    (9007199254740993, 'cy', '5.00', 'CHF', 0, '2024-03-02 19:00:00');
  CREATE TABLE rates (currency TEXT, updated TEXT, rate TEXT);
  INSERT INTO rates VALUES
    ('USD', '2024-02-29 16:00:00', '0.92'), ('USD', '2024-03-02 16:00:00', '0.93'), ('GBP', '2024-02-29 16:00:00', '1.17');
`);

const countries = new Map([
  ['/customers/ada', 'US'],
  ['/customers/bo', 'GB'],
]);
const server = createServer(({ url }, response) => {
  const country = countries.get(url!);
  response.writeHead(country ? 200 : 404, { connection: 'close' }).end(JSON.stringify({ country }));
}).listen(0, '127.0.0.1');
await once(server, 'listening');
const service = new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);

const spark = SparkSession.builder().config('spark.sql.session.timeZone', 'UTC').getOrCreate();
const cursor = (table: string) => database.prepare(`SELECT * FROM ${table}`).safeIntegers().iterate();
const folder = process.argv[2] ?? 'build/orders';

try {
  const orders = await spark.createDataFrameAsync(
    cursor('orders'),
    `id BIGINT NOT NULL, customer STRING NOT NULL, amount DECIMAL(12,2), currency STRING NOT NULL,
     cancelled BOOLEAN, updated TIMESTAMP NOT NULL`,
  );
  const rates = await spark.createDataFrameAsync(
    cursor('rates'),
    'currency STRING NOT NULL, updated TIMESTAMP NOT NULL, rate DECIMAL(9,4)',
  );
  await orders
    .transform(latest, 'id')
    .filter(not(col('cancelled')))
    .transform(withCountry, service)
    .transform(inEuros, rates)
    .select('id', 'country', 'euros', 'updated')
    .transform(writeByDay, folder);
} finally {
  server.close();
  database.close();
}

(await spark.read.parquet(folder)).orderBy('id').show();
