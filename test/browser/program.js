// A user's program, which library.test.js bundles and runs both in Chromium and in Node.
import { SparkSession } from 'flintframe';
import 'flintframe/codecs';
import 'flintframe/extras';
import { answerOf, sessionWith } from '../support/answers.js';

const spark = sessionWith(SparkSession, { 'spark.sql.session.timeZone': 'UTC' });

/** The answer to each statement of a file of cases. */
export function answersOf({ statements, conf }) {
  const session = sessionWith(SparkSession, conf);
  return statements.map(text => answerOf(() => session.sql(text)));
}

/** Enough rows for the engine to generate code, where it may. */
export const totals = () =>
  spark.range(200_000).selectExpr('id % 3 AS k', 'id * 2 AS v').groupBy('k').sum('v').orderBy('k').collectAsync();

export async function read({ format, bytes }) {
  const frame = await spark.read[format](new Blob([Uint8Array.from(bytes)]), { header: true, inferSchema: true });
  return [frame.schema.catalogString, frame.collectText()];
}

export async function write({ format, query, options }) {
  return Array.from(await spark.sql(query).write.format(format).toBytes(options));
}

export async function sumAt(url) {
  return (await spark.read.parquet(url, { lazy: true })).selectExpr('sum(id) AS total').collectAsync();
}

export const readPath = path => spark.read.csv(path).catch(error => error.errorClass);

export function allowsEval() {
  try {
    return new Function('return true')();
  } catch {
    return false;
  }
}
