import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import test from 'ava';
import { flatQuery, fullQuery, scratch, spark } from '../io/support.js';
import { pythonWithEngines } from './other-programs.js';

test('DuckDB, Polars and pyarrow filter our files rightly, and we read what they make of them', async t => {
  const path = scratch(t);
  const flat = spark
    .sql(flatQuery(60))
    .selectExpr('*', 'cast(id / 4 + 1.5 AS DECIMAL(9, 2)) price', "repeat('é', 31) || repeat(id, 9) long");
  // Bounds are tightest, and so most easily wrong, around one or two rows.
  const parts = { all: flat, first: flat.limit(1), pair: flat.offset(1).limit(2) };
  for (const [name, part] of Object.entries(parts))
    await part.write.save(path('flat', `${name}.parquet`), { compression: 'zstd' });
  // The others have no type for these, or read them as plain numbers.
  const full = spark.sql(fullQuery(70_000)).drop('months', 'span', 'hours', 'loose');
  for (const ending of ['parquet', 'arrow', 'arrows']) await full.write.save(path(`full.${ending}`));
  t.deepEqual(
    JSON.parse(execFileSync(pythonWithEngines(), ['test/spark/engines.py', path()], { encoding: 'utf8' })),
    [],
  );
  const digestOf = frame =>
    frame.selectExpr(...frame.columns.map(name => `sum(hash(id, string(${name}))) AS ${name}`)).collect();
  for (const name of readdirSync(path('theirs')))
    t.deepEqual(digestOf(await spark.read.load(path('theirs', name), { lazy: true })), digestOf(full), name);
});
