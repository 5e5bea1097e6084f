import { AnalysisError, SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { fieldReaderOf } from '../../values/record/field-text.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { MapValue, Value } from '../../values/value.js';
import { excerpt } from '../errors.js';

// JSON's keys are text. Spark writes a map with other keys, and cannot read it back; here it is read in two steps.

/** Whether a key's text is enough to get the key back. */
export const canBeKey = (type: T.DataType): boolean => T.isAtomic(type) && type !== T.BINARY && type !== T.VARIANT;

const hasOtherKeys = (type: T.DataType): boolean =>
  T.containsType(type, inner => inner.kind === 'map' && inner.keyType.kind !== 'string');

export function withTextKeys(type: T.DataType): T.DataType {
  if (type.kind === 'array') return new T.ArrayType(withTextKeys(type.elementType));
  if (type.kind === 'struct') {
    return new T.StructType(type.fields.map(({ name, dataType }) => T.field(name, withTextKeys(dataType))));
  }
  if (type.kind !== 'map') return type;
  if (canBeKey(type.keyType)) return new T.MapType(T.STRING, withTextKeys(type.valueType));
  throw new AnalysisError('INVALID_JSON_SCHEMA_MAP_TYPE', `The keys of ${type.sql} cannot be read from JSON.`);
}

function keyReaderOf(type: T.DataType, column: string, options: FormatOptions): (key: Value) => Value {
  const read = fieldReaderOf(type, options);
  // Spark writes such a key as its number of days, months or microseconds.
  const readCount = T.isDatetime(type) || T.isAnsiInterval(type) ? fieldReaderOf(T.LONG, options) : read;
  return key => {
    const value = readCount(key as string) ?? read(key as string);
    if (value !== undefined) return value;
    throw new SparkError(
      'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
      `The key ${excerpt(key as string)} in the column ${column} cannot be read as ${type.sql}. Read the keys as STRING.`,
    );
  };
}

/** Gives a value that was read under `withTextKeys` its own type. */
export function keyConverterOf(type: T.DataType, column: string, options: FormatOptions): (value: Value) => Value {
  if (!hasOtherKeys(type)) return value => value;
  const inner = T.innerTypes(type).map(each => keyConverterOf(each, column, options));
  if (type.kind !== 'map') return items => items && (items as Value[]).map((item, i) => (inner[i] ?? inner[0])(item));
  const readKey = keyReaderOf(type.keyType, column, options);
  return map => map && { keys: (map as MapValue).keys.map(readKey), values: (map as MapValue).values.map(inner[1]) };
}
