import type { DataType } from '../../types/index.js';
import { shellIntervalText } from '../interval/text.js';
import { makeValidUtf8 } from '../text/utf8.js';
import type { Long, MapValue, Value } from '../value.js';
import { entryTexts, hexBytes, type TextOf, textOf, type Writer } from './value-text.js';

/** A cell of `show`. */
export function showTextOf(type: DataType, timeZone: string): TextOf {
  const special = ({ kind }: DataType): Writer | undefined =>
    kind === 'binary' ? (bytes: Uint8Array) => `[${hexBytes(bytes, ' ')}]` : undefined;
  return textOf(type, { timeZone, nullText: 'NULL', special });
}

function shellWriter(type: DataType, inner: (type: DataType) => TextOf): Writer | undefined {
  switch (type.kind) {
    case 'string':
      return (text: string) => `"${text}"`;
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return (value: Long) => shellIntervalText(value, type);
    case 'array': {
      const element = inner(type.elementType);
      return (items: Value[]) => `[${items.map(element).join()}]`;
    }
    case 'map': {
      const [key, value] = [inner(type.keyType), inner(type.valueType)];
      return (map: MapValue) => `{${entryTexts(map, key, ':', value).sort().join()}}`;
    }
    case 'struct': {
      const fields = type.fields.map(field => inner(field.dataType));
      return (items: Value[]) =>
        `{${items.map((item, index) => `"${type.fields[index].name}":${fields[index](item)}`).join()}}`;
    }
    default:
      return undefined;
  }
}

/** A cell as the spark-sql shell prints it. Bytes that are not UTF-8 print as U+FFFD. */
export function shellTextOf(type: DataType, timeZone: string): TextOf {
  const write = type.kind === 'string' ? String : textOf(type, { timeZone, nullText: 'null', special: shellWriter });
  return value => (value === null ? 'NULL' : makeValidUtf8(write(value)));
}
