import * as T from '../../types/index.js';
import { textOf } from '../cast/value-text.js';
import { fieldWriterOf } from '../record/field-text.js';
import type { FormatOptions } from '../record/options.js';
import { toBase64 } from '../text/base64.js';
import type { MapValue, Value, VariantValue } from '../value.js';
import { variantToJson } from '../variant/to-json.js';
import { floatingJson, quoteJson, unicodeEscape } from './print.js';

type Write = (value: Value) => string;

/** Writes values of a type as JSON. */
export function jsonWriterOf(type: T.DataType, options: FormatOptions): Write {
  const write = writerOf(type, options, options.flag('pretty') ? '\n' : '');
  return options.flag('writeNonAsciiCharacterAsCodePoint')
    ? value => write(value).replace(/[\u0080-\uffff]/g, unicodeEscape)
    : write;
}

/** `newline` is a line break and the indentation so far, or empty for compact JSON. */
function writerOf(type: T.DataType, options: FormatOptions, newline: string): Write {
  const write = (T.isNested(type) ? nestedWriterOf(type, options, newline) : scalarWriterOf(type, options)) as Write;
  return value => (value === null ? 'null' : write(value));
}

function scalarWriterOf(type: T.DataType, options: FormatOptions): (value: never) => string {
  if (type.kind === 'string') return quoteJson;
  if (type.kind === 'binary') return (bytes: Uint8Array) => `"${toBase64(bytes)}"`;
  if (type.kind === 'variant') return (variant: VariantValue) => variantToJson(variant, options.timeZone);
  const text = fieldWriterOf(type, options);
  if (T.isFloating(type)) return (value: number) => floatingJson(value, text(value));
  return T.isNumeric(type) || type.kind === 'boolean' ? text : (value: Value) => quoteJson(text(value));
}

function nestedWriterOf(type: T.DataType, options: FormatOptions, newline: string): (value: never) => string {
  if (type.kind === 'array') {
    const element = writerOf(type.elementType, options, newline);
    if (!newline) return (items: Value[]) => `[${items.map(element).join(',')}]`;
    return (items: Value[]) => (items.length ? `[ ${items.map(element).join(', ')} ]` : '[ ]');
  }
  const inner = newline && `${newline}  `;
  const colon = newline ? ' : ' : ':';
  const object = (members: string): string => (members ? `{${members.slice(1)}${newline}}` : newline ? '{ }' : '{}');
  const writers = T.innerTypes(type).map(part => writerOf(part, options, inner));
  if (type.kind === 'map') {
    const keyText = keyWriterOf(type.keyType);
    return ({ keys, values }: MapValue) =>
      object(keys.map((key, i) => `,${inner}${quoteJson(keyText(key))}${colon}${writers[1](values[i])}`).join(''));
  }
  const keepsNulls = !options.flag('ignoreNullFields', true);
  const labels = (type as T.StructType).fields.map(({ name }) => `,${inner}${quoteJson(name)}${colon}`);
  return (row: Value[]) => {
    let members = '';
    for (let i = 0; i < row.length; i++) if (keepsNulls || row[i] !== null) members += labels[i] + writers[i](row[i]);
    return object(members);
  };
}

/** Spark writes a key in its inner form: a date as its number of days, and a struct as a list. */
function keyWriterOf(type: T.DataType): Write {
  return textOf(type, {
    timeZone: 'UTC',
    nullText: 'null',
    special(part, inner) {
      if (T.isDatetime(part) || T.isAnsiInterval(part)) return String;
      if (part.kind !== 'array' && part.kind !== 'struct') return undefined;
      const writers = T.innerTypes(part).map(inner);
      return (items: Value[]) => `[${items.map((item, i) => (writers[i] ?? writers[0])(item)).join(',')}]`;
    },
  });
}
