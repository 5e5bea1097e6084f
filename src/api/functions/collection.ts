import type { ColumnOrLiteral, ColumnOrName } from '../column/arguments.js';
import type { ColumnOr, ColumnsOrNames, Derived, NeverNull, Nullable, NullIfNull } from '../typing/calls.js';
import type { OpenRow } from '../typing/rows.js';
import { wrapper } from './wrapper.js';

/** An array of the values. */
export const array: Derived<[...elements: ColumnsOrNames[]], 'array'> = wrapper('array', { rest: 0 });

/** The array with an element added at the end. */
export const array_append: Derived<[array: ColumnOrName, element: ColumnOrLiteral], 'grown'> = wrapper('array_append', {
  text: [1],
});

/** The array without its nulls. */
export const array_compact: Derived<[array: ColumnOrName], 'compacted'> = wrapper('array_compact');

/** Whether the array has the element. It is null when only a null in it might be that. */
export const array_contains: Nullable<[array: ColumnOrName, element: ColumnOrLiteral], boolean> = wrapper(
  'array_contains',
  { text: [1] },
);

/** The array with each element once. */
export const array_distinct: Derived<[array: ColumnOrName], 'same'> = wrapper('array_distinct');

/** The different elements of the first array that the second lacks. */
export const array_except: Derived<[left: ColumnOrName, right: ColumnOrName], 'elements'> = wrapper('array_except');

/** The array with an element put at a position, from 1, or from the end when negative. */
export const array_insert: Derived<
  [array: ColumnOrName, position: ColumnOrName, element: ColumnOrLiteral],
  'inserted'
> = wrapper('array_insert', { text: [2] });

/** The different elements that both arrays have. */
export const array_intersect: Derived<[left: ColumnOrName, right: ColumnOrName], 'elements'> =
  wrapper('array_intersect');

/** Joins the elements with a delimiter. Nulls are left out unless there is text for them. */
export const array_join: NullIfNull<
  [array: ColumnOrName, delimiter: ColumnOr<string>, nullText?: ColumnOr<string>],
  string
> = wrapper('array_join', { text: [1, 2] });

/** The greatest element. */
export const array_max: Derived<[array: ColumnOrName], 'element'> = wrapper('array_max');

/** The least element. */
export const array_min: Derived<[array: ColumnOrName], 'element'> = wrapper('array_min');

/** Where the element first occurs, from 1, or 0. */
export const array_position: NullIfNull<[array: ColumnOrName, element: ColumnOrLiteral], number> = wrapper(
  'array_position',
  { text: [1] },
);

/** The array with an element added at the start. */
export const array_prepend: Derived<[array: ColumnOrName, element: ColumnOrLiteral], 'grown'> = wrapper(
  'array_prepend',
  { text: [1] },
);

/** The array without any element equal to this one. */
export const array_remove: Derived<[array: ColumnOrName, element: ColumnOrLiteral], 'same'> = wrapper('array_remove', {
  text: [1],
});

/** An array with the element so many times. */
export const array_repeat: Derived<[element: ColumnOrName, count: ColumnOrName], 'repeated'> = wrapper('array_repeat');

/** The number of elements. */
export const array_size: NullIfNull<[array: ColumnOrName], number> = wrapper('array_size');

/** The different elements of both arrays. */
export const array_union: Derived<[left: ColumnOrName, right: ColumnOrName], 'elements'> = wrapper('array_union');

/** Whether two arrays share an element that is not null. */
export const arrays_overlap: Nullable<[left: ColumnOrName, right: ColumnOrName], boolean> = wrapper('arrays_overlap');

/** An array of structs, each with the elements at one position. */
export const arrays_zip: NullIfNull<[...arrays: ColumnsOrNames[]], OpenRow[]> = wrapper('arrays_zip', { rest: 0 });

/** The number of elements of an array, or of entries of a map. */
export const size: NullIfNull<[collection: ColumnOrName], number> = wrapper('size');

/** The same as `size`. */
export const cardinality: typeof size = wrapper('cardinality');

/** Joins texts, binary values or arrays. It is null when any part is. */
export const concat: Derived<[...parts: ColumnsOrNames[]], 'joined'> = wrapper('concat', { rest: 0 });

/** An array's element at a position from 1, or from the end when negative; or a map's value for a key. */
export const element_at: Derived<[collection: ColumnOrName, key: ColumnOrLiteral], 'element'> = wrapper('element_at', {
  text: [1],
});

/** One array of the elements of an array's arrays. */
export const flatten: Derived<[arrays: ColumnOrName], 'flattened'> = wrapper('flatten');

/** The element at a position from 0, or null when there is none. */
export const get: Derived<[array: ColumnOrName, index: ColumnOrName], 'element'> = wrapper('get');

/** A map of keys and values given in turn. */
export const map: Derived<[...keysAndValues: ColumnsOrNames[]], 'map'> = wrapper('map', { rest: 0 });

/** The same as `map`. */
export const create_map: typeof map = wrapper('map', { rest: 0 });

/** One map with the entries of all. */
export const map_concat: Derived<[...maps: ColumnsOrNames[]], 'any'> = wrapper('map_concat', { rest: 0 });

/** Whether the map has the key. */
export const map_contains_key: NullIfNull<[map: ColumnOrName, key: ColumnOrLiteral], boolean> = wrapper(
  'map_contains_key',
  { text: [1] },
);

/** The entries, as an array of structs of `key` and `value`. */
export const map_entries: Derived<[map: ColumnOrName], 'entries'> = wrapper('map_entries');

/** A map of an array of keys and one of values. */
export const map_from_arrays: Derived<[keys: ColumnOrName, values: ColumnOrName], 'paired'> =
  wrapper('map_from_arrays');

/** A map of an array of structs, each a key and its value. */
export const map_from_entries: Nullable<[entries: ColumnOrName], Map<unknown, unknown>> = wrapper('map_from_entries');

/** The keys, as an array. */
export const map_keys: Derived<[map: ColumnOrName], 'keys'> = wrapper('map_keys');

/** The values, as an array. */
export const map_values: Derived<[map: ColumnOrName], 'values'> = wrapper('map_values');

/** A struct of names and values given in turn. Give each name as `lit(...)`. */
export const named_struct: NeverNull<[...namesAndValues: ColumnsOrNames[]], OpenRow> = wrapper('named_struct', {
  rest: 0,
});

/** Text or an array in reverse. */
export const reverse: Derived<[value: ColumnOrName], 'reversed'> = wrapper('reverse');

/** An array that runs from `start` to `stop`, both included: integers, dates or timestamps. */
export const sequence: Derived<[start: ColumnOrName, stop: ColumnOrName, step?: ColumnOrName], 'range'> =
  wrapper('sequence');

/** The array in a random order. */
export const shuffle: Derived<[array: ColumnOrName, seed?: ColumnOr<number>], 'same'> = wrapper('shuffle');

/** So many elements from a position, counting from 1, or from the end when negative. */
export const slice: Derived<[array: ColumnOrName, start: ColumnOrName, length: ColumnOrName], 'same'> =
  wrapper('slice');

/** The array in order. Nulls count as least. */
export const sort_array: Derived<[array: ColumnOrName, ascending?: ColumnOr<boolean>], 'same'> = wrapper('sort_array');

/** Splits text such as `a:1,b:2` into a map. */
export const str_to_map: NullIfNull<
  [text: ColumnOrName, pairDelimiter?: ColumnOrName, keyDelimiter?: ColumnOrName],
  Map<string, string | null>
> = wrapper('str_to_map');

/** `element_at` that gives null for a position past the end. Give a constant text key as `lit(...)`. */
export const try_element_at: Derived<[collection: ColumnOrName, key: ColumnOrName], 'element'> =
  wrapper('try_element_at');
