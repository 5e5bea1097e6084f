import test from 'ava';
import fc from 'fast-check';
import { answerOf } from '../support/answers.js';
import { checkProperty, randomRows, session, viewOf } from '../support/random-tables.js';

const { number, text, truth } = fc.letrec(tie => {
  const form = (write, ...parts) => fc.tuple(...parts.map(tie)).map(args => `(${write(...args)})`);
  const either = (leaves, ...forms) =>
    fc.oneof({ maxDepth: 4, depthIdentifier: 'expr' }, fc.constantFrom(...leaves), ...forms);
  return {
    number: either(
      ['i', 'l', 'd', 'id', '2', '0', '1.5', 'int(NULL)'],
      ...['+', '-', '*', '/', '%'].map(operator => form((a, b) => `${a} ${operator} ${b}`, 'number', 'number')),
      form((test, a, b) => `if(${test}, ${a}, ${b})`, 'truth', 'number', 'number'),
      form((a, b) => `coalesce(${a}, ${b})`, 'number', 'number'),
      form(a => `length(${a})`, 'text'),
      form(a => `int(${a})`, 'text'),
      form((a, b) => `aggregate(array(${a}, 1), 0D, (total, x) -> total + x * ${b})`, 'number', 'number'),
    ),
    text: either(
      ['s', "'a'", 'upper(s)', "nullif(s, 'a')", "coalesce(s, 'none')"],
      form((a, b) => `${a} || ${b}`, 'text', 'text'),
      form(a => `string(${a})`, 'number'),
      form((test, a) => `CASE WHEN ${test} THEN ${a} END`, 'truth', 'text'),
    ),
    truth: either(
      ['b', 'true', 'i > 0', "s LIKE 'a%'", 's IS NULL'],
      ...['=', '<', '>=', '<=>'].map(operator => form((a, b) => `${a} ${operator} ${b}`, 'number', 'number')),
      ...['AND', 'OR'].map(operator => form((a, b) => `${a} ${operator} ${b}`, 'truth', 'truth')),
      form((a, b) => `${a} < ${b}`, 'text', 'text'),
      form(a => `NOT ${a}`, 'truth'),
    ),
  };
});

test('the generated loop and the closures give the same rows and the same errors', t => {
  const outcomes = new Set();
  checkProperty(250, randomRows, number, text, truth, fc.boolean(), (rows, a, b, condition, ansi) => {
    const [generated, closures] = ['CODEGEN_ONLY', 'NO_CODEGEN'].map(mode => {
      const spark = viewOf(
        session({ 'spark.sql.codegen.factoryMode': mode, 'spark.sql.ansi.enabled': `${ansi}` }),
        't',
        rows,
      );
      return answerOf(() =>
        spark.sql(`SELECT id, ${a} a, ${b} b, ${condition} c FROM t WHERE ${condition} OR id % 2 = 0`),
      );
    });
    outcomes.add(generated.error ?? 'rows');
    t.deepEqual(generated, closures);
  });
  t.true(outcomes.has('rows') && outcomes.has('DIVIDE_BY_ZERO'));
  t.deepEqual(
    [...outcomes].filter(outcome => /INTERNAL|not a SparkError/.test(outcome)),
    [],
  );
});

test('a limit stops an endless range, and no later row can raise an error', t => {
  const spark = session();
  t.deepEqual(spark.range(1e12).filter('id % 7 = 3').limit(3).toColumns().id, [3, 10, 17]);
  t.is(spark.range(10).selectExpr('1 / (5 - id)').limit(5).collect().length, 5);
});

test('a double compared with a constant keeps NaN the greatest, in a filter of many rows', t => {
  const x = Array.from({ length: 1000 }, (_, row) => [Number.NaN, 1, 2, 3, 3][row % 5]);
  const frame = session().createDataFrame({ x, id: [...x.keys()] }, 'x DOUBLE, id INT');
  const kept = ['>', '>=', '<', '<=', '=', '<>'].map(relation => frame.filter(`x ${relation} 2`).collect().length);
  t.deepEqual(kept, [600, 800, 200, 400, 200, 800]);
});

const near = limit => fc.integer({ min: -2, max: 0 }).map(step => limit + BigInt(step));
const signed = magnitude => fc.tuple(magnitude, fc.boolean()).map(([value, negate]) => (negate ? -value : value));
const upTo = limit =>
  signed(
    fc.oneof(
      fc.bigInt({ min: 0n, max: 3n }),
      fc.bigInt({ min: 0n, max: limit }),
      ...[2n ** 15n, 2n ** 27n, 2n ** 52n, 2n ** 53n + 1n, limit].filter(edge => edge <= limit).map(near),
    ),
  );
const exactTypes = [
  ['TINYINT', 2n ** 7n - 1n, 0],
  ['INT', 2n ** 31n - 1n, 0],
  ['BIGINT', 2n ** 63n - 1n, 0],
  ...[
    [4, 2],
    [15, 2],
    [18, 17],
    [38, 0],
    [38, 20],
  ].map(([precision, scale]) => [`DECIMAL(${precision},${scale})`, 10n ** BigInt(precision) - 1n, scale]),
];
const exactColumn = fc.constantFrom(...exactTypes).chain(([type, limit, scale]) =>
  fc.array(upTo(limit), { minLength: 4, maxLength: 4 }).map(values => {
    return values.map(value => `CAST('${value}${scale ? `E-${scale}` : ''}' AS ${type})`);
  }),
);

test('exact arithmetic in the generated loop agrees with the closures at the limits of each type', t => {
  const outcomes = new Set();
  const operator = fc.constantFrom('+', '-', '*');
  checkProperty(300, exactColumn, exactColumn, operator, fc.boolean(), (a, b, symbol, ansi) => {
    const rows = a.map((value, row) => `(${value}, ${b[row]})`);
    const [generated, closures] = ['CODEGEN_ONLY', 'NO_CODEGEN'].map(mode => {
      const spark = session({ 'spark.sql.codegen.factoryMode': mode, 'spark.sql.ansi.enabled': `${ansi}` });
      const stored = spark.sql(`SELECT * FROM VALUES ${rows} t(a, b)`).localCheckpoint();
      return answerOf(() => stored.selectExpr(`string(a ${symbol} b) text`, `string(double(a ${symbol} b)) rounded`));
    });
    outcomes.add(generated.error ?? 'rows');
    t.deepEqual(generated, closures);
  });
  t.true(outcomes.has('rows') && outcomes.has('ARITHMETIC_OVERFLOW'));
});
