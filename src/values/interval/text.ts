import { DAY_TIME, YEAR_MONTH } from '../../types/index.js';
import { fractionOf, MICROS_PER_HOUR, MICROS_PER_MINUTE } from '../datetime/calendar.js';
import { fractionText, padded } from '../datetime/text.js';
import { quotient, remainder } from '../long.js';
import { decimalText, magnitude } from '../number/decimal.js';
import type { CalendarIntervalValue, Long } from '../value.js';
import { FIELD_SIZES, fieldsOf, type IntervalType, separatorBefore } from './fields.js';

function wholeFields(value: Long, type: IntervalType): string {
  let rest = magnitude(value);
  let text = value < 0 ? '-' : '';
  for (const field of fieldsOf(type)) {
    const width = type.kind === 'dayTimeInterval' && field !== 'day' ? 2 : 1;
    text += (field === type.start ? '' : separatorBefore(field)) + padded(quotient(rest, FIELD_SIZES[field]), width);
    rest = remainder(rest, FIELD_SIZES[field]);
  }
  return text;
}

/** An interval as its SQL literal: `INTERVAL '1 02:03' DAY TO MINUTE`. */
export function intervalText(value: Long, type: IntervalType): string {
  const fraction = type.end === 'second' ? fractionText(fractionOf(magnitude(value))) : '';
  return `INTERVAL '${wholeFields(value, type)}${fraction}'${type.sql.slice('INTERVAL'.length)}`;
}

/** An interval as the spark-sql shell prints it, with every field of its kind. */
export function shellIntervalText(value: Long, type: IntervalType): string {
  if (type.kind === 'yearMonthInterval') return wholeFields(value, YEAR_MONTH);
  return `${wholeFields(value, DAY_TIME)}.${padded(fractionOf(magnitude(value)), 6)}000`;
}

/** A calendar interval in words: `1 years 2 days 3.5 seconds`. */
export function calendarIntervalText({ months, days, micros }: CalendarIntervalValue): string {
  const seconds = decimalText(remainder(micros, MICROS_PER_MINUTE), 6).replace(/\.?0+$/, '');
  const parts = [
    `${quotient(months, 12)} years`,
    `${remainder(months, 12)} months`,
    `${days} days`,
    `${quotient(micros, MICROS_PER_HOUR)} hours`,
    `${quotient(remainder(micros, MICROS_PER_HOUR), MICROS_PER_MINUTE)} minutes`,
    `${seconds} seconds`,
  ];
  return parts.filter(part => !part.startsWith('0 ')).join(' ') || '0 seconds';
}
