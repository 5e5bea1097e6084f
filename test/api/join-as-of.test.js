import { readFileSync } from 'node:fs';
import test from 'ava';
import { DayTimeInterval, functions as F } from 'flintframe';
import { failsWith, newSession } from '../support/session.js';

const spark = newSession();
const { left, right, cases } = JSON.parse(readFileSync('test/fixtures/as-of/pandas.json', 'utf8'));

test("ties and every option match as in pandas' merge_asof", t => {
  const [lefts, rights] = [left, right].map(rows => spark.createDataFrame(rows));
  for (const { options, matches } of cases) {
    const matched = how =>
      lefts
        .joinAsOf(rights, { on: 't', how, ...options })
        .orderBy('l')
        .toColumns().r;
    t.deepEqual(matched('left'), matches, JSON.stringify(options));
    t.deepEqual(
      matched('inner'),
      matches.filter(match => match !== null),
    );
  }
});

test('a null key matches nothing, and a null value is taken like any other', t => {
  const lefts = spark.createDataFrame(
    [
      [0, null, 'a'],
      [1, 5, null],
      [2, 5, 'a'],
    ],
    'l INT, t INT, k STRING',
  );
  const rights = spark.createDataFrame(
    [
      [null, 'a', 1],
      [5, null, 2],
      [1, 'a', 3],
      [4, 'a', null],
      [9, 'a', 4],
    ],
    'T BIGINT, k STRING, v INT',
  );
  for (const [direction, v] of [
    ['backward', null],
    ['forward', 4],
    ['nearest', null],
  ]) {
    const joined = lefts.joinAsOf(rights, { on: 't', by: ['k'], direction, how: 'inner' });
    t.deepEqual(joined.collect(), [{ l: 2, t: 5, k: 'a', v }]);
  }
  t.deepEqual(lefts.joinAsOf(rights, { on: 't', by: 'k' }).dtypes, [...lefts.dtypes, ['v', 'int']]);
});

test('a tolerance is a distance of the kind of its column', t => {
  const found = (type, at, before, tolerance) =>
    spark
      .createDataFrame([[at]], `t ${type}`)
      .joinAsOf(spark.createDataFrame([[before, 1]], `t ${type}, v INT`), { on: 't', tolerance, direction: 'nearest' })
      .first().v === 1;
  const times = ['TIMESTAMP', '2024-01-01 10:05:00', '2024-01-01 10:00:00'];
  t.deepEqual(
    ['5 minutes', '299 seconds', new DayTimeInterval(3e8), F.expr('INTERVAL 1 SECOND')].map(each =>
      found(...times, each),
    ),
    [true, false, true, false],
  );
  t.deepEqual(
    [2, 1, '1 month'].map(each => found('DATE', '2024-03-01', '2024-02-28', each)),
    [true, false, true],
  );
  t.true(found('BIGINT', -(2n ** 63n) + 1n, -(2n ** 63n), 5));
  t.true(found('INT', 2e9, -2e9, 4e9));
  for (const bad of [-1, "1 day' --", new DayTimeInterval(-1)])
    failsWith(t, 'INVALID_PARAMETER_VALUE.OPTION', () => found(...times, bad));
  failsWith(t, 'INVALID_PARAMETER_VALUE.OPTION', () => found(...times, 5), /5 minutes/);
});

test('a frame joins itself, and mistakes are named', t => {
  const frame = spark.createDataFrame([
    { t: 1, row: 'a' },
    { t: 2, row: 'b' },
  ]);
  t.deepEqual(frame.joinAsOf(frame, { on: 't', allowExactMatches: false }).orderBy('t').collectText(), [
    ['1', 'a', 'NULL'],
    ['2', 'b', 'a'],
  ]);
  failsWith(t, 'UNRESOLVED_COLUMN.WITH_SUGGESTION', () => frame.joinAsOf(frame.drop('t'), { on: 't' }));
  for (const options of [{ on: 't', how: 'full' }, { on: 't', direction: 'back' }, { on: 't', within: 1 }, 't']) {
    failsWith(t, 'INVALID_PARAMETER_VALUE.OPTION', () => frame.joinAsOf(frame, options));
  }
});
