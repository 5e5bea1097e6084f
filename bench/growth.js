// Times the shapes that a simple engine runs in quadratic time, at two sizes. Each time is the best of three.
import { SparkSession } from '../dist/node/index.js';
import { growingShapes } from '../test/support/growing-shapes.js';
import { printHead, printRow, rounded } from './print.js';

const SIZES = [20_000, 200_000];
const spark = SparkSession.builder().getOrCreate();

function best(job) {
  const times = [0, 1, 2].map(() => {
    const start = performance.now();
    job();
    return performance.now() - start;
  });
  return Math.min(...times);
}

function insert(count) {
  spark.sql('CREATE OR REPLACE TABLE grown (id BIGINT)');
  for (let done = 0; done < count; done += 100)
    spark.sql(`INSERT INTO grown SELECT id FROM range(${done}, ${done + 100})`);
  spark.sql('SELECT sum(id) FROM grown').collect();
}

const jobs = Object.keys(growingShapes(0)).map(title => [
  title,
  rows => spark.sql(growingShapes(rows)[title]).collect(),
]);
printHead('Ten times the rows, in milliseconds', [
  'Shape',
  ...SIZES.map(rows => `${rows.toLocaleString('en')} rows`),
  'Multiple',
]);
for (const [title, job] of [...jobs, ['Repeated INSERT of 100 rows', insert]]) {
  const [few, many] = SIZES.map(rows => best(() => job(rows)));
  printRow([title, rounded(few), rounded(many), `${rounded(many / few)}×`]);
}
