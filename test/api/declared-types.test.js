// Calls every function on columns of every kind that the analyser accepts. The compiler then checks that the declared
// result covers the analyser's type, and covers null wherever a null really came out.
import test from 'ava';
import { functions as F, SparkSession, Window } from 'flintframe';
import { COMPILERS, checkSource } from '../support/compile.js';

const COLUMNS = {
  int: ['INT', 1],
  long: ['BIGINT', 2],
  double: ['DOUBLE', -1.5],
  decimal: ['DECIMAL(5,2)', '1.25'],
  text: ['STRING', 'a'],
  flag: ['BOOLEAN', true],
  date: ['DATE', '2024-01-02'],
  time: ['TIMESTAMP', '2024-01-02 03:04:05'],
  bytes: ['BINARY', Uint8Array.of(1)],
  list: ['ARRAY<INT>', [1, null]],
  lists: ['ARRAY<ARRAY<INT>>', [[1], null]],
  pairs: ['ARRAY<STRUCT<k: STRING, v: INT>>', [['a', 1]]],
  map: ['MAP<STRING, INT>', { a: null }],
};
const NAMES = Object.keys(COLUMNS);
const CONSTANTS = [1, 0.5, 'a', 'year', 'utf-8', '9'];

/** These take something else than columns, or give several. */
const SKIPPED =
  /^(col|column|expr|broadcast|u(d|da|dt)f|register|call|asc|desc|when|window|session_|from_(json|csv|xml)|(try_)?variant_get|(pos)?explode|inline|stack|json_tuple|schema_of_(csv|json|xml)|transform|filter|exists|forall|aggregate|reduce|.*zip_with|map_filter|grouping)/;

const spark = SparkSession.builder().config('spark.sql.ansi.enabled', false).create();
const schemaOf = suffix => NAMES.map(name => `${name} ${COLUMNS[name][0]}${suffix}`).join(', ');
const frames = {
  full: spark.createDataFrame([NAMES.map(name => COLUMNS[name][1])], schemaOf(' NOT NULL')),
  empty: spark.createDataFrame([NAMES.map(() => null)], schemaOf('')),
};

const sqlOf = value => (typeof value === 'string' ? `'${value}'` : `${value}`);
const LATER = CONSTANTS.map(value => [F.lit(value), `F.lit(${JSON.stringify(value)})`, sqlOf(value)]);
const named = name => [F.col(name), `F.col('${name}')`, name];

function* argumentLists(first, count) {
  if (count === 0) yield [];
  else if (count === 1) yield [first];
  else for (const other of [named('int'), first, ...LATER]) yield [first, ...Array(count - 1).fill(other)];
  if (count === 3) yield [first, LATER[2], LATER[0]];
}

/** The first call with so many arguments that the analyser accepts, as a column and as source text. */
function callOf(name, first, count) {
  for (const args of argumentLists(first, count)) {
    for (const over of [false, true]) {
      try {
        const call = F[name](...args.map(([column]) => column));
        const column = over ? call.over(Window.orderBy('int')) : call;
        frames.full.select(column);
        return {
          column,
          text: `F.${name}(${args.map(([, text]) => text).join(', ')})`,
          sql: `${name}(${args.map(arg => arg[2]).join(', ')})${over ? ' OVER (ORDER BY int)' : ''}`,
        };
      } catch (error) {
        if (error.errorClass !== 'WINDOW_FUNCTION_WITHOUT_OVER_CLAUSE') break;
      }
    }
  }
}

function callsOf(name) {
  for (const count of [1, 2, 3, 6, 0]) {
    const firsts = count === 0 ? [undefined] : NAMES.map(named);
    const found = firsts.map(first => callOf(name, first, count)).filter(Boolean);
    if (found.length > 0) return found;
    const constant = LATER.map(first => callOf(name, first, count)).find(Boolean);
    if (constant) return [constant];
  }
  return [];
}

const KINDS = {
  null: 'never',
  boolean: 'boolean',
  string: 'string',
  binary: 'Uint8Array',
  decimal: 'Decimal',
  date: 'Date',
  timestamp: 'Date',
  timestampNtz: 'Date',
  variant: 'Variant',
  calendarInterval: 'CalendarInterval',
  dayTimeInterval: 'DayTimeInterval',
  yearMonthInterval: 'YearMonthInterval',
};

/** The analyser's type in TypeScript, with null at the places where the value has one. */
function typeText(type, values) {
  const present = values.filter(value => value !== null && value !== undefined);
  const nested = {
    array: () => `(${typeText(type.elementType, present.flat())})[]`,
    map: () =>
      `Map<${typeText(type.keyType, [])}, ${typeText(
        type.valueType,
        present.flatMap(map => [...map.values()]),
      )}>`,
    struct: () =>
      `{ ${type.fields.map(
        ({ name, dataType }) =>
          `${JSON.stringify(name)}: ${typeText(
            dataType,
            present.map(each => each[name]),
          )}`,
      )} }`,
  };
  return (nested[type.kind]?.() ?? KINDS[type.kind] ?? 'number') + (values.includes(null) ? ' | null' : '');
}

function checkLine(frame, { column, text }) {
  const result = frames[frame].select(column.as('x'));
  let values = [];
  try {
    values = result.toColumns().x;
  } catch (error) {
    if (!error.errorClass) throw error;
  }
  return `covers(${frame}.select(${text}.as('x')).collect()[0].x)(of<${typeText(result.schema.fields[0].dataType, values)}>());`;
}

const HEAD = [
  "import { functions as F, type CalendarInterval, type DayTimeInterval, type Decimal, type Variant, type YearMonthInterval } from 'flintframe';",
  "import { spark } from '../../tests/support.js';",
  'declare function covers<Declared>(declared: Declared): (actual: Declared) => void;',
  'declare function known<T>(value: T & (unknown extends T ? never : unknown)): void;',
  'declare function of<T>(): T;',
  `const full = spark.createDataFrame([], '${schemaOf(' NOT NULL')}');`,
  `const empty = spark.createDataFrame([], '${schemaOf('')}');`,
];

async function faultsOf(compiler, checks) {
  const lines = [...HEAD, ...checks];
  const { errors } = await checkSource(compiler, lines.join('\n'));
  // SQL accepts some calls with fewer arguments than Spark's Scala functions do.
  return errors
    .filter(error => !error.includes('TS2554'))
    .map(error => `${lines[/\((\d+),/.exec(error)[1] - 1]} ${error.split(': ').slice(2)}`);
}

const names = Object.keys(F).filter(name => !SKIPPED.test(name));
const calls = names.map(callsOf);
const linesOf = found => [
  ...found.map(call => checkLine('full', call)),
  ...found.slice(0, 1).map(call => checkLine('empty', call)),
];

test.serial("each function's declared result covers the analyser's type and the nulls that it gives", async t => {
  t.deepEqual(await faultsOf('typescript', calls.flatMap(linesOf)), []);
  t.log(`none found for ${names.filter((_, i) => calls[i].length === 0).join(' ')}`);
  t.true(calls.filter(found => found.length > 0).length > 0.9 * names.length);
});

const textCall = sql => ({ column: F.expr(sql), text: `F.expr(${JSON.stringify(sql)})` });

function isAccepted({ column }) {
  try {
    return frames.full.select(column) !== undefined;
  } catch (error) {
    if (!error.errorClass) throw error;
    return false;
  }
}

test.serial('so does the result of each call in SQL text', async t => {
  const inText = calls.map(found => found.map(({ sql }) => textCall(sql)).filter(isAccepted));
  t.deepEqual(await faultsOf('typescript', inText.flatMap(linesOf)), []);
});

const EXPRESSIONS =
  `int * double; -long + 1; decimal / 2; int * 1.5; 7 div int; int % 2; 1e3; .5; 1L; 2D; 1.5BD; 9999999999999999999
  'it''s'; "a"; true; X'00'; DATE '2024-01-01'; TIMESTAMP_NTZ '2024-01-01 00:00'; text || 'a'; int & 1; ~int; int + text
  INTERVAL 1 DAY; INTERVAL '1-2' YEAR TO MONTH; INTERVAL 1 YEAR 2 MONTHS; INTERVAL '2 days'; INTERVAL -1 HOUR 30 MINUTES
  date + INTERVAL 1 MONTH; time - INTERVAL '1' DAY; date - date; date + 1; INTERVAL 1 DAY * 2; int + 1 > 2 * long
  int <=> long; text IS NOT NULL; flag IS TRUE; int IS DISTINCT FROM 1; int NOT BETWEEN 0 AND 1 + 1 AND flag; NOT flag; !flag
  int IN (1, NULL); int IN (SELECT 1); text NOT LIKE 'a%' ESCAPE '/'; text RLIKE 'a'; flag OR int = 1 AND text != 'a'
  CAST(text AS INT); cast(int as string); TRY_CAST(text AS DATE); CAST(list AS ARRAY<STRING>); int::double; int::decimal(9, 2) + 1
  CASE WHEN flag THEN 1 END; CASE int WHEN 1 THEN 'a' WHEN 2 THEN text ELSE NULL END; CASE WHEN flag THEN int ELSE 1.5 END * 2
  if(flag, text, 'b'); coalesce(int, 0); UPPER(trim(text)); list[0]; map['a']; lists[0][0] + 1; count(DISTINCT int); count(*)
  sum(int) FILTER (WHERE flag); max(text); row_number() OVER (ORDER BY int) - 1; round(avg(double), 2); current_date()`.split(
    /; |\n\s*/,
  );

for (const compiler of COMPILERS) {
  test.serial(`SQL expressions have the analyser's types and names under ${compiler}`, async t => {
    const typed = EXPRESSIONS.map(textCall).flatMap(call => [
      `known(full.select(${call.text}.as('x')).collect()[0].x);`,
      ...linesOf([call]),
    ]);
    const items = [
      'int',
      'INT',
      '`int`',
      'int i',
      'int + 1 as `a b`',
      'pairs.k',
      'sum(int) OVER () AS Total',
      'uuid() AS x',
    ];
    const titled = items.map((item, i) => {
      const [name] = frames.full.selectExpr(item).columns;
      return `covers(of<'${name}'>())(of<keyof import('flintframe').RowOf<typeof r${i}>>()); const r${i} = full.selectExpr('${item}');`;
    });
    t.deepEqual(await faultsOf(compiler, [...typed, ...titled]), []);
  });
}
