import { SparkError } from '../../errors/index.js';
import { anyNullable, prefix } from '../../plan/build.js';
import * as T from '../../types/index.js';
import { checkedDate, checkedTimestamp } from '../../values/datetime/arithmetic.js';
import {
  daysOf,
  isValidDate,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  microsOf,
  SECONDS_PER_DAY,
} from '../../values/datetime/calendar.js';
import { zoneOf } from '../../values/datetime/zone.js';
import { decimalText } from '../../values/number/decimal.js';
import { ansiAdvice } from '../../values/number/errors.js';
import type { Long } from '../../values/value.js';
import { type BoundScalar, type CallSite, type ScalarDefinition, scalar } from '../definition.js';
import { zoneFor } from './zone.js';

const SECONDS = new T.DecimalType(16, 6);

const isDate = (year: number, month: number, day: number): boolean =>
  Math.abs(year) < 1e9 && isValidDate(year, month, day);

function outOfBounds(what: string, strict: boolean, alternative?: string): null {
  if (strict) throw new SparkError('DATETIME_FIELD_OUT_OF_BOUNDS', `There is no ${what}. ${ansiAdvice(alternative)}`);
  return null;
}

function bindMakeTimestamp(call: CallSite, type: T.DataType, strict: boolean): BoundScalar {
  const defaultZone = zoneFor(call, type);
  const run = (
    year: number,
    month: number,
    day: number,
    hour: number,
    minute: number,
    micros: Long,
    id?: string,
  ): Long | null => {
    const zone = id === undefined || type === T.TIMESTAMP_NTZ ? defaultZone : zoneOf(id);
    // Exactly 60 seconds are allowed, and mean the next minute.
    if (strict && micros > MICROS_PER_MINUTE && micros < MICROS_PER_MINUTE + MICROS_PER_SECOND) {
      throw new SparkError(
        'INVALID_FRACTION_OF_SECOND',
        `The seconds may be at most 60, not ${decimalText(micros, 6)}. ${ansiAdvice('try_make_timestamp')}`,
      );
    }
    const isTime = hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && micros >= 0 && micros <= MICROS_PER_MINUTE;
    if (!isTime || !isDate(year, month, day)) {
      return outOfBounds(
        `time ${year}-${month}-${day} ${hour}:${minute}:${decimalText(micros, 6)}`,
        strict,
        'try_make_timestamp',
      );
    }
    return checkedTimestamp(
      zone.toInstant(
        microsOf(daysOf(year, month, day) * SECONDS_PER_DAY + hour * 3600 + minute * 60, micros as number),
      ),
    );
  };
  const args = call.args.with(5, call.cast(call.args[5], SECONDS));
  return { args, type, run, nullable: !strict || anyNullable(args) };
}

function makeTimestamp(name: string, what: string, chosen?: T.DataType): ScalarDefinition[] {
  const fields = 'year: int, month: int, day: int, hour: int, minute: int, seconds: strict numeric|string';
  const signature = chosen === T.TIMESTAMP_NTZ ? `${fields} -> timestamp_ntz` : `${fields}, zone?: string -> timestamp`;
  const define = (called: string, summary: string, mayFail: boolean): ScalarDefinition =>
    scalar({
      names: [called],
      signature,
      summary,
      // This one function leaves its zone out of the column's name.
      display: args => prefix(called)(called === 'try_make_timestamp' ? args.slice(0, 6) : args),
      bind: call => bindMakeTimestamp(call, chosen ?? call.settings.timestampType, mayFail && call.ansi),
    });
  return [
    define(name, `${what} with these fields.`, true),
    define(`try_${name}`, `Like ${name}, but null when a field is out of range.`, false),
  ];
}

export const datetimeMakers: readonly ScalarDefinition[] = [
  scalar({
    names: ['make_date'],
    signature: 'year: int, month: int, day: int -> date',
    summary: 'The date with these fields.',
    bind: ({ ansi, args }) => ({
      nullable: !ansi || anyNullable(args),
      run: (year: number, month: number, day: number) =>
        isDate(year, month, day)
          ? checkedDate(daysOf(year, month, day))
          : outOfBounds(`date ${year}-${month}-${day}`, ansi),
    }),
  }),
  ...makeTimestamp('make_timestamp', 'The timestamp'),
  ...makeTimestamp('make_timestamp_ltz', "The instant, in the given zone or the session's,", T.TIMESTAMP),
  ...makeTimestamp('make_timestamp_ntz', 'The time without a zone', T.TIMESTAMP_NTZ),
];
