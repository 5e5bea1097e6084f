import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import test from 'ava';
import { scratch } from '../io/support.js';
import { bundleForBrowser } from '../support/bundle.js';

const PROGRAM = `
  import { SparkSession } from 'flintframe';
  const spark = SparkSession.builder().getOrCreate();
  spark.sql('create table t as select 1 n');
  const attempt = work => { try { return work(); } catch (error) { return error.errorClass; } };
  const atOnce = [() => spark.sql('update t set n = 2').count(), () => spark.table('t').plot.bar({ x: 'n' }).spec.mark].map(attempt);
  const awaited = (await (await spark.sqlAsync('update t set n = 3; table t')).plot.bar({ x: 'n' }).toSpec()).data.values[0].x;
  console.log(JSON.stringify([...atOnce, awaited]));`;

async function outputInBrowserBuild(t, program) {
  const path = scratch(t, { 'package.json': '{"type":"module"}' });
  for (const { name, bytes } of (await bundleForBrowser(program)).files) writeFileSync(path(name), bytes);
  return JSON.parse(execFileSync(process.execPath, [path('stdin.js')], { encoding: 'utf8' }));
}

test('in a browser, awaited calls load commands and charts, and the others need flintframe/extras', async t => {
  t.timeout(60_000);
  t.deepEqual(await outputInBrowserBuild(t, PROGRAM), ['NOT_LOADED', 'NOT_LOADED', '3']);
  t.deepEqual(await outputInBrowserBuild(t, `import 'flintframe/extras';${PROGRAM}`), [1, 'bar', '3']);
});

const LATER = `
  import { functions as F, SparkSession } from 'flintframe';
  const spark = SparkSession.builder().getOrCreate();
  const attempt = work => { try { return work(); } catch (error) { return error.errorClass; } };
  const warned = [];
  process.emitWarning = message => warned.push(message);
  spark.conf.set('spark.sql.storeAssignmentPolicy', 'LEGACY');
  spark.sql("select from_csv('1', 'a int', map('sepp', ';'))").count();
  const [ids, recursive] = [spark.range(3), 'with recursive t(n) as (select 1 union all select n + 1 from t where n < 4) table t'];
  const doubled = ids.select(F.udf(async id => id * 2, 'int')('id').as('n'));
  const atOnce = [() => ids.joinAsOf(ids, { on: 'id' }).count(), () => spark.sql(recursive).count(), () => doubled.collect()].map(attempt);
  const awaited = [
    (await doubled.collectAsync())[2].n,
    await ids.filter(async ({ id }) => id > 0).countAsync(),
    (await spark.sqlAsync(recursive)).count(),
    (await spark.read.csv(new File(['1'], 'a.csv'))).select('_metadata.file_name').first().file_name,
  ];
  process.on('exit', () => console.log(JSON.stringify([...atOnce, ...awaited, warned.length])));`;

test('in a browser, async functions and warnings load by themselves, and as-of joins and recursion are extras', async t => {
  t.timeout(60_000);
  const rest = ['ACTION_MUST_BE_AWAITED', 4, 2, 4, 'a.csv', 2];
  t.deepEqual(await outputInBrowserBuild(t, LATER), ['NOT_LOADED', 'NOT_LOADED', ...rest]);
  t.deepEqual(await outputInBrowserBuild(t, `import 'flintframe/extras';${LATER}`), [3, 4, ...rest]);
});
