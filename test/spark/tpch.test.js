import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import test from 'ava';
import { SparkSession } from 'flintframe';
import { tablesOf } from '../../bench/public/data.js';
import { queriesIn } from '../../bench/public/queries.js';
import { askSpark } from '../../scripts/spark/client.js';
import { answerOf, sessionWith } from '../support/answers.js';
import { DEFAULT_CONF } from '../support/case-files.js';

/** The queries are TPC's, and so are not in the repository. */
const QUERIES = process.env.TPCH_QUERIES ?? '../shared/benchmarks/tpch';

if (existsSync(QUERIES)) {
  const spark = sessionWith(SparkSession, DEFAULT_CONF);
  const folder = await tablesOf('tpch', 0.01);
  const queries = queriesIn(QUERIES, folder);
  let sparkAnswers;

  test.before(async () => {
    const loads = [];
    for (const file of readdirSync(folder)) {
      const [name, path] = [basename(file, '.parquet'), join(folder, file)];
      (await spark.read.parquet(path)).createOrReplaceTempView(name);
      loads.push({ sql: `create temp view ${name} using parquet options (path '${path}')` });
    }
    const asked = [...loads, ...queries.map(({ sql }) => ({ sql }))];
    sparkAnswers = (await askSpark(asked, DEFAULT_CONF)).slice(loads.length);
  });

  for (const [index, { name, sql }] of queries.entries()) {
    test(`TPC-H ${name} has live Spark's answer`, t => {
      t.is(sparkAnswers[index].error, undefined);
      t.deepEqual(
        answerOf(() => spark.sql(sql)),
        sparkAnswers[index],
      );
    });
  }
} else {
  test.todo(`TPC-H needs its queries in ${QUERIES}, or in the folder that TPCH_QUERIES names`);
}
