import {
  type DataType,
  type DayTimeField,
  DayTimeIntervalType,
  isAnsiInterval,
  type YearMonthField,
  YearMonthIntervalType,
} from '../../types/index.js';
import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE, MICROS_PER_SECOND } from '../datetime/calendar.js';

export type IntervalType = YearMonthIntervalType | DayTimeIntervalType;
export type IntervalField = YearMonthField | DayTimeField;

export const isIntervalType = (type: DataType): type is IntervalType => isAnsiInterval(type);

/** Each field's size, in months for the first two and in microseconds for the others. */
export const FIELD_SIZES: Readonly<Record<IntervalField, number>> = {
  year: 12,
  month: 1,
  day: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
};

export const FIELDS = Object.keys(FIELD_SIZES) as readonly IntervalField[];

/** The fields that a type spans, the largest first. */
export function fieldsOf({ start, end }: IntervalType): readonly IntervalField[] {
  return FIELDS.slice(FIELDS.indexOf(start), FIELDS.indexOf(end) + 1);
}

const isYearMonth = (field: IntervalField): field is YearMonthField => field === 'year' || field === 'month';

/** The narrowest type that spans the fields, or `undefined` when they mix months with days. */
export function typeSpanning(fields: readonly IntervalField[]): IntervalType | undefined {
  const present = FIELDS.filter(field => fields.includes(field));
  const [start, end] = [present[0], present[present.length - 1]];
  if (!isYearMonth(start)) return new DayTimeIntervalType(start, end as DayTimeField);
  return isYearMonth(end) ? new YearMonthIntervalType(start, end) : undefined;
}

/** What stands before a field that is not the first, in an interval's text. */
export function separatorBefore(field: IntervalField): string {
  return field === 'month' ? '-' : field === 'hour' ? ' ' : ':';
}
