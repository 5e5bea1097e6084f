import type { ColumnOrName } from '../column/arguments.js';
import type { ColumnOr, ColumnsOrNames, Derived, NeverNull, Nullable } from '../typing/calls.js';
import { wrapper } from './wrapper.js';

/** Null when the condition is true, and otherwise an error. */
export const assert_true: NeverNull<[condition: ColumnOrName, message?: ColumnOr<string>], null> = wrapper(
  'assert_true',
  { text: [1] },
);

/** Fails the query with a message. */
export const raise_error: NeverNull<[message: ColumnOr<string>], null> = wrapper('raise_error', { text: [0] });

/** The name of the current catalog. */
export const current_catalog: NeverNull<[], string> = wrapper('current_catalog');

/** The name of the current database. */
export const current_database: NeverNull<[], string> = wrapper('current_database');

/** The same as `current_database`. */
export const current_schema: typeof current_database = wrapper('current_schema');

/** The name of the user. */
export const current_user: NeverNull<[], string> = wrapper('current_user');

/** The same as `current_user`. */
export const session_user: typeof current_user = wrapper('session_user');

/** The same as `current_user`. */
export const user: typeof current_user = wrapper('user');

/** The size of the file that a row came from, which is -1 for data in memory. */
export const input_file_block_length: NeverNull<[], number> = wrapper('input_file_block_length');

/** 0 for a row of a file, and -1 for data in memory. */
export const input_file_block_start: NeverNull<[], number> = wrapper('input_file_block_start');

/** The URL of the file that a row came from, which is empty for data in memory. */
export const input_file_name: NeverNull<[], string> = wrapper('input_file_name');

/** Calls one of a fixed table of Java's static methods. Give the two names as `lit(...)`. */
export const reflect: Nullable<[...classMethodAndArguments: ColumnsOrNames[]], string> = wrapper('reflect', {
  rest: 0,
});

/** The same as `reflect`. */
export const java_method: typeof reflect = wrapper('java_method', { rest: 0 });

/** `reflect` that gives null when the method fails. */
export const try_reflect: Nullable<[...classMethodAndArguments: ColumnsOrNames[]], string> = wrapper('try_reflect', {
  rest: 0,
});

/** A number that grows from each row to the next. */
export const monotonically_increasing_id: NeverNull<[], number> = wrapper('monotonically_increasing_id');

/** The same as `monotonically_increasing_id`. */
export const monotonicallyIncreasingId: typeof monotonically_increasing_id = wrapper('monotonically_increasing_id');

/** A random number from 0 up to 1. A seed gives the numbers that Spark gives for one partition. */
export const rand: NeverNull<[seed?: ColumnOr<number | bigint>], number> = wrapper('rand');

/** The same as `rand`. */
export const random: typeof rand = wrapper('random');

/** A random number from the standard normal distribution. */
export const randn: NeverNull<[seed?: ColumnOr<number | bigint>], number> = wrapper('randn');

/** Random letters and digits. */
export const randstr: NeverNull<[length: ColumnOr<number>, seed?: ColumnOr<number | bigint>], string> =
  wrapper('randstr');

/** A random number between two constants. It is whole when both are. */
export const uniform: Derived<
  [min: ColumnOr<number>, max: ColumnOr<number>, seed?: ColumnOr<number | bigint>],
  'numericOrNull'
> = wrapper('uniform');

/** The number of the row's partition, which is 0 for a local frame. */
export const spark_partition_id: NeverNull<[], number> = wrapper('spark_partition_id');

/** The value's type, as DDL text. */
const typeOf: NeverNull<[value: ColumnOrName], string> = wrapper('typeof');

export { typeOf, typeOf as typeof };

/** A random UUID. */
export const uuid: NeverNull<[], string> = wrapper('uuid');

/** The version of Spark whose answers these are. */
export const version: NeverNull<[], string> = wrapper('version');
