// Finds the longest time for which an awaited query on ten million rows keeps the event loop waiting.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SparkSession } from '../dist/node/index.js';
import { printHead, printRow, rounded } from './print.js';

const spark = SparkSession.builder().getOrCreate();
const columns = [
  'id',
  'xxhash64(id) AS wide',
  'int(pmod(hash(id), 1000)) AS few',
  'hash(id, 1) / 7 AS x',
  "concat('key ', hash(id, 2)) AS s",
];
const table = spark
  .range(10_000_000)
  .selectExpr(...columns)
  .localCheckpoint();
table.createOrReplaceTempView('t');
const folder = mkdtempSync(join(tmpdir(), 'flintframe-stalls-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

/** Reads every row and column, and keeps none. */
const query = sql => () => spark.sql(`SELECT count(*), max(hash(*)) FROM (${sql})`).collectAsync();

const JOBS = {
  'Filter and project': query("SELECT md5(s) FROM t WHERE s LIKE '%1%1%'"),
  'Sort by a double': query('SELECT id FROM t ORDER BY x'),
  'Sort by a string': query('SELECT s FROM t ORDER BY s'),
  'Window, many partitions': query('SELECT rank() OVER (PARTITION BY few ORDER BY x) FROM t'),
  'Window, one partition': query('SELECT sum(x) OVER (ORDER BY wide), lag(s) OVER (ORDER BY wide) FROM t'),
  'Group by 64-bit ids': query('SELECT wide, sum(x), min(id) FROM t GROUP BY wide'),
  'Group by strings': query('SELECT s, count(*) FROM t GROUP BY s'),
  'Median and distinct count': query('SELECT median(x), count(DISTINCT wide) FROM t'),
  'Join on integers': query('SELECT a.x, b.few FROM t a JOIN t b ON a.id = b.id'),
  'Join on strings': query('SELECT a.id, b.few FROM t a JOIN t b ON a.s = b.s'),
  Subqueries: query('SELECT id FROM t WHERE x > (SELECT avg(x) FROM t) AND few NOT IN (SELECT id * 2 FROM t)'),
  Except: query('SELECT wide FROM t EXCEPT SELECT id FROM t'),
  'Write Parquet': () => table.write.parquet(join(folder, 't.parquet')),
  'Read Parquet': async () =>
    (await spark.read.parquet(join(folder, 't.parquet'))).selectExpr('max(hash(*))').collectAsync(),
  'Write CSV': () => table.write.csv(join(folder, 't.csv')),
};

printHead('Awaited queries on 10,000,000 rows, in milliseconds', ['Job', 'Longest stall', 'Whole']);
for (const [title, job] of Object.entries(JOBS)) {
  const start = performance.now();
  let [last, longest] = [start, 0];
  const tick = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await job();
  tick();
  clearInterval(timer);
  printRow([title, rounded(longest), rounded(last - start)]);
}
