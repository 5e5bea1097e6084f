import { AnalysisError, SparkError } from '../errors/index.js';
import * as T from '../types/index.js';
import { casterOf } from '../values/cast/caster.js';
import { fieldReaderOf } from '../values/record/field-text.js';
import { decimalTypeOfText, mergeInferred } from '../values/record/inferred-type.js';
import { FormatOptions } from '../values/record/options.js';
import { isSameName } from './combine.js';
import type { PerFile } from './file-facts.js';
import type { ReadRequest } from './format.js';
import type { Input } from './source/input.js';

const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';

/** Hive's escapes, as Spark makes them. No separator is left, so a name cannot lead out of its folder. */
const ESCAPED = /[^ -~\u0080-\uffff]|["#%'*/:=?\\{[\]^]/g;
const ESCAPED_ON_WINDOWS = new RegExp(`${ESCAPED.source}|[ <>|]|\\.$`, 'g');

const escaped = (letter: string): string => `%${letter.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

const escapeName = (text: string): string =>
  text.replace(globalThis.process?.platform === 'win32' ? ESCAPED_ON_WINDOWS : ESCAPED, escaped);

const unescapeName = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

/** As in Spark, an empty string shares the folder of null. */
export function partitionFolder(column: string, value: string | null): string {
  const text = value === NULL_FOLDER ? `%5F${value.slice(1)}` : value ? escapeName(value) : NULL_FOLDER;
  // These dots would hide the folder.
  return `${escapeName(column)}=${text}`.replace(/^\.|\.(?=_COPYING_$)/g, escaped);
}

export const keyOf = (folder: string): string => unescapeName(folder.slice(0, folder.indexOf('=')));

export function textIn(folder: string): string | null {
  const text = folder.slice(folder.indexOf('=') + 1);
  return text === NULL_FOLDER ? null : unescapeName(text);
}

/** The names of the columns that the inputs' folders stand for. */
export function partitionNames(inputs: readonly Input[], caseSensitive: boolean): string[] {
  const keys = inputs.map(({ folders }) => folders.map(keyOf));
  const odd = keys.findIndex(each => !isSameName(each.join('/'), keys[0].join('/'), caseSensitive));
  if (odd < 0) return keys[0] ?? [];
  throw new AnalysisError(
    'CONFLICTING_PARTITION_COLUMN_NAMES',
    `${inputs[0].name} and ${inputs[odd].name} lie in different partition folders. Read them apart, or set the option recursiveFileLookup to ignore the folders.`,
  );
}

function inferredType(text: string | null, options: FormatOptions, timestampType: T.DataType): T.DataType {
  if (text === null) return T.NULL;
  const fits = (type: T.DataType): boolean => fieldReaderOf(type, options)(text) !== undefined;
  if (/^-?(0|[1-9]\d*)$/.test(text)) return [T.INT, T.LONG].find(fits) ?? decimalTypeOfText(text) ?? T.STRING;
  if (/^-?(0|[1-9]\d*)\.\d+(E-?\d+)?$/.test(text)) return T.DOUBLE;
  const type = /^\d{4}-\d\d-\d\d$/.test(text)
    ? T.DATE
    : /^\d{4}-\d\d-\d\d [\d:.]{8,}$/.test(text)
      ? timestampType
      : T.STRING;
  return fits(type) ? type : T.STRING;
}

/** As in Spark, a double is not merged with a number that it might not hold. */
function mergedType(types: readonly T.DataType[]): T.DataType {
  const isLossy = types.includes(T.DOUBLE) && types.some(type => type === T.LONG || type.kind === 'decimal');
  const merged = isLossy ? T.STRING : types.reduce((a, b) => mergeInferred(a, b));
  return merged === T.NULL ? T.STRING : merged;
}

/** The columns that the inputs' folders stand for. */
export function partitionColumns(inputs: readonly Input[], request: ReadRequest): PerFile[] {
  const { schema, settings } = request;
  const options = new FormatOptions([], request.options.timeZone);
  const names = partitionNames(inputs, settings.caseSensitive);
  const infers = settings.get('spark.sql.sources.partitionColumnTypeInference.enabled') !== 'false';
  return names.map((name, index) => {
    const texts = inputs.map(({ folders }) => textIn(folders[index]));
    const given = schema?.fields.find(field => isSameName(field.name, name, settings.caseSensitive));
    // Spark reads month=01 as a number. Other leading zeros mark a code, which stays text.
    const found = texts.map(text =>
      infers ? inferredType(text?.replace(/^0(?=\d$)/, '') ?? null, options, settings.timestampType) : T.STRING,
    );
    const type = given?.dataType ?? mergedType(found);
    const cast = casterOf(T.STRING, type, { mode: 'try', timeZone: options.timeZone });
    const values = texts.map((text, input) => {
      const value = text === null ? null : cast(text);
      if (value !== null || text === null) return value;
      const message = `The folder ${inputs[input].folders[index]} of ${inputs[input].name} does not hold a ${type.sql}. Check the schema.`;
      throw new SparkError('INVALID_PARTITION_VALUE', message);
    });
    return { field: T.field(given?.name ?? name, type), values };
  });
}
