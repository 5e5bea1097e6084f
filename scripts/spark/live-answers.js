import { comparable } from '../../test/support/answers.js';
import { readCaseFile } from '../../test/support/case-files.js';
import { askSpark } from './client.js';

/** What real Spark answers to a query file, in the form that is recorded. */
export async function liveAnswers(name) {
  const { statements, runs } = readCaseFile(name);
  const steps = statements.map(sql => ({ sql }));
  const records = [];
  for (const { ansi, conf } of runs) {
    const answers = await askSpark(steps, conf);
    records.push(...statements.map((sql, index) => ({ sql, ansi, ...comparable(sql, answers[index]) })));
  }
  return records;
}
