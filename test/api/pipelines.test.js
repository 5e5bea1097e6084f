import test from 'ava';
import { SparkSession } from 'flintframe';
import { comparableAnswer, pipelines, readPipelineAnswers } from '../pipelines/index.js';
import { pythonOf } from '../pipelines/python.js';
import { agrees, answerOf, sessionWith } from '../support/answers.js';
import { DEFAULT_CONF } from '../support/case-files.js';

const recorded = readPipelineAnswers();

for (const mode of ['FALLBACK', 'NO_CODEGEN']) {
  const spark = sessionWith(SparkSession, { ...DEFAULT_CONF, 'spark.sql.codegen.factoryMode': mode });

  test(`the pipelines give PySpark's answers under ${mode}`, t => {
    const outcomes = pipelines.map(pipeline => ({
      python: pythonOf(pipeline),
      ours: comparableAnswer(
        pipeline,
        answerOf(() => pipeline(spark)),
      ),
      sparks: recorded.get(pythonOf(pipeline)) ?? { error: 'not recorded: run scripts/spark/record-pipelines.js' },
    }));
    t.deepEqual(
      outcomes.filter(({ ours, sparks }) => !agrees(ours, sparks)),
      [],
    );
  });
}
