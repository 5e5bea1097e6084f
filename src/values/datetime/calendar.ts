import { add, floorDiv, floorMod, multiply } from '../long.js';
import type { Long } from '../value.js';

export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_MINUTE = 60_000_000;
export const MICROS_PER_HOUR = 3_600_000_000;
export const MICROS_PER_DAY = 86_400_000_000;
export const SECONDS_PER_DAY = 86_400;
/** The Gregorian calendar repeats after this many days, which are 400 years. */
export const DAYS_PER_CYCLE = 146_097;
/** From 0000-03-01, where the arithmetic starts so that a leap day is a year's last, to 1970-01-01. */
const DAYS_BEFORE_EPOCH = 719_468;

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** A day of the Gregorian calendar, which Spark extends to all years. Months and days count from 1. */
export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

/** The year that ends in two digits, among the hundred that start at `first`. */
export const yearFrom = (first: number, digits: number): number => first + modulo(digits - first, 100);

function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return 30 + ((month + (month >> 3)) & 1);
}

export function isValidDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** Days since 1970 of a valid date. */
export function daysOf(year: number, month: number, day: number): number {
  const shiftedYear = month <= 2 ? year - 1 : year;
  const cycle = Math.floor(shiftedYear / 400);
  const years = shiftedYear - cycle * 400;
  const dayOfYear = (((153 * (month <= 2 ? month + 9 : month - 3) + 2) / 5) | 0) + day - 1;
  return cycle * DAYS_PER_CYCLE + years * 365 + (years >> 2) - ((years / 100) | 0) + dayOfYear - DAYS_BEFORE_EPOCH;
}

export function civilOf(days: number): CivilDate {
  const cycle = Math.floor((days + DAYS_BEFORE_EPOCH) / DAYS_PER_CYCLE);
  const rest = (days + DAYS_BEFORE_EPOCH - cycle * DAYS_PER_CYCLE) | 0;
  const years = ((rest - ((rest / 1460) | 0) + ((rest / 36_524) | 0) - ((rest / 146_096) | 0)) / 365) | 0;
  const dayOfYear = rest - (365 * years + (years >> 2) - ((years / 100) | 0));
  const fromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  return {
    year: cycle * 400 + years + (fromMarch < 10 ? 0 : 1),
    month: fromMarch < 10 ? fromMarch + 3 : fromMarch - 9,
    day: dayOfYear - (((153 * fromMarch + 2) / 5) | 0) + 1,
  };
}

/** Monday is 0 and Sunday is 6. */
export function weekdayOf(days: number): number {
  return modulo(days + 3, 7);
}

export function dayOfYear(days: number): number {
  return days - daysOf(civilOf(days).year, 1, 1) + 1;
}

/** The Thursday of the date's week, whose year is the week's under ISO 8601. */
export function thursdayOf(days: number): number {
  return days - weekdayOf(days) + 3;
}

/** The same day so many months later, or that month's last if it is shorter. */
export function addMonths(days: number, months: number): number {
  const date = civilOf(days);
  const total = date.year * 12 + date.month - 1 + months;
  const year = Math.floor(total / 12);
  const month = total - year * 12 + 1;
  return daysOf(year, month, Math.min(date.day, daysInMonth(year, month)));
}

/** The seconds since midnight, or `undefined` when no clock shows that time. */
export function clockSeconds(hour: number, minute: number, second: number): number | undefined {
  const isValid = hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second < 60;
  return isValid ? hour * 3600 + minute * 60 + second : undefined;
}

/** The microseconds in the digits after a point. Those past the sixth are dropped. */
export function fractionMicros(digits: string | undefined): number {
  return digits ? Number(digits.slice(0, 6).padEnd(6, '0')) : 0;
}

/** A timestamp's whole seconds, rounded down. */
export function secondsOf(micros: Long): number {
  return floorDiv(micros, MICROS_PER_SECOND) as number;
}

/** The microseconds that `secondsOf` leaves. */
export function fractionOf(micros: Long): number {
  return floorMod(micros, MICROS_PER_SECOND) as number;
}

/** Exact at any size: the caller checks that it fits a timestamp. */
export function microsOf(seconds: number, fraction: number): Long {
  return add(multiply(seconds, MICROS_PER_SECOND), fraction);
}
