import { add, fitsLong, multiply, quotient, remainder, subtract } from '../long.js';
import { outOfRange } from '../number/errors.js';
import { fitsInt } from '../number/integer.js';
import type { CalendarIntervalValue, Long } from '../value.js';
import { addMonths, MICROS_PER_DAY, secondsOf } from './calendar.js';
import { UTC, type Zone } from './zone.js';

export function checkedTimestamp(micros: Long): Long {
  if (fitsLong(micros)) return micros;
  throw outOfRange('The timestamp');
}

export function checkedDate(days: number): number {
  if (fitsInt(days)) return days;
  throw outOfRange('The date');
}

/** The same local time so many days later. In an overlap it keeps its offset if it can. */
function plusDays(instant: Long, days: number, zone: Zone): Long {
  if (days === 0) return instant;
  return zone.toInstant(add(zone.toLocal(instant), multiply(days, MICROS_PER_DAY)), zone.offsetAt(secondsOf(instant)));
}

export function plusMonths(instant: Long, months: number, zone: Zone): Long {
  const days = zone.dateOf(instant);
  return plusDays(instant, addMonths(days, months) - days, zone);
}

/** Adds a day-time interval: its whole days on the calendar, and the rest on the clock. */
export function plusDayTime(instant: Long, micros: Long, zone: Zone): Long {
  if (!zone.isRegion) return add(instant, micros);
  return add(plusDays(instant, quotient(micros, MICROS_PER_DAY) as number, zone), remainder(micros, MICROS_PER_DAY));
}

export function plusCalendarInterval(instant: Long, { months, days, micros }: CalendarIntervalValue, zone: Zone): Long {
  return add(plusDays(plusMonths(instant, months, zone), days, zone), micros);
}

/** The microseconds from one local time to another, so a change of offset between them does not count. */
export function localDifference(end: Long, start: Long, zone: Zone): Long {
  return zone === UTC ? subtract(end, start) : subtract(zone.toLocal(end), zone.toLocal(start));
}
