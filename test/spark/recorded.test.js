import test from 'ava';
import { liveAnswers } from '../../scripts/spark/live-answers.js';
import { caseFiles, readAnswers } from '../support/case-files.js';

for (const name of caseFiles()) {
  test(`live Spark still gives the answers recorded for ${name}`, async t => {
    t.deepEqual(await liveAnswers(name), readAnswers(name));
  });
}
