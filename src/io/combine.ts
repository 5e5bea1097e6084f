import { concatTables } from '../columns/index.js';
import { SparkError } from '../errors/index.js';
import * as T from '../types/index.js';
import { casterOf, keepsValue } from '../values/cast/caster.js';
import { isUpCast } from '../values/cast/rules.js';
import type { MapValue, Value } from '../values/value.js';
import { mapVector, nullVector } from './columns/vectors.js';
import type { Loaded, ReadRequest, TypedTable } from './format.js';
import type { Input } from './source/input.js';

type Convert = (value: Value) => Value;

export const isSameName = (a: string, b: string, caseSensitive: boolean): boolean =>
  caseSensitive ? a === b : a.toLowerCase() === b.toLowerCase();

/** The place of the field with a name. One in another case will do, unless case counts. */
export function placeOf(fields: readonly { name: string }[], name: string, caseSensitive = false): number {
  const exact = fields.findIndex(field => field.name === name);
  return exact >= 0 || caseSensitive
    ? exact
    : fields.findIndex(field => field.name.toLowerCase() === name.toLowerCase());
}

/** The place of a field of one list in another. Where names repeat, its own place comes first. */
const matchOf = (fields: readonly T.StructField[], { name }: T.StructField, own: number): number =>
  fields[own]?.name === name ? own : placeOf(fields, name);

function widens(from: T.DataType, to: T.DataType): boolean {
  if (to.kind === 'string') return from.kind === 'string' || from === T.BINARY || from === T.NULL;
  if (to === T.BINARY && from.kind === 'string') return true;
  const isRelated = from.kind === to.kind || from === T.NULL || T.isNumeric(from) === T.isNumeric(to);
  return (
    isRelated && isUpCast(from, to) && !(T.isFloating(to) && from === T.LONG) && !(to === T.FLOAT && from === T.INT)
  );
}

/** Reads stored values as a type that holds them all. A struct's fields are matched by name. */
function converterOf(from: T.DataType, to: T.DataType, refuse: () => never): Convert {
  const present = presentConverterOf(from, to, refuse);
  return value => (value === null ? null : present(value as never));
}

function presentConverterOf(from: T.DataType, to: T.DataType, refuse: () => never): (value: never) => Value {
  if (from.kind === 'struct' && to.kind === 'struct') {
    const readers = to.fields.map((field, own) => {
      const place = matchOf(from.fields, field, own);
      const convert = converterOf(from.fields[place]?.dataType ?? T.NULL, field.dataType, refuse);
      return (row: Value[]) => convert(row[place] ?? null);
    });
    return (row: Value[]) => readers.map(read => read(row));
  }
  if (from.kind === to.kind && T.isNested(to)) {
    const [first, second] = T.innerTypes(from).map((inner, i) => converterOf(inner, T.innerTypes(to)[i], refuse));
    if (to.kind === 'array') return (items: Value[]) => items.map(first);
    return ({ keys, values }: MapValue) => ({ keys: keys.map(first), values: values.map(second) });
  }
  // As in Spark, the kinds of timestamp are read as each other with no shift.
  return widens(from, to) ? casterOf(from, to, { mode: 'ansi', timeZone: 'UTC' }) : refuse();
}

function mergedFields(known: readonly T.StructField[], added: readonly T.StructField[]): T.StructField[] {
  const fields = [...known];
  for (const [own, field] of added.entries()) {
    const place = matchOf(known, field, own);
    if (place < 0) fields.push(field);
    else fields[place] = { ...known[place], dataType: mergedType(known[place].dataType, field.dataType) };
  }
  return fields;
}

function mergedType(a: T.DataType, b: T.DataType): T.DataType {
  if (a.kind === 'struct' && b.kind === 'struct') return new T.StructType(mergedFields(a.fields, b.fields));
  if (a.kind === 'array' && b.kind === 'array') return new T.ArrayType(mergedType(a.elementType, b.elementType));
  if (a.kind === 'map' && b.kind === 'map') return new T.MapType(a.keyType, mergedType(a.valueType, b.valueType));
  return !widens(b, a) && widens(a, b) ? b : a;
}

/** The rows of a file with its own schema, under another. A column that the file lacks is null. */
export function conformed(file: string, part: TypedTable, fields: readonly T.StructField[]): TypedTable['table'] {
  const { length } = part.table;
  const vectors = fields.map((field, own) => {
    const [place, to] = [matchOf(part.fields, field, own), field.dataType];
    if (place < 0) return nullVector(to, length);
    const [from, vector] = [part.fields[place].dataType, part.table.vectors[place]];
    if (T.sameType(from, to) || (from.kind === to.kind && !T.isNested(to) && keepsValue(from, to))) return vector;
    const refuse = (): never => {
      throw new SparkError(
        'FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH',
        `The column ${field.name} of ${file} is ${from.sql}, and cannot be read as ${to.sql}. Read it as it is, and then cast it.`,
      );
    };
    return mapVector(vector, to, converterOf(from, to, refuse));
  });
  return { length, vectors };
}

/** Whether a stored column is needed. */
export function wantedBy({ columns, schema }: ReadRequest): (name: string) => boolean {
  const names = (columns ?? schema?.fields.map(({ name }) => name))?.map(name => name.toLowerCase());
  return name => names?.includes(name.toLowerCase()) ?? true;
}

/** Joins files that each have a schema. Unless the caller says otherwise, the frame has the columns of them all. */
export function combined(inputs: readonly Input[], parts: readonly TypedTable[], request: ReadRequest): Loaded {
  const merging = request.options.flag('mergeSchema', true) ? parts : parts.slice(0, 1);
  const fields = request.schema?.fields ?? merging.map(part => part.fields).reduce(mergedFields);
  const tables = parts.map((part, index) => conformed(inputs[index].name, part, fields));
  const columns = fields.map(({ dataType }) => ({ type: dataType }));
  return { fields, table: concatTables(columns, tables), counts: tables.map(({ length }) => length) };
}
