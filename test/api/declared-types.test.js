// Calls every function on columns of every kind that the analyser accepts. The compiler then checks that the declared
// result covers the analyser's type, and covers null wherever a null really came out.
import test from 'ava';
import { functions as F, SparkSession, Window } from 'flintframe';
import { checkSource } from '../support/compile.js';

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

const LATER = [...CONSTANTS.map(value => [F.lit(value), `F.lit(${JSON.stringify(value)})`])];
const named = name => [F.col(name), `F.col('${name}')`];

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
        return { column, text: `F.${name}(${args.map(([, text]) => text).join(', ')})` };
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

test("each function's declared result covers the analyser's type and the nulls that it gives", async t => {
  const names = Object.keys(F).filter(name => !SKIPPED.test(name));
  const calls = names.map(callsOf);
  const lines = [
    "import { functions as F, type CalendarInterval, type DayTimeInterval, type Decimal, type Variant, type YearMonthInterval } from 'flintframe';",
    "import { spark } from '../../tests/support.js';",
    'declare function covers<Declared>(declared: Declared): (actual: Declared) => void;',
    'declare function of<T>(): T;',
    `const full = spark.createDataFrame([], '${schemaOf(' NOT NULL')}');`,
    `const empty = spark.createDataFrame([], '${schemaOf('')}');`,
    ...calls.flatMap(found => [
      ...found.map(call => checkLine('full', call)),
      ...found.slice(0, 1).map(call => checkLine('empty', call)),
    ]),
  ];
  const { errors } = await checkSource('typescript', lines.join('\n'));
  // SQL accepts some calls with fewer arguments than Spark's Scala functions do.
  const faults = errors
    .filter(error => !error.includes('TS2554'))
    .map(error => `${lines[/\((\d+),/.exec(error)[1] - 1]} ${error.split(': ').slice(2)}`);
  t.deepEqual(faults, []);
  t.log(`${lines.length} calls; none found for ${names.filter((_, i) => calls[i].length === 0).join(' ')}`);
  t.true(calls.filter(found => found.length > 0).length > 0.9 * names.length);
});
