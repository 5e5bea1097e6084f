import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { setUpSpark } from '../scripts/spark/setup.js';

const SCRIPTS = {
  flintframe: `import { SparkSession } from '../dist/node/index.js';
    console.log(SparkSession.builder().getOrCreate().createDataFrame([{ k: 'a', v: 2 }]).groupBy('k').sum('v').collect());`,
  arquero: `import { from, op } from 'arquero';
    console.log(from([{ k: 'a', v: 2 }]).groupby('k').rollup({ v: op.sum('v') }).objects());`,
};

const PYSPARK = `
from pyspark.sql import SparkSession
settings = {"spark.ui.enabled": "false", "spark.driver.host": "127.0.0.1", "spark.driver.bindAddress": "127.0.0.1"}
spark = SparkSession.builder.master("local[*]").config(map=settings).getOrCreate()
print(spark.createDataFrame([("a", 2)], "k string, v int").groupBy("k").sum("v").collect())`;

function medianMs(runs, command, args, env) {
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    const { status, stderr } = spawnSync(command, args, { env, cwd: fileURLToPath(new URL('.', import.meta.url)) });
    if (status !== 0) throw new Error(`${stderr}`);
    return performance.now() - start;
  });
  return times.sort((a, b) => a - b)[runs >> 1];
}

/** Milliseconds from the start of a process to its first result. PySpark needs Java and Python. */
export function startupTimes(withSpark) {
  const times = Object.entries(SCRIPTS).map(([name, code]) => [
    name,
    medianMs(9, process.execPath, ['--input-type=module', '-e', code]),
  ]);
  const spark = withSpark && setUpSpark();
  return Object.fromEntries(
    spark ? [...times, ['pyspark', medianMs(1, spark.python, ['-c', PYSPARK], spark.env)]] : times,
  );
}
