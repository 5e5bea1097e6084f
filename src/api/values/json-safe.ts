import type { DataType } from '../../types/index.js';
import { shellTextOf } from '../../values/cast/cell-text.js';
import { decimalText } from '../../values/number/decimal.js';
import type { Long } from '../../values/value.js';
import { variantToJson } from '../../values/variant/to-json.js';

const base64 = (bytes: Uint8Array): string => btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(''));

/** Turns the values of a type that JSON would lose or refuse into text. Dates and nested types are left to the caller. */
export function jsonSafeMaker(type: DataType, timeZone: string): ((value: never) => unknown) | undefined {
  switch (type.kind) {
    case 'long':
      return (value: Long) => (typeof value === 'bigint' ? `${value}` : value);
    case 'float':
    case 'double':
      return (value: number) => (Number.isFinite(value) ? value : `${value}`);
    case 'decimal':
      return (unscaled: Long) => decimalText(unscaled, type.scale);
    case 'binary':
      return base64;
    case 'variant':
      return value => variantToJson(value, timeZone);
    case 'yearMonthInterval':
    case 'dayTimeInterval':
    case 'calendarInterval':
      return shellTextOf(type, timeZone);
    default:
      return undefined;
  }
}
