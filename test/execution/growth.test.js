import { Session } from 'node:inspector/promises';
import test from 'ava';
import { growingShapes } from '../support/growing-shapes.js';

// Work is counted as the blocks of code that V8 runs, which it can count only in code that it has yet to load.
const inspector = new Session();
inspector.connect();
await inspector.post('Profiler.enable');
await inspector.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
const { newSession } = await import('../support/session.js');

async function workOf(job) {
  await inspector.post('Profiler.takePreciseCoverage');
  job();
  const { result } = await inspector.post('Profiler.takePreciseCoverage');
  const ranges = result.flatMap(script => script.functions.flatMap(({ ranges }) => ranges));
  return ranges.reduce((sum, { count }) => sum + count, 0);
}

const spark = newSession({ 'flintframe.threads': '1' });

for (const title of Object.keys(growingShapes(0))) {
  test.serial(`${title}: ten times the rows are less than twenty times the work`, async t => {
    const work = [];
    for (const rows of [1100, 11_000]) work.push(await workOf(() => spark.sql(growingShapes(rows)[title]).collect()));
    t.true(work[1] > work[0] && work[1] < work[0] * 20, `${work}`);
  });
}
