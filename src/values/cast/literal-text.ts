import { type DataType, DEFAULT_COLLATION } from '../../types/index.js';
import { dateText, timestampText } from '../datetime/text.js';
import { zoneOf } from '../datetime/zone.js';
import { calendarIntervalText } from '../interval/text.js';
import { scientificDecimalText } from '../number/decimal.js';
import type { CalendarIntervalValue, Long, MapValue, Value } from '../value.js';
import { entryTexts, hexBytes, type TextOf, textOf, type Writer } from './value-text.js';

function literalWriter(type: DataType, inner: (type: DataType) => TextOf, timeZone: string): Writer | undefined {
  switch (type.kind) {
    case 'string':
      return type.collation === DEFAULT_COLLATION ? undefined : (text: string) => `'${text}' collate ${type.collation}`;
    case 'decimal':
      return (value: Long) => scientificDecimalText(value, type.scale);
    case 'binary':
      return (bytes: Uint8Array) => `X'${hexBytes(bytes)}'`;
    case 'date':
      return (days: number) => `DATE '${dateText(days)}'`;
    case 'timestamp':
      return (micros: Long) => `TIMESTAMP '${timestampText(micros, zoneOf(timeZone))}'`;
    case 'timestampNtz':
      return (micros: Long) => `TIMESTAMP_NTZ '${timestampText(micros)}'`;
    case 'calendarInterval':
      return (value: CalendarIntervalValue) => `INTERVAL '${calendarIntervalText(value)}'`;
    case 'array': {
      const element = inner(type.elementType);
      const quoted = (item: Value): string => (typeof item === 'string' ? `'${item}'` : element(item));
      return (items: Value[]) => `ARRAY(${items.map(quoted).join(', ')})`;
    }
    case 'map':
      return (map: MapValue) => `MAP(${entryTexts(map, inner(type.keyType), ', ', inner(type.valueType)).join(', ')})`;
    default:
      return undefined;
  }
}

/** A literal as it stands in a generated column name. */
export function literalText(value: Value, type: DataType, timeZone = 'UTC'): string {
  return textOf(type, { timeZone, nullText: 'NULL', special: (inner, write) => literalWriter(inner, write, timeZone) })(
    value,
  );
}
