import * as T from '../types/index.js';
import { collationOf } from '../values/text/collation.js';
import type { Cursor } from './cursor.js';
import type { Token } from './lexer.js';
import { declaredName, dottedName, isName } from './names.js';
import { stringToken } from './strings.js';

const PLAIN = new Map<string, T.DataType>(
  Object.entries({
    BOOLEAN: T.BOOLEAN,
    TINYINT: T.BYTE,
    BYTE: T.BYTE,
    SMALLINT: T.SHORT,
    SHORT: T.SHORT,
    INT: T.INT,
    INTEGER: T.INT,
    BIGINT: T.LONG,
    LONG: T.LONG,
    FLOAT: T.FLOAT,
    REAL: T.FLOAT,
    DOUBLE: T.DOUBLE,
    DATE: T.DATE,
    TIMESTAMP_NTZ: T.TIMESTAMP_NTZ,
    TIMESTAMP_LTZ: T.TIMESTAMP,
    STRING: T.STRING,
    BINARY: T.BINARY,
    VOID: T.NULL,
    INTERVAL: T.CALENDAR_INTERVAL,
    VARIANT: T.VARIANT,
  }),
);

const DAY_TIME_FIELDS = ['DAY', 'HOUR', 'MINUTE', 'SECOND'];

export function dataType(cursor: Cursor): T.DataType {
  if (!isName(cursor.peek())) throw cursor.unexpected('a data type');
  const word = cursor.next();
  if (word.key === 'STRUCT' && cursor.take('<>')) return new T.StructType();
  if (['ARRAY', 'MAP', 'STRUCT'].includes(word.key) && cursor.take('<')) {
    const type = cursor.nested(() => nestedType(cursor, word.key));
    cursor.expectCloseAngle();
    return type;
  }
  if (word.key === 'STRING' && cursor.take('COLLATE')) {
    return new T.StringType(collationOf(collationName(cursor)).name);
  }
  const interval = word.key === 'INTERVAL' && intervalType(cursor, word);
  return interval || atomicType(cursor, word, cursor.at('(') ? cursor.parenthesizedList(wholeNumber) : []);
}

/** A collation's name, without the `system.builtin.` that may stand before it. */
export function collationName(cursor: Cursor): string {
  return dottedName(cursor)
    .join('.')
    .replace(/^(system\.)?builtin\./i, '');
}

export function wholeNumber(cursor: Cursor): number {
  const { kind, text } = cursor.peek();
  if (kind !== 'number' || /\D/.test(text)) throw cursor.unexpected('a whole number');
  return Number(cursor.next().text);
}

function nestedType(cursor: Cursor, word: string): T.DataType {
  if (word === 'STRUCT') return new T.StructType(cursor.key().startsWith('>') ? [] : cursor.list(structField));
  const first = dataType(cursor);
  if (word === 'ARRAY') return new T.ArrayType(first);
  cursor.expect(',');
  return new T.MapType(first, dataType(cursor));
}

function structField(cursor: Cursor): T.StructField {
  return column(cursor, true);
}

/** A name and a type, as a schema lists them. Only a struct's field may have a colon between the two. */
export function column(cursor: Cursor, inStruct = false): T.StructField {
  const name = declaredName(cursor);
  if (inStruct) cursor.take(':');
  const field = T.field(name, dataType(cursor), !cursor.take('NOT', 'NULL'));
  return cursor.take('COMMENT') ? { ...field, metadata: { comment: stringToken(cursor) } } : field;
}

function intervalType(cursor: Cursor, word: Token): T.DataType | undefined {
  const start = cursor.takeAny('YEAR', 'MONTH', ...DAY_TIME_FIELDS);
  if (!start) return undefined;
  const fields = DAY_TIME_FIELDS.includes(start) ? DAY_TIME_FIELDS : ['YEAR', 'MONTH'];
  const ranged = cursor.take('TO');
  const end = ranged ? cursor.expectAny(...fields.slice(1)) : start;
  if (ranged && fields.indexOf(end) <= fields.indexOf(start)) {
    throw cursor.error('_LEGACY_ERROR_TEMP_0028', `An interval cannot run from ${start} to ${end}.`, word);
  }
  const [from, to] = [start.toLowerCase(), end.toLowerCase()];
  return fields === DAY_TIME_FIELDS
    ? new T.DayTimeIntervalType(from as T.DayTimeField, to as T.DayTimeField)
    : new T.YearMonthIntervalType(from as T.YearMonthField, to as T.YearMonthField);
}

function atomicType(cursor: Cursor, word: Token, sizes: readonly number[]): T.DataType {
  const { key } = word;
  if (['DECIMAL', 'DEC', 'NUMERIC'].includes(key) && sizes.length <= 2) {
    return cursor.located(word, () => new T.DecimalType(sizes[0], sizes[1]));
  }
  if (['CHAR', 'CHARACTER', 'VARCHAR'].includes(key) && sizes.length <= 1) {
    if (sizes.length === 1) return T.STRING;
    throw cursor.error('DATATYPE_MISSING_SIZE', `${key} needs a length, as in ${key}(10).`, word);
  }
  if (sizes.length === 0) {
    const type = key === 'TIMESTAMP' ? cursor.settings.timestampType : PLAIN.get(key);
    if (type) return type;
    if (['ARRAY', 'MAP', 'STRUCT'].includes(key)) {
      throw cursor.error(`INCOMPLETE_TYPE_DEFINITION.${key}`, `${key} needs its inner types between < and >.`, word);
    }
  }
  const written = word.text.toUpperCase() + (sizes.length ? `(${sizes})` : '');
  throw cursor.error('UNSUPPORTED_DATATYPE', `${written} is not a data type.`, word);
}
