import { checkNesting } from '../errors/limits.js';
import { parseDataType } from '../sql/index.js';
import * as T from '../types/index.js';

interface Nested {
  readonly type: string;
  readonly fields: readonly { name: string; type: unknown; nullable: boolean; metadata?: T.Metadata }[];
  readonly elementType: unknown;
  readonly keyType: unknown;
  readonly valueType: unknown;
  /** What a user-defined type is stored as. */
  readonly sqlType: unknown;
}

/** The type that Spark's schema JSON describes. Whatever is inside an array or a map may be null. */
function typeOfJson(json: unknown, depth: number): T.DataType {
  checkNesting(depth, 'The schema');
  // The word alone would follow the session's setting.
  if (typeof json === 'string') return json === 'timestamp' ? T.TIMESTAMP : parseDataType(json);
  const nested = json as Nested;
  const inner = (part: unknown): T.DataType => typeOfJson(part, depth + 1);
  if (nested.type === 'array') return new T.ArrayType(inner(nested.elementType));
  if (nested.type === 'map') return new T.MapType(inner(nested.keyType), inner(nested.valueType));
  return nested.type === 'udt' ? inner(nested.sqlType) : new T.StructType(fieldsOfJson(json, depth + 1));
}

/** The fields of a struct in Spark's schema JSON, with their metadata. */
export function fieldsOfJson(json: unknown, depth = 0): T.StructField[] {
  return (json as Nested).fields.map(({ name, type, nullable, metadata }) => ({
    name,
    dataType: typeOfJson(type, depth),
    nullable,
    metadata,
  }));
}
