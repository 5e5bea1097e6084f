import test from 'ava';
import fc from 'fast-check';
import { SparkError } from '../../dist/errors/index.js';
import * as T from '../../dist/types/index.js';
import { casterOf } from '../../dist/values/cast/caster.js';
import { timestampFormatter } from '../../dist/values/datetime/pattern/format.js';
import { dateParser, timestampParser } from '../../dist/values/datetime/pattern/parse.js';
import { zoneOf } from '../../dist/values/datetime/zone.js';
import { intervalFromRange, intervalFromUnits } from '../../dist/values/interval/literal.js';
import { mutatedText } from '../fuzz/mutators.js';

const RUNS = { seed: 4, numRuns: 600 };
const ZONE = 'America/Los_Angeles';

function resultOrSparkError(read) {
  try {
    return read() ?? null;
  } catch (error) {
    if (error instanceof SparkError) return null;
    throw error;
  }
}

const isLong = value =>
  typeof value === 'bigint'
    ? !Number.isSafeInteger(Number(value))
    : Number.isSafeInteger(value) && !Object.is(value, -0);

const CASTS = [
  [T.INT, '-123', '12.5'],
  [T.LONG, '9223372036854775807', '-0'],
  [new T.DecimalType(38, 10), '-12.345e3', '.5'],
  [T.DOUBLE, '1.5e-7d', '0x1.8p1', '-Infinity'],
  [T.DATE, '2020-02-29', '-12345-1-1 x'],
  [T.TIMESTAMP, '2020-03-08 02:30:00', '2020-03-08T02:30:00.123 Europe/Oslo', 'T1:2:3+01:00'],
  [T.TIMESTAMP_NTZ, '294247-01-10 04:00:54.775807'],
  [T.YEAR_MONTH, '-1-11', "INTERVAL '1-2' YEAR TO MONTH"],
  [T.DAY_TIME, '-1 2:3:4.5', "INTERVAL '1 2:3:4' DAY TO SECOND"],
];

for (const [type, ...samples] of CASTS) {
  test(`a cast of any text to ${type} gives a well-formed value or a SparkError`, t => {
    const casters = ['ansi', 'legacy', 'try'].map(mode => casterOf(T.STRING, type, { mode, timeZone: ZONE }));
    const holds = text =>
      casters[2](text) === resultOrSparkError(() => casters[0](text)) || Number.isNaN(casters[2](text));
    const isWellFormed = text =>
      casters
        .map(cast => resultOrSparkError(() => cast(text)))
        .every(value => value === null || type === T.DOUBLE || isLong(value));
    t.notThrows(() =>
      fc.assert(
        fc.property(mutatedText(...samples), text => holds(text) && isWellFormed(text)),
        RUNS,
      ),
    );
  });
}

test('an interval literal of any text gives a value or a SparkError', t => {
  const reads = [intervalFromUnits, text => intervalFromRange(text, 'day', 'second')];
  const holds = text =>
    reads.map(read => resultOrSparkError(() => read(text))).every(found => !found || isLong(found.value));
  t.notThrows(() =>
    fc.assert(fc.property(mutatedText('1 year -2 months', '- 1 week 1.5 seconds', '1 2:3:4.5'), holds), RUNS),
  );
});

test('any datetime pattern, on any text, gives a value or a SparkError', t => {
  const patterns = mutatedText("yyyy-MM-dd'T'HH:mm[:ss.SSS]XXX", 'd MMM y G h a z', 'yyyyDDD VV O');
  const texts = mutatedText('2020-03-08T02:30:00.123+01:00', '8 Mar 44 BC 1 PM PST', '2020068 Europe/Oslo GMT+1');
  const holds = (pattern, text) => {
    const written = resultOrSparkError(() => timestampFormatter(pattern, zoneOf(ZONE))(-1));
    const values = [() => timestampParser(pattern, zoneOf(ZONE))(text), () => dateParser(pattern)(text)].map(
      resultOrSparkError,
    );
    return !/undefined|NaN/.test(written) && values.every(value => value === null || isLong(value));
  };
  t.notThrows(() => fc.assert(fc.property(patterns, texts, holds), RUNS));
});

test('a zone of any id is found or refused with a SparkError', t => {
  const holds = id => Math.abs(resultOrSparkError(() => zoneOf(id).offsetAt(0))) <= 18 * 3600;
  t.notThrows(() => fc.assert(fc.property(mutatedText('Europe/Oslo', 'GMT+01:30', '-0800', 'PST'), holds), RUNS));
});
