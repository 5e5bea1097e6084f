import { checkFunctionOptions } from '#known-options';
import { AnalysisError, notImplemented, ParseError } from '../../errors/index.js';
import { isFoldable } from '../../plan/expr-tree.js';
import { parseDataType, parseSchema } from '../../sql/index.js';
import { asNullable, type DataType, innerTypes, type StructType } from '../../types/index.js';
import { FormatOptions } from '../../values/record/options.js';
import type { Settings } from '../../values/settings.js';
import type { MapValue, Value } from '../../values/value.js';
import type { CallSite } from '../definition.js';
import { refuseCharTypes, typeFromJson } from './json-schema.js';
import { checkOptionValues } from './option-values.js';

/** The options of which only Spark's default is built. To ignore another value would read the data wrongly. */
const DEFAULT_ONLY = {
  locale: /^en(-US)?$/i,
  unescapedQuoteHandling: /^STOP_AT_DELIMITER$/i,
  rowValidationXSDPath: /^$/,
};

/** Names a column after the call's first argument alone, as Spark does when the others are a schema and options. */
export const firstArgumentOnly = ([first]: readonly string[], { name }: CallSite): string => `${name}(${first})`;

/** The options in a constant map of strings, which may be null or left out. */
function constantOptions(call: CallSite, index: number): FormatOptions {
  const map = call.constant(index) as MapValue | null | undefined;
  const entries = map?.keys.map((key, i) => [key, map.values[i]] as [string, string]) ?? [];
  const options = FormatOptions.of(
    entries.filter(([, value]) => value !== null),
    call.settings,
  );
  checkFunctionOptions(
    call.name,
    entries.map(([name]) => name),
    options,
  );
  return options;
}

/** The options that are written as `map('name', 'value', ...)`, if there are any. */
export function optionsIn(call: CallSite, index: number): FormatOptions {
  const arg = call.args[index];
  if (arg) {
    const { type } = arg;
    if (type.kind !== 'map' || !(arg.kind === 'literal' || (arg.kind === 'call' && arg.name === 'map'))) {
      throw new AnalysisError(
        'INVALID_OPTIONS.NON_MAP_FUNCTION',
        `Give ${call.name} its options as map('name', 'value').`,
      );
    }
    if (type.keyType.kind !== 'string' || type.valueType.kind !== 'string') {
      throw new AnalysisError(
        'INVALID_OPTIONS.NON_STRING_TYPE',
        `The options of ${call.name} must be strings, not ${type.sql}.`,
      );
    }
  }
  const options = constantOptions(call, index);
  checkOptionValues(call.name, options);
  for (const [name, built] of Object.entries(DEFAULT_ONLY)) {
    const value = options.get(name);
    if (value !== undefined && !built.test(value)) throw notImplemented(`the option ${name}=${value} in ${call.name}`);
  }
  return options;
}

/** The options of a function that gives one value for each record, and so cannot drop any. */
export function undroppingOptions(call: CallSite, options: FormatOptions): FormatOptions {
  if (options.mode() !== 'DROPMALFORMED') return options;
  throw new AnalysisError(
    'PARSE_MODE_UNSUPPORTED',
    `${call.name} takes the mode PERMISSIVE or FAILFAST, not DROPMALFORMED.`,
  );
}

/** The type that a constant gives as a list of columns, as a type, or in Spark's JSON form. */
export function typeIn(call: CallSite, index: number): DataType {
  const text = isFoldable(call.args[index]) ? call.constant(index) : null;
  if (typeof text !== 'string') {
    throw new AnalysisError(
      'INVALID_SCHEMA.NON_STRING_LITERAL',
      `The schema of ${call.name} must be a constant string, such as 'a INT'.`,
    );
  }
  return asNullable(/^\s*[{"]/.test(text) ? typeFromJson(text) : typeFromDdl(text, call.settings));
}

function typeFromDdl(text: string, settings: Settings): DataType {
  refuseCharTypes(text);
  const attempt = (parse: typeof parseDataType): DataType | ParseError => {
    try {
      return parse(text, settings);
    } catch (error) {
      if (error instanceof ParseError) return error;
      throw error;
    }
  };
  const asType = attempt(parseDataType);
  if (!(asType instanceof ParseError)) return asType;
  const asColumns = attempt(parseSchema);
  if (!(asColumns instanceof ParseError)) return asColumns;
  // Spark reports why the text is not a type. For a list of columns that is its syntax, whatever else is wrong.
  if (!/^\s*(\w+|`[^`]*`)[\s:]+\w/.test(text)) throw asType;
  throw new ParseError(
    'PARSE_SYNTAX_ERROR',
    `'${text}' is not a schema: ${asColumns.message}`,
    asColumns.line,
    asColumns.column,
  );
}

export function structTypeIn(call: CallSite, index: number): StructType {
  const type = typeIn(call, index);
  if (type.kind === 'struct') return type;
  throw new AnalysisError(
    'INVALID_SCHEMA.NON_STRUCT_TYPE',
    `The schema of ${call.name} must be a struct, not ${type.sql}.`,
  );
}

/** The constant text whose schema is inferred. */
export function sampleIn(call: CallSite): string {
  const text = call.constant(0) as string | null;
  if (text === null) throw call.mismatch('UNEXPECTED_NULL', 'the text must not be null');
  return text;
}

/** An argument of an Avro or Protobuf function, which must be NULL or a constant of one of the kinds. */
export function constantOfKind(call: CallSite, index: number, what: string, ...kinds: DataType['kind'][]): Value {
  const arg = call.args[index];
  if (isFoldable(arg) && [...kinds, 'null'].includes(arg.type.kind)) return call.constant(index)!;
  throw call.mismatch('TYPE_CHECK_FAILURE_WITH_HINT', `${what} must be a constant ${kinds.join(' or ')}`);
}

/** The options of an Avro or Protobuf function, which may be any constant map of strings. */
export function binaryOptionsIn(call: CallSite, index: number): FormatOptions {
  constantOfKind(call, index, 'the options', 'map');
  if (innerTypes(call.types[index]).some(({ kind }) => kind !== 'string' && kind !== 'null')) {
    throw call.mismatch('TYPE_CHECK_FAILURE_WITH_HINT', 'the options must be strings');
  }
  return constantOptions(call, index);
}

/** Runs a reader of a binary format, which throws a `RangeError` for bytes that do not fit. */
export function readingBytes(
  read: (bytes: Uint8Array) => Value,
  malformed: (reason: string) => Value,
): (bytes: Uint8Array | null) => Value {
  return bytes => {
    try {
      return bytes === null ? null : read(bytes);
    } catch (error) {
      if (error instanceof RangeError) return malformed(error.message);
      throw error;
    }
  };
}
