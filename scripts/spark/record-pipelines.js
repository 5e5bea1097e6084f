// Records PySpark's answers for the pipelines in test/pipelines.
import { writeFileSync } from 'node:fs';
import { ANSWERS } from '../../test/pipelines/index.js';
import { livePipelineAnswers } from './live-pipelines.js';

const records = Array.from(await livePipelineAnswers(), ([python, answer]) => ({ python, ...answer }));
writeFileSync(ANSWERS, records.map(record => `${JSON.stringify(record)}\n`).join(''));
console.log(`${records.length} answers, ${records.filter(record => record.error).length} of them errors`);
