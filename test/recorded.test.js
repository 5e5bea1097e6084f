import test from 'ava';
import { SparkSession } from 'flintframe';
import { agrees, answerOf, comparable, sessionWith } from './support/answers.js';
import { caseFiles, readAnswers, readCaseFile } from './support/case-files.js';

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

for (const name of caseFiles()) {
  for (const mode of ['CODEGEN_ONLY', 'NO_CODEGEN']) {
    test(`${name} has Spark's answers with ${mode}`, t => {
      const { statements, runs } = readCaseFile(name);
      const answers = readAnswers(name);
      const found = runs.flatMap(({ ansi, conf }) => {
        const recorded = answers.filter(answer => answer.ansi === ansi);
        const texts = recorded.map(({ sql }) => sql);
        t.deepEqual(texts, statements, `Run: npm run spark:record ${name}`);
        return disagreements(recorded, { ...conf, 'spark.sql.codegen.factoryMode': mode });
      });
      t.true(found.length === 0, found.join('\n'));
    });
  }
}
