// Runs one suite with one library, in a process of its own, and prints the times and the digests of the answers.
import { createWriteStream, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { coreTables, csvOf, hardTables, objectsOf } from './data.js';
import { digestOf, SUITES } from './jobs.js';

const { library, suite, rows, folder, only, forMemory } = JSON.parse(process.argv[2]);
const engine = await import(`./engines/${library}.js`);

/** A job runs so often after a first run that is not counted, or until it has had its time. */
const [MOST_RUNS, BUDGET_MS] = [9, 3000];

async function csvFile(name, columns) {
  const path = join(folder, `${name}-${rows}.csv`);
  if (!existsSync(path)) await pipeline(csvOf(columns), createWriteStream(path));
  return path;
}

let baseline = 0;

async function loaded(tables) {
  const readsFiles = library === 'polars' || library === 'duckdb';
  await collectGarbage();
  await collectGarbage();
  baseline = process.memoryUsage.rss();
  // The caller's arrays stay alive while memory is measured, so that no library can reuse their room.
  const inputs = { source: forMemory && tables };
  for (const [name, columns] of Object.entries(tables)) {
    inputs[name] = await engine.load(name, columns, readsFiles && (await csvFile(name, columns)));
  }
  return inputs;
}

const INPUTS = {
  core: () => loaded(coreTables(rows)),
  hard: () => loaded(hardTables(rows)),
  objects: () => ({ objects: objectsOf(coreTables(rows).sales) }),
  small: () => ({ objects: objectsOf(coreTables(100).sales) }),
};

/** The pause lets the collector's own threads finish, so that no run pays for the one before it. */
async function collectGarbage() {
  globalThis.gc();
  await setTimeout(rows / 10_000);
}

async function timed(job, inputs, runs) {
  const times = [];
  let result;
  for (let spent = 0; times.length <= (runs ?? MOST_RUNS) && (runs || spent < BUDGET_MS); spent += times.at(-1)) {
    result = undefined;
    if (!runs) await collectGarbage();
    const start = performance.now();
    result = await job(inputs);
    times.push(performance.now() - start);
  }
  const counted = (times.length > 1 ? times.slice(1) : times).sort((a, b) => a - b);
  return { result, ms: counted[counted.length >> 1] };
}

async function digest(result, { checked, ordered }) {
  const digests = [];
  for (const name of checked) {
    const values = Array.isArray(result) ? result.map(row => row[name]) : await engine.columnOf(result, name);
    digests.push(...digestOf(values, ordered));
  }
  return digests;
}

const inputs = await INPUTS[suite]();
const jobs = {};
for (const [name, description] of Object.entries(SUITES[suite])) {
  const job = engine.jobs[description.repeats ?? name];
  if (!job || rows > engine.MOST_ROWS?.[name] || (only && !only.includes(name))) continue;
  if (forMemory) {
    await collectGarbage();
    await job(inputs);
    continue;
  }
  const { result, ms } = await timed(job, inputs, description.runs);
  jobs[name] = { ms, digest: await digest(result, description) };
}
console.log(JSON.stringify({ jobs, peakMegabytes: (process.resourceUsage().maxRSS * 1024 - baseline) / 2 ** 20 }));
process.exit();
