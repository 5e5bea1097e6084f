// Writes and reads TPC-H's 1.5 million orders in each format, beside DuckDB. Each time is the best of three.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { SparkSession } from '../dist/node/index.js';
import { printHead, printRow, rounded, wrong } from './print.js';
import { tablesOf } from './public/data.js';

const source = join(await tablesOf('tpch'), 'orders.parquet');
const folder = mkdtempSync(join(tmpdir(), 'flintframe-formats-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

const spark = SparkSession.builder().getOrCreate();
const orders = (await spark.read.parquet(source)).localCheckpoint();
const duck = await (await DuckDBInstance.create()).connect();
await duck.run(`CREATE TABLE orders AS FROM '${source}'`);

async function best(job) {
  let [ms, result] = [Number.POSITIVE_INFINITY];
  for (let run = 0; run < 3; run++) {
    const start = performance.now();
    result = await job();
    ms = Math.min(ms, performance.now() - start);
  }
  return { ms, result };
}

function print(title, ours, theirs, isRight) {
  printRow([
    title,
    isRight ? rounded(ours.ms) : wrong(rounded(ours.ms)),
    rounded(theirs.ms),
    `${(ours.ms / theirs.ms).toFixed(1)}×`,
  ]);
}

const SUMMARY = 'count(*), sum(o_custkey), max(o_comment)';
const summaryOf = async table => `${(await duck.runAndReadAll(`SELECT ${SUMMARY} FROM ${table}`)).getRows()[0]}`;
const expected = await summaryOf('orders');

printHead('Files of 1,500,000 rows, in milliseconds', ['Job', 'Flintframe', 'DuckDB', 'Multiple']);
for (const [format, options] of Object.entries({ parquet: {}, csv: { header: true }, json: {} })) {
  const [ours, theirs] = ['ours', 'theirs'].map(name =>
    join(folder, `${name}.${format === 'json' ? 'jsonl' : format}`),
  );
  const written = await best(() => orders.write.mode('overwrite')[format](ours, options));
  const copied = await best(() => duck.run(`COPY orders TO '${theirs}' (FORMAT ${format})`));
  print(`Write ${format}`, written, copied, (await summaryOf(`'${ours}'`)) === expected);
  const inferring = format === 'csv' ? { ...options, inferSchema: true } : options;
  const read = await best(async () => (await spark.read[format](theirs, inferring)).localCheckpoint());
  const loaded = await best(() => duck.run(`CREATE OR REPLACE TABLE loaded AS FROM '${theirs}'`));
  print(
    `Read ${format}`,
    read,
    loaded,
    `${read.result.selectExpr(...SUMMARY.split(', ')).collectText()[0]}` === expected,
  );
}
