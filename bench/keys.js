// Groups and joins more distinct keys than a JavaScript Map can hold, and checks the answers.
import { deepStrictEqual } from 'node:assert';
import { SparkSession } from '../dist/node/index.js';

const KEYS = 20_000_000;
console.log();
const spark = SparkSession.builder().getOrCreate();

// The numbers lie too far apart for a table that the key indexes directly.
for (const [kind, key] of Object.entries({ numbers: 'id * 1000003', strings: 'string(id)' })) {
  const keys = spark.range(KEYS).selectExpr(`${key} AS k`, 'id');
  const repeated = keys.union(keys.limit(1000));
  const jobs = {
    Group: () => repeated.groupBy('k').count().selectExpr('count(*) AS rows', 'sum(count) AS total'),
    Join: () =>
      keys.join(keys.toDF('k', 'other'), 'k').selectExpr('count(*) AS rows', 'count_if(id = other) + 1000 AS total'),
  };
  for (const [name, job] of Object.entries(jobs)) {
    const start = performance.now();
    deepStrictEqual(job().collect(), [{ rows: KEYS, total: KEYS + 1000 }]);
    console.log(
      `${name} ${KEYS.toLocaleString('en')} distinct ${kind}: ${((performance.now() - start) / 1000).toFixed(1)} s`,
    );
  }
}
