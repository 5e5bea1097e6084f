import { SparkError } from '../../errors/index.js';
import { fractionMicros } from '../datetime/calendar.js';
import { add, fitsLong, multiply, negate } from '../long.js';
import { digitsValue, fitsInt, inRange, rangeOf } from '../number/integer.js';
import { trimControls } from '../number/trim.js';
import type { CalendarIntervalValue, Long } from '../value.js';
import { FIELD_SIZES, fieldsOf, type IntervalField, type IntervalType, separatorBefore } from './fields.js';

export function invalidInterval(subclass: string, text: string, reason: string): SparkError {
  return new SparkError(`INVALID_INTERVAL_FORMAT.${subclass}`, `'${text}' is not an interval: ${reason}.`);
}

const LEADING_DIGITS = { year: '+', month: '+', day: '{1,9}', hour: '{1,10}', minute: '{1,12}', second: '{1,13}' };

function patternOf(type: IntervalType): RegExp {
  const fields = fieldsOf(type).map(field => {
    if (field === type.start) return `(\\d${LEADING_DIGITS[field]})`;
    return `${separatorBefore(field)}(\\d${field === 'month' ? '+' : '{1,2}'})`;
  });
  const body = `([+-])?${fields.join('')}${type.end === 'second' ? '(?:\\.(\\d{1,9}))?' : ''}`;
  const units = type.sql.slice('INTERVAL'.length).replaceAll(' ', '\\s+');
  return new RegExp(`^(?:${body}|INTERVAL\\s+([+-])?'${body}'${units})$`, 'i');
}

/** Reads the fields of one type, bare (`1 2:03`) or as a whole literal (`INTERVAL '1 2:03' DAY TO MINUTE`). */
export function intervalParser(type: IntervalType): (text: string) => Long {
  const [pattern, fields] = [patternOf(type), fieldsOf(type)];
  const unmatched = type.kind === 'dayTimeInterval' ? 'UNMATCHED_FORMAT_STRING_WITH_NOTICE' : 'UNMATCHED_FORMAT_STRING';
  return text => {
    const groups = pattern.exec(trimControls(text))?.slice(1);
    if (!groups) {
      const form = fields.map((field, index) => (index ? separatorBefore(field) : '') + field).join('');
      throw invalidInterval(unmatched, text, `an ${type.sql} is written [+|-]${form}`);
    }
    const numbers = groups.filter(group => group && group !== '+' && group !== '-');
    let total: Long = fractionMicros(numbers[fields.length]);
    for (const [index, field] of fields.entries()) {
      const amount = multiply(digitsValue(numbers[index]), FIELD_SIZES[field]);
      if (index > 0 && amount >= FIELD_SIZES[fields[index - 1]]) {
        throw invalidInterval(
          'INTERVAL_PARSING',
          text,
          `${numbers[index]} ${field}s are a whole ${fields[index - 1]} or more`,
        );
      }
      total = add(total, amount);
    }
    if (groups.filter(group => group === '-').length === 1) total = negate(total);
    if (!inRange(total, rangeOf(type))) throw invalidInterval('INTERVAL_PARSING', text, 'it is out of range');
    return total;
  };
}

type Part = keyof CalendarIntervalValue;

const UNITS = new Map<string, [part: Part, size: number, field: IntervalField]>([
  ['year', ['months', 12, 'year']],
  ['month', ['months', 1, 'month']],
  ['week', ['days', 7, 'day']],
  ['day', ['days', 1, 'day']],
  ['hour', ['micros', FIELD_SIZES.hour, 'hour']],
  ['minute', ['micros', FIELD_SIZES.minute, 'minute']],
  ['second', ['micros', FIELD_SIZES.second, 'second']],
  ['millisecond', ['micros', 1000, 'second']],
  ['microsecond', ['micros', 1, 'second']],
]);

function wordsOf(text: string): string[] {
  const words = trimControls(text)
    .toLowerCase()
    .split(/[\0- ]+/);
  if (words[0] === 'interval') words.shift();
  else if (words[0].startsWith('interval'))
    throw invalidInterval('INVALID_PREFIX', text, 'a space must follow INTERVAL');
  if (!words[0]) throw invalidInterval('INPUT_IS_EMPTY', text, 'it is empty');
  return words;
}

function readAmount(word: string | undefined, text: string): { whole: Long; fraction: string | undefined } {
  if (!word) throw invalidInterval('MISSING_NUMBER', text, 'a number must follow the sign');
  const match = /^(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(word);
  if (!match) {
    throw invalidInterval(
      /^[\d.]/.test(word) ? 'INVALID_VALUE' : 'UNRECOGNIZED_NUMBER',
      text,
      `${word} is not a number`,
    );
  }
  if (match[2]?.length > 9) throw invalidInterval('INVALID_PRECISION', text, `${word} is finer than nanoseconds`);
  return { whole: digitsValue(match[1]), fraction: match[2] };
}

/** Reads numbers with units, `1 year -2 days`, and gives the fields that they name. */
export function parseUnits(text: string): { value: CalendarIntervalValue; fields: IntervalField[] } {
  const words = wordsOf(text);
  const totals: Record<Part, Long> = { months: 0, days: 0, micros: 0 };
  const fields = new Set<IntervalField>();
  for (let at = 0; at < words.length; ) {
    const signed = words[at++];
    const { whole, fraction } = readAmount(signed.replace(/^[+-]/, '') || words[at++], text);
    const word = words[at++];
    if (!word) throw invalidInterval('MISSING_UNIT', text, `a unit must follow ${signed}`);
    const unit = UNITS.get(word.replace(/s$/, ''));
    const micros = fractionMicros(fraction);
    if (fraction !== undefined && !word.startsWith('s'))
      throw invalidInterval('INVALID_FRACTION', text, 'only seconds have a fraction');
    if (!unit) throw invalidInterval('INVALID_UNIT', text, `${word} is not a unit from year to microsecond`);
    const [part, size, field] = unit;
    const amount = add(multiply(whole, size), micros);
    totals[part] = add(totals[part], signed[0] === '-' ? negate(amount) : amount);
    if (!(part === 'micros' ? fitsLong : fitsInt)(totals[part])) {
      throw invalidInterval('ARITHMETIC_EXCEPTION', text, 'it is out of range');
    }
    fields.add(field);
  }
  return { value: totals as CalendarIntervalValue, fields: [...fields] };
}
