import { SparkError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { jsonInferrerOf } from '../../values/json/infer.js';
import { type Json, JsonObject, type JsonSyntax } from '../../values/json/json.js';
import { JsonParser, parseJson } from '../../values/json/parse.js';
import { parseJsonPath, selectJson } from '../../values/json/path.js';
import { copyJson } from '../../values/json/print.js';
import { jsonReaderOf, jsonSyntaxOf } from '../../values/json/read.js';
import { jsonWriterOf } from '../../values/json/write.js';
import { settleInferred } from '../../values/record/inferred-type.js';
import { malformedRecord, recordReader } from '../../values/record/record.js';
import type { Value } from '../../values/value.js';
import {
  type BoundScalar,
  type CallSite,
  type FunctionDefinition,
  generator,
  lastResult,
  scalar,
} from '../definition.js';
import { firstArgumentOnly, optionsIn, sampleIn, typeIn, undroppingOptions } from './arguments.js';

const LENIENT: JsonSyntax = { singleQuotes: true, unquotedControlChars: true };

/** A query often takes several parts of one text, which is then parsed once. */
const parseLenient = lastResult((text: string) => parseJson(text, LENIENT));

function checkRoot(call: CallSite, type: T.DataType): void {
  if (!T.isNested(type) && type !== T.VARIANT) {
    throw call.mismatch('INVALID_JSON_SCHEMA', `it takes a struct, an array, a map or a variant, not ${type.sql}`);
  }
}

function bindFromJson(call: CallSite): BoundScalar {
  const type = typeIn(call, 1);
  const options = undroppingOptions(call, optionsIn(call, 2));
  checkRoot(call, type);
  if (T.containsType(type, inner => inner.kind === 'map' && inner.keyType.kind !== 'string')) {
    throw call.mismatch('INVALID_JSON_MAP_KEY_TYPE', 'the keys of a map must be strings');
  }
  const [syntax, read] = [jsonSyntaxOf(options), recordReader(jsonReaderOf, type, options)];
  const refusesArrays = type.kind === 'struct' && options.mode() === 'FAILFAST';
  return {
    type,
    display: type.kind === 'map' ? () => 'entries' : undefined,
    run: (text: string) => {
      const parser = new JsonParser(text, syntax);
      if (parser.done) return null;
      const json = parser.next();
      if (refusesArrays && Array.isArray(json)) {
        const message = `The JSON is an array, and cannot be read as ${type.sql}. Read it as ARRAY<${type.sql}>.`;
        throw new SparkError('MALFORMED_RECORD_IN_PARSING.CANNOT_PARSE_JSON_ARRAYS_AS_STRUCTS', message);
      }
      return read(json, text)!;
    },
  };
}

function bindSchemaOfJson(call: CallSite): BoundScalar {
  const options = optionsIn(call, 1);
  const text = sampleIn(call);
  const parser = new JsonParser(text, jsonSyntaxOf(options));
  const json = parser.done ? null : parser.next();
  if (json === undefined) throw malformedRecord(text, 'JSON', 'Give schema_of_json a well-formed sample.');
  const inferred = jsonInferrerOf(options)(json);
  const empty =
    inferred.kind === 'struct'
      ? new T.StructType()
      : inferred.kind === 'array' && inferred.elementType.kind === 'struct'
        ? new T.ArrayType(new T.StructType())
        : T.STRING;
  const { sql } = settleInferred(inferred, options.flag('dropFieldIfAllNull')) ?? empty;
  return { type: T.STRING, run: () => sql };
}

function tupleOf(text: string | null, ...names: (string | null)[]): Value[][] {
  const json = text === null ? undefined : parseLenient(text);
  const textAt = (name: string | null): string | null => {
    const value: Json | undefined =
      json instanceof JsonObject ? json.values.findLast((item, i) => json.keys[i] === name && item !== null) : null;
    return value === undefined || value === null ? null : typeof value === 'string' ? value : copyJson(value);
  };
  return [names.map(textAt)];
}

export const jsonFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['from_json'],
    signature: 'jsonStr: strict string, schema: any, options?: any -> any',
    summary: 'The struct, array, map or variant in a JSON text, read with a schema.',
    display: firstArgumentOnly,
    nullable: true,
    bind: bindFromJson,
  }),
  scalar({
    names: ['to_json'],
    signature: 'expr: any, options?: any -> string',
    summary: 'A struct, an array, a map or a variant as JSON.',
    display: firstArgumentOnly,
    nullable: true,
    bind: call => {
      const options = optionsIn(call, 1);
      if (call.types[0] !== T.NULL) checkRoot(call, call.types[0]);
      return { run: jsonWriterOf(call.types[0], options) };
    },
  }),
  scalar({
    names: ['schema_of_json'],
    signature: 'json: strict string, options?: any -> string',
    summary: 'The type of a constant JSON text, as SQL writes it.',
    display: firstArgumentOnly,
    nullable: false,
    bind: bindSchemaOfJson,
  }),
  scalar({
    names: ['get_json_object'],
    signature: 'json_txt: strict string, path: strict string -> string',
    summary: 'The text of the part of a JSON text at a path such as $.a[0].b, or null.',
    nullable: true,
    bind: () => {
      const pathOf = lastResult(parseJsonPath);
      const run = (text: string, written: string): string | null => {
        const path = pathOf(written);
        const json = path && parseLenient(text);
        return json === undefined ? null : selectJson(json, path!);
      };
      return { type: T.STRING, run };
    },
  }),
  generator({
    names: ['json_tuple'],
    signature: 'jsonStr: any, name: any, ...names: any -> table',
    summary: 'One row with the texts of the named members of a JSON object.',
    bind: call => {
      if (call.types.some(type => type.kind !== 'string'))
        throw call.mismatch('NON_STRING_TYPE', 'every argument must be a string');
      return { fields: call.args.slice(1).map((_, index) => T.field(`c${index}`, call.types[0])), run: tupleOf };
    },
  }),
  scalar({
    names: ['json_array_length'],
    signature: 'jsonArray: strict string -> int',
    summary: 'The number of elements of a JSON array, or null for other text.',
    nullable: true,
    run: (text: string) => {
      const json = parseLenient(text);
      return Array.isArray(json) ? json.length : null;
    },
  }),
  scalar({
    names: ['json_object_keys'],
    signature: 'json_object: strict string -> array<string>',
    summary: 'The names in a JSON object, or null for other text.',
    nullable: true,
    run: (text: string) => {
      const json = parseLenient(text);
      return json instanceof JsonObject ? json.keys : null;
    },
  }),
];
