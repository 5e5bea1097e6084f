import { AnalysisError, SparkError } from '../../errors/index.js';
import { type DataType, type StructField, StructType } from '../../types/index.js';
import type { Value } from '../value.js';
import type { FormatOptions } from './options.js';

/** What could be read of one record. When it is malformed, the parts that could not be read are null. */
export interface ReadRecord {
  value: Value;
  malformed: boolean;
}

/** Gives a reader for records of a type, from their text or from what a parser made of it. */
export type RecordReaderOf<Source, Type extends DataType = StructType> = (
  type: Type,
  options: FormatOptions,
) => (source: Source) => ReadRecord;

export function malformedRecord(text: string, expected: string, advice: string): SparkError {
  const start = text.length > 200 ? `${text.slice(0, 200)}...` : text;
  return new SparkError(
    'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
    `Cannot read '${start}' as ${expected}. ${advice}`,
  );
}

/** The place of the field that gets the text of a malformed record, or -1. */
export function corruptPlaceIn(fields: readonly StructField[], { corruptField }: FormatOptions): number {
  const place = fields.findIndex(({ name }) => name === corruptField);
  if (place < 0 || fields[place].dataType.kind === 'string') return place;
  throw new AnalysisError('INVALID_CORRUPT_RECORD_TYPE', `The field ${corruptField} must be a STRING.`);
}

/**
 * Reads records under the `mode` option: a malformed one is an error, is dropped by giving `undefined`, or is kept with
 * its text in the corrupt-record field if the type has one.
 */
export function recordReader<Source, Type extends DataType>(
  readerOf: RecordReaderOf<Source, Type>,
  type: Type,
  options: FormatOptions,
): (source: Source, text: string) => Value | undefined {
  const mode = options.mode();
  const fields = type instanceof StructType ? type.fields : [];
  const corrupt = corruptPlaceIn(fields, options);
  const read = readerOf(corrupt < 0 ? type : (new StructType(fields.toSpliced(corrupt, 1)) as Type), options);
  return (source, text) => {
    const { value, malformed } = read(source);
    if (malformed && mode === 'FAILFAST')
      throw malformedRecord(text, type.sql, 'Set the mode to PERMISSIVE to get nulls.');
    if (malformed && mode === 'DROPMALFORMED') return undefined;
    return corrupt < 0 || value === null ? value : (value as Value[]).toSpliced(corrupt, 0, malformed ? text : null);
  };
}

/** A struct whose fields are all null. */
export const nullFields = (type: StructType): Value[] => new Array<Value>(type.fields.length).fill(null);

/** A map in which the last value of a repeated key stands. */
export const mapOfEntries = (entries: ReadonlyMap<Value, Value>): Value => ({
  keys: [...entries.keys()],
  values: [...entries.values()],
});
