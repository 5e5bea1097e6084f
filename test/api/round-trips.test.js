import { deepStrictEqual } from 'node:assert';
import { execFile } from 'node:child_process';
import { inspect, promisify } from 'node:util';
import test from 'ava';
import dayjs from 'dayjs';
import oldDayjs from 'dayjs-1.11.9';
import { functions as F } from 'flintframe';
import { failsWith, newSession } from '../support/session.js';

const inZone = zone => newSession({ 'spark.sql.session.timeZone': zone });

const QUERY = `SELECT DATE'2024-07-01' d, TIMESTAMP'2024-07-01 00:30:00.123456' ts, TIMESTAMP_NTZ'2024-03-10 02:30:00.000001' ntz,
  TIMESTAMP'1969-12-31 23:59:59.999999' old, array(named_struct('d', DATE'2024-07-01')) nested,
  0.123456789012345678901234567890BD fine, 123456789012345678901234567890BD large`;

for (const zone of ['America/New_York', 'Asia/Tokyo']) {
  const spark = inZone(zone);
  const frame = spark.sql(QUERY);

  test(`in ${zone}, a value that was handed out finds its own row`, t => {
    for (const options of [{}, { timestamps: 'dayjs' }]) {
      for (const [name, value] of Object.entries(frame.collect(options)[0])) {
        t.is(frame.filter(F.col(name).equalTo(value)).count(), 1, name);
        t.is(frame.filter(F.col(name).isin([value])).count(), 1, name);
      }
    }
    t.is(spark.sql(`SELECT * FROM (${QUERY}) WHERE d = ?`, [frame.first().d]).count(), 1);
  });

  test(`in ${zone}, rows that come back unchanged are the same rows`, t => {
    const same = F.udf(value => value);
    for (const copy of [
      spark.createDataFrame(frame.collect()),
      spark.createDataFrame(frame.collect(), frame.schema),
      spark.createDataFrame(frame.collect({ timestamps: 'dayjs' })),
      spark.createDataFrame(frame.collect({ json: true }), frame.schema),
      spark.createDataFrame(frame.toColumns()),
      frame.map(row => row),
      frame.select(frame.columns.map(name => same(name).as(name))),
    ]) {
      t.deepEqual([copy.dtypes, copy.collectText()], [frame.dtypes, frame.collectText()]);
    }
  });

  test(`in ${zone}, a day given for a timestamp starts at its midnight there`, t => {
    const { d, ts, ntz } = frame.first();
    t.deepEqual(spark.createDataFrame([d, ts]).collectText().flat(), [
      '2024-07-01 00:00:00',
      '2024-07-01 00:30:00.123456',
    ]);
    t.deepEqual(spark.createDataFrame([d, ntz]).dtypes, [['value', 'timestamp_ntz']]);
  });
}

test('what is handed out is a plain Date, and a changed one is only that', t => {
  const spark = inZone('UTC');
  const { d } = spark.sql(QUERY).first();
  deepStrictEqual(d, new Date('2024-07-01'));
  t.is(inspect(d, { showHidden: true }), '2024-07-01T00:00:00.000Z');
  d.setUTCHours(5);
  t.deepEqual(spark.createDataFrame([d]).collectText(), [['2024-07-01 05:00:00']]);
});

test('a Date at midnight in the zone, or in UTC, is that day', t => {
  const days = (zone, ...instants) =>
    inZone(zone)
      .createDataFrame(
        instants.map(text => new Date(text)),
        'date',
      )
      .toColumns({ dates: 'string' }).value;
  t.deepEqual(days('Asia/Tokyo', '2024-07-01T00:00+09:00', '2024-07-01T00:00Z'), ['2024-07-01', '2024-07-01']);
  t.deepEqual(days('America/New_York', '2024-07-01T00:00-04:00', '2024-07-01T00:00Z'), ['2024-07-01', '2024-07-01']);
});

test('a large long keeps its digits through map, or is an error', t => {
  const frame = inZone('UTC').createDataFrame([
    { id: 1, x: 1 },
    { id: 2n ** 60n + 1n, x: 2 },
  ]);
  t.deepEqual(frame.map(row => row).collect(), frame.collect());
  const late = F.udf(id => (id < 50 ? id : 2n ** 60n + 1n));
  failsWith(t, 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME', () =>
    frame.sparkSession.range(51).select(late('id')).collect(),
  );
});

test("Day.js results are right around the host's own clock changes", t => {
  for (const zone of ['Asia/Tokyo', 'America/Los_Angeles']) {
    const frame = inZone(
      zone,
    ).sql(`SELECT ts, date_format(ts, "yyyy-MM-dd'T'HH:mm:ssxxx") text, unix_millis(ts) millis FROM (
      SELECT timestamp_seconds(start + id * 1800) ts FROM range(-60, 60), VALUES (1710048600), (1730608200) v(start))`);
    for (const { ts, text, millis } of frame.collect({ timestamps: 'dayjs' })) {
      t.deepEqual([ts.format(), ts.valueOf(), ts.clone().valueOf()], [text, millis, millis]);
    }
  }
});

test("an older Day.js's objects are timestamps too", t => {
  t.false(dayjs.isDayjs(oldDayjs()));
  const frame = inZone('UTC').createDataFrame([{ at: oldDayjs('2024-07-01T10:00Z') }]);
  t.deepEqual(frame.withColumn('same', F.lit(oldDayjs(0))).collectText(), [
    ['2024-07-01 10:00:00', '1970-01-01 00:00:00'],
  ]);
});

test("any TZ gives a session the host's clock", async t => {
  const script = `import { SparkSession } from 'flintframe';
    const spark = SparkSession.builder().getOrCreate();
    const frame = await spark.read.csv(Buffer.from('1'), { inferSchema: true });
    console.log(frame.selectExpr('hour(timestamp_seconds(1719828000))').collectText()[0][0] == new Date(1719828e6).getHours());`;
  for (const TZ of ['UTC0', 'JST-9', ':/etc/localtime', '', 'GMT+3']) {
    const options = { env: { ...process.env, TZ } };
    t.is(
      (await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], options)).stdout,
      'true\n',
      TZ,
    );
  }
});

test('json gives values that JSON keeps', t => {
  const frame = inZone(
    'UTC',
  ).sql(`SELECT 1L small, 9007199254740993L large, 1.50 cost, DATE'2024-07-01' d, double('NaN') nan,
    TIMESTAMP'2024-07-01 10:00:00.123456' ts, X'00FF' bytes, map(1, array(2.0BD), 2, NULL) m, map('__proto__', true) odd,
    INTERVAL '1-2' YEAR TO MONTH span, parse_json('{"a":1}') v, named_struct('m', map(array(1), 'x')) s`);
  const expected = JSON.parse(`[{"small":1,"large":"9007199254740993","cost":"1.50","d":"2024-07-01","nan":"NaN",
    "ts":"2024-07-01T10:00:00.123456Z","bytes":"AP8=","m":{"1":["2.0"],"2":null},"odd":{"__proto__":true},
    "span":"1-2","v":"{\\"a\\":1}","s":{"m":{"[1]":"x"}}}]`);
  deepStrictEqual(frame.collect({ json: true }), expected);
  failsWith(t, 'INVALID_PARAMETER_VALUE.OPTION', () => frame.collect({ json: true, longs: 'bigint' }), /beside json/);
});

test('with a schema, the values of database drivers fit', t => {
  const read = (type, ...values) =>
    inZone('UTC')
      .createDataFrame(
        values.map(value => [value]),
        `v ${type}`,
      )
      .toColumns().v;
  t.deepEqual(read('BOOLEAN', 1, 0, 1n, Buffer.of(0), true), [true, false, true, false, true]);
  t.deepEqual(read('BIGINT', '9007199254740993', '-7', 8), [9007199254740993n, -7, 8]);
  t.deepEqual(read('DOUBLE', '1.50', '-Infinity'), [1.5, Number.NEGATIVE_INFINITY]);
  for (const [type, value] of [
    ['BOOLEAN', 2],
    ['BIGINT', '1.5'],
    ['BIGINT', ''],
    ['TINYINT', '128'],
    ['DOUBLE', '0x10'],
  ]) {
    failsWith(t, 'FIELD_DATA_TYPE_UNACCEPTABLE_WITH_NAME', () => read(type, value));
  }
});

test('no callback gives a column, or a promise that nothing awaits, as a value', t => {
  const frame = inZone('UTC').range(3);
  const column = () => F.col('id').gt(99);
  const promise = () => Promise.reject(new Error('never seen'));
  for (const [errorClass, make] of [
    ['INVALID_RETURN_VALUE.COLUMN', column],
    ['INVALID_RETURN_VALUE.PROMISE', promise],
  ]) {
    for (const work of [
      () => frame.map(make),
      () => frame.map(() => ({ a: make() }), 'a STRUCT<b: INT>'),
      () => frame.select(F.udf(make)('id')),
      () => frame.select(F.udf(make, 'a INT')('id')),
      () => frame.agg(F.udaf({ zero: () => 0, reduce: make, finish: () => 1 }, 'int')('id')),
      () => frame.groupByKey(make).keys(),
      () => frame.reduce(make),
    ]) {
      failsWith(t, errorClass, () => work().collect());
    }
  }
  failsWith(t, 'INVALID_RETURN_VALUE.COLUMN', () => frame.filter(column).collect(), /\(id > 99\)/);
});
