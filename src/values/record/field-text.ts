import { AnalysisError, SparkError } from '../../errors/index.js';
import { type DataType, TIMESTAMP } from '../../types/index.js';
import { textOf, type Writer } from '../cast/value-text.js';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../datetime/parse.js';
import { dateFormatter, timestampFormatter } from '../datetime/pattern/format.js';
import { dateParser, timestampParser } from '../datetime/pattern/parse.js';
import { dateText } from '../datetime/text.js';
import { parseCalendarInterval } from '../interval/literal.js';
import { intervalParser } from '../interval/parse.js';
import { fitsPrecision, parseDecimal, rescale, scientificDecimalText } from '../number/decimal.js';
import { parseDouble } from '../number/float-text.js';
import { inRange, parseInteger, rangeOf } from '../number/integer.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { Long, Value } from '../value.js';
import type { FormatOptions } from './options.js';

/** Reads one field of a record, or gives `undefined` when the text is not of its type. */
export type FieldReader = (text: string) => Value | undefined;

/** Reads what Java reads as a double, which spells NaN and Infinity in one way only. */
export function readDouble(text: string): number | undefined {
  const value = parseDouble(text);
  return Number.isFinite(value) || /\d|NaN|Infinity/.test(text) ? value : undefined;
}

function orUndefined(read: FieldReader): FieldReader {
  return text => {
    try {
      return read(text);
    } catch (error) {
      if (error instanceof SparkError) return undefined;
      throw error;
    }
  };
}

/** With no pattern in the options, a date or a time is read as a cast reads it. */
function datetimeReader(
  option: string,
  options: FormatOptions,
  plain: FieldReader,
  parserOf: (pattern: string, firstYear?: number) => FieldReader,
): FieldReader {
  const pattern = options.get(option);
  if (pattern === undefined) return plain;
  const parse = orUndefined(parserOf(pattern, options.pivotYear));
  return options.flag('enableDateTimeParsingFallback') ? text => parse(text) ?? plain(text) : parse;
}

/** Reads the text of a field that is not nested, as CSV, JSON and XML share it. */
export function fieldReaderOf(type: DataType, options: FormatOptions): FieldReader {
  switch (type.kind) {
    case 'string':
      return text => text;
    case 'null':
      return () => null;
    case 'binary':
      return encodeUtf8;
    case 'boolean':
      return text => (/^true$/i.test(text) ? true : /^false$/i.test(text) ? false : undefined);
    case 'byte':
    case 'short':
    case 'int':
    case 'long': {
      const range = rangeOf(type);
      return text => {
        const value =
          text[0] > ' ' && text[text.length - 1] <= '9' && text[text.length - 1] > ' '
            ? parseInteger(text, false)
            : undefined;
        return value !== undefined && inRange(value, range) ? value : undefined;
      };
    }
    case 'double':
      return readDouble;
    case 'float':
      return text => {
        const value = readDouble(text);
        return value && Math.fround(value);
      };
    case 'decimal':
      return text => {
        const parsed = parseDecimal(text.replaceAll(',', ''));
        const unscaled = parsed && rescale(parsed.unscaled, parsed.scale, type.scale);
        return unscaled !== undefined && fitsPrecision(unscaled, type.precision) ? unscaled : undefined;
      };
    case 'date':
      return datetimeReader('dateFormat', options, parseDate, dateParser);
    case 'timestamp': {
      const { zone } = options;
      return datetimeReader(
        'timestampFormat',
        options,
        text => parseTimestamp(text, zone),
        (pattern, firstYear) => timestampParser(pattern, zone, true, firstYear),
      );
    }
    case 'timestampNtz':
      return datetimeReader(
        'timestampNTZFormat',
        options,
        text => parseTimestampNtz(text, false),
        (pattern, firstYear) => timestampParser(pattern, undefined, false, firstYear),
      );
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return orUndefined(intervalParser(type));
    case 'calendarInterval':
      return orUndefined(parseCalendarInterval);
    default:
      throw new AnalysisError('UNSUPPORTED_DATATYPE', `This format cannot read ${type.sql}. Read it as a STRING.`);
  }
}

/** How the formats' own way to write a type differs from a cast to STRING, if it does. */
export function specialFieldWriter(type: DataType, options: FormatOptions): Writer | undefined {
  switch (type.kind) {
    case 'decimal':
      return (value: Long) => scientificDecimalText(value, type.scale);
    case 'date': {
      const pattern = options.get('dateFormat');
      return pattern === undefined ? dateText : dateFormatter(pattern);
    }
    case 'timestamp':
      return timestampFormatter(options.get('timestampFormat') ?? "yyyy-MM-dd'T'HH:mm:ss.SSSXXX", options.zone);
    case 'timestampNtz':
      return timestampFormatter(options.get('timestampNTZFormat') ?? "yyyy-MM-dd'T'HH:mm:ss.SSS");
    default:
      return undefined;
  }
}

/** Writes a field that is neither nested nor null. */
export function fieldWriterOf(type: DataType, options: FormatOptions): (value: Value) => string {
  return textOf(type, {
    timeZone: options.timeZone,
    nullText: '',
    special: inner => specialFieldWriter(inner, options),
  });
}

/** Gives the type of a text that is a timestamp. Under the setting timestampType, one with no zone is local. */
export function timestampInferrerOf(
  options: FormatOptions,
  readerOf: typeof fieldReaderOf = fieldReaderOf,
): (text: string) => DataType | undefined {
  const readers = [...new Set([options.timestampType, TIMESTAMP])].map(type => ({
    type,
    read: readerOf(type, options),
  }));
  return text => readers.find(({ read }) => read(text) !== undefined)?.type;
}
