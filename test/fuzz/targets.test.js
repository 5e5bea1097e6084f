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
