import { AnalysisError, SparkError } from '../../errors/index.js';
import type { Expr } from '../../plan/expr.js';
import * as T from '../../types/index.js';
import { checkedDate } from '../../values/datetime/arithmetic.js';
import {
  addMonths,
  civilOf,
  DAY_NAMES,
  daysInMonth,
  modulo,
  SECONDS_PER_DAY,
  secondsOf,
  weekdayOf,
} from '../../values/datetime/calendar.js';
import type { Zone } from '../../values/datetime/zone.js';
import { subtract } from '../../values/long.js';
import { ansiAdvice } from '../../values/number/errors.js';
import { fitsInt, parseInteger } from '../../values/number/integer.js';
import type { Long } from '../../values/value.js';
import { staticValue } from '../coercion/static-value.js';
import { type CallSite, lastResult, type ScalarDefinition, scalar } from '../definition.js';
import { sessionZone } from './zone.js';

/** A count of days is never narrowed to fit. Without ANSI, text is taken only as a constant. */
function dayCount(call: CallSite): Expr {
  const days = call.args[1];
  if (days.type.kind === 'string' && !call.ansi) {
    const text = staticValue(days);
    if (text === undefined) throw call.unexpectedType(1, 'INT, SMALLINT or TINYINT');
    if (text !== null && !fitsInt(parseInteger(text as string, false) ?? Number.NaN)) {
      throw new AnalysisError(
        'SECOND_FUNCTION_ARGUMENT_NOT_INTEGER',
        `${call.name} takes a whole number of days, not '${text}'.`,
      );
    }
  }
  return call.cast(days, T.INT);
}

function shiftByDays(
  names: string[],
  direction: string,
  run: (date: number, days: number) => number,
): ScalarDefinition {
  return scalar({
    names,
    signature: 'date: date, days: strict int|smallint|tinyint|string -> date',
    summary: `The date so many days ${direction}.`,
    display: args => `${names[0]}(${args.join(', ')})`,
    neverFails: true,
    bind: call => ({ args: [call.args[0], dayCount(call)], run }),
  });
}

function weekdayCalled(name: string): number {
  const word = name.toUpperCase();
  return DAY_NAMES.findIndex(day => [2, 3, day.length].some(length => day.slice(0, length).toUpperCase() === word));
}

function nextDay(ansi: boolean): (date: number, name: string) => number | null {
  const find = lastResult(weekdayCalled);
  return (date, name) => {
    const weekday = find(name);
    if (weekday >= 0) return (date + 1 + modulo(weekday - weekdayOf(date + 1), 7)) | 0;
    if (!ansi) return null;
    throw new SparkError(
      'ILLEGAL_DAY_OF_WEEK',
      `'${name}' is not a day of the week, such as 'MO', 'Tue' or 'Friday'. ${ansiAdvice()}`,
    );
  };
}

function placeInMonth(instant: Long, zone: Zone): { months: number; day: number; seconds: number; endsMonth: boolean } {
  const days = zone.dateOf(instant);
  const { year, month, day } = civilOf(days);
  const seconds = secondsOf(subtract(instant, zone.startOfDay(days)));
  return { months: year * 12 + month, day, seconds, endsMonth: day === daysInMonth(year, month) };
}

function monthsBetween(end: Long, start: Long, roundOff: boolean, zone: Zone): number {
  const last = placeInMonth(end, zone);
  const first = placeInMonth(start, zone);
  const whole = last.months - first.months;
  if (last.day === first.day || (last.endsMonth && first.endsMonth)) return whole;
  const months =
    whole + ((last.day - first.day) * SECONDS_PER_DAY + last.seconds - first.seconds) / (31 * SECONDS_PER_DAY);
  return roundOff ? Math.round(months * 1e8) / 1e8 + 0 : months;
}

export const dateFunctions: readonly ScalarDefinition[] = [
  shiftByDays(['date_add', 'dateadd'], 'later', (date, days) => (date + days) | 0),
  shiftByDays(['date_sub'], 'earlier', (date, days) => (date - days) | 0),
  scalar({
    names: ['datediff', 'date_diff'],
    signature: 'end: date, start: date -> int',
    summary: 'The days from the start to the end.',
    run: (end: number, start: number) => (end - start) | 0,
    neverFails: true,
  }),
  scalar({
    names: ['add_months'],
    signature: 'date: date, months: int -> date',
    summary: "The same day so many months later, or that month's last if it is shorter.",
    run: (date: number, months: number) => checkedDate(addMonths(date, months)),
  }),
  scalar({
    names: ['next_day'],
    signature: 'date: date, weekday: string -> date',
    summary: 'The first later date that falls on the day of the week.',
    nullable: true,
    bind: ({ ansi }) => ({ run: nextDay(ansi), neverFails: !ansi }),
  }),
  scalar({
    names: ['months_between'],
    signature: 'end: timestamp, start: timestamp, roundOff?: boolean = true -> double',
    summary: 'The months from the start to the end, with a part of one counted in 31 days and rounded to 8 places.',
    neverFails: true,
    bind: call => {
      const zone = sessionZone(call);
      return { run: (end: Long, start: Long, roundOff: boolean) => monthsBetween(end, start, roundOff, zone) };
    },
  }),
];
