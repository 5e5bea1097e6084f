import { AnalysisError } from '../../errors/index.js';
import * as T from '../../types/index.js';
import { collationOf } from '../../values/text/collation.js';
import type { Holds, RowOfSchema, TypeLike, ValueOfType } from '../typing/ddl.js';
import type { OpenEntry, OpenRow, RowFrom } from '../typing/rows.js';
import { constructorOf, type Maker, standingFor } from './constructors.js';
import { fieldMetadata } from './metadata.js';
import {
  dataTypeOf,
  type FieldEntry,
  type NullUnless,
  rowSchemaOf,
  type Schema,
  schemaOf,
  type TypedField,
} from './schema.js';

/** Any type that a column can have. Its `kind` tells which. */
export type { DataType } from '../../types/index.js';

type Simple<Kind extends T.SimpleKind> = T.SimpleType<Kind> & Maker<[], T.SimpleType<Kind>>;

/** VOID, whose only value is null. */
export const NullType: Simple<'null'> = standingFor(() => T.NULL);

/** BOOLEAN. */
export const BooleanType: Simple<'boolean'> = standingFor(() => T.BOOLEAN);

/** TINYINT: a signed integer of 8 bits. */
export const ByteType: Simple<'byte'> = standingFor(() => T.BYTE);

/** SMALLINT: a signed integer of 16 bits. */
export const ShortType: Simple<'short'> = standingFor(() => T.SHORT);

/** INT: a signed integer of 32 bits. */
export const IntegerType: Simple<'int'> = standingFor(() => T.INT);

/** BIGINT: a signed integer of 64 bits. */
export const LongType: Simple<'long'> = standingFor(() => T.LONG);

/** FLOAT: a floating-point number of 32 bits. */
export const FloatType: Simple<'float'> = standingFor(() => T.FLOAT);

/** DOUBLE: a JavaScript number. */
export const DoubleType: Simple<'double'> = standingFor(() => T.DOUBLE);

/** BINARY: bytes. */
export const BinaryType: Simple<'binary'> = standingFor(() => T.BINARY);

/** DATE: a day with no time or zone. */
export const DateType: Simple<'date'> = standingFor(() => T.DATE);

/** TIMESTAMP: an instant, to the microsecond, shown in the session's time zone. */
export const TimestampType: Simple<'timestamp'> = standingFor(() => T.TIMESTAMP);

/** TIMESTAMP_NTZ: a date and a time on a clock, with no zone. */
export const TimestampNTZType: Simple<'timestampNtz'> = standingFor(() => T.TIMESTAMP_NTZ);

/** The calendar interval: months, days and microseconds. */
export const CalendarIntervalType: Simple<'calendarInterval'> = standingFor(() => T.CALENDAR_INTERVAL);

/** VARIANT: a JSON-like value that carries its own type. */
export const VariantType: Simple<'variant'> = standingFor(() => T.VARIANT);

/** STRING. Call it with a collation's name for another than UTF8_BINARY. */
export const StringType: T.StringType & Maker<[collation?: string], T.StringType> = standingFor(collation =>
  collation === undefined ? T.STRING : new T.StringType(collationOf(collation).name),
);
export type StringType = T.StringType;

/** DECIMAL: an exact number of up to 38 digits, `scale` of them after the point. The default is DECIMAL(10,0). */
export const DecimalType: T.DecimalType & Maker<[precision?: number, scale?: number], T.DecimalType> = standingFor(
  (precision, scale) => new T.DecimalType(precision, scale),
);
export type DecimalType = T.DecimalType;

type Units<Unit> = [start?: Unit | number, end?: Unit | number];

/** An interval's first and last unit, given by name or by Spark's numbers. One unit alone is both. */
function unitsOf<Unit>(all: readonly Unit[], [start, end = start]: Units<Unit>): [Unit, Unit] {
  const positionOf = (unit: Unit | number): number => (typeof unit === 'number' ? unit : all.indexOf(unit));
  const [first, last] = [positionOf(start ?? 0), positionOf(end ?? all.length - 1)];
  if (first in all && last in all && first <= last) return [all[first], all[last]];
  throw new AnalysisError(
    'INVALID_INTERVAL_CASTING',
    `An interval cannot run from ${start} to ${end}. Its units are: ${all.join(', ')}.`,
  );
}

/** INTERVAL YEAR TO MONTH, or a part of it such as `YearMonthIntervalType('month')`. */
export const YearMonthIntervalType: T.YearMonthIntervalType & Maker<Units<T.YearMonthField>, T.YearMonthIntervalType> =
  standingFor((...units) => new T.YearMonthIntervalType(...unitsOf<T.YearMonthField>(['year', 'month'], units)));
export type YearMonthIntervalType = T.YearMonthIntervalType;

/** INTERVAL DAY TO SECOND, or a part of it such as `DayTimeIntervalType('hour', 'minute')`. */
export const DayTimeIntervalType: T.DayTimeIntervalType & Maker<Units<T.DayTimeField>, T.DayTimeIntervalType> =
  standingFor(
    (...units) => new T.DayTimeIntervalType(...unitsOf<T.DayTimeField>(['day', 'hour', 'minute', 'second'], units)),
  );
export type DayTimeIntervalType = T.DayTimeIntervalType;

type ArrayOf<Element, Nullable> = T.ArrayType & Holds<(ValueOfType<Element> | NullUnless<Nullable>)[]>;

/** ARRAY: a list of values of one type. */
export const ArrayType: {
  <const Element extends TypeLike, Nullable extends boolean = true>(
    elementType: Element,
    containsNull?: Nullable,
  ): ArrayOf<Element, Nullable>;
  new <const Element extends TypeLike, Nullable extends boolean = true>(
    elementType: Element,
    containsNull?: Nullable,
  ): ArrayOf<Element, Nullable>;
} = constructorOf('array', (element: T.DataType, containsNull?: boolean) =>
  dataTypeOf(new T.ArrayType(element, containsNull)),
);
export type ArrayType = T.ArrayType;

type MapOf<Key, Value, Nullable> = T.MapType & Holds<Map<ValueOfType<Key>, ValueOfType<Value> | NullUnless<Nullable>>>;

/** MAP: keys of one type, never null, each with a value of another. */
export const MapType: {
  <const Key extends TypeLike, const Value extends TypeLike, Nullable extends boolean = true>(
    keyType: Key,
    valueType: Value,
    valueContainsNull?: Nullable,
  ): MapOf<Key, Value, Nullable>;
  new <const Key extends TypeLike, const Value extends TypeLike, Nullable extends boolean = true>(
    keyType: Key,
    valueType: Value,
    valueContainsNull?: Nullable,
  ): MapOf<Key, Value, Nullable>;
} = constructorOf('map', (key: T.DataType, value: T.DataType, containsNull?: boolean) =>
  dataTypeOf(new T.MapType(key, value, containsNull)),
);
export type MapType = T.MapType;

/** One column of a schema, or one field of a struct. It is nullable unless told otherwise. */
export const StructField: {
  <Name extends string, const Type extends TypeLike, Nullable extends boolean = true>(
    name: Name,
    dataType: Type,
    nullable?: Nullable,
    metadata?: T.Metadata,
  ): TypedField<FieldEntry<Name, Type, Nullable>>;
  new <Name extends string, const Type extends TypeLike, Nullable extends boolean = true>(
    name: Name,
    dataType: Type,
    nullable?: Nullable,
    metadata?: T.Metadata,
  ): TypedField<FieldEntry<Name, Type, Nullable>>;
} = constructorOf(undefined, (name: string, type: TypeLike, nullable?: boolean, metadata?: T.Metadata) =>
  T.field(name, dataTypeOf(type), nullable, fieldMetadata(metadata)),
);
export type StructField = T.StructField;

type EntryOf<Field> =
  Field extends Holds<infer Entry>
    ? Entry
    : Field extends T.StructField
      ? FieldEntry<Field['name'], Field['dataType'], Field['nullable']>
      : OpenEntry;

type StructOf<Fields extends readonly unknown[]> = Schema<RowFrom<EntryOf<Fields[number]>>>;

/** STRUCT, and the schema of a frame: named fields in order. `add` gives a longer one. */
export const StructType: {
  <const Fields extends readonly T.StructField[] = []>(fields?: Fields): StructOf<Fields>;
  new <const Fields extends readonly T.StructField[] = []>(fields?: Fields): StructOf<Fields>;
  /** The schema that DDL text such as `id INT, name STRING` describes. */
  fromDDL<Text extends string>(text: Text): Schema<RowOfSchema<Text>>;
} = Object.assign(
  constructorOf<() => Schema<never>>('struct', (fields: readonly T.StructField[] = []) => schemaOf(fields)),
  { fromDDL: (text: string) => schemaOf(rowSchemaOf(text).fields) },
) as never;
export type StructType<Row = OpenRow> = Schema<Row>;
