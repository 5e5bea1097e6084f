import test from 'ava';
import { parseDataType, parseExpression, parseName, parseSchema, parseStatement } from '../../dist/sql/index.js';
import { Settings } from '../../dist/values/settings.js';

const settings = new Settings();
const statement = text => parseStatement(text, settings);
const expression = text => parseExpression(text, settings);
const series = (length, item) => Array.from({ length }, (_, index) => item(index));

test('a syntax error gives its line and column, and points into the text', t => {
  const error = t.throws(() => statement('select a,\n       b +\n  )from t'), { name: 'ParseError' });
  t.like(error, { errorClass: 'PARSE_SYNTAX_ERROR', line: 3, column: 3 });
  t.true(error.message.endsWith('Expected an expression, but found ). (line 3, column 3)\n  )from t\n  ^'));
});

for (const [text, errorClass, column] of [
  ["select 'open", 'PARSE_SYNTAX_ERROR', 8],
  ['select 1 /* open', 'UNCLOSED_BRACKETED_COMMENT', 10],
  ['select 1, 300Y', 'INVALID_NUMERIC_LITERAL_RANGE', 11],
  ["select date 'soon'", 'INVALID_TYPED_LITERAL', 8],
  ['select cast(1 as decimal(39))', 'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION', 18],
  ['select cast(1 as text)', 'UNSUPPORTED_DATATYPE', 18],
  ['select * from my-table', 'INVALID_IDENTIFIER', 17],
  ['select (1', 'PARSE_SYNTAX_ERROR', 10],
  [' ', 'PARSE_EMPTY_STATEMENT', 2],
]) {
  test(`${errorClass} is placed in: ${text}`, t => {
    t.like(
      t.throws(() => statement(text)),
      { errorClass, line: 1, column },
    );
  });
}

test('an error in a long line shows only the text near it', t => {
  const { message } = t.throws(() => statement(`select ${'a, '.repeat(1000)}) ${'b '.repeat(1000)}`));
  const [, excerpt, pointer] = message.split('\n');
  t.true(excerpt.length <= 100);
  t.is(excerpt[pointer.indexOf('^')], ')');
});

test('nesting past the limit is an error, and not a stack overflow', t => {
  const deep = 100_000;
  for (const parse of [
    () => expression(`${'('.repeat(deep)}1${')'.repeat(deep)}`),
    () => expression(`${'- '.repeat(deep)}a`),
    () => expression(`${'not '.repeat(deep)}a`),
    () => statement(`${'select * from ('.repeat(deep)}select 1${')'.repeat(deep)}`),
    () => parseDataType(`${'array<'.repeat(deep)}int${'>'.repeat(deep)}`),
  ]) {
    t.is(t.throws(parse).errorClass, 'LIMIT_EXCEEDED.NESTING');
  }
});

test('long chains and lists are flat', t => {
  t.is(expression(series(20_000, i => `a = ${i}`).join(' or ')).args.length, 20_000);
  t.is(expression(`a in (${series(100_000, i => i)})`).args.length, 100_001);
});

test('a comment may be of any length', t => {
  t.is(statement(`/* ${'x'.repeat(2 ** 24)} */ select 1 -- ${'x'.repeat(2 ** 24)}`).kind, 'query');
});

test('a setting takes the rest of the text as its value', t => {
  t.deepEqual(statement("-- why\nSET a.b = it's (any) text ;"), { kind: 'set', key: 'a.b', value: "it's (any) text" });
});

test('a command that is not built says so', t => {
  t.is(t.throws(() => statement("load data inpath 'a' into table t")).errorClass, 'NOT_IMPLEMENTED');
});

test('a schema is a list of columns or a struct type', t => {
  const { fields } = parseSchema('`a b` INT NOT NULL, __proto__ map<string, array<decimal(5, 2)>>');
  t.deepEqual(
    fields.map(({ name, dataType, nullable }) => [name, dataType.catalogString, nullable]),
    [
      ['a b', 'int', false],
      ['__proto__', 'map<string,array<decimal(5,2)>>', true],
    ],
  );
  t.is(parseSchema('struct<a: interval day to hour>').catalogString, 'struct<a:interval day to hour>');
});

test("a column's name splits at the dots outside backticks", t => {
  t.deepEqual(parseName('a.`b.c`.`d``e`.f g'), ['a', 'b.c', 'd`e', 'f g']);
  for (const name of ['a.', '.a', 'a..b', '`a', 'a`b`', '`a`b']) {
    t.is(t.throws(() => parseName(name)).errorClass, 'INVALID_ATTRIBUTE_NAME_SYNTAX');
  }
});
