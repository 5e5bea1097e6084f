import { MICROS_PER_DAY, MICROS_PER_SECOND } from '../datetime/calendar.js';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../datetime/parse.js';
import { UTC } from '../datetime/zone.js';
import { FIELD_SIZES, type IntervalType } from '../interval/fields.js';
import { intervalParser } from '../interval/parse.js';
import { fitsLong, multiply, remainder, subtract, wrapLong } from '../long.js';
import { rescale } from '../number/decimal.js';
import { doubleToInteger, inRange, LONG_RANGE, rangeOf, saturate } from '../number/integer.js';
import type { Long, Value } from '../value.js';
import { type Conversion, type Convert, nullOnError } from './conversion.js';

export function toDate(cast: Conversion): Convert {
  if (cast.from.kind === 'string') return (text: string) => parseDate(text) ?? cast.invalid(text);
  const zone = cast.from.kind === 'timestamp' ? cast.zone : UTC;
  return (micros: Long) => zone.dateOf(micros);
}

function checkedMicros(cast: Conversion, convert: (value: never) => Long): Convert {
  return value => {
    const micros = convert(value);
    return fitsLong(micros) ? micros : cast.overflow(value, true);
  };
}

export function toTimestamp(cast: Conversion): Convert {
  const { from, zone } = cast;
  switch (from.kind) {
    case 'string':
      return (text: string) => parseTimestamp(text, zone) ?? cast.invalid(text);
    case 'boolean':
      return Number;
    case 'date':
      return checkedMicros(cast, (days: number) => zone.startOfDay(days));
    case 'timestampNtz':
      return checkedMicros(cast, (local: Long) => zone.toInstant(local));
    case 'decimal':
      return (seconds: Long) => wrapLong(rescale(seconds, from.scale, 6, 'down'));
    case 'float':
    case 'double':
      return (seconds: number) => {
        if (!Number.isFinite(seconds)) return cast.invalid(seconds);
        const micros = seconds * MICROS_PER_SECOND;
        return cast.strict && Math.abs(micros) > 2 ** 63 ? cast.overflow(seconds) : doubleToInteger(micros);
      };
    default:
      return (seconds: Long) => saturate(multiply(seconds, MICROS_PER_SECOND), LONG_RANGE);
  }
}

export function toTimestampNtz(cast: Conversion): Convert {
  if (cast.from.kind === 'string') return (text: string) => parseTimestampNtz(text) ?? cast.invalid(text);
  if (cast.from.kind === 'date') return checkedMicros(cast, (days: number) => multiply(days, MICROS_PER_DAY));
  const { zone } = cast;
  return checkedMicros(cast, (instant: Long) => zone.toLocal(instant));
}

export function toInterval(cast: Conversion, to: IntervalType): Convert {
  const { from } = cast;
  if (from.kind === 'string') return cast.options.mode === 'try' ? nullOnError(intervalParser(to)) : intervalParser(to);
  const size = FIELD_SIZES[to.end];
  const truncate = (value: Long): Long => (to.end === 'second' ? value : subtract(value, remainder(value, size)));
  if (from.kind === to.kind) return truncate;
  const [scale, range] = [from.kind === 'decimal' ? from.scale : 0, rangeOf(to)];
  return (count: Long): Value => {
    const value = rescale(multiply(count, size), scale, 0);
    return inRange(value, range) ? truncate(value) : cast.overflow(count, true);
  };
}
