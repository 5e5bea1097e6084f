import {
  civilOf,
  DAY_NAMES,
  dayOfYear,
  daysInMonth,
  MONTH_NAMES,
  modulo,
  thursdayOf,
  weekdayOf,
} from '../../values/datetime/calendar.js';
import type { Long, Value } from '../../values/value.js';
import { type ScalarDefinition, scalar } from '../definition.js';
import { zoneFor } from './zone.js';

function ofDate(names: string[], summary: string, run: (days: number) => Value, type = 'int'): ScalarDefinition {
  return scalar({ names, signature: `date: date -> ${type}`, summary, run, neverFails: true });
}

function ofTime(name: string, seconds: number, count: number): ScalarDefinition {
  return scalar({
    names: [name],
    signature: 'timestamp: any_timestamp -> int',
    summary: `The ${name} of a timestamp's local time, from 0 to ${count - 1}.`,
    neverFails: true,
    bind: call => {
      const zone = zoneFor(call, call.types[0]);
      return { run: (micros: Long) => modulo(Math.floor(zone.localSeconds(micros) / seconds), count) };
    },
  });
}

function lastDay(days: number): number {
  const { year, month, day } = civilOf(days);
  return (days + daysInMonth(year, month) - day) | 0;
}

export const fieldFunctions: readonly ScalarDefinition[] = [
  ofDate(['year'], 'The year.', days => civilOf(days).year),
  ofDate(['quarter'], 'The quarter of the year, from 1 to 4.', days => ((civilOf(days).month + 2) / 3) | 0),
  ofDate(['month'], 'The month, from 1 to 12.', days => civilOf(days).month),
  ofDate(['dayofmonth', 'day'], 'The day of the month, from 1.', days => civilOf(days).day),
  ofDate(['dayofyear'], 'The day of the year, from 1.', dayOfYear),
  ofDate(['dayofweek'], 'The day of the week, from 1 for Sunday to 7 for Saturday.', days => weekdayOf(days + 1) + 1),
  ofDate(['weekday'], 'The day of the week, from 0 for Monday to 6 for Sunday.', weekdayOf),
  ofDate(
    ['weekofyear'],
    'The ISO 8601 week of the year, from 1 to 53.',
    days => ((dayOfYear(thursdayOf(days)) + 6) / 7) | 0,
  ),
  ofDate(
    ['dayname'],
    "The first three letters of the weekday's name.",
    days => DAY_NAMES[weekdayOf(days)].slice(0, 3),
    'string',
  ),
  ofDate(
    ['monthname'],
    "The first three letters of the month's name.",
    days => MONTH_NAMES[civilOf(days).month - 1].slice(0, 3),
    'string',
  ),
  ofDate(['last_day'], "The last day of the date's month.", lastDay, 'date'),
  ofTime('hour', 3600, 24),
  ofTime('minute', 60, 60),
  ofTime('second', 1, 60),
];
