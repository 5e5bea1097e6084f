// Runs operators on more data than their budget holds, each in a process of its own, and checks the answers.
import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { printHead, printRow, rounded } from './print.js';

const ROWS = 10_000_000;
/** The multiplier shuffles the numbers, and the padding keeps their order. */
const STRINGS = `SELECT concat(lpad(id * 7000003 % ${ROWS}, 8, '0'), repeat('-', 34), lpad(id, 8, '0')) AS s FROM range(${ROWS})`;

/** Each gives its rows' count, and how many of them are right. */
const JOBS = {
  Group: 'SELECT count(*), count_if(n = 1 AND length(s) = 50) FROM (SELECT s, count(*) n FROM t GROUP BY s)',
  Sort: 'SELECT count(*), count_if(n = left(s, 8)) FROM (SELECT s, monotonically_increasing_id() n FROM (FROM t ORDER BY s))',
  'Self-join': 'SELECT count(*), count_if(length(a.s) = length(b.s)) FROM t a JOIN t b ON a.s = b.s',
  Rank: 'SELECT count(*), count_if(n - 1 = left(s, 8)) FROM (SELECT s, rank() OVER (ORDER BY s) n FROM t)',
};

const [title] = process.argv.slice(2);
if (title) {
  const { SparkSession } = await import('../dist/node/index.js');
  const spark = SparkSession.builder().config('flintframe.memory.limit', '256m').getOrCreate();
  spark.sql(STRINGS).createOrReplaceTempView('t');
  const start = performance.now();
  deepStrictEqual(spark.sql(JOBS[title]).collectText(), [[`${ROWS}`, `${ROWS}`]]);
  printRow([title, rounded((performance.now() - start) / 1000), rounded(process.resourceUsage().maxRSS / 1024)]);
} else {
  printHead('Ten million distinct strings of 50 bytes, with a 256 MB budget and a 512 MB heap', [
    'Job',
    'Seconds',
    'Peak MB',
  ]);
  for (const name of Object.keys(JOBS))
    execFileSync(process.execPath, ['--max-old-space-size=512', fileURLToPath(import.meta.url), name], {
      stdio: 'inherit',
    });
}
