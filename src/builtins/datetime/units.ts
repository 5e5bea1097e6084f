import { AnalysisError, SparkError } from '../../errors/index.js';
import { localDifference, plusDayTime, plusMonths } from '../../values/datetime/arithmetic.js';
import { civilOf, MICROS_PER_DAY } from '../../values/datetime/calendar.js';
import type { Zone } from '../../values/datetime/zone.js';
import { FIELD_SIZES } from '../../values/interval/fields.js';
import { add, fitsLong, multiply, quotient } from '../../values/long.js';
import { fitsInt } from '../../values/number/integer.js';
import type { Long } from '../../values/value.js';
import { type CallSite, type ScalarDefinition, scalar } from '../definition.js';
import { sessionZone, zoneFor } from './zone.js';

const UNIT_MONTHS = { YEAR: 12, QUARTER: 3, MONTH: 1 };
const UNIT_MICROS = {
  WEEK: 7 * MICROS_PER_DAY,
  DAY: MICROS_PER_DAY,
  DAYOFYEAR: MICROS_PER_DAY,
  HOUR: FIELD_SIZES.hour,
  MINUTE: FIELD_SIZES.minute,
  SECOND: FIELD_SIZES.second,
  MILLISECOND: 1000,
  MICROSECOND: 1,
};
const UNIT_SIZES = new Map(Object.entries({ ...UNIT_MONTHS, ...UNIT_MICROS }));

function unitOf(call: CallSite): { size: number; inMonths: boolean } {
  const unit = String(call.constant(0)).toUpperCase();
  const size = unit === 'DAYOFYEAR' && call.name !== 'timestampadd' ? undefined : UNIT_SIZES.get(unit);
  if (size) return { size, inMonths: unit in UNIT_MONTHS };
  throw new AnalysisError(
    'INVALID_PARAMETER_VALUE.DATETIME_UNIT',
    `${call.name} takes a unit from YEAR down to MICROSECOND, not ${unit}.`,
  );
}

function bindAdd(call: CallSite): (unit: string, count: Long, start: Long) => Long {
  const [{ size, inMonths }, zone] = [unitOf(call), zoneFor(call, call.types[2])];
  const shift = inMonths ? plusMonths : size < MICROS_PER_DAY ? add : plusDayTime;
  return (unit, count, start) => {
    const amount = multiply(count, size);
    if (inMonths ? fitsInt(amount) : fitsLong(amount)) {
      const result = shift(start, amount as number, zone);
      if (fitsLong(result)) return result;
    }
    throw new SparkError('DATETIME_OVERFLOW', `Adding ${count} ${unit} takes the timestamp out of range.`);
  };
}

/** A date as a number in which every month is 32 days long. */
function evenMonthDays(days: number): number {
  const { year, month, day } = civilOf(days);
  return (year * 12 + month) * 32 + day;
}

/** The whole months between two local times. Only whole days count toward them. */
function wholeMonths(start: Long, end: Long, zone: Zone): number {
  const first = zone.dateOf(start);
  const last = first + (quotient(localDifference(end, start, zone), MICROS_PER_DAY) as number);
  return Math.trunc((evenMonthDays(last) - evenMonthDays(first)) / 32);
}

function bindDifference(call: CallSite): (unit: string, start: Long, end: Long) => Long {
  const [{ size, inMonths }, zone] = [unitOf(call), sessionZone(call)];
  return (unit, start, end) => {
    const count = quotient(inMonths ? wholeMonths(start, end, zone) : localDifference(end, start, zone), size);
    if (fitsLong(count)) return count;
    throw new SparkError('DATETIME_OVERFLOW', `The timestamps are too far apart to count in ${unit}.`);
  };
}

export const unitFunctions: readonly ScalarDefinition[] = [
  scalar({
    names: ['timestampadd'],
    signature: 'unit: const string, count: bigint, timestamp: any_timestamp -> timestamp',
    summary: 'The timestamp so many units later, for a unit from YEAR down to MICROSECOND.',
    bind: call => ({ type: call.types[2], run: bindAdd(call) }),
  }),
  scalar({
    names: ['timestampdiff'],
    signature: 'unit: const string, start: timestamp, end: timestamp -> bigint',
    summary: "The whole units from the start to the end, on the clocks of the session's zone.",
    bind: call => ({ run: bindDifference(call) }),
  }),
];
