import type { ColumnOrName } from '../column/arguments.js';
import type { ColumnsOrNames, Derived, NeverNull, NullIfNull, NullIfUnreadable } from '../typing/calls.js';
import { wrapper } from './wrapper.js';

/** The first value that is not null. */
export const coalesce: Derived<[...values: ColumnsOrNames[]], 'coalesced'> = wrapper('coalesce', { rest: 0 });

/** Whether two values are equal, where null equals null and nothing else. */
export const equal_null: NeverNull<[left: ColumnOrName, right: ColumnOrName], boolean> = wrapper('equal_null');

/** The greatest of the values, leaving out nulls. */
export const greatest: Derived<[...values: ColumnsOrNames[]], 'coalesced'> = wrapper('greatest', { rest: 0 });

/** The least of the values, leaving out nulls. */
export const least: Derived<[...values: ColumnsOrNames[]], 'coalesced'> = wrapper('least', { rest: 0 });

/** The value, or the fallback when it is null. */
export const nvl: Derived<[value: ColumnOrName, fallback: ColumnOrName], 'coalesced'> = wrapper('nvl');

/** The same as `nvl`. */
export const ifnull: typeof nvl = wrapper('ifnull');

/** Whether the value is NaN. */
export const isnan: NeverNull<[value: ColumnOrName], boolean> = wrapper('isnan');

/** Whether the value is not null. */
export const isnotnull: NeverNull<[value: ColumnOrName], boolean> = wrapper('isnotnull');

/** Whether the value is null. */
export const isnull: NeverNull<[value: ColumnOrName], boolean> = wrapper('isnull');

/** The value, or the fallback when it is NaN. */
export const nanvl: NullIfUnreadable<[value: ColumnOrName, fallback: ColumnOrName], number> = wrapper('nanvl');

/** The opposite of a condition. Null stays null. */
export const not: NullIfNull<[condition: ColumnOrName], boolean> = wrapper('not');

/** The value, or null when it equals the other. */
export const nullif: Derived<[value: ColumnOrName, other: ColumnOrName], 'sameOrNull'> = wrapper('nullif');

/** The value, or null when it is zero. */
export const nullifzero: Derived<[value: ColumnOrName], 'sameOrNull'> = wrapper('nullifzero');

/** One of two results, by whether a value is null. */
export const nvl2: Derived<[value: ColumnOrName, ifPresent: ColumnOrName, ifNull: ColumnOrName], 'later'> =
  wrapper('nvl2');

/** The value, or zero when it is null. */
export const zeroifnull: Derived<[value: ColumnOrName], 'zeroIfNull'> = wrapper('zeroifnull');
