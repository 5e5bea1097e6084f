import test from 'ava';
import { SparkSession } from 'flintframe';
import { agrees, answerOf, comparable, sessionWith } from './support/answers.js';
import { caseFiles, readAnswers, readCaseFile } from './support/case-files.js';
import { ON_WORKERS, SPILLING } from './support/modes.js';

function disagreements(recorded, conf) {
  const spark = sessionWith(SparkSession, conf);
  return recorded.flatMap(({ sql, ansi, ...expected }) => {
    const answer = answerOf(() => spark.sql(sql));
    const ours = comparable(sql, answer);
    const detail = `${JSON.stringify(ours)} ${answer.message ?? ''}`;
    return agrees(ours, expected)
      ? []
      : [`${sql} (ANSI ${ansi})\n  Spark ${JSON.stringify(expected)}\n  ours  ${detail}`];
  });
}

const MODES = {
  'generated code': { 'spark.sql.codegen.factoryMode': 'CODEGEN_ONLY' },
  'the interpreter': { 'spark.sql.codegen.factoryMode': 'NO_CODEGEN' },
  'tiny splits, four threads and every spill': { ...ON_WORKERS, ...SPILLING, 'flintframe.test.splitRows': '2' },
};

for (const name of caseFiles()) {
  for (const [mode, settings] of Object.entries(MODES)) {
    test(`${name} has Spark's answers with ${mode}`, t => {
      const { statements, runs } = readCaseFile(name);
      const answers = readAnswers(name);
      const found = runs.flatMap(({ ansi, conf }) => {
        const recorded = answers.filter(answer => answer.ansi === ansi);
        const texts = recorded.map(({ sql }) => sql);
        t.deepEqual(texts, statements, `Run: npm run spark:record ${name}`);
        return disagreements(recorded, { ...conf, ...settings });
      });
      t.true(found.length === 0, found.join('\n'));
    });
  }
}
