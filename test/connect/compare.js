import { isDeepStrictEqual } from 'node:util';
import { answerOf, comparable } from '../support/answers.js';

async function clusterAnswerOf(cluster, pipeline) {
  try {
    const fetched = await cluster.toLocal(pipeline(cluster.sparkSession));
    return answerOf(() => fetched);
  } catch (error) {
    return { error: error.errorClass ?? error.stack, message: error.message };
  }
}

/**
 * Runs each pipeline in both sessions. It counts those that give the same rows, the same error, or need rows before
 * they have a schema, which a cluster refuses; and it lists the others.
 */
export async function compare(pipelines, spark, cluster, shared = (_, answer) => comparable('', answer)) {
  const outcome = { sameRows: 0, sameError: 0, synchronous: 0, different: [] };
  for (const pipeline of pipelines) {
    const here = answerOf(() => pipeline(spark));
    const there = await clusterAnswerOf(cluster, pipeline);
    if (isDeepStrictEqual(shared(pipeline, here), shared(pipeline, there)))
      outcome[here.error ? 'sameError' : 'sameRows']++;
    else if (there.error === 'CONNECT.SYNCHRONOUS_ACTION') outcome.synchronous++;
    else outcome.different.push({ pipeline: `${pipeline}`, here, there });
  }
  return outcome;
}
