// A unit test of a team's MERGE script, with no cluster and no JVM. Run it with: node build/examples/customer-history.test.js
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { SparkSession } from 'flintframe';
import { assertDataFrameEqual } from 'flintframe/testing';

const SCRIPT = readFileSync(new URL('../../examples/customer-history.sql', import.meta.url), 'utf8');
const HISTORY = 'id INT, city STRING, valid_from DATE, valid_to DATE';

const ann = { id: 1, city: 'Leeds', valid_from: '2023-01-01', valid_to: null };
const bo = { id: 2, city: 'York', valid_from: '2023-06-01', valid_to: null };

async function seeded(): Promise<SparkSession> {
  const spark = SparkSession.builder().config('run_date', '2024-03-01').create();
  await spark.sqlAsync('CREATE SCHEMA main.bronze; CREATE SCHEMA main.silver');
  const changes = spark.createDataFrame([
    { id: 1, city: 'Hull', sequence: 1 },
    { id: 1, city: 'Bath', sequence: 2 },
    { id: 2, city: 'York', sequence: 1 },
    { id: 3, city: 'Ely', sequence: 1 },
  ]);
  await changes.writeTo('main.bronze.customer_changes').create();
  await spark.createDataFrame([ann, bo], HISTORY).writeTo('main.silver.customers').using('delta').create();
  return spark;
}

const expected = [
  { ...ann, valid_to: '2024-03-01' },
  { id: 1, city: 'Bath', valid_from: '2024-03-01', valid_to: null },
  bo,
  { id: 3, city: 'Ely', valid_from: '2024-03-01', valid_to: null },
];

test('a move closes one row and opens another, and a new customer is added', async () => {
  const spark = await seeded();
  await spark.sqlAsync(SCRIPT);
  assertDataFrameEqual(spark.table('main.silver.customers'), spark.createDataFrame(expected, HISTORY));
});

test('running the script again changes nothing', async () => {
  const spark = await seeded();
  await spark.sqlAsync(SCRIPT);
  await spark.sqlAsync(SCRIPT);
  assertDataFrameEqual(spark.table('main.silver.customers'), spark.createDataFrame(expected, HISTORY));
});
