import '../support/quiet.js';
import fc from 'fast-check';
import { SparkError } from 'flintframe';
import { caseFiles, readCaseFile } from '../support/case-files.js';
import { descriptorBytes } from '../support/protobuf-descriptor.js';
import { newSession } from '../support/session.js';
import { mutatedCalls, mutatedLiterals, mutatedText, mutatedTokens, mutatedUnits } from './mutators.js';
import { JSON_TEXT, VALUE_PARSERS } from './value-parsers.js';

const statementsIn = names => names.flatMap(name => readCaseFile(name).statements);
const isQuery = text => /^(select|with|from)\b/i.test(text);

const STATEMENTS = statementsIn(caseFiles(['query/']));
const VIEWS = new Set(STATEMENTS.filter(text => /^create temp view [tune] /.test(text)));
const TYPES = [
  'a INT NOT NULL, `b c` STRING COLLATE UTF8_LCASE COMMENT "x"',
  'struct<a: array<map<string, decimal(10, 2)>>, b: interval day to second>',
  'array<struct<a char(3), b: timestamp_ntz, c interval year>>',
];
const CSV_FILES = [
  'id,name,on,cost\r\n1,"a ""b"", c",2020-01-02,1.5\r\n2,"two\nlines",,1e2\r\n',
  '\ufeffid;when;cost\n1;31.01.2020 10:00;1.234,5\n2;01.02.2020 11:30;-7,25\n',
];
const JSON_FILES = [`${JSON_TEXT}\n{"a":[],"c":"x"}\n`, `[\n${JSON_TEXT},\n{"f":{"g":1}}\n]`];

function sessionWithViews(ansi) {
  const session = newSession({ 'spark.sql.ansi.enabled': ansi, 'spark.sql.session.timeZone': 'America/Los_Angeles' });
  for (const view of VIEWS) session.sql(view);
  return session;
}

const [spark, lenient] = [true, false].map(sessionWithViews);

/** Spark's recorded cases, without those that fail before they are changed. */
function soundQueriesIn(names) {
  return statementsIn(names).filter(text => {
    try {
      return isQuery(text) && spark.sql(text);
    } catch {
      return false;
    }
  });
}

const QUERIES = soundQueriesIn(caseFiles(['query/']));
const CALLS = soundQueriesIn(caseFiles().filter(name => !name.startsWith('query/')));
const NESTED = spark.sql(
  "SELECT id, string(id % 2) s, array(id, null) a, map('k', id / 2) m, struct(date'2020-01-02' d, 1.5 c) t FROM range(4)",
);
const [PARQUET, ARROW] = await Promise.all(
  ['parquet', 'arrow'].map(format => NESTED.write.format(format).option('compression', 'none').toBytes()),
);

const either = (...inputs) => fc.oneof(...inputs);

/** A changed query may ask for any number of rows or any amount of work, which is no fault. */
const isBounded = text => !/\b(range|stack|sequence)\s*\(.*(\d{6}|inf|e308)/is.test(text);

const queryTarget = (session, inputs) => ({
  inputs: inputs.filter(isBounded),
  run: text => session.sql(text).showString(),
});

const reading = (format, options) => async content =>
  (await spark.read[format](new Blob([content]), options)).collectText();

const fileTarget = (format, samples, options) => ({
  samples,
  inputs: either(mutatedUnits(...samples.map(text => new TextEncoder().encode(text))), mutatedText(...samples)),
  run: reading(format, options),
});

const binaryTarget = (format, bytes) => ({
  samples: [bytes],
  inputs: mutatedUnits(bytes),
  run: reading(format),
  wraps: true,
});

function valueTarget([expression, valid]) {
  return {
    samples: [valid],
    inputs: typeof valid === 'string' ? either(mutatedUnits(valid), mutatedText(valid)) : mutatedUnits(valid),
    run: input => spark.sql(`SELECT ${expression} AS v`, { input, descriptorBytes }).collectText(),
  };
}

/** For each parser: its changed inputs, how a user reaches it, and perhaps samples that it must accept. */
export const TARGETS = {
  query: queryTarget(spark, mutatedTokens(QUERIES)),
  'query with extreme literals': queryTarget(spark, mutatedLiterals(QUERIES)),
  call: queryTarget(spark, mutatedTokens(CALLS)),
  'call with extreme literals': queryTarget(spark, mutatedLiterals(CALLS)),
  'call with extreme literals, without ANSI': queryTarget(lenient, mutatedLiterals(CALLS)),
  'call of another function': queryTarget(spark, mutatedCalls([...CALLS, ...QUERIES])),
  command: {
    inputs: mutatedTokens(STATEMENTS.filter(text => !isQuery(text))),
    run: text => sessionWithViews(true).sql(text).showString(),
  },
  DDL: {
    samples: TYPES,
    inputs: either(mutatedTokens(TYPES), mutatedUnits(...TYPES)),
    run: text => spark.createDataFrame([], text).schema.toDDL(),
  },
  'CSV file': fileTarget('csv', CSV_FILES, { header: true, inferSchema: true }),
  'permissive CSV file': fileTarget('csv', CSV_FILES, { mode: 'PERMISSIVE', schema: 'a INT, b STRING, c DATE' }),
  'JSON file': fileTarget('json', JSON_FILES, {}),
  'permissive JSON file': fileTarget('json', JSON_FILES, { mode: 'PERMISSIVE' }),
  'Parquet file': binaryTarget('parquet', PARQUET),
  'Arrow file': binaryTarget('arrow', ARROW),
  ...Object.fromEntries(Object.entries(VALUE_PARSERS).map(([name, parser]) => [name, valueTarget(parser)])),
};

/** An error of JavaScript's own is a bug, also when it comes wrapped, unless it says that something is too large. */
function isDeliberate(error, { wraps }) {
  if (!(error instanceof SparkError) || error.errorClass === 'INTERNAL_ERROR') return false;
  // A library's decoder may fail in any way on a damaged file.
  if (wraps && error.errorClass.startsWith('FAILED_READ_FILE')) return true;
  const isSlip = error.cause instanceof TypeError || error.cause instanceof RangeError;
  return !isSlip || /^Invalid (string|array|typed array) length/.test(error.cause.message);
}

/** Runs a target, and throws only what is neither a result nor a deliberate `SparkError`. */
export async function attempt(target, input) {
  try {
    await target.run(input);
  } catch (error) {
    if (!isDeliberate(error, target)) throw error;
  }
}
