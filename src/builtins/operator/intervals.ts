import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { MICROS_PER_DAY } from '../../values/datetime/calendar.js';
import { multiply, negate } from '../../values/long.js';
import { divideHalfUp, powerOfTen, rescale } from '../../values/number/decimal.js';
import { arithmeticOverflow, outOfRange } from '../../values/number/errors.js';
import {
  doubleToInteger,
  INT_RANGE,
  type IntegerRange,
  inRange,
  LONG_RANGE,
  rangeOf,
  truncateDouble,
} from '../../values/number/integer.js';
import type { CalendarIntervalValue, Long, Value } from '../../values/value.js';
import type { BoundScalar } from '../definition.js';
import { EXACT, TRY_NAMES } from './numbers.js';

export function intervalOverflow(type: T.DataType, alternative?: string): SparkError {
  const subclass = alternative ? 'WITH_SUGGESTION' : 'WITHOUT_SUGGESTION';
  const advice = alternative ? ` Use ${alternative} to get NULL.` : '';
  return new SparkError(`INTERVAL_ARITHMETIC_OVERFLOW.${subclass}`, `The result does not fit in ${type.sql}.${advice}`);
}

const zeroDivisor = (): SparkError =>
  new SparkError('INTERVAL_DIVIDED_BY_ZERO', 'An interval is divided by zero. Use try_divide to get NULL.');

function calendarPart(value: Long, range: IntegerRange, ansi: boolean): Long {
  if (ansi && !inRange(value, range)) throw arithmeticOverflow('A part of the interval');
  return range.wrap(value);
}

function calendarInterval(partOf: (part: keyof CalendarIntervalValue) => Long, ansi: boolean): CalendarIntervalValue {
  return {
    months: calendarPart(partOf('months'), INT_RANGE, ansi) as number,
    days: calendarPart(partOf('days'), INT_RANGE, ansi) as number,
    micros: calendarPart(partOf('micros'), LONG_RANGE, ansi),
  };
}

/** The sum or difference of two intervals of one type. Only a calendar interval may wrap, without ANSI. */
export function intervalSum(operator: '+' | '-', type: T.DataType, ansi: boolean): BoundScalar {
  const [exact, range] = [EXACT[operator], rangeOf(type)];
  if (type === T.CALENDAR_INTERVAL) {
    return {
      type,
      run: (a: CalendarIntervalValue, b: CalendarIntervalValue) =>
        calendarInterval(part => exact(a[part], b[part]), ansi),
    };
  }
  const run = (a: Long, b: Long): Long => {
    const result = exact(a, b);
    if (inRange(result, range)) return result;
    throw intervalOverflow(type, TRY_NAMES[operator]);
  };
  return { type, run };
}

export function intervalNegation(type: T.DataType, ansi: boolean): (value: never) => Value {
  if (type === T.CALENDAR_INTERVAL)
    return (value: CalendarIntervalValue) => calendarInterval(part => negate(value[part]), ansi);
  const { min } = rangeOf(type);
  return (value: Long) => {
    if (value === min) throw intervalOverflow(type);
    return negate(value);
  };
}

/** How many times one interval goes into another. */
export function intervalQuotient(type: T.DataType, divide: BoundScalar): BoundScalar {
  const { wrap } = rangeOf(type);
  const run = divide.run as (a: Long, b: Long) => Value;
  // The one quotient that does not fit wraps around, even under ANSI.
  return { ...divide, run: (a: Long, b: Long) => (b === -1 ? wrap(negate(a)) : run(a, b)) };
}

function roundHalfUp(value: number): Long | undefined {
  return Number.isFinite(value) ? truncateDouble(Math.sign(value) * Math.round(Math.abs(value))) : undefined;
}

function scaling(operator: '*' | '/', factorType: T.DataType): (value: Long, factor: Long) => Long | undefined {
  if (T.isFloating(factorType)) {
    return (value, factor) =>
      roundHalfUp(operator === '*' ? Number(value) * Number(factor) : Number(value) / Number(factor));
  }
  const { scale } = T.decimalFor(factorType);
  if (operator === '*') return (value, factor) => rescale(multiply(value, factor), scale, 0);
  return (value, factor) => divideHalfUp(multiply(value, powerOfTen(scale)), factor);
}

/** A year-month or day-time interval times or over a number, rounded half up. */
export function scaledInterval(operator: '*' | '/', interval: T.DataType, factorType: T.DataType): BoundScalar {
  const type = interval.kind === 'yearMonthInterval' ? T.YEAR_MONTH : T.DAY_TIME;
  const [scale, range] = [scaling(operator, factorType), rangeOf(type)];
  const run = (value: Long, factor: Long): Long => {
    if (operator === '/' && factor === 0) throw zeroDivisor();
    const result = scale(value, factor);
    if (result !== undefined && inRange(result, range)) return result;
    throw operator === '/' && T.isIntegral(factorType)
      ? intervalOverflow(type, 'try_divide')
      : outOfRange('The interval');
  };
  return { type, run };
}

/** A calendar interval times or over a double. A month's fraction is dropped, and a day's becomes microseconds. */
export function scaledCalendarInterval(operator: '*' | '/', ansi: boolean): BoundScalar {
  const whole = (value: number): number => {
    if (ansi && Math.abs(Math.trunc(value) + 0.5) > 2 ** 31) throw arithmeticOverflow('A part of the interval');
    return doubleToInteger(value, INT_RANGE) as number;
  };
  const run = (interval: CalendarIntervalValue, factor: number): Value => {
    if (operator === '/' && factor === 0) {
      if (ansi) throw zeroDivisor();
      return null;
    }
    const scaled = (part: Long): number => (operator === '*' ? Number(part) * factor : Number(part) / factor);
    const days = whole(scaled(interval.days));
    const micros = scaled(interval.micros) + MICROS_PER_DAY * (scaled(interval.days) - days);
    return { months: whole(scaled(interval.months)), days, micros: doubleToInteger(Math.round(micros)) };
  };
  return { type: T.CALENDAR_INTERVAL, run, nullable: true };
}
