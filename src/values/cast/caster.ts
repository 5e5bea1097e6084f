import * as T from '../../types/index.js';
import { parseCalendarInterval } from '../interval/literal.js';
import { scientificDecimalText } from '../number/decimal.js';
import { rangeOf } from '../number/integer.js';
import { trimControls } from '../number/trim.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { Long, MapValue, Value } from '../value.js';
import { fromVariantOf, toVariantOf } from '../variant/cast.js';
import { type CastOptions, Conversion, type Convert, nullOnError } from './conversion.js';
import { isUpCast } from './rules.js';
import { toDecimal, toFloating, toIntegral } from './to-number.js';
import { toDate, toInterval, toTimestamp, toTimestampNtz } from './to-time.js';
import { textOf, type Writer } from './value-text.js';

export type Caster = (value: Value) => Value;

/** Whether every value of `from` is already in the form of the same value of `to`. */
export function keepsValue(from: T.DataType, to: T.DataType): boolean {
  if (from === T.NULL || T.sameType(from, to)) return true;
  if (from.kind === 'string') return to.kind === 'string';
  if (to === T.DOUBLE) return from === T.FLOAT || (T.isIntegral(from) && from !== T.LONG);
  if (T.isIntegral(to)) return T.isIntegral(from) && isUpCast(from, to);
  if (to.kind === 'decimal') return isUpCast(from, to) && T.decimalFor(from).scale === to.scale;
  if (from.kind !== to.kind) return false;
  if (to.kind === 'yearMonthInterval' || to.kind === 'dayTimeInterval')
    return to.end === 'month' || to.end === 'second';
  const targets = T.innerTypes(to);
  return T.innerTypes(from).every((inner, index) => keepsValue(inner, targets[index]));
}

/** Casts a value that is not null. `canCast` must allow the two types. */
export function casterOf(from: T.DataType, to: T.DataType, options: CastOptions): Caster {
  if (keepsValue(from, to)) return value => value;
  if (from === T.VARIANT) return fromVariantOf(to, options) as Caster;
  if (to === T.VARIANT) return toVariantOf(from);
  // Without ANSI these casts are allowed, and have no result.
  if (from === T.DATE && (T.isNumeric(to) || to === T.BOOLEAN)) return () => null;
  return converterOf(new Conversion(from, to, options)) as Caster;
}

function converterOf(cast: Conversion): Convert {
  const { from, to } = cast;
  switch (to.kind) {
    case 'string':
      return toText(cast);
    case 'boolean':
      return toBoolean(cast);
    case 'binary':
      return from.kind === 'string' ? (text: string) => encodeUtf8(text) : bigEndianBytes(rangeOf(from).bits / 8);
    case 'float':
    case 'double':
      return toFloating(cast);
    case 'decimal':
      return toDecimal(cast, to);
    case 'date':
      return toDate(cast);
    case 'timestamp':
      return toTimestamp(cast);
    case 'timestampNtz':
      return toTimestampNtz(cast);
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return toInterval(cast, to);
    case 'calendarInterval':
      return nullOnError(parseCalendarInterval);
    default:
      return T.isNested(to) ? toNested(cast) : toIntegral(cast);
  }
}

function toText({ from, strict, options }: Conversion): Convert {
  const special = (type: T.DataType): Writer | undefined =>
    type.kind === 'decimal' && !strict ? (value: Long) => scientificDecimalText(value, type.scale) : undefined;
  return textOf(from, { timeZone: options.timeZone, nullText: 'null', special });
}

function toBoolean(cast: Conversion): Convert {
  if (cast.from.kind !== 'string') return (value: Long) => value !== 0;
  return (text: string) => {
    const word = trimControls(text);
    if (/^(t|true|y|yes|1)$/i.test(word)) return true;
    return /^(f|false|n|no|0)$/i.test(word) ? false : cast.invalid(text);
  };
}

function bigEndianBytes(length: number): Convert {
  return (value: Long) => {
    const bytes = new Uint8Array(8);
    new DataView(bytes.buffer).setBigInt64(0, BigInt(value));
    return bytes.slice(-length);
  };
}

function toNested({ from, to, options }: Conversion): Convert {
  const targets = T.innerTypes(to);
  const parts = T.innerTypes(from).map((inner, index): Caster => {
    const cast = casterOf(inner, targets[index], options);
    return value => (value === null ? null : cast(value));
  });
  if (to.kind === 'array') return (items: Value[]) => items.map(parts[0]);
  if (to.kind === 'struct') return (items: Value[]) => items.map((item, index) => parts[index](item));
  return (map: MapValue) => {
    const keys = map.keys.map(parts[0]);
    return keys.includes(null) ? null : { keys, values: map.values.map(parts[1]) };
  };
}
