import { vectorOf } from '../columns/index.js';
import { take } from '../columns/take.js';
import { AnalysisError, SparkError } from '../errors/index.js';
import * as T from '../types/index.js';
import { casterOf } from '../values/cast/caster.js';
import { fieldReaderOf } from '../values/record/field-text.js';
import { decimalTypeOfText, mergeInferred } from '../values/record/inferred-type.js';
import { FormatOptions } from '../values/record/options.js';
import type { ReadRequest, TypedTable } from './format.js';
import type { Input } from './source/input.js';

const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';

/** Hive's escapes, with those that Windows needs, and one for the dot that would hide a folder. No separator is left, so a name cannot lead out of its folder. */
const escapeName = (text: string): string =>
  text.replace(/[^ -~\u0080-\uffff]|["#%'*/:=?\\{[\]^<>|]|[ .]$|^\./g, found => {
    return `%${found.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  });

const unescapeName = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

/** As in Spark, an empty string shares the folder of null. */
export function partitionFolder(column: string, value: string | null): string {
  const text = value === NULL_FOLDER ? `%5F${value.slice(1)}` : value ? escapeName(value) : NULL_FOLDER;
  return `${escapeName(column)}=${text}`;
}

const keyOf = (folder: string): string => unescapeName(folder.slice(0, folder.indexOf('=')));

function textIn(folder: string): string | null {
  const text = folder.slice(folder.indexOf('=') + 1);
  return text === NULL_FOLDER ? null : unescapeName(text);
}

/** The names of the columns that the inputs' folders stand for. */
export function partitionNames(inputs: readonly Input[]): string[] {
  const keys = inputs.map(({ folders }) => folders.map(keyOf));
  const odd = keys.findIndex(each => each.join('/').toLowerCase() !== keys[0].join('/').toLowerCase());
  if (odd < 0) return keys[0] ?? [];
  throw new AnalysisError(
    'CONFLICTING_PARTITION_COLUMN_NAMES',
    `${inputs[0].name} and ${inputs[odd].name} lie in different partition folders. Read them apart, or set the option recursiveFileLookup to ignore the folders.`,
  );
}

function inferredType(text: string | null, options: FormatOptions): T.DataType {
  if (text === null) return T.NULL;
  const fits = (type: T.DataType): boolean => fieldReaderOf(type, options)(text) !== undefined;
  if (/^-?(0|[1-9]\d*)$/.test(text)) return [T.INT, T.LONG].find(fits) ?? decimalTypeOfText(text) ?? T.STRING;
  if (/^-?(0|[1-9]\d*)\.\d+(E-?\d+)?$/.test(text)) return T.DOUBLE;
  const type = /^\d{4}-\d\d-\d\d$/.test(text)
    ? T.DATE
    : /^\d{4}-\d\d-\d\d [\d:.]{8,}$/.test(text)
      ? T.TIMESTAMP
      : T.STRING;
  return fits(type) ? type : T.STRING;
}

/** The partition columns for the rows of some inputs, of which each gave so many. */
export function partitionColumns(
  inputs: readonly Input[],
  counts: readonly number[],
  request: ReadRequest,
): TypedTable {
  const { schema, settings } = request;
  const options = new FormatOptions([], request.options.timeZone);
  const names = partitionNames(inputs);
  const length = counts.reduce((sum, count) => sum + count, 0);
  const sources = new Int32Array(names.length > 0 ? length : 0);
  for (let input = 0, row = 0; input < counts.length; row += counts[input++])
    sources.fill(input, row, row + counts[input]);
  const infers = settings.get('spark.sql.sources.partitionColumnTypeInference.enabled') !== 'false';
  const columns = names.map((name, index) => {
    const texts = inputs.map(({ folders }) => textIn(folders[index]));
    const given = schema?.fields.find(field => field.name.toLowerCase() === name.toLowerCase());
    // Spark reads month=01 as a number. Other leading zeros mark a code, which stays text.
    const found = texts.map(text =>
      infers ? inferredType(text?.replace(/^0(?=\d$)/, '') ?? null, options) : T.STRING,
    );
    const merged = found.reduce((a, b) => mergeInferred(a, b));
    const type = given?.dataType ?? (merged === T.NULL ? T.STRING : merged);
    const cast = casterOf(T.STRING, type, { mode: 'try', timeZone: options.timeZone });
    const values = texts.map((text, input) => {
      const value = text === null ? null : cast(text);
      if (value !== null || text === null) return value;
      const message = `The folder ${inputs[input].folders[index]} of ${inputs[input].name} does not hold a ${type.sql}. Check the schema.`;
      throw new SparkError('INVALID_PARTITION_VALUE', message);
    });
    return { field: T.field(given?.name ?? name, type), vector: take(vectorOf(type, values), sources) };
  });
  return { fields: columns.map(({ field }) => field), table: { length, vectors: columns.map(({ vector }) => vector) } };
}
