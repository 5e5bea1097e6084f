import { AnalysisError } from '../../errors/index.js';
import { parseDataType } from '../../sql/index.js';
import { ArrayType, type DataType, field, MapType, StructType } from '../../types/index.js';
import { type Json, JsonObject } from '../../values/json/json.js';
import { parseJson } from '../../values/json/parse.js';

export function refuseCharTypes(text: string): void {
  if (!/\b(var)?char(acter)?\s*\(/i.test(text.replace(/`[^`]*`|'[^']*'/g, ''))) return;
  const message = `In the schema '${text}', write STRING for CHAR and VARCHAR.`;
  throw new AnalysisError('UNSUPPORTED_CHAR_OR_VARCHAR_AS_STRING', message);
}

/** Reads a type from the JSON that Spark's `schema.json` gives. Everything in it may be null. */
export function typeFromJson(text: string): DataType {
  const member = (json: Json | undefined, name: string): Json | undefined =>
    json instanceof JsonObject ? json.values[json.keys.indexOf(name)] : undefined;
  const read = (json: Json | undefined): DataType => {
    if (typeof json === 'string') {
      refuseCharTypes(json);
      return parseDataType(json);
    }
    const [kind, fields] = [member(json, 'type'), member(json, 'fields')];
    if (kind === 'udt') return read(member(json, 'sqlType'));
    if (kind === 'array') return new ArrayType(read(member(json, 'elementType')));
    if (kind === 'map') return new MapType(read(member(json, 'keyType')), read(member(json, 'valueType')));
    if (kind === 'struct' && Array.isArray(fields) && fields.every(item => typeof member(item, 'name') === 'string')) {
      return new StructType(fields.map(item => field(member(item, 'name') as string, read(member(item, 'type')))));
    }
    throw new AnalysisError('INVALID_SCHEMA.PARSE_ERROR', `'${text}' is not a type in Spark's JSON form.`);
  };
  return read(parseJson(text));
}
