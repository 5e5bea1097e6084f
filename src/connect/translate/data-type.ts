import { notImplemented } from '../../errors/index.js';
import {
  ArrayType,
  BINARY,
  BOOLEAN,
  BYTE,
  CALENDAR_INTERVAL,
  DATE,
  type DataType,
  DayTimeIntervalType,
  DecimalType,
  DOUBLE,
  FLOAT,
  field,
  INT,
  LONG,
  MapType,
  NULL,
  SHORT,
  STRING,
  StringType,
  type StructField,
  StructType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VARIANT,
  YearMonthIntervalType,
} from '../../types/index.js';
import type { DataType_StructField, DataType as Message } from '../generated/protocol.js';

const SIMPLE = [
  NULL,
  BOOLEAN,
  BYTE,
  SHORT,
  LONG,
  FLOAT,
  DOUBLE,
  BINARY,
  DATE,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  CALENDAR_INTERVAL,
  VARIANT,
];
const YEAR_MONTH_FIELDS = ['year', 'month'] as const;
const DAY_TIME_FIELDS = ['day', 'hour', 'minute', 'second'] as const;

const fieldRange = (fields: readonly string[], { start, end }: { start: string; end: string }) => ({
  startField: fields.indexOf(start),
  endField: fields.indexOf(end),
});

function kindOf(type: DataType): Message['kind'] {
  switch (type.kind) {
    case 'int':
      return { case: 'integer', value: {} };
    case 'string':
      return { case: 'string', value: { collation: type.collation } };
    case 'decimal':
      return { case: 'decimal', value: { precision: type.precision, scale: type.scale } };
    case 'yearMonthInterval':
      return { case: type.kind, value: fieldRange(YEAR_MONTH_FIELDS, type) };
    case 'dayTimeInterval':
      return { case: type.kind, value: fieldRange(DAY_TIME_FIELDS, type) };
    case 'array':
      return { case: 'array', value: { elementType: typeMessage(type.elementType), containsNull: type.containsNull } };
    case 'map': {
      const [keyType, valueType] = [type.keyType, type.valueType].map(typeMessage);
      return { case: 'map', value: { keyType, valueType, valueContainsNull: type.valueContainsNull } };
    }
    case 'struct': {
      const fields = type.fields.map(({ name, dataType, nullable, metadata }) => ({
        name,
        dataType: typeMessage(dataType),
        nullable,
        metadata: JSON.stringify(metadata),
      }));
      return { case: 'struct', value: { fields } };
    }
    default:
      return { case: type.kind, value: {} };
  }
}

export const typeMessage = (type: DataType): Message => ({ kind: kindOf(type) });

function fieldOf({ name, dataType, nullable, metadata }: DataType_StructField): StructField {
  return field(name!, typeOf(dataType), nullable, metadata && metadata !== '{}' ? JSON.parse(metadata) : undefined);
}

/** A type of the server's. CHAR and VARCHAR are read as STRING, and a user-defined type as the type that stores it. */
export function typeOf({ kind }: Message = {}): DataType {
  switch (kind?.case) {
    case 'integer':
      return INT;
    case 'char':
    case 'varChar':
      return STRING;
    case 'string':
      return (kind.value.collation || STRING.collation) === STRING.collation
        ? STRING
        : new StringType(kind.value.collation);
    case 'decimal':
      return new DecimalType(kind.value.precision, kind.value.scale);
    case 'yearMonthInterval':
      return new YearMonthIntervalType(
        YEAR_MONTH_FIELDS[kind.value.startField ?? 0],
        YEAR_MONTH_FIELDS[kind.value.endField ?? 1],
      );
    case 'dayTimeInterval':
      return new DayTimeIntervalType(
        DAY_TIME_FIELDS[kind.value.startField ?? 0],
        DAY_TIME_FIELDS[kind.value.endField ?? 3],
      );
    case 'array':
      return new ArrayType(typeOf(kind.value.elementType), kind.value.containsNull);
    case 'map':
      return new MapType(typeOf(kind.value.keyType), typeOf(kind.value.valueType), kind.value.valueContainsNull);
    case 'struct':
      return new StructType(kind.value.fields?.map(fieldOf));
    case 'udt':
      return typeOf(kind.value.sqlType);
  }
  const simple = SIMPLE.find(type => type.kind === kind?.case);
  if (simple) return simple;
  throw notImplemented(
    `one of the types in the server's schema (${kind?.case ?? 'from a later Spark'}); cast it in SQL`,
  );
}
