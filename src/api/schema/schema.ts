import { AnalysisError } from '../../errors/index.js';
import { checkNesting } from '../../errors/limits.js';
import { parseDataType, parseSchema } from '../../sql/index.js';
import {
  ArrayType,
  type DataType,
  field,
  MapType,
  type Metadata,
  type StructField,
  StructType,
} from '../../types/index.js';
import { jsonForm } from '../../types/json-form.js';
import type { Settings } from '../../values/settings.js';
import type { HOLDS, Holds, TypeLike, ValueOfType } from '../typing/ddl.js';
import type { EntriesOf, IsOneName, OpenEntry, OpenRow, RowFrom } from '../typing/rows.js';
import { describeValue, isObject } from '../values/shapes.js';
import { fieldMetadata } from './metadata.js';
import { ddlText, treeText } from './schema-text.js';

/** Null, unless the flag is known to be false. */
export type NullUnless<Flag> = [Flag] extends [false] ? never : null;

export type FieldEntry<Name, Type, Nullable> =
  IsOneName<Name> extends true ? [Name, ValueOfType<Type> | NullUnless<Nullable>] : OpenEntry;

/** A field whose name and values the compiler knows. */
export type TypedField<Entry> = StructField & Holds<Entry>;

/** Named fields in order: a frame's schema, or the type of a struct. It never changes. */
export class Schema<out Row = OpenRow> extends StructType {
  declare readonly [HOLDS]: Row;

  /** The fields' names. */
  get fieldNames(): string[] {
    return this.fields.map(({ name }) => name);
  }

  /** The same as `fieldNames`. */
  get names(): string[] {
    return this.fieldNames;
  }

  /** The number of fields. */
  get length(): number {
    return this.fields.length;
  }

  /** The position of the field with exactly this name. */
  fieldIndex(name: string): number {
    const index = this.fieldNames.indexOf(name);
    if (index >= 0) return index;
    throw new AnalysisError(
      'FIELD_NOT_FOUND',
      `There is no field '${name}'. There are: ${this.fieldNames.join(', ')}.`,
    );
  }

  /** The field with this name, or at this position. */
  apply(name: string | number): StructField {
    return this.fields[typeof name === 'number' ? name : this.fieldIndex(name)];
  }

  /** A schema with one more field. */
  add<Known, Name extends string, const Type extends TypeLike, Nullable extends boolean = true>(
    this: Holds<Known>,
    name: Name,
    dataType: Type,
    nullable?: Nullable,
    metadata?: Metadata,
  ): Schema<RowFrom<EntriesOf<Known> | FieldEntry<Name, Type, Nullable>>>;
  add<Known, Entry = OpenEntry>(
    this: Holds<Known>,
    field: StructField & Partial<Holds<Entry>>,
  ): Schema<RowFrom<EntriesOf<Known> | Entry>>;
  add(first: string | StructField, dataType?: TypeLike, nullable = true, metadata?: Metadata): Schema<unknown> {
    return schemaOf([
      ...this.fields,
      typeof first === 'string' ? field(first, dataTypeOf(dataType), nullable, metadata) : first,
    ]);
  }

  /** The fields as DDL text, which `createDataFrame` reads back. */
  toDDL(): string {
    return ddlText(this.fields);
  }

  /** The schema as `printSchema` prints it, down to so many levels. */
  treeString(levels = 0): string {
    return treeText(this, levels);
  }

  /** The schema as Spark's JSON. */
  json(): string {
    return JSON.stringify(jsonForm(this));
  }

  /** Whether another schema has the same names, types, nullability and metadata. */
  equals(other: StructType): boolean {
    return this.json() === JSON.stringify(jsonForm(other));
  }
}

/** A schema that shares nothing changeable with the fields that it is made from. */
export function schemaOf(fields: readonly StructField[], depth = 0): Schema<never> {
  const copies = Array.from(fields, ({ name, dataType, nullable, metadata }) =>
    Object.freeze(field(String(name), dataTypeOf(dataType, undefined, depth + 1), nullable, fieldMetadata(metadata))),
  );
  return Object.freeze(new Schema<never>(Object.freeze(copies))) as Schema<never>;
}

/** A frozen data type, from a type object, its DDL text, or one of the constructors in `types` left uncalled. */
export function dataTypeOf(given: unknown, settings?: Settings, depth = 0): DataType {
  checkNesting(depth, 'A data type');
  const found =
    typeof given === 'string' ? parseDataType(given, settings) : typeof given === 'function' ? given() : given;
  if (!isObject(found) || !('catalogString' in found)) {
    const message = `Expected a data type or its DDL text, and got ${describeValue(given)}.`;
    throw new AnalysisError('NOT_DATATYPE_OR_STR', message);
  }
  const type = found as DataType;
  if (Object.isFrozen(type)) return type;
  if (type.kind === 'struct') return schemaOf(type.fields, depth);
  const inner = (each: DataType): DataType => dataTypeOf(each, settings, depth + 1);
  if (type.kind === 'array') return Object.freeze(new ArrayType(inner(type.elementType), type.containsNull));
  if (type.kind !== 'map') return Object.freeze(type) as DataType;
  return Object.freeze(new MapType(inner(type.keyType), inner(type.valueType), type.valueContainsNull));
}

/** A type from its object or its text, where text may also be a list of fields such as `a INT, b STRING`. */
export function typeOrSchemaOf(given: unknown, settings?: Settings): DataType {
  if (typeof given !== 'string') return dataTypeOf(given);
  try {
    return parseSchema(given, settings);
  } catch (asSchema) {
    try {
      return parseDataType(given, settings);
    } catch (asType) {
      throw /^\s*(`|\w+[\s:]+\w)/.test(given) ? asSchema : asType;
    }
  }
}

/** A schema from a struct type or DDL text. Any other type is one column called `value`. */
export function rowSchemaOf(given: unknown, settings?: Settings): StructType {
  const type = typeOrSchemaOf(given, settings);
  return type.kind === 'struct' ? type : new StructType([field('value', type)]);
}
