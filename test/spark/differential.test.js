// Compares every function with live Spark on awkward values. DIFFERENTIAL_SEED chooses other calls, and
// DIFFERENTIAL_FILTER is a regular expression for the names of the functions to run.
import { readFileSync } from 'node:fs';
import test from 'ava';
import { compareWithSpark } from './differential/compare.js';
import { KNOWN_DIFFERENCES, knownDifference } from './differential/known.js';

const { DIFFERENTIAL_SEED = '1', DIFFERENTIAL_FILTER = '' } = process.env;

const describe = ({ sql, ansi, ours, sparks }) =>
  `${sql} (ANSI ${ansi})\n  Spark ${JSON.stringify(sparks)}\n  ours  ${JSON.stringify(ours)}`;

test('functions, operators, casts and aggregates agree with live Spark, ANSI on and off', async t => {
  const [seed, filter] = [Number(DIFFERENTIAL_SEED), new RegExp(DIFFERENTIAL_FILTER)];
  t.true(Number.isInteger(seed), 'DIFFERENTIAL_SEED must be a whole number');
  const all = [
    ...(await compareWithSpark({ seed, filter, ansi: true })),
    ...(await compareWithSpark({ seed, filter, ansi: false })),
  ];
  const differing = all.filter(({ agreed }) => !agreed);
  const agreement = 1 - differing.length / all.length;
  t.log(`${all.length} comparisons, ${(100 * agreement).toFixed(2)}% in agreement`);
  for (const kind of Object.keys(KNOWN_DIFFERENCES)) {
    t.log(`${kind}: ${differing.filter(found => knownDifference(found) === kind).length}`);
  }
  const unlisted = differing.filter(found => !knownDifference(found));
  t.is(unlisted.length, 0, unlisted.slice(0, 30).map(describe).join('\n'));
  t.true(all.length >= (DIFFERENTIAL_FILTER ? 1 : 50_000));
  if (!DIFFERENTIAL_FILTER) t.true(agreement >= 0.995);
});

test('each kind of disagreement that is let pass is on the page of differences', t => {
  const page = readFileSync(new URL('../../docs/differences.md', import.meta.url), 'utf8');
  t.deepEqual(
    Object.keys(KNOWN_DIFFERENCES).filter(kind => !page.includes(`| ${kind} `)),
    [],
  );
});
