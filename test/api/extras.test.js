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
