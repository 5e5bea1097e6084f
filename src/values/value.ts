/**
 * A 64-bit integer, or a decimal's unscaled digits. It is a `number` when it is a safe integer, a `bigint` otherwise,
 * and never -0. Each value has one form, so `===` and `<` work on any two.
 */
export type Long = number | bigint;

/** A map's entries in order. Keys are distinct and never null. */
export interface MapValue {
  readonly keys: readonly Value[];
  readonly values: readonly Value[];
}

/** The parts of a calendar interval, which do not convert into each other. */
export interface CalendarIntervalValue {
  readonly months: number;
  readonly days: number;
  readonly micros: Long;
}

/** A VARIANT in Spark's binary encoding. */
export interface VariantValue {
  readonly value: Uint8Array;
  readonly metadata: Uint8Array;
}

/**
 * A value inside the engine. Its data type says how to read it, and nothing changes it once it is made.
 *
 * - TINYINT to INT: a number, never -0. FLOAT: a number that `Math.fround` leaves alone. DOUBLE: a number.
 * - BIGINT, DECIMAL (unscaled), both timestamps and day-time intervals (microseconds): a `Long`.
 * - DATE: days since 1970. Year-month interval: months.
 * - STRING: a string. A byte that is not valid UTF-8 is kept as the lone surrogate U+DC00 + byte.
 * - ARRAY and STRUCT: an array, a struct's in the order of its fields.
 */
export type Value =
  | null
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | readonly Value[]
  | MapValue
  | CalendarIntervalValue
  | VariantValue;
