import * as T from '../../types/index.js';
import { textOf, type Writer } from '../cast/value-text.js';
import { specialFieldWriter } from '../record/field-text.js';
import type { FormatOptions } from '../record/options.js';
import type { MapValue, Value } from '../value.js';
import { csvDialectOf, trimField } from './dialect.js';

/** Joins the texts of a record's fields, with quotes where they are needed. */
export function csvJoinerOf(options: FormatOptions): (fields: readonly (string | null)[]) => string {
  const dialect = csvDialectOf(options, true);
  const { delimiter, quote, escape: escapeChar, escapeEscape, nullValue } = dialect;
  const [quotesAll, quotesQuotes] = [options.flag('quoteAll'), options.flag('escapeQuotes', true)];
  const emptyValue = options.get('emptyValue') ?? '""';
  const lineSeparator = options.get('lineSep') || '\n';
  const comment = options.character('comment', '') || '#';
  const quoted = (text: string): string => {
    const escaped = escapeEscape && escapeChar ? text.split(escapeChar).join(escapeEscape + escapeChar) : text;
    return quote + escaped.split(quote).join(escapeChar + quote) + quote;
  };
  const write = (field: string | null, index: number): string => {
    const given = field === null ? undefined : trimField(field, dialect);
    const text = given || trimField(given === undefined ? nullValue : emptyValue, dialect);
    // A stand-in that brings its own quotes is written as it is.
    if (!given && text.length > 1 && text[0] === quote && text.endsWith(quote)) return text;
    const hasQuote = quotesQuotes ? text.includes(quote) : text[0] === quote;
    const isAmbiguous =
      hasQuote ||
      text.includes(delimiter) ||
      text.includes(lineSeparator) ||
      /[\n\r]/.test(text) ||
      (index === 0 && text[0] === comment);
    return quote && (quotesAll || isAmbiguous) ? quoted(text) : text;
  };
  return fields => fields.map(write).join(delimiter);
}

/** Writes structs of a type as CSV records. */
export function csvWriterOf(type: T.StructType, options: FormatOptions): (row: readonly Value[]) => string {
  const join = csvJoinerOf(options);
  const nullValue = options.get('nullValue');
  const special = (part: T.DataType, inner: (type: T.DataType) => (value: Value) => string): Writer | undefined =>
    T.isNested(part)
      ? nestedWriterOf(part, T.innerTypes(part).map(inner), nullValue !== undefined)
      : specialFieldWriter(part, options);
  const writers = type.fields.map(field =>
    textOf(field.dataType, { timeZone: options.timeZone, nullText: nullValue ?? '', special }),
  );
  return row => join(row.map((value, index) => (value === null ? null : writers[index](value))));
}

/** Inside a nested value, a null and the space before it are written only if the options give it a text. */
function nestedWriterOf(type: T.DataType, writers: ((value: Value) => string)[], showsNull: boolean): Writer {
  const spaced = (value: Value, write: (value: Value) => string): string =>
    value !== null || showsNull ? ` ${write(value)}` : '';
  if (type.kind === 'map') {
    return ({ keys, values }: MapValue) =>
      `{${keys.map((key, i) => `${writers[0](key)} ->${spaced(values[i], writers[1])}`).join(', ')}}`;
  }
  return (items: Value[]) => {
    const texts = items
      .map((item, i) => spaced(item, writers[i] ?? writers[0]))
      .join(',')
      .replace(/^ /, '');
    return type.kind === 'array' ? `[${texts}]` : `{${texts}}`;
  };
}
