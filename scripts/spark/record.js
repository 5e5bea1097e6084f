// Records real Spark's answers beside the query files in test/cases whose paths start with the arguments.
import { writeFileSync } from 'node:fs';
import { answersPath, caseFiles } from '../../test/support/case-files.js';
import { liveAnswers } from './live-answers.js';

for (const name of caseFiles(process.argv.slice(2))) {
  const records = await liveAnswers(name);
  writeFileSync(answersPath(name), records.map(record => `${JSON.stringify(record)}\n`).join(''));
  console.log(`${name}: ${records.length} answers, ${records.filter(record => record.error).length} of them errors`);
}
