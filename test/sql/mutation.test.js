import test from 'ava';
import fc from 'fast-check';
import { SparkError, SparkSession } from 'flintframe';
import { parseDataType, parseSchema } from '../../dist/sql/index.js';
import { caseFiles, readCaseFile } from '../support/case-files.js';

const RUNS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 3000) };

const STATEMENTS = caseFiles(['query/']).flatMap(name => readCaseFile(name).statements);
const VIEWS = new Set(STATEMENTS.filter(text => /^create temp view [tune] /.test(text)));
const QUERIES = STATEMENTS.filter(text => /^(select|with|from)\b/.test(text));
const TYPES = [
  'a INT NOT NULL, `b c` STRING COLLATE UTF8_LCASE COMMENT "x"',
  'struct<a: array<map<string, decimal(10, 2)>>, b: interval day to second>',
  'array<struct<a char(3), b: timestamp_ntz, c interval year>>',
];
const ODD_TOKENS = ["'", '`', '\\', '/*', '*/', '/*+', '--', '?', ':', '1e999', '0', '\0', '𝒳', '__proto__', '>>>'];

const tokensOf = text => text.match(/'[^']*'|\w+|\S/g);

/** A seed text with a few tokens dropped, replaced or added. */
function mutationsOf(seeds) {
  const token = fc.constantFrom(...new Set([...seeds.flatMap(tokensOf), ...ODD_TOKENS]));
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(token, { maxLength: 2 }));
  return fc.tuple(fc.constantFrom(...seeds), fc.array(edit, { minLength: 1, maxLength: 2 })).map(([seed, edits]) => {
    const tokens = tokensOf(seed);
    for (const [place, dropped, added] of edits) tokens.splice(place % (tokens.length + 1), dropped, ...added);
    return tokens.join(' ');
  });
}

function givesResultOrSparkError(work) {
  try {
    work();
  } catch (error) {
    if (!(error instanceof SparkError) || error.errorClass === 'INTERNAL_ERROR') throw error;
  }
}

test('a mutated query gives rows or a SparkError', t => {
  const spark = SparkSession.builder().getOrCreate().newSession();
  for (const view of VIEWS) spark.sql(view);
  const property = fc.property(mutationsOf(QUERIES), text => givesResultOrSparkError(() => spark.sql(text).take(20)));
  t.notThrows(() => fc.assert(property, RUNS));
});

test('a mutated schema gives a type or a SparkError', t => {
  const property = fc.property(mutationsOf(TYPES), fc.constantFrom(parseSchema, parseDataType), (text, parse) =>
    givesResultOrSparkError(() => parse(text)),
  );
  t.notThrows(() => fc.assert(property, RUNS));
});
