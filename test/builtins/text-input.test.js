import test from 'ava';
import { SparkSession } from 'flintframe';

const spark = SparkSession.builder().getOrCreate().newSession();
const run = (expression, input) => spark.sql(`SELECT ${expression} AS v`, { input }).collectText();

const LIMITS = {
  "parse_json(repeat('[', 100000))": 'LIMIT_EXCEEDED.NESTING',
  "from_xml(repeat('<a>', 100000), 'a INT')": 'LIMIT_EXCEEDED.NESTING',
  "xpath('<a/>', repeat('(', 100000))": 'LIMIT_EXCEEDED.NESTING',
  "'a' RLIKE repeat('(', 100000)": 'LIMIT_EXCEEDED.NESTING',
  "repeat('ab', 2000000000)": 'LIMIT_EXCEEDED.VALUE_LENGTH',
  "lpad('a', 2000000000)": 'LIMIT_EXCEEDED.VALUE_LENGTH',
  "replace(space(100000), ' ', space(100000))": 'LIMIT_EXCEEDED.VALUE_LENGTH',
  "regexp_replace(space(100000), ' ', space(100000))": 'LIMIT_EXCEEDED.VALUE_LENGTH',
  "format_string('%2000000000s', 'a')": 'LIMIT_EXCEEDED.VALUE_LENGTH',
};

for (const [expression, errorClass] of Object.entries(LIMITS)) {
  test(`${expression} meets a limit`, t => {
    t.is(t.throws(() => run(expression, null)).errorClass, errorClass);
  });
}

test('LIKE does not backtrack', t => {
  t.deepEqual(run("repeat('a', 100000) LIKE repeat('%a_', 1000) || 'b'", null), [['false']]);
});

test('any text is safe as a JSON key', t => {
  t.deepEqual(run("to_json(from_json(:input, 'MAP<STRING,VARIANT>'))", '{"__proto__":{"constructor":1}}'), [
    ['{"__proto__":{"constructor":1}}'],
  ]);
});
