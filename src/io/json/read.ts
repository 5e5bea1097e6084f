import { VectorBuilder } from '../../engine/index.js';
import { AnalysisError, type SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { jsonInferrerOf } from '../../values/json/infer.js';
import { type Json, JsonObject, type JsonSyntax } from '../../values/json/json.js';
import { JsonParser } from '../../values/json/parse.js';
import { printJson } from '../../values/json/print.js';
import { jsonReaderOf, jsonSyntaxOf } from '../../values/json/read.js';
import { mergedStruct, mergeInferred, settleInferred } from '../../values/record/inferred-type.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { Value } from '../../values/value.js';
import { excerpt, malformedRow } from '../errors.js';
import type { FormatReader } from '../format.js';
import type { Input } from '../source/input.js';
import { withTextKeys, withTypedKeys } from './map-keys.js';
import { type RecordText, recordsOf } from './records.js';

/** The rows in a record's text: each value, or each item of an array. `undefined` stands for text that is not JSON. */
function rowsIn(text: string, syntax: JsonSyntax): (Json | undefined)[] {
  const parser = new JsonParser(text, syntax);
  const values: Json[] = [];
  do {
    const value = parser.next();
    if (value === undefined) return [undefined];
    values.push(value);
  } while (!parser.done);
  return values.length === 1 && !Array.isArray(values[0]) ? values : ((values as unknown[]).flat() as Json[]);
}

function malformed(input: Input, record: RecordText, fault: string, name?: string): SparkError {
  return malformedRow({ file: input.name, line: record.line }, name ?? `${record.column}`, fault);
}

const notAnObject = (input: Input, record: RecordText): SparkError =>
  malformed(input, record, `${excerpt(record.text)} is not a well-formed JSON object.`);

async function inferSchema(inputs: readonly Input[], options: FormatOptions): Promise<T.StructType> {
  const [infer, syntax, mode] = [jsonInferrerOf(options), jsonSyntaxOf(options), options.mode('FAILFAST')];
  const types = new Map<string, T.DataType>();
  for (const input of inputs) {
    for await (const records of recordsOf(input, options)) {
      for (const record of records) {
        for (const row of rowsIn(record.text, syntax)) {
          if (row instanceof JsonObject) {
            for (let i = 0; i < row.keys.length; i++) {
              const known = types.get(row.keys[i]);
              const merged = known === T.STRING ? known : mergeInferred(known ?? T.NULL, infer(row.values[i]));
              if (merged !== known) types.set(row.keys[i], merged);
            }
          } else if (mode === 'FAILFAST') throw notAnObject(input, record);
          else if (mode === 'PERMISSIVE') types.set(options.corruptField, T.STRING);
        }
      }
    }
  }
  const struct = mergedStruct(
    Array.from(types, ([name, type]) => T.field(name, type)),
    mergeInferred,
  );
  return (settleInferred(struct, options.flag('dropFieldIfAllNull')) as T.StructType | undefined) ?? new T.StructType();
}

/** The error for an object of which some member does not fit its column. */
function misfit(
  input: Input,
  record: RecordText,
  row: JsonObject,
  type: T.StructType,
  options: FormatOptions,
): SparkError {
  const field = type.fields.find(each => jsonReaderOf(new T.StructType([each]), options)(row).malformed)!;
  const value = printJson(row.values[row.keys.lastIndexOf(field.name)]);
  return malformed(input, record, `${excerpt(value)} cannot be read as ${field.dataType.sql}.`, field.name);
}

/** Spark lets an empty string count for nothing when it infers, and then fails on it. Here it is null. */
function withoutEmptyStrings(row: JsonObject, type: T.StructType): JsonObject {
  const kept = new JsonObject();
  const isText = new Set(type.fields.filter(({ dataType }) => dataType.kind === 'string').map(({ name }) => name));
  for (const [index, key] of row.keys.entries()) {
    if (row.values[index] === '' && !isText.has(key)) continue;
    kept.keys.push(key);
    kept.values.push(row.values[index]);
  }
  return kept;
}

export const read: FormatReader = async (inputs, { options, schema, onRows }) => {
  const whole = options.get('singleVariantColumn');
  const { fields } = whole ? { fields: [T.field(whole, T.VARIANT)] } : (schema ?? (await inferSchema(inputs, options)));
  const corrupt = fields.findIndex(({ name }) => name === options.corruptField);
  if (corrupt >= 0 && fields[corrupt].dataType.kind !== 'string') {
    throw new AnalysisError('INVALID_CORRUPT_RECORD_TYPE', `The field ${options.corruptField} must be a STRING.`);
  }
  const type = withTextKeys(new T.StructType(fields)) as T.StructType;
  const [convert, syntax, mode] = [
    jsonReaderOf(whole ? T.VARIANT : type, options),
    jsonSyntaxOf(options),
    options.mode('FAILFAST'),
  ];
  const builders = fields.map(({ dataType }) => new VectorBuilder(dataType));
  const counts: number[] = [];
  let length = 0;
  for (const input of inputs) {
    const before = length;
    for await (const records of recordsOf(input, options)) {
      for (const record of records) {
        for (const row of rowsIn(record.text, syntax)) {
          let result = convert(row);
          if (result.malformed && !schema && row instanceof JsonObject)
            result = convert(withoutEmptyStrings(row, type));
          if (result.malformed && mode === 'DROPMALFORMED') continue;
          if (result.malformed && mode === 'FAILFAST') {
            throw row instanceof JsonObject ? misfit(input, record, row, type, options) : notAnObject(input, record);
          }
          const values = whole ? [result.value] : (result.value as Value[]);
          if (result.malformed && corrupt >= 0) values[corrupt] = record.text;
          for (let column = 0; column < values.length; column++) builders[column].push(values[column]);
          length++;
        }
      }
      onRows(length);
    }
    counts.push(length - before);
  }
  const vectors = builders.map((builder, index) => withTypedKeys(builder.finish(), fields[index], options));
  return { fields, table: { length, vectors }, counts };
};
