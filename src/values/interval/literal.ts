import { MICROS_PER_DAY } from '../datetime/calendar.js';
import { add, fitsLong, multiply } from '../long.js';
import type { CalendarIntervalValue, Long } from '../value.js';
import { FIELDS, type IntervalField, type IntervalType, typeSpanning } from './fields.js';
import { intervalParser, invalidInterval, parseUnits } from './parse.js';

interface IntervalLiteral {
  readonly value: Long;
  readonly type: IntervalType;
}

/** Reads numbers with units of any kind, such as `1 month 2 days`. Throws when the text is not that. */
export function parseCalendarInterval(text: string): CalendarIntervalValue {
  return parseUnits(text).value;
}

/** The literal `INTERVAL 1 year 2 months`, from its text after the keyword. */
export function intervalFromUnits(text: string): IntervalLiteral {
  const { value, fields } = parseUnits(text);
  const type = typeSpanning(fields);
  if (!type)
    throw invalidInterval('MIXED_UNITS', text, 'years and months do not mix with other units; use make_interval');
  if (type.kind === 'yearMonthInterval') return { value: value.months, type };
  const micros = add(multiply(value.days, MICROS_PER_DAY), value.micros);
  if (!fitsLong(micros)) throw invalidInterval('ARITHMETIC_EXCEPTION', text, 'it is out of range');
  return { value: micros, type };
}

/** The literal `INTERVAL '1 2:3' DAY TO MINUTE`, from its text and its two units. */
export function intervalFromRange(text: string, startUnit: string, endUnit: string): IntervalLiteral {
  const [start, end] = [startUnit, endUnit].map(unit => unit.toLowerCase() as IntervalField);
  const type = FIELDS.includes(start) && FIELDS.indexOf(start) < FIELDS.indexOf(end) && typeSpanning([start, end]);
  if (!type) throw invalidInterval('UNSUPPORTED_FROM_TO_EXPRESSION', text, `no type runs from ${start} to ${end}`);
  return { value: intervalParser(type)(text), type };
}
