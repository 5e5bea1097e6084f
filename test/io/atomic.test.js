import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import test from 'ava';
import { col, udf } from 'flintframe/functions';
import { contentsOf, scratch, shown, spark } from './support.js';

const OLD = spark.sql('SELECT id, int(id % 2) AS k FROM range(100, 104)');

const TARGETS = [
  ['a.json', { mode: 'overwrite' }, 1],
  ['a.parquet', { mode: 'append' }, 1],
  ['folder', { mode: 'overwrite' }, 2],
  ['folder', { mode: 'append', partitionBy: 'k' }, 3],
  ['folder', { mode: 'overwrite', partitionBy: 'k', partitionOverwriteMode: 'dynamic' }, 2],
];

for (const [name, options, renameCount] of TARGETS) {
  const title = `${name} with ${JSON.stringify(options)}`;

  test(`a failure or a signal midway leaves ${title} as it was`, async t => {
    const path = scratch(t);
    await OLD.write.save(path(name), options);
    const before = contentsOf(path());
    const stop = new AbortController();
    const doomed = end => {
      const check = udf(id => (id === 70_000 ? end() : id), 'bigint');
      return spark.range(80_000).select(check(col('id')).as('id'), col('id').mod(2).cast('int').as('k'));
    };
    await t.throwsAsync(doomed(() => JSON.parse('{')).write.save(path(name), options));
    await t.throwsAsync(doomed(() => stop.abort()).write.save(path(name), { ...options, signal: stop.signal }), {
      name: 'AbortError',
    });
    t.deepEqual(contentsOf(path()), before);
    t.deepEqual(readdirSync(path()), [name]);
  });

  test(`a kill at any step leaves ${title} as it was, and the next write tidies up`, async t => {
    const path = scratch(t);
    await OLD.withColumn('k', col('k').cast('bigint')).write.save(path(name), options);
    const rows = async () => shown(await spark.read.load(path(name)));
    const before = await rows();
    for (let renames = 0; renames <= renameCount; renames++) {
      const task = JSON.stringify({ path: path(name), options, renames });
      t.is(spawnSync(process.execPath, ['test/io/doomed-write.js', task]).signal, 'SIGKILL');
      t.deepEqual(await rows(), before, `at rename ${renames}`);
    }
    await (await spark.read.load(path(name))).write.save(path(name), options);
    t.is((await rows()).length - 1, options.mode === 'append' ? 8 : 4);
    t.deepEqual(readdirSync(path()), [name]);
  });
}

test('refuses to overwrite the working folder', t => {
  const path = scratch(t, { 'work/keep.txt': 'mine' });
  const args = [resolve('dist/node/cli/main.js'), '-e', 'SELECT 1', '--mode', 'overwrite', '-o'];
  for (const target of ['.', '..']) {
    t.regex(
      spawnSync(process.execPath, [...args, target], { cwd: path('work'), encoding: 'utf8' }).stderr,
      /UNSUPPORTED_OVERWRITE/,
    );
  }
  t.deepEqual(contentsOf(path()), { 'work/keep.txt': 'mine' });
});
