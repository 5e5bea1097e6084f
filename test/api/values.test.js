import test from 'ava';
import dayjs from 'dayjs';
import fc from 'fast-check';
import {
  CalendarInterval,
  DayTimeInterval,
  Decimal,
  functions as F,
  types as T,
  Variant,
  YearMonthInterval,
} from 'flintframe';
import { Map as ImmutableMap, is, List, Record } from 'immutable';
import { failsWith, newSession } from '../support/session.js';

const spark = newSession();
const typesOf = (data, schema) => spark.createDataFrame(data, schema).schema.catalogString;

test('types are inferred from every row', t => {
  const rows = Array.from({ length: 3000 }, (_, i) => ({ whole: i, late: i, never: null }));
  rows.push({ whole: 2n ** 60n, late: 0.5, extra: [{ a: 1 }, { b: 'x' }] });
  t.is(typesOf(rows), 'struct<whole:bigint,late:double,never:void,extra:array<struct<a:bigint,b:string>>>');
  t.is(
    typesOf([{ on: new Date(), cost: new Decimal(1), m: new Map([['a', true]]), b: Uint8Array.of(1) }]),
    'struct<on:timestamp,cost:decimal(38,18),m:map<string,boolean>,b:binary>',
  );
  failsWith(t, 'CANNOT_MERGE_TYPE', () => typesOf([{ a: 1 }, { a: 'x' }]), /'a' has BIGINT values and also 'x'/);
});

test('rows may be objects, arrays, columns, iterables or Immutable collections', t => {
  const rows = [{ a: 1, b: 'x' }];
  class Item {
    a = 1;
    b = 'x';
  }
  for (const data of [
    rows,
    rows.values(),
    [new Item()],
    { a: [1], b: ['x'] },
    { a: Int32Array.of(1), b: List(['x']) },
    List([ImmutableMap(rows[0])]),
    List([Record({ a: 0, b: '' })(rows[0])]),
    ImmutableMap({ a: List([1]), b: List(['x']) }),
  ]) {
    t.deepEqual(spark.createDataFrame(data).collect(), rows);
  }
  t.deepEqual(spark.createDataFrame(List([List([1, 'x'])]), ['a', 'b']).collect(), rows);
  t.deepEqual(spark.createDataFrame([{ b: 'x', a: 1, c: 0 }], 'a INT, b STRING').collect(), rows);
  t.deepEqual(spark.createDataFrame({ a: BigInt64Array.of(1n), b: ['x'] }, 'a INT, b STRING').collect(), rows);
});

test('a value that does not fit is named with its column and row', t => {
  failsWith(
    t,
    'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME',
    () => typesOf([[1], [1.5]], 'a INT'),
    /'a' at index 1 has 1.5/,
  );
  failsWith(t, 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME', () => typesOf([[128]], 'a TINYINT'));
  failsWith(t, 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME', () => typesOf([[new Date(Number.NaN)]], 'a DATE'));
  failsWith(t, 'FIELD_NOT_NULLABLE_WITH_NAME', () => typesOf([{}], 'a INT NOT NULL'));
  failsWith(t, 'FIELD_STRUCT_LENGTH_MISMATCH', () => typesOf([[1], [1, 2]], 'a INT'));
  failsWith(t, 'FIELD_STRUCT_LENGTH_MISMATCH', () => typesOf([{ a: 1 }, null]));
  failsWith(t, 'AXIS_LENGTH_MISMATCH', () => typesOf({ a: [1], b: [] }));
  const cycle = {};
  cycle.self = cycle;
  failsWith(t, 'LIMIT_EXCEEDED.NESTING', () => typesOf([cycle]));
});

test('every kind of value comes back as it went in', t => {
  const row = {
    long: -(2n ** 63n),
    cost: new Decimal('12345678901234567890.123456789012345678'),
    on: new Date('0050-01-02T03:04:05.678Z'),
    bytes: Uint8Array.of(0, 255),
    nested: new Map([['k', [{ x: 1.5 }, null]]]),
    months: new YearMonthInterval(14),
    span: new DayTimeInterval(5),
    calendar: new CalendarInterval(1, 2, 3),
    variant: Variant.parseJson('{"a":[1]}'),
  };
  t.deepEqual(spark.createDataFrame([row]).collect(), [row]);
  const literals = Object.entries(row).map(([name, value]) => F.lit(value).as(name));
  t.deepEqual(spark.range(1).select(literals).collect(), [row]);
});

test('dates, timestamps and decimals are also read from text and Day.js', t => {
  const oslo = newSession({ 'spark.sql.session.timeZone': 'Europe/Oslo' });
  const frame = oslo.createDataFrame(
    [['2024-02-29', dayjs('2024-02-29T23:30'), '2024-07-01T12:00:00.123456', '2024-07-01 12:00:00', 1.005, 7]],
    'a DATE, b DATE, c TIMESTAMP, d TIMESTAMP_NTZ, e DECIMAL(5,2), f BIGINT',
  );
  const day = new Date('2024-02-29');
  t.deepEqual(frame.collect({ timestamps: 'string', longs: 'bigint' }), [
    {
      a: day,
      b: day,
      c: '2024-07-01T10:00:00.123456Z',
      d: '2024-07-01T12:00:00.000000',
      e: new Decimal('1.01'),
      f: 7n,
    },
  ]);
  const [{ c }] = frame.collect({ timestamps: 'dayjs' });
  t.is(c.format(), '2024-07-01T12:00:00+02:00');
  t.is(c.toISOString(), '2024-07-01T10:00:00.123Z');
  failsWith(t, 'INVALID_PARAMETER_VALUE.OPTION', () => frame.collect({ longs: 'number' }));
});

test('nothing that is done to an input or a result changes a frame', t => {
  const columns = { n: Float64Array.of(1), list: [[1]], bytes: [Buffer.from([1])] };
  const frame = spark.createDataFrame(columns);
  const before = frame.collectText();
  for (const each of [columns, frame.toColumns()]) [each.n[0], each.list[0][0], each.bytes[0][0]] = [9, 9, 9];
  t.throws(() => frame.schema.fields.pop());
  t.deepEqual(frame.collectText(), before);
});

for (const mode of ['FALLBACK', 'NO_CODEGEN']) {
  test(`objects survive a round trip under any names with ${mode}`, t => {
    const session = newSession({ 'spark.sql.codegen.factoryMode': mode });
    const name = fc.oneof(fc.constantFrom('__proto__', 'constructor', '`', '"]', '\n', '0'), fc.string());
    const values = fc.constantFrom(
      [1, null, -3],
      [0.5, Number.NaN, -0],
      ['a', null, ''],
      [true, false, null],
      [[1], [], null],
    );
    const property = fc.property(
      fc.uniqueArray(fc.tuple(name, values), { minLength: 1, selector: ([key]) => key }),
      columns => {
        const rows = Array.from({ length: 300 }, (_, i) =>
          Object.fromEntries(columns.map(([key, cycle]) => [key, cycle[i % 3]])),
        );
        t.is(JSON.stringify(session.createDataFrame(rows).collect()), JSON.stringify(rows));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
}

test('a missing key is null even if every object inherits it', t => {
  t.deepEqual(spark.createDataFrame([{}], 'toString STRING').collectText(), [['NULL']]);
});

test('toImmutable is deep', t => {
  t.true(
    is(
      spark.createDataFrame([{ a: [{ b: 1 }] }]).toImmutable(),
      List([ImmutableMap({ a: List([ImmutableMap({ b: 1 })]) })]),
    ),
  );
});

test('types are made with or without new, and with or without a call', t => {
  const schema = new T.StructType([
    T.StructField('a', T.IntegerType, false),
    new T.StructField('b', new T.ArrayType(T.LongType())),
  ])
    .add('c', T.DecimalType(10, 2))
    .add('d', T.MapType(T.StringType, 'date'));
  t.is(schema.toDDL(), 'a INT NOT NULL,b ARRAY<BIGINT>,c DECIMAL(10,2),d MAP<STRING, DATE>');
  t.deepEqual(spark.createDataFrame([], schema.toDDL()).schema, schema);
  t.true(schema.apply('a').dataType instanceof T.IntegerType && schema instanceof T.StructType);
  t.is(T.DayTimeIntervalType('hour').catalogString, 'interval hour');
  t.is(T.IntegerType.catalogString, 'int');
});
