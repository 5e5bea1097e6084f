import { buckets, byBucket, doubled, trees } from '../../build/examples/guide.js';
import * as data from '../../test/pipelines/data.js';
import { comparableAnswer, pipelines } from '../../test/pipelines/index.js';
import { PRELUDE, pythonOf } from '../../test/pipelines/python.js';
import { DEFAULT_CONF } from '../../test/support/case-files.js';
import { askSpark } from './client.js';

/** What PySpark answers now for each of the pipelines in test/pipelines. */
export async function livePipelineAnswers() {
  const frames = Object.entries({ ...data, buckets, byBucket, doubled, trees }).map(
    ([name, make]) => `${name} = lambda spark=None: ${pythonOf(make)}\n`,
  );
  const steps = [frames.join('') + PRELUDE, ...pipelines.map(pythonOf)].map(python => ({ python }));
  const [, ...answers] = await askSpark(steps, DEFAULT_CONF);
  return new Map(pipelines.map((pipeline, i) => [pythonOf(pipeline), comparableAnswer(pipeline, answers[i])]));
}
