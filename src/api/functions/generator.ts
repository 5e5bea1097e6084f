import type { ColumnOrName } from '../column/arguments.js';
import type { ColumnsOrNames, Exploding, Inlining, Nullable } from '../typing/calls.js';
import { wrapper } from './wrapper.js';

/** A row for each element of an array, as `col`, or for each entry of a map, as `key` and `value`. */
export const explode: Exploding<never, false> = wrapper('explode');

/** `explode` that gives a row of nulls for a collection that is null or empty. */
export const explode_outer: Exploding<null, false> = wrapper('explode_outer');

/** `explode` with each element's position from 0, as `pos`. */
export const posexplode: Exploding<never, true> = wrapper('posexplode');

/** `posexplode` that gives a row of nulls for a collection that is null or empty. */
export const posexplode_outer: Exploding<null, true> = wrapper('posexplode_outer');

/** A row for each struct in an array, with a column for each field. */
export const inline: Inlining<never> = wrapper('inline');

/** `inline` that gives a row of nulls for an array that is null or empty. */
export const inline_outer: Inlining<null> = wrapper('inline_outer');

/** A column of text for each named field of a JSON object: `c0`, `c1` and so on. */
export const json_tuple: Nullable<[json: ColumnOrName, ...fields: (string | readonly string[])[]], string> = wrapper(
  'json_tuple',
  { text: [1], rest: 1 },
);

/** Deals the values into so many rows. */
export const stack: Nullable<[...countAndValues: ColumnsOrNames[]], unknown> = wrapper('stack', { rest: 0 });
