// Runs calls here and on live Spark, and pairs the answers.
import { SparkSession } from '../../../dist/index.js';
import { askSpark } from '../../../scripts/spark/client.js';
import { agrees, sessionWith } from '../../support/answers.js';
import { DEFAULT_CONF } from '../../support/case-files.js';
import { drawCalls, emptyQueryOf, queryOf } from './calls.js';

function attempt(work) {
  try {
    return work();
  } catch (error) {
    return { error: error.errorClass ?? `not a SparkError: ${error}`, message: error.message };
  }
}

const typesOf = frame => frame.schema.fields.slice(1).map(field => field.dataType.catalogString);

/** Our answer in the form of GroupRunner's. All groups run at once, and one by one only if that fails. */
function ourAnswer(spark, call) {
  const run = ids => {
    const rows = ids.flatMap(id => call.groups[id].map(cells => [id, ...cells]));
    const result = spark.sql(queryOf(call, rows)).collectText();
    return ids.map(id => result.filter(([first]) => first === `${id}`).map(cells => cells.slice(1)));
  };
  return attempt(() => {
    const types = typesOf(spark.sql(emptyQueryOf(call)));
    const ids = [...call.groups.keys()];
    const together = attempt(() => run(ids));
    return { types, groups: together.error ? ids.map(id => attempt(() => run([id])[0])) : together };
  });
}

/** Java 17 sometimes prints more digits than a number needs, so floating-point numbers compare by value. */
function comparable({ error, types, rows }) {
  if (error) return { error };
  const round = /\bfloat\b/.test(types) ? Math.fround : /\bdouble\b/.test(types) ? Number : undefined;
  const byValue = cell => (round ? cell.replace(/\d+\.\d+(E-?\d+)?/g, digits => round(Number(digits))) : cell);
  return { types, rows: rows.map(cells => cells.map(byValue)) };
}

function outcome({ types, groups, ...failure }, id) {
  if (!groups) return failure;
  return groups[id].error ? groups[id] : { types, rows: groups[id] };
}

/** One comparison for each group, or just one for a call that either side refuses outright. */
function comparisons(call, ourReply, sparkReply, ansi) {
  const groups = ourReply.groups && sparkReply.groups ? call.groups : call.groups.slice(0, 1);
  return groups.map((rows, id) => {
    const [ours, sparks] = [outcome(ourReply, id), outcome(sparkReply, id)];
    const agreed = agrees(comparable(ours), comparable(sparks));
    const sql = agreed
      ? undefined
      : queryOf(
          call,
          rows.map(cells => [0, ...cells]),
        );
    return { name: call.name, ansi, agreed, sql, ours, sparks };
  });
}

/** Compares the functions whose names match the filter, in one ANSI mode. Our two evaluators take the calls in turn. */
export async function compareWithSpark({ seed, filter, ansi }) {
  const conf = { ...DEFAULT_CONF, 'spark.sql.ansi.enabled': `${ansi}` };
  const [spark, closures] = ['CODEGEN_ONLY', 'NO_CODEGEN'].map(mode =>
    sessionWith(SparkSession, { ...conf, 'spark.sql.codegen.factoryMode': mode }),
  );
  const calls = drawCalls(2 * seed + Number(ansi), filter, sql => attempt(() => typesOf(spark.sql(sql)))[0]);
  const steps = calls.map(call => ({ sql: emptyQueryOf(call), groups: call.groups }));
  // Compiling Java for each query would take most of the run's time.
  const interpreted = { 'spark.sql.codegen.wholeStage': 'false', 'spark.sql.codegen.factoryMode': 'NO_CODEGEN' };
  const replies = await askSpark(steps, { ...conf, ...interpreted });
  return calls.flatMap((call, index) =>
    comparisons(call, ourAnswer(index % 2 ? closures : spark, call), replies[index], ansi),
  );
}
