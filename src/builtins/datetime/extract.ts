import { AnalysisError } from '../../errors/index.js';
import { callOf, literal } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import type { Run } from '../../plan/implementation.js';
import * as T from '../../types/index.js';
import { civilOf, MICROS_PER_DAY, MICROS_PER_MINUTE, thursdayOf, weekdayOf } from '../../values/datetime/calendar.js';
import { FIELD_SIZES, FIELDS, fieldsOf, type IntervalField, isIntervalType } from '../../values/interval/fields.js';
import { floorMod, quotient, remainder } from '../../values/long.js';
import type { CalendarIntervalValue, Long } from '../../values/value.js';
import { fitOperand } from '../coercion/operands.js';
import { staticValue } from '../coercion/static-value.js';
import { type CallSite, type ScalarDefinition, scalar } from '../definition.js';
import { zoneFor } from './zone.js';

const SECONDS = new T.DecimalType(8, 6);

/** Each field, named as its function is if it has one, and then its other spellings. */
const SPELLINGS = [
  'year y years yr yrs',
  'yearofweek',
  'quarter qtr',
  'month mon mons months',
  'weekofyear week w weeks',
  'day d days',
  'dayofweek dow',
  'dayofweek_iso dow_iso',
  'dayofyear doy',
  'hour h hours hr hrs',
  'minute m min mins minutes',
  'second s sec seconds secs',
].map(line => line.split(' '));

function fieldCalled(word: string): string | undefined {
  if (word === 'weekofyear' || word === 'dayofyear') return undefined;
  return SPELLINGS.find(spellings => spellings.includes(word))?.[0];
}

const part = (field: string, source: Expr, type: T.DataType, run: Run): Expr =>
  callOf(`extract_${field}`, [source], type, { run, neverFails: true });

function datetimePart(field: string, source: Expr, call: CallSite): Expr {
  const ofDate = (run: (days: number) => number): Expr => part(field, fitOperand(call, source, 'date'), T.INT, run);
  if (field === 'yearofweek') return ofDate(days => civilOf(thursdayOf(days)).year);
  if (field === 'dayofweek_iso') return ofDate(days => weekdayOf(days) + 1);
  if (field !== 'second') return call.call(field, source);
  const timestamp = fitOperand(call, source, 'any_timestamp');
  const zone = zoneFor(call, timestamp.type);
  return part(field, timestamp, SECONDS, (micros: Long) => floorMod(zone.toLocal(micros), MICROS_PER_MINUTE));
}

/** A field's share of an interval's months or microseconds. Years and days have no larger field to carry into. */
function shareOf(field: IntervalField): [T.DataType, (value: Long) => Long] {
  const size = FIELD_SIZES[field];
  if (field === 'year' || field === 'day') return [T.INT, value => quotient(value, size)];
  const larger = FIELD_SIZES[FIELDS[FIELDS.indexOf(field) - 1]];
  return field === 'second'
    ? [SECONDS, value => remainder(value, larger)]
    : [T.BYTE, value => quotient(remainder(value, larger), size)];
}

function calendarPart(field: IntervalField, source: Expr): Expr {
  const [type, share] = shareOf(field);
  return part(field, source, type, ({ months, days, micros }: CalendarIntervalValue) => {
    if (field === 'day') return (days + (quotient(micros, MICROS_PER_DAY) as number)) | 0;
    return share(field === 'year' || field === 'month' ? months : micros);
  });
}

function bindExtract(call: CallSite): Expr {
  const [given, source] = call.args;
  const word = staticValue(given);
  if (word === null) return literal(null, T.DOUBLE);
  if (typeof word !== 'string')
    throw new AnalysisError('NON_FOLDABLE_ARGUMENT', `The field of ${call.name} must be a constant STRING.`);
  const field = fieldCalled(word.toLowerCase());
  const { type } = source;
  if (isIntervalType(type) || type === T.CALENDAR_INTERVAL) {
    const found = (isIntervalType(type) ? fieldsOf(type) : FIELDS).find(known => known === field);
    if (found) return isIntervalType(type) ? part(found, source, ...shareOf(found)) : calendarPart(found, source);
  } else if (field) {
    return datetimePart(field, source, call);
  }
  throw new AnalysisError('INVALID_EXTRACT_FIELD', `A value of ${type.sql} has no field '${word}'.`);
}

export const extractFunction: ScalarDefinition = scalar({
  names: ['extract', 'date_part', 'datepart'],
  signature: 'field: any, source: any -> number',
  summary: 'One field of a date, timestamp or interval, such as YEAR, DOY or SECOND.',
  display: ([field, source], { name }) => `${name}(${field}${name === 'date_part' ? ',' : ' FROM'} ${source})`,
  bind: bindExtract,
});
