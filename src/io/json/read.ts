import { VectorBuilder } from '../../columns/index.js';
import { AnalysisError, type SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { type Json, JsonObject } from '../../values/json/json.js';
import { printJson } from '../../values/json/print.js';
import { jsonReaderOf } from '../../values/json/read.js';
import type { FormatOptions } from '../../values/record/options.js';
import type { ReadRecord } from '../../values/record/record.js';
import type { Value } from '../../values/value.js';
import { excerpt } from '../errors.js';
import type { FormatReader, Loaded, ReadRequest } from '../format.js';
import type { Input } from '../source/input.js';
import { Inference } from './inference.js';
import { withTextKeys, withTypedKeys } from './map-keys.js';
import type { RecordText } from './records.js';
import { batchesOf, malformed, notAnObject, type ParsedRow } from './rows.js';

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

/** Collects rows as columns of known types. */
class Columns {
  length = 0;
  private readonly type: T.StructType;
  private readonly convert: (row: Json | undefined) => ReadRecord;
  private readonly builders: VectorBuilder[];
  private readonly counts: number[];
  private readonly corruptAt: number;
  /** Whether each row is one VARIANT. */
  private readonly isWhole: boolean;

  constructor(
    private readonly inputs: readonly Input[],
    private readonly fields: readonly T.StructField[],
    private readonly request: ReadRequest,
  ) {
    const { options } = request;
    this.corruptAt = fields.findIndex(({ name }) => name === options.corruptField);
    if (this.corruptAt >= 0 && fields[this.corruptAt].dataType.kind !== 'string') {
      throw new AnalysisError('INVALID_CORRUPT_RECORD_TYPE', `The field ${options.corruptField} must be a STRING.`);
    }
    this.isWhole = Boolean(options.get('singleVariantColumn'));
    this.type = withTextKeys(new T.StructType(fields)) as T.StructType;
    this.convert = jsonReaderOf(this.isWhole ? T.VARIANT : this.type, options);
    this.builders = fields.map(({ dataType }) => new VectorBuilder(dataType));
    this.counts = inputs.map(() => 0);
  }

  add(index: number, rows: readonly ParsedRow[]): void {
    const { type, builders, convert, corruptAt } = this;
    const { options, schema } = this.request;
    const [input, mode] = [this.inputs[index], options.mode('FAILFAST')];
    for (const { record, row } of rows) {
      let result = convert(row);
      if (result.malformed && !schema && row instanceof JsonObject) result = convert(withoutEmptyStrings(row, type));
      if (result.malformed && mode === 'DROPMALFORMED') continue;
      if (result.malformed && mode === 'FAILFAST') {
        throw row instanceof JsonObject ? misfit(input, record, row, type, options) : notAnObject(input, record);
      }
      const values = this.isWhole ? [result.value] : (result.value as Value[]);
      if (result.malformed && corruptAt >= 0) values[corruptAt] = record.text;
      for (let column = 0; column < values.length; column++) builders[column].push(values[column]);
      this.counts[index]++;
      this.length++;
    }
  }

  finish(): Loaded {
    const { fields, length, counts, request } = this;
    const vectors = this.builders.map((builder, index) =>
      withTypedKeys(builder.finish(), fields[index], request.options),
    );
    return { fields, table: { length, vectors }, counts };
  }
}

/** Infers the schema, and meanwhile loads the rows under that of the first ones. If it holds, one pass is enough. */
async function inferring(inputs: readonly Input[], request: ReadRequest): Promise<Columns | Inference> {
  const inference = new Inference(request.options);
  let columns: Columns | undefined;
  let seen = 0;
  for await (const [index, rows] of batchesOf(inputs, request.options)) {
    for (const row of rows) inference.add(inputs[index], row);
    if (seen === 0) columns = new Columns(inputs, inference.fields(), request);
    try {
      if (inference.hasChanged) columns = undefined;
      columns?.add(index, rows);
    } catch {
      // A later row may yet widen the type that this one does not fit.
      columns = undefined;
    }
    seen += rows.length;
    request.onRows(columns?.length ?? 0);
  }
  return columns ?? inference;
}

export const read: FormatReader = async (inputs, request) => {
  const whole = request.options.get('singleVariantColumn');
  const found = (whole ? [T.field(whole, T.VARIANT)] : request.schema?.fields) ?? (await inferring(inputs, request));
  if (found instanceof Columns) return found.finish();
  const columns = new Columns(inputs, found instanceof Inference ? found.fields() : found, request);
  for await (const [index, rows] of batchesOf(inputs, request.options)) {
    columns.add(index, rows);
    request.onRows(columns.length);
  }
  return columns.finish();
};
