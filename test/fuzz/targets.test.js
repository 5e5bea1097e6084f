import test from 'ava';
import fc from 'fast-check';
import { attempt, TARGETS } from './targets.js';

// `npm run fuzz` runs the same targets for longer, under other seeds.
for (const [name, target] of Object.entries(TARGETS)) {
  test.serial(`a mutated ${name} gives a result or a SparkError`, async t => {
    for (const sample of target.samples ?? []) await target.run(sample);
    const property = fc.asyncProperty(target.inputs, input => attempt(target, input));
    await t.notThrowsAsync(fc.assert(property, { seed: 1, numRuns: name === 'query' ? 3000 : 300 }));
  });
}

const FOUND_BY_LONG_RUNS = [
  'select 1 from t having median(*) > 1',
  "select percentile_cont(double('NaN')) within group (order by b) from t",
  "select format_string('%tF', 9223372036854775807L)",
  "select format_string('%s', parse_json('null'))",
];

test('what long runs have found stays fixed', async t => {
  for (const text of FOUND_BY_LONG_RUNS) await t.notThrowsAsync(attempt(TARGETS.query, text), text);
});
