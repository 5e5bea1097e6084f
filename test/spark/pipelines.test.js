import test from 'ava';
import { livePipelineAnswers } from '../../scripts/spark/live-pipelines.js';
import { readPipelineAnswers } from '../pipelines/index.js';

test('live PySpark still gives the answers recorded for the pipelines', async t => {
  t.deepEqual(await livePipelineAnswers(), readPipelineAnswers());
});
