import type { ColumnOrLiteral, ColumnOrName } from '../column/arguments.js';
import type { ColumnOr, Derived, NeverNull } from '../typing/calls.js';
import { wrapper } from './wrapper.js';

/** The share of the partition's rows that come no later than this one. */
export const cume_dist: NeverNull<[], number> = wrapper('cume_dist');

/** The rank, with no gap after a tie: 1, 1, 2. */
export const dense_rank: NeverNull<[], number> = wrapper('dense_rank');

/** The value so many rows earlier (one by default), or the fallback when there is no such row. */
export const lag: Derived<
  [column: ColumnOrName, offset?: ColumnOr<number>, fallback?: ColumnOrLiteral, ignoreNulls?: boolean],
  'offset'
> = wrapper('lag', { text: [2], ignoreNulls: 3, defaults: { 1: 1, 2: null } });

/** The value so many rows later (one by default), or the fallback when there is no such row. */
export const lead: Derived<
  [column: ColumnOrName, offset?: ColumnOr<number>, fallback?: ColumnOrLiteral, ignoreNulls?: boolean],
  'offset'
> = wrapper('lead', { text: [2], ignoreNulls: 3, defaults: { 1: 1, 2: null } });

/** The value in the frame's row at a position, counting from 1. */
export const nth_value: Derived<
  [column: ColumnOrName, position: ColumnOr<number>, ignoreNulls?: boolean],
  'sameOrNull'
> = wrapper('nth_value', { ignoreNulls: 2 });

/** Which of so many near-equal runs of rows this one is in, from 1. */
export const ntile: NeverNull<[buckets: ColumnOr<number>], number> = wrapper('ntile');

/** The rank scaled to run from 0 to 1. */
export const percent_rank: NeverNull<[], number> = wrapper('percent_rank');

/** The rank, with a gap after a tie: 1, 1, 3. */
export const rank: NeverNull<[], number> = wrapper('rank');

/** The row's position in its partition, from 1. */
export const row_number: NeverNull<[], number> = wrapper('row_number');
