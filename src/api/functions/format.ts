import type { ColumnOrName } from '../column/arguments.js';
import type { ColumnOr, NeverNull, Nullable, NullIfNull } from '../typing/calls.js';
import type { Variant } from '../values/classes.js';
import { type FormatOptions, wrapper } from './wrapper.js';

/** The part of JSON text at a path such as `$.items[0].name`. */
export const get_json_object: Nullable<[json: ColumnOrName, path: ColumnOr<string>], string> = wrapper(
  'get_json_object',
  { text: [1] },
);

/** Whether a variant is JSON's null, which is not SQL's. */
export const is_variant_null: NeverNull<[variant: ColumnOrName], boolean> = wrapper('is_variant_null');

/** The number of elements of a JSON array. */
export const json_array_length: Nullable<[json: ColumnOrName], number> = wrapper('json_array_length');

/** The keys of a JSON object. */
export const json_object_keys: Nullable<[json: ColumnOrName], string[]> = wrapper('json_object_keys');

/** JSON text as a variant. */
export const parse_json: NullIfNull<[json: ColumnOrName], Variant> = wrapper('parse_json');

/** `parse_json` that gives null for text that is not JSON. */
export const try_parse_json: Nullable<[json: ColumnOrName], Variant> = wrapper('try_parse_json');

/** The schema of a line of CSV, as DDL text. */
export const schema_of_csv: NeverNull<[sample: ColumnOr<string>, options?: FormatOptions], string> = wrapper(
  'schema_of_csv',
  { text: [0], options: 1 },
);

/** The schema of JSON text, as DDL text. */
export const schema_of_json: NeverNull<[sample: ColumnOr<string>, options?: FormatOptions], string> = wrapper(
  'schema_of_json',
  { text: [0], options: 1 },
);

/** The schema of XML text, as DDL text. */
export const schema_of_xml: NeverNull<[sample: ColumnOr<string>, options?: FormatOptions], string> = wrapper(
  'schema_of_xml',
  { text: [0], options: 1 },
);

/** The type of a variant's value, as text. */
export const schema_of_variant: NullIfNull<[variant: ColumnOrName], string> = wrapper('schema_of_variant');

/** The type that covers all the variants of a group, as text. */
export const schema_of_variant_agg: NeverNull<[variant: ColumnOrName], string> = wrapper('schema_of_variant_agg');

/** A struct as a line of CSV. */
export const to_csv: NullIfNull<[struct: ColumnOrName, options?: FormatOptions], string> = wrapper('to_csv', {
  options: 1,
});

/** A struct, an array, a map or a variant as JSON text. */
export const to_json: NullIfNull<[value: ColumnOrName, options?: FormatOptions], string> = wrapper('to_json', {
  options: 1,
});

/** A struct, an array or a map as a variant. */
export const to_variant_object: NullIfNull<[value: ColumnOrName], Variant> = wrapper('to_variant_object');

/** A struct as XML text. */
export const to_xml: NullIfNull<[struct: ColumnOrName, options?: FormatOptions], string> = wrapper('to_xml', {
  options: 1,
});

/** The text of each node that an XPath finds. Give the path as `lit(...)`. */
export const xpath: NullIfNull<[xml: ColumnOrName, path: ColumnOrName], (string | null)[]> = wrapper('xpath');

/** Whether an XPath is true or finds a node. */
export const xpath_boolean: Nullable<[xml: ColumnOrName, path: ColumnOrName], boolean> = wrapper('xpath_boolean');

/** The value of an XPath, as a DOUBLE. */
export const xpath_double: Nullable<[xml: ColumnOrName, path: ColumnOrName], number> = wrapper('xpath_double');

/** The same as `xpath_double`. */
export const xpath_number: typeof xpath_double = wrapper('xpath_number');

/** The value of an XPath, as a FLOAT. */
export const xpath_float: Nullable<[xml: ColumnOrName, path: ColumnOrName], number> = wrapper('xpath_float');

/** The value of an XPath, as an INT. */
export const xpath_int: Nullable<[xml: ColumnOrName, path: ColumnOrName], number> = wrapper('xpath_int');

/** The value of an XPath, as a BIGINT. */
export const xpath_long: Nullable<[xml: ColumnOrName, path: ColumnOrName], number | bigint> = wrapper('xpath_long');

/** The value of an XPath, as a SMALLINT. */
export const xpath_short: Nullable<[xml: ColumnOrName, path: ColumnOrName], number> = wrapper('xpath_short');

/** The text of the first node that an XPath finds. */
export const xpath_string: Nullable<[xml: ColumnOrName, path: ColumnOrName], string> = wrapper('xpath_string');
