import { packed } from '../columns/pack.js';
import type { NestedVector, TextVector, Vector } from '../columns/table.js';
import { SparkError } from '../errors/index.js';
import * as T from '../types/index.js';
import { casterOf, keepsValue } from '../values/cast/caster.js';
import { isUpCast } from '../values/cast/rules.js';
import { nullsOfType } from './columns/nested.js';
import { mapVector } from './columns/vectors.js';
import type { ReadRequest, TypedTable } from './format.js';

/** The key in a field's metadata under which Spark keeps its Parquet id. */
export const FIELD_ID = 'parquet.field.id';

/** How the fields of a schema are found among those of a file. */
export interface Matching {
  readonly caseSensitive: boolean;
  readonly byId?: boolean;
}

type Named = Pick<T.StructField, 'name' | 'metadata'>;

export type Conform = (vector: Vector) => Vector;

export const isSameName = (a: string, b: string, caseSensitive: boolean): boolean =>
  caseSensitive ? a === b : a.toLowerCase() === b.toLowerCase();

/** The place of the field with a name. One in another case will do, unless case counts. */
export function placeOf(fields: readonly Named[], name: string, caseSensitive = false): number {
  const exact = fields.findIndex(field => field.name === name);
  return exact >= 0 || caseSensitive ? exact : fields.findIndex(field => isSameName(field.name, name, false));
}

/** The place of a field of one list in another. Where names repeat, its own place comes first. */
export function matchOf(fields: readonly Named[], { name, metadata }: Named, own: number, matching: Matching): number {
  const id = matching.byId ? metadata?.[FIELD_ID] : undefined;
  if (id !== undefined) return fields.findIndex(field => field.metadata?.[FIELD_ID] === id);
  return fields[own]?.name === name ? own : placeOf(fields, name, matching.caseSensitive);
}

function widens(from: T.DataType, to: T.DataType): boolean {
  if (to.kind === 'string') return from.kind === 'string' || from === T.BINARY || from === T.NULL;
  if (to === T.BINARY && from.kind === 'string') return true;
  const isRelated = from.kind === to.kind || from === T.NULL || T.isNumeric(from) === T.isNumeric(to);
  return (
    isRelated && isUpCast(from, to) && !(T.isFloating(to) && from === T.LONG) && !(to === T.FLOAT && from === T.INT)
  );
}

/** Whether values of one type, read as another, are the same values in the same order. */
export function keepsOrder(from: T.DataType, to: T.DataType): boolean {
  if (to.kind === 'string') return from.kind === 'string' && to.collation === T.DEFAULT_COLLATION;
  return T.sameType(from, to) || (T.isIntegral(from) && T.isIntegral(to));
}

function nestedConformer(
  from: T.DataType,
  to: T.DataType,
  inner: (from: T.DataType, to: T.DataType) => Conform,
  matching: Matching,
): (nested: NestedVector) => Vector[] {
  if (from.kind !== 'struct' || to.kind !== 'struct') {
    const parts = T.innerTypes(from).map((type, index) => inner(type, T.innerTypes(to)[index]));
    return ({ children }) => children.map((child, index) => parts[index](child));
  }
  const parts = to.fields.map((field, own) => {
    const place = matchOf(from.fields, field, own, matching);
    const conform = place < 0 ? undefined : inner(from.fields[place].dataType, field.dataType);
    return ({ children, data }: NestedVector): Vector =>
      conform?.(children[place]) ??
      nullsOfType(field.dataType, children[0]?.data.length ?? data.reduce((a, b) => Math.max(a, b), 0) + 1);
  });
  return nested => parts.map(part => part(nested));
}

/** Reads a file's column as a field whose type holds all its values. A struct's fields are matched as columns are. */
export function conformerOf(file: string, stored: T.DataType, field: T.StructField, matching: Matching): Conform {
  function conformer(from: T.DataType, to: T.DataType): Conform {
    if (from.kind === to.kind && T.isNested(to)) {
      const childrenOf = nestedConformer(from, to, conformer, matching);
      return vector => {
        const nested = packed(from, vector) as NestedVector;
        return { ...nested, children: childrenOf(nested) };
      };
    }
    if (from.kind === to.kind && (T.sameType(from, to) || keepsValue(from, to))) return vector => vector;
    if (!widens(from, to)) {
      throw new SparkError(
        'FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH',
        `The column ${field.name} of ${file} is ${stored.sql}, and cannot be read as ${field.dataType.sql}. Read it as it is, and then cast it.`,
      );
    }
    if (from === T.NULL) return ({ data }) => nullsOfType(to, data.length);
    // As in Spark, the kinds of timestamp are read as each other with no shift.
    if (keepsOrder(from, to) || (from !== T.DATE && T.isDatetime(from) && T.isDatetime(to))) return vector => vector;
    if (to.kind === 'string' || to === T.BINARY)
      return vector => ({ ...(packed(from, vector) as TextVector), layout: to === T.BINARY ? 'binary' : 'text' });
    const cast = casterOf(from, to, { mode: 'ansi', timeZone: 'UTC' });
    return vector => mapVector(vector, to, cast);
  }
  return conformer(stored, field.dataType);
}

function mergedFields(
  known: readonly T.StructField[],
  added: readonly T.StructField[],
  matching: Matching,
): T.StructField[] {
  const fields = [...known];
  for (const [own, field] of added.entries()) {
    const place = matchOf(known, field, own, matching);
    if (place < 0) fields.push(field);
    else fields[place] = { ...known[place], dataType: mergedType(known[place].dataType, field.dataType, matching) };
  }
  return fields;
}

function mergedType(a: T.DataType, b: T.DataType, matching: Matching): T.DataType {
  if (a.kind === 'struct' && b.kind === 'struct') return new T.StructType(mergedFields(a.fields, b.fields, matching));
  if (a.kind === 'array' && b.kind === 'array')
    return new T.ArrayType(mergedType(a.elementType, b.elementType, matching));
  if (a.kind === 'map' && b.kind === 'map')
    return new T.MapType(a.keyType, mergedType(a.valueType, b.valueType, matching));
  return !widens(b, a) && widens(a, b) ? b : a;
}

/** The rows of a file with its own schema, under another. A column that the file lacks is null. */
export function conformed(
  file: string,
  part: TypedTable,
  fields: readonly T.StructField[],
  matching: Matching,
): TypedTable['table'] {
  const { length } = part.table;
  const vectors = fields.map((field, own) => {
    const place = matchOf(part.fields, field, own, matching);
    if (place < 0) return nullsOfType(field.dataType, length);
    return conformerOf(file, part.fields[place].dataType, field, matching)(part.table.vectors[place]);
  });
  return { length, vectors };
}

/** Whether a stored column is needed. */
export function wantedBy({ columns, schema, settings }: ReadRequest): (name: string) => boolean {
  const names = columns ?? schema?.fields.map(({ name }) => name);
  return name => names?.some(each => isSameName(each, name, settings.caseSensitive)) ?? true;
}

/** The needed columns of files that each have a schema: those that are given, or of all the files, or of the first. */
export function frameFields(
  stored: readonly (readonly T.StructField[])[],
  request: ReadRequest,
  merges: boolean,
): readonly T.StructField[] {
  const { schema, settings } = request;
  if (!schema) return (merges ? stored : stored.slice(0, 1)).reduce((a, b) => mergedFields(a, b, settings));
  const isWanted = wantedBy(request);
  request.onColumns?.(schema.fields.map(({ name }) => name));
  return request.columns ? schema.fields.filter(({ name }) => isWanted(name)) : schema.fields;
}
