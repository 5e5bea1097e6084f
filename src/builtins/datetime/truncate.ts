import { checkedDate, checkedTimestamp } from '../../values/datetime/arithmetic.js';
import {
  civilOf,
  daysOf,
  MICROS_PER_SECOND,
  microsOf,
  modulo,
  SECONDS_PER_DAY,
  secondsOf,
  weekdayOf,
} from '../../values/datetime/calendar.js';
import type { Zone } from '../../values/datetime/zone.js';
import { floorMod, subtract } from '../../values/long.js';
import type { Long } from '../../values/value.js';
import { lastResult, type ScalarDefinition, scalar } from '../definition.js';
import { sessionZone } from './zone.js';

const DATE_UNIT_MONTHS = new Map(Object.entries({ YEAR: 12, YYYY: 12, YY: 12, QUARTER: 3, MONTH: 1, MON: 1, MM: 1 }));
const LOCAL_UNIT_SECONDS = new Map(
  Object.entries({ DAY: SECONDS_PER_DAY, DD: SECONDS_PER_DAY, HOUR: 3600, MINUTE: 60 }),
);
const SMALL_UNIT_MICROS = new Map(Object.entries({ SECOND: MICROS_PER_SECOND, MILLISECOND: 1000, MICROSECOND: 1 }));

function dateTruncator(unit: string): ((days: number) => number) | undefined {
  if (unit.toUpperCase() === 'WEEK') return days => days - weekdayOf(days);
  const months = DATE_UNIT_MONTHS.get(unit.toUpperCase());
  if (!months) return undefined;
  return days => {
    const { year, month } = civilOf(days);
    return daysOf(year, month - ((month - 1) % months), 1);
  };
}

function timestampTruncator(unit: string, zone: Zone): ((instant: Long) => Long) | undefined {
  const micros = SMALL_UNIT_MICROS.get(unit.toUpperCase());
  if (micros) return instant => subtract(instant, floorMod(instant, micros));
  const seconds = LOCAL_UNIT_SECONDS.get(unit.toUpperCase());
  if (!seconds) {
    const truncate = dateTruncator(unit);
    return truncate && (instant => zone.startOfDay(truncate(zone.dateOf(instant))));
  }
  return instant => {
    const offset = zone.offsetAt(secondsOf(instant));
    const local = secondsOf(instant) + offset;
    const start = local - modulo(local, seconds);
    return microsOf(start - zone.offsetOfLocal(start, offset), 0);
  };
}

export const truncationFunctions: readonly ScalarDefinition[] = [
  scalar({
    names: ['trunc'],
    signature: 'date: date, unit: string -> date',
    summary: "The first day of the date's YEAR, QUARTER, MONTH or WEEK; null for any other unit.",
    nullable: true,
    bind: () => {
      const truncatorOf = lastResult(dateTruncator);
      const run = (days: number, unit: string): number | null => {
        const truncate = truncatorOf(unit);
        return truncate ? checkedDate(truncate(days)) : null;
      };
      return { run };
    },
  }),
  scalar({
    names: ['date_trunc'],
    signature: 'unit: string, timestamp: timestamp -> timestamp',
    summary: "The start of the timestamp's unit, from YEAR down to MICROSECOND; null for any other unit.",
    nullable: true,
    bind: call => {
      const truncatorOf = lastResult((unit: string) => timestampTruncator(unit, sessionZone(call)));
      const run = (unit: string, instant: Long): Long | null => {
        const truncate = truncatorOf(unit);
        return truncate ? checkedTimestamp(truncate(instant)) : null;
      };
      return { run };
    },
  }),
];
