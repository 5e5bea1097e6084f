import test from 'ava';
import Decimal from 'decimal.js';
import fc from 'fast-check';
import { civilOf, daysOf } from '../../dist/values/datetime/calendar.js';
import { parseTimestampNtz } from '../../dist/values/datetime/parse.js';
import { timestampText } from '../../dist/values/datetime/text.js';
import { zoneOf } from '../../dist/values/datetime/zone.js';
import { toLong } from '../../dist/values/long.js';
import { decimalText, scaleDouble } from '../../dist/values/number/decimal.js';
import { doubleText, floatText, parseDouble } from '../../dist/values/number/float-text.js';

const holds = test.macro((t, ...parts) =>
  t.notThrows(() => fc.assert(fc.property(...parts), { seed: 4, numRuns: 1000 })),
);

test("the calendar agrees with JavaScript's", holds, fc.integer({ min: -1e8, max: 1e8 }), days => {
  const [{ year, month, day }, date] = [civilOf(days), new Date(days * 86_400_000)];
  const isSame = year === date.getUTCFullYear() && month === date.getUTCMonth() + 1 && day === date.getUTCDate();
  return isSame && daysOf(year, month, day) === days;
});

test('every timestamp reads back from its text', holds, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(toLong), micros =>
  Object.is(parseTimestampNtz(timestampText(micros)), micros),
);

test('every double reads back from its text', holds, fc.double(), value =>
  Object.is(parseDouble(doubleText(value)), value),
);

test('every float reads back from its text', holds, fc.float(), value =>
  Object.is(Math.fround(parseDouble(floatText(value))), value),
);

test(
  'a double rounds as the decimal that it prints as',
  holds,
  fc.integer().map(digits => digits / 1000),
  fc.nat(4),
  (value, scale) =>
    new Decimal(value).toDecimalPlaces(scale, Decimal.ROUND_HALF_UP).eq(decimalText(scaleDouble(value, scale), scale)),
);

for (const timeZone of ['Africa/Casablanca', 'Australia/Lord_Howe', 'Europe/Dublin']) {
  const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  test(`the cached offsets of ${timeZone} agree with Intl`, holds, fc.integer({ min: -6e6, max: 3e7 }), thousands => {
    const micros = toLong(BigInt(thousands) * 1_000_000_000n);
    return timestampText(micros, zoneOf(timeZone)) === format.format(thousands * 1e6);
  });
}

test('floats and doubles print with the fewest digits, as from Java 19 on', t => {
  t.deepEqual([2 ** 31, 2 ** 53].map(floatText), ['2.1474836E9', '9.007199E15']);
  t.deepEqual([2e23, 2 ** 60].map(doubleText), ['2.0E23', '1.152921504606847E18']);
});
