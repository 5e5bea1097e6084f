import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { SparkSession } from 'flintframe';
import { tpchTables } from '../../bench/tpch/data.js';
import { TPCH_QUERIES } from '../../bench/tpch/queries.js';
import { askSpark } from '../../scripts/spark/client.js';
import { answerOf, sessionWith } from '../support/answers.js';
import { DEFAULT_CONF } from '../support/case-files.js';

const spark = sessionWith(SparkSession, DEFAULT_CONF);
const sparkAnswers = new Map();

test.before(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-tpch-'));
  try {
    const loads = Object.entries(tpchTables(0.01)).map(([name, { schema, columns }]) => {
      const arrays = Object.values(columns);
      const rows = arrays[0].map((_, index) => arrays.map(array => array[index]));
      const path = join(folder, `${name}.csv`);
      spark.createDataFrame(rows, schema).createOrReplaceTempView(name);
      writeFileSync(path, rows.map(row => row.join(',')).join('\n'));
      return { sql: `create temp view ${name} (${schema}) using csv options (path '${path}')` };
    });
    const queries = Object.values(TPCH_QUERIES).map(sql => ({ sql }));
    const answers = (await askSpark([...loads, ...queries], DEFAULT_CONF)).slice(loads.length);
    for (const [index, name] of Object.keys(TPCH_QUERIES).entries()) sparkAnswers.set(name, answers[index]);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

for (const [name, sql] of Object.entries(TPCH_QUERIES)) {
  test(`TPC-H ${name} has live Spark's answer`, t => {
    const expected = sparkAnswers.get(name);
    t.deepEqual(
      answerOf(() => spark.sql(sql)),
      expected,
    );
    t.true(expected.rows.length > 0 && expected.rows[0] !== 'NULL', 'The data should give the query something to find');
  });
}
