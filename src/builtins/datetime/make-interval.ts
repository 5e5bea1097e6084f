import { anyNullable, literal } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import * as T from '../../types/index.js';
import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE } from '../../values/datetime/calendar.js';
import { add, fitsLong, multiply } from '../../values/long.js';
import { arithmeticOverflow } from '../../values/number/errors.js';
import { fitsInt } from '../../values/number/integer.js';
import type { Long, Value } from '../../values/value.js';
import { type BoundScalar, type CallSite, type ScalarDefinition, scalar } from '../definition.js';
import { intervalOverflow } from '../operator/intervals.js';

const SECONDS = new T.DecimalType(18, 6);
const CLOCK = 'hours?: int = 0, minutes?: int = 0, seconds?: strict numeric|string';
const CALENDAR = `years?: int = 0, months?: int = 0, weeks?: int = 0, days?: int = 0, ${CLOCK} -> interval`;

/** The arguments, with the seconds at that place in microseconds. */
function withSeconds(call: CallSite, place: number): Expr[] {
  return [...call.args.slice(0, place), call.cast(call.args[place] ?? literal(0, SECONDS), SECONDS)];
}

const displayWithSeconds =
  (place: number) =>
  (args: readonly string[], { name }: CallSite): string =>
    `${name}(${args.slice(0, place).join(', ')}, ${args[place] ?? '0.000000'})`;

function clockMicros(hours: number, minutes: number, micros: Long): Long {
  return add(add(multiply(hours, MICROS_PER_HOUR), multiply(minutes, MICROS_PER_MINUTE)), micros);
}

function bindCalendarInterval(call: CallSite, strict: boolean): BoundScalar {
  const run = (
    years: number,
    months: number,
    weeks: number,
    days: number,
    hours: number,
    minutes: number,
    seconds: Long,
  ): Value => {
    const value = { months: years * 12 + months, days: weeks * 7 + days, micros: clockMicros(hours, minutes, seconds) };
    if ([years * 12, value.months, weeks * 7, value.days].every(fitsInt) && fitsLong(value.micros)) return value;
    if (strict) throw arithmeticOverflow('A part of the interval', 'try_make_interval');
    return null;
  };
  const args = withSeconds(call, 6);
  return { args, run, nullable: !strict || anyNullable(args) };
}

function dayTimeInterval(days: number, hours: number, minutes: number, seconds: Long): Long {
  const micros = add(multiply(days, MICROS_PER_DAY), clockMicros(hours, minutes, seconds));
  if (fitsLong(micros)) return micros;
  throw intervalOverflow(T.DAY_TIME);
}

function yearMonthInterval(years: number, months: number): number {
  if (fitsInt(years * 12 + months)) return years * 12 + months;
  throw intervalOverflow(T.YEAR_MONTH);
}

export const intervalMakers: readonly ScalarDefinition[] = [
  scalar({
    names: ['make_interval'],
    signature: CALENDAR,
    summary: 'A calendar interval, which keeps its months, days and time apart.',
    display: displayWithSeconds(6),
    bind: call => bindCalendarInterval(call, call.ansi),
  }),
  scalar({
    names: ['try_make_interval'],
    signature: CALENDAR.replace('years?: int = 0', 'years: int'),
    summary: 'Like make_interval, but null when a part overflows.',
    display: displayWithSeconds(6),
    bind: call => bindCalendarInterval(call, false),
  }),
  scalar({
    names: ['make_dt_interval'],
    signature: `days?: int = 0, ${CLOCK} -> day_time`,
    summary: 'A day-time interval.',
    display: displayWithSeconds(3),
    bind: call => ({ args: withSeconds(call, 3), run: dayTimeInterval }),
  }),
  scalar({
    names: ['make_ym_interval'],
    signature: 'years?: int = 0, months?: int = 0 -> year_month',
    summary: 'A year-month interval.',
    run: yearMonthInterval,
  }),
];
