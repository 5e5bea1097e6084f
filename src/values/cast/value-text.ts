import type { DataType } from '../../types/index.js';
import { dateText, timestampText } from '../datetime/text.js';
import { zoneOf } from '../datetime/zone.js';
import { calendarIntervalText, intervalText } from '../interval/text.js';
import { decimalText } from '../number/decimal.js';
import { doubleText, floatText } from '../number/float-text.js';
import { decodeUtf8 } from '../text/utf8.js';
import type { Long, MapValue, Value, VariantValue } from '../value.js';
import { variantToJson } from '../variant/to-json.js';

export type TextOf = (value: Value) => string;
/** Writes a value that is not null. Its parameter has the form of its type. */
export type Writer = (value: never) => string;

/** How one kind of output differs from a cast to STRING. */
export interface TextStyle {
  readonly timeZone: string;
  readonly nullText: string;
  /** The style's own way to write a type, if it has one. `inner` writes the values inside a nested one. */
  special(type: DataType, inner: (type: DataType) => TextOf): Writer | undefined;
}

export function hexBytes(bytes: Uint8Array, separator = ''): string {
  return Array.from(bytes, byte => byte.toString(16).padStart(2, '0'))
    .join(separator)
    .toUpperCase();
}

/** Each entry of a map, as its key, the separator and its value. */
export function entryTexts(map: MapValue, key: TextOf, separator: string, value: TextOf): string[] {
  return map.keys.map((item, index) => key(item) + separator + value(map.values[index]));
}

function usualWriter(type: DataType, timeZone: string, inner: (type: DataType) => TextOf): Writer {
  switch (type.kind) {
    case 'float':
      return floatText;
    case 'double':
      return doubleText;
    case 'decimal':
      return (value: Long) => decimalText(value, type.scale);
    case 'binary':
      return (bytes: Uint8Array) => decodeUtf8(bytes);
    case 'date':
      return dateText;
    case 'timestamp': {
      const zone = zoneOf(timeZone);
      return (micros: Long) => timestampText(micros, zone);
    }
    case 'timestampNtz':
      return (micros: Long) => timestampText(micros);
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return (value: Long) => intervalText(value, type);
    case 'calendarInterval':
      return calendarIntervalText;
    case 'variant':
      return (variant: VariantValue) => variantToJson(variant, 'UTC');
    case 'array': {
      const element = inner(type.elementType);
      return (items: Value[]) => `[${items.map(element).join(', ')}]`;
    }
    case 'map': {
      const [key, value] = [inner(type.keyType), inner(type.valueType)];
      return (map: MapValue) => `{${entryTexts(map, key, ' -> ', value).join(', ')}}`;
    }
    case 'struct': {
      const fields = type.fields.map(field => inner(field.dataType));
      return (items: Value[]) => `{${items.map((item, index) => fields[index](item)).join(', ')}}`;
    }
    default:
      return String;
  }
}

/** Writes values of the type, null included. */
export function textOf(type: DataType, style: TextStyle): TextOf {
  const inner = (innerType: DataType): TextOf => textOf(innerType, style);
  const write = (style.special(type, inner) ?? usualWriter(type, style.timeZone, inner)) as TextOf;
  return value => (value === null ? style.nullText : write(value));
}
