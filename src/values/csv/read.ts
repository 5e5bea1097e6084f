import * as T from '../../types/index.js';
import { dateParser } from '../datetime/pattern/parse.js';
import { type FieldReader, fieldReaderOf, timestampInferrerOf } from '../record/field-text.js';
import { decimalTypeOfText } from '../record/inferred-type.js';
import type { FormatOptions } from '../record/options.js';
import { nullFields, type RecordReaderOf } from '../record/record.js';
import type { Value } from '../value.js';
import type { CsvFields } from './scanner.js';

function presentReaderOf(type: T.DataType, options: FormatOptions): FieldReader {
  const read = fieldReaderOf(type, options);
  if (!T.isFloating(type)) return read;
  const words = new Map([
    [options.get('nanValue') ?? 'NaN', Number.NaN],
    [options.get('positiveInf') ?? 'Inf', Number.POSITIVE_INFINITY],
    [options.get('negativeInf') ?? '-Inf', Number.NEGATIVE_INFINITY],
  ]);
  return text => words.get(text) ?? read(text);
}

/** Reads one CSV field as a type, or gives `undefined` when it is not of that type. */
export function csvFieldReaderOf(
  type: T.DataType,
  options: FormatOptions,
): (field: string | null) => Value | undefined {
  const read = presentReaderOf(type, options);
  const [nullValue, emptyValue] = [options.get('nullValue') ?? '', options.get('emptyValue') ?? ''];
  return field => {
    const text = field === '' ? emptyValue : field;
    return text === null || text === nullValue ? null : read(text);
  };
}

/** Turns a record's fields into a struct. It is malformed if one does not fit, or if there are too few or too many. */
export const csvReaderOf: RecordReaderOf<CsvFields> = (type, options) => {
  const readers = type.fields.map(field => csvFieldReaderOf(field.dataType, options));
  return fields => {
    const row = nullFields(type);
    let malformed = fields.length !== readers.length;
    for (let i = 0; i < readers.length && i < fields.length; i++) {
      const value = readers[i](fields[i]);
      if (value === undefined) malformed = true;
      else row[i] = value;
    }
    return { value: row, malformed };
  };
};

/** Infers the type of one field. Merge a column's with `mergeInferred`, and finish with `settleInferred`. */
export function csvInferrerOf(options: FormatOptions): (field: string | null) => T.DataType {
  const nullValue = options.get('nullValue');
  const attempt =
    (type: T.DataType, read = presentReaderOf(type, options)) =>
    (text: string): T.DataType | undefined =>
      read(text) === undefined ? undefined : type;
  const attempts = [
    attempt(T.INT),
    attempt(T.LONG),
    (text: string) => [decimalTypeOfText(text)].find(type => type?.scale === 0),
    attempt(T.DOUBLE),
    ...(options.flag('preferDate', true)
      ? [attempt(T.DATE, dateParser(options.get('dateFormat') ?? 'yyyy-MM-dd', options.pivotYear))]
      : []),
    timestampInferrerOf(options),
    attempt(T.BOOLEAN),
  ];
  return field => {
    if (!field || field === nullValue) return T.NULL;
    for (const typeOf of attempts) {
      const type = typeOf(field);
      if (type) return type;
    }
    return T.STRING;
  };
}
