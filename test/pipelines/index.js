import { readFileSync } from 'node:fs';
import { EXAMPLES } from '../../build/examples/guide.js';
import { comparable } from '../support/answers.js';
import columns from './columns.js';
import frames from './frames.js';
import inspection from './inspection.js';
import { pythonOf } from './python.js';

/** Functions from a session to a frame. Each is one expression in the small part of JavaScript that python.js reads. */
export const pipelines = [...EXAMPLES, ...frames, ...columns, ...inspection];

export const ANSWERS = new URL('answers.jsonl', import.meta.url);

/** Real Spark's recorded answers, by the Python that gave them. */
export function readPipelineAnswers() {
  const records = readFileSync(ANSWERS, 'utf8')
    .trim()
    .split('\n')
    .map(line => JSON.parse(line));
  return new Map(records.map(({ python, ...answer }) => [python, answer]));
}

/** The part of a pipeline's answer that two engines must share. Rows keep their order only if it sorts them. */
export function comparableAnswer(pipeline, answer) {
  return comparable(pythonOf(pipeline).split('Window')[0].includes('.orderBy') ? 'ORDER BY' : '', answer);
}
