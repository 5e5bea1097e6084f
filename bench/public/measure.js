// Runs some queries with one engine, in a process of its own, and prints their times and digests.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ENGINES } from './engines.js';

const { engine: name, folder, queries, fromFiles, ...options } = JSON.parse(readFileSync(0, 'utf8'));
const engine = await ENGINES[name](options);
const tables = [...new Set(queries.flatMap(query => query.tables))];
const pathOf = table => join(folder, `${table}.parquet`);

if (!fromFiles) for (const table of tables) await engine.load(table, pathOf(table));
const results = {};
for (const { name, sql } of queries) {
  let [ms, result] = [Number.POSITIVE_INFINITY];
  for (let run = 0; run < (fromFiles ? 1 : 3); run++) {
    result = undefined;
    const start = performance.now();
    if (fromFiles) for (const table of tables) await engine.open(table, pathOf(table));
    result = await engine.run(sql);
    ms = Math.min(ms, performance.now() - start);
  }
  results[name] = { ms, megabytes: process.resourceUsage().maxRSS / 1024, digest: await engine.digest(result) };
}
console.log(JSON.stringify(results));
