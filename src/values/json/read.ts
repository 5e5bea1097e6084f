import { type DataType, LONG, type StructType } from '../../types/index.js';
import { fitsLong, multiply } from '../long.js';
import { type FieldReader, fieldReaderOf } from '../record/field-text.js';
import { EMPTY_IS_NULL, type FormatOptions } from '../record/options.js';
import { mapOfEntries, nullFields, type ReadRecord, type RecordReaderOf } from '../record/record.js';
import { fromBase64 } from '../text/base64.js';
import type { Long, Value } from '../value.js';
import { variantFromJson } from '../variant/from-json.js';
import { type Json, JsonNumber, JsonObject, type JsonSyntax, type Sourced } from './json.js';
import { printJson } from './print.js';

/** Gives `undefined` for JSON that does not fit. A struct keeps the fields that do, and marks the record. */
type Converter = (json: Json, record: ReadRecord) => Value | undefined;

export function jsonSyntaxOf(options: FormatOptions): JsonSyntax {
  return {
    comments: options.flag('allowComments'),
    singleQuotes: options.flag('allowSingleQuotes', true),
    unquotedFieldNames: options.flag('allowUnquotedFieldNames'),
    numericLeadingZeros: options.flag('allowNumericLeadingZeros'),
    nonNumericNumbers: options.flag('allowNonNumericNumbers', true),
    backslashEscapingAnyCharacter: options.flag('allowBackslashEscapingAnyCharacter'),
    unquotedControlChars: options.flag('allowUnquotedControlChars'),
  };
}

/** Turns parsed JSON, or `undefined` for text that did not parse, into a value of the type. */
export const jsonReaderOf: RecordReaderOf<Json | undefined, DataType> = (type, options) => {
  const convert = converterOf(type, options);
  const wrapsObject = type.kind === 'array' && type.elementType.kind === 'struct';
  return json => {
    const record: ReadRecord = { value: null, malformed: false };
    const isAbsent =
      json === undefined || (json === '' && type.kind === 'struct') || (json === null && type.kind !== 'variant');
    const value = isAbsent ? undefined : convert(wrapsObject && json instanceof JsonObject ? [json] : json, record);
    if (value === undefined) return { value: type.kind === 'struct' ? nullFields(type) : null, malformed: true };
    record.value = value;
    return record;
  };
};

function converterOf(type: DataType, options: FormatOptions): Converter {
  if (type.kind === 'variant') return variantFromJson;
  const convert = presentConverterOf(type, options);
  const emptyIsNull = type.kind !== 'string' && type.kind !== 'binary' && options.flag(EMPTY_IS_NULL);
  return (json, record) => (json === null || (json === '' && emptyIsNull) ? null : convert(json, record));
}

function presentConverterOf(type: DataType, options: FormatOptions): Converter {
  switch (type.kind) {
    case 'struct':
      return structConverter(type, options);
    case 'array': {
      const element = converterOf(type.elementType, options);
      return (json, record) => {
        const items = Array.isArray(json) ? json.map(item => element(item, record)) : undefined;
        return items?.includes(undefined) ? undefined : (items as Value[] | undefined);
      };
    }
    case 'map': {
      const convert = converterOf(type.valueType, options);
      return (json, record) => {
        if (!(json instanceof JsonObject)) return undefined;
        const values = json.values.map(item => convert(item, record));
        return values.includes(undefined)
          ? undefined
          : mapOfEntries(new Map(json.keys.map((key, i) => [key, values[i]!])));
      };
    }
    case 'string':
      return json => (typeof json === 'string' ? json : ((json as Sourced).source ?? printJson(json)));
    case 'boolean':
      return json => (typeof json === 'boolean' ? json : undefined);
    case 'null':
      return () => null;
    default: {
      const [fromString, fromNumber] = [stringReaderOf(type, options), numberReaderOf(type, options)];
      return json =>
        typeof json === 'string'
          ? json || type.kind === 'binary'
            ? fromString(json)
            : undefined
          : json instanceof JsonNumber
            ? fromNumber(json)
            : undefined;
    }
  }
}

function structConverter(type: StructType, options: FormatOptions): Converter {
  const places = new Map(type.fields.map(({ name }, index) => [name, index]));
  const converters = type.fields.map(field => converterOf(field.dataType, options));
  return (json, record) => {
    if (!(json instanceof JsonObject)) return undefined;
    const row = nullFields(type);
    for (let i = 0; i < json.keys.length; i++) {
      const place = places.get(json.keys[i]);
      if (place === undefined) continue;
      const value = converters[place](json.values[i], record);
      if (value === undefined) record.malformed = true;
      else row[place] = value;
    }
    return row;
  };
}

function stringReaderOf(type: DataType, options: FormatOptions): FieldReader {
  switch (type.kind) {
    case 'byte':
    case 'short':
    case 'int':
    case 'long':
      return () => undefined;
    case 'float':
    case 'double': {
      const allowed = options.flag('allowNonNumericNumbers', true);
      return text =>
        allowed && /^(NaN|[+-]INF|[+-]?Infinity)$/.test(text) ? Number(text.replace('INF', 'Infinity')) : undefined;
    }
    case 'binary':
      return text =>
        text.trim().length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text.trim()) ? fromBase64(text) : undefined;
    default:
      return fieldReaderOf(type, options);
  }
}

function numberReaderOf(type: DataType, options: FormatOptions): (number: JsonNumber) => Value | undefined {
  const read = fieldReaderOf(type.kind === 'byte' || type.kind === 'timestamp' ? LONG : type, options);
  switch (type.kind) {
    // Spark's parser lets 128 to 255 wrap around.
    case 'byte':
      return ({ text }) => {
        const value = read(text) as number;
        return value >= -128 && value <= 255 ? (value << 24) >> 24 : undefined;
      };
    case 'short':
    case 'int':
    case 'long':
    case 'decimal':
      return ({ text }) => read(text);
    case 'float':
      return ({ text, isInteger }) => Math.fround(isInteger ? Number(text) + 0 : Number(text));
    case 'double':
      return ({ text, isInteger }) => (isInteger ? Number(text) + 0 : Number(text));
    case 'timestamp':
      return ({ text }) => {
        const seconds = read(text) as Long | undefined;
        const micros = seconds === undefined ? undefined : multiply(seconds, 1e6);
        return micros !== undefined && fitsLong(micros) ? micros : undefined;
      };
    default:
      return () => undefined;
  }
}
