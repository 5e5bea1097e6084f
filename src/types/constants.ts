import {
  type DataType,
  DayTimeIntervalType,
  type Metadata,
  SimpleType,
  StringType,
  type StructField,
  YearMonthIntervalType,
} from './data-type.js';

export const NULL = new SimpleType('null');
export const BOOLEAN = new SimpleType('boolean');
export const BYTE = new SimpleType('byte');
export const SHORT = new SimpleType('short');
export const INT = new SimpleType('int');
export const LONG = new SimpleType('long');
export const FLOAT = new SimpleType('float');
export const DOUBLE = new SimpleType('double');
export const BINARY = new SimpleType('binary');
export const DATE = new SimpleType('date');
export const TIMESTAMP = new SimpleType('timestamp');
export const TIMESTAMP_NTZ = new SimpleType('timestampNtz');
export const CALENDAR_INTERVAL = new SimpleType('calendarInterval');
export const VARIANT = new SimpleType('variant');
export const STRING = new StringType();
export const YEAR_MONTH = new YearMonthIntervalType();
export const DAY_TIME = new DayTimeIntervalType();

export function field(name: string, dataType: DataType, nullable = true, metadata?: Metadata): StructField {
  return metadata ? { name, dataType, nullable, metadata } : { name, dataType, nullable };
}
