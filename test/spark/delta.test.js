import { execFileSync } from 'node:child_process';
import test from 'ava';
import { setUpSpark } from '../../scripts/spark/setup.js';
import { assertAnswers } from '../io/delta-answers.js';
import { scratch } from '../io/support.js';
import { deltaJars, pythonWithEngines } from './other-programs.js';

const SCRIPT = 'test/spark/delta-tables.py';

test('we read what delta-spark writes', async t => {
  const [folder, { python, env }] = [scratch(t)(), setUpSpark()];
  execFileSync(python, [SCRIPT, 'spark', folder, ...deltaJars()], { env, stdio: 'pipe' });
  await assertAnswers(t, folder, 'spark');
});

test('we read what deltalake writes', async t => {
  const folder = scratch(t)();
  execFileSync(pythonWithEngines(), [SCRIPT, 'deltalake', folder], { stdio: 'pipe' });
  await assertAnswers(t, folder, 'deltalake');
});
