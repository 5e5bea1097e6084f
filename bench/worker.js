// Runs one suite with one library, in a process of its own, and prints the times and the digests of the answers.
import { createWriteStream, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { coreTables, csvOf, hardTables, objectsOf } from './data.js';
import { digestOf, SUITES } from './jobs.js';
import { tpchTables } from './tpch/data.js';

const { library, suite, rows, folder, only } = JSON.parse(process.argv[2]);
const engine = await import(`./engines/${library}.js`);

/** Each job is repeated for about this long after its first run, which is left out unless it is the only one. */
const BUDGET_MS = 1000;
const MOST_RUNS = suite === 'small' ? 2000 : 9;

async function csvFile(name, columns) {
  const path = join(folder, `${name}-${rows}.csv`);
  if (!existsSync(path)) await pipeline(csvOf(columns), createWriteStream(path));
  return path;
}

let baseline = 0;

async function loaded(tables, schemas = {}) {
  const readsFiles = library === 'polars' || library === 'duckdb';
  globalThis.gc();
  baseline = process.memoryUsage.rss();
  // The caller's arrays stay alive while memory is measured.
  const inputs = { source: suite === 'core' && tables };
  for (const [name, columns] of Object.entries(tables)) {
    inputs[name] = await engine.load(name, columns, readsFiles && (await csvFile(name, columns)), schemas[name]);
  }
  return inputs;
}

const INPUTS = {
  core: () => loaded(coreTables(rows)),
  hard: () => loaded(hardTables(rows)),
  objects: () => ({ objects: objectsOf(coreTables(rows).sales) }),
  small: () => ({ objects: objectsOf(coreTables(100).sales) }),
  async files() {
    const files = {
      csv: await csvFile('sales', coreTables(rows).sales),
      parquet: join(folder, `sales-${rows}.parquet`),
    };
    await engine.writeParquet?.(files.csv, files.parquet);
    return { files };
  },
  tpch() {
    const tables = Object.entries(tpchTables(0.1));
    const part = key => Object.fromEntries(tables.map(([name, table]) => [name, table[key]]));
    return loaded(part('columns'), part('schema'));
  },
};

async function timed(job, inputs) {
  const times = [];
  let result;
  for (
    let spent = 0;
    times.length === 0 || (times.length <= MOST_RUNS && spent < BUDGET_MS && times[0] < 3 * BUDGET_MS);
  ) {
    result = undefined;
    if (suite !== 'small') globalThis.gc();
    const start = performance.now();
    result = await job(inputs);
    times.push(performance.now() - start);
    if (times.length > 1) spent += times.at(-1);
  }
  const counted = (times.length > 1 ? times.slice(1) : times).sort((a, b) => a - b);
  return { result, ms: counted[counted.length >> 1] };
}

async function digest(result, { checked, ordered }) {
  const digests = [];
  for (const name of checked.length ? checked : await engine.namesOf(result)) {
    const values = Array.isArray(result) ? result.map(row => row[name]) : await engine.columnOf(result, name);
    digests.push(...digestOf(values, ordered));
  }
  return digests;
}

const inputs = await INPUTS[suite]();
const jobs = {};
for (const [name, description] of Object.entries(SUITES[suite])) {
  if (!engine.jobs[name] || (only && !only.includes(name))) continue;
  const { result, ms } = await timed(engine.jobs[name], inputs);
  jobs[name] = { ms, digest: await digest(result, description) };
}
console.log(JSON.stringify({ jobs, peakMegabytes: (process.resourceUsage().maxRSS * 1024 - baseline) / 2 ** 20 }));
process.exit();
