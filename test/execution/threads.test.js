import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { udf } from 'flintframe/functions';
import { ON_WORKERS, ONE_THREAD } from '../support/modes.js';
import { failsWith, newSession } from '../support/session.js';

/** Runs a program in which `pool` lists the workers that were started, and `jobs` counts what they were sent. */
function outputOf(program, flags = []) {
  const source = `
    import { SparkSession } from 'flintframe';
    const [spark, pool] = [SparkSession.builder().getOrCreate(), []];
    const threads = process.getBuiltinModule('node:worker_threads');
    let jobs = 0;
    const { Worker } = threads;
    threads.Worker = class extends Worker {
      constructor(...args) { super(...args); pool.push(this); }
      postMessage(...args) { jobs++; super.postMessage(...args); }
    };
    const total = rows => spark.range(rows).selectExpr('sum(id % 7) AS total').first().total;
    ${program}`;
  return execFileSync(process.execPath, [...flags, '--input-type=module', '-e', source], {
    encoding: 'utf8',
    timeout: 120_000,
    stdio: ['ignore', 'pipe', 'ignore'],
  }).trim();
}

test('sums, variances and seeded values have the same last digit on any number of threads', t => {
  const answers = ['1', '2', '5'].map(threads => {
    const frame = newSession({ ...ON_WORKERS, 'flintframe.threads': threads })
      .range(5000)
      .selectExpr('id % 3 k', 'tan(id) * 1e6 x');
    return [
      frame.groupBy('k').agg({ x: 'sum' }),
      frame.selectExpr('stddev(x)', 'corr(x, k)'),
      frame.selectExpr('rand(7) + x').limit(900),
    ].map(each => each.collectText());
  });
  t.deepEqual(answers[1], answers[0]);
  t.deepEqual(answers[2], answers[0]);
});

test('the error is that of the first row that fails', t => {
  for (const conf of [ONE_THREAD, ON_WORKERS]) {
    const frame = newSession(conf).range(5000).selectExpr("int(if(id % 1000 = 700, concat('x', id), '1'))");
    failsWith(t, 'CAST_INVALID_INPUT', () => frame.collect(), /'x700'/);
  }
});

test("a user's closure sees every row in order, between parts that workers run", t => {
  const seen = [];
  const note = udf(id => seen.push(id), 'int');
  const frame = newSession(ON_WORKERS)
    .range(3000)
    .filter('id % 2 = 0')
    .localCheckpoint(false)
    .select(note('id').as('n'));
  t.is(frame.selectExpr('sum(n) AS total').first().total, (1500 * 1501) / 2);
  t.deepEqual(
    seen,
    Array.from({ length: 1500 }, (_, index) => index * 2),
  );
});

test('workers start only for much work, and do not keep the process alive', t => {
  const program = `spark.conf.set('flintframe.threads', '3');
    console.log(total(1e5), pool.length, total(2e7), pool.length, jobs);`;
  t.is(outputOf(program), '299995 0 59999997 2 2');
  t.is(outputOf("spark.conf.set('flintframe.threads', '1'); console.log(total(2e7), pool.length);"), '59999997 0');
});

test('the query goes on when workers cannot start, or die half-way', t => {
  const cannotStart = "threads.Worker = class { constructor() { throw new Error('no threads here'); } };";
  t.is(outputOf(`spark.conf.set('flintframe.threads', '2'); ${cannotStart} console.log(total(2e7));`), '59999997');
  const dies = `spark.conf.set('flintframe.threads', '2');
    spark.conf.set('flintframe.test.splitRows', '100000');
    let [count, sum] = [0, 0];
    for await (const { twice } of spark.range(3e6).selectExpr('id * 2 AS twice')) {
      if (count++ === 150_000) await pool[0].terminate();
      sum += twice;
    }
    console.log(count, sum);`;
  t.is(outputOf(dies), `3000000 ${2_999_999 * 3e6}`);
});

test('an abort stops a query on workers, and the next one runs', async t => {
  const [spark, stop] = [newSession({ 'flintframe.threads': '3' }), new AbortController()];
  const endless = spark
    .range(1e13)
    .selectExpr('max(hash(id))')
    .collectAsync({ signal: stop.signal, onProgress: () => stop.abort() });
  await t.throwsAsync(endless, { name: 'AbortError' });
  t.is(spark.range(2e7).filter('id % 2 = 0').count(), 1e7);
});

test('a bad count of threads or size of memory is refused', t => {
  for (const [name, value] of [
    ['flintframe.threads', '0'],
    ['flintframe.memory.limit', 'plenty'],
  ])
    failsWith(t, 'INVALID_CONF_VALUE.TYPE_MISMATCH', () => newSession().conf.set(name, value));
});

test('files that workers encode have the rows of those that one thread does', async t => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-threads-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const columns = ['id', "if(id % 7 = 0, NULL, concat('é,', id % 5000)) s", 'xxhash64(id) w', 'decimal(id) / 8 m'];
  for (const format of ['csv', 'json', 'parquet']) {
    const texts = [];
    for (const threads of ['1', '3']) {
      const spark = newSession({ 'flintframe.threads': threads, 'flintframe.test.splitRows': '50000' });
      const path = join(folder, `${threads}.${format}`);
      const nested = format === 'csv' ? [] : ["named_struct('a', array(id, NULL)) n"];
      await spark
        .range(140_000)
        .selectExpr(...columns, ...nested)
        .write[format](path);
      const rows = format === 'parquet' && (await spark.read.parquet(path)).selectExpr('hash(*) h').toColumns().h;
      texts.push(rows ? `${rows}` : readFileSync(path, 'utf8'));
    }
    t.true(texts[0].length > 1e6 && texts[0] === texts[1], format);
  }
});
