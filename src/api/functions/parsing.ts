import type { ColumnOrName } from '../column/arguments.js';
import { type Column, columnOf } from '../column/column.js';
import { isColumn } from '../column/node-key.js';
import { dataTypeOf } from '../schema/schema.js';
import type { ColumnOr } from '../typing/calls.js';
import type { TypeLike, ValueOfType } from '../typing/ddl.js';
import type { Atom } from '../typing/names.js';
import type { NeedsOf, ValueNeeds } from '../typing/recipe.js';
import { callOf, type FormatOptions } from './wrapper.js';

/** Parsed text may lack anything, whatever the schema says. */
type Loose<T> = unknown extends T
  ? unknown
  : T extends Atom
    ? T | null
    : T extends Map<infer Key, infer Value>
      ? Map<Key, Loose<Value>> | null
      : T extends object
        ? { [Key in keyof T]: Loose<T[Key]> } | null
        : T | null;

type Parsing = <const Text extends ColumnOrName, const Schema extends ColumnOr<TypeLike>>(
  text: Text,
  schema: Schema,
  options?: FormatOptions,
) => Column<Loose<ValueOfType<Schema>>, string, NeedsOf<Text> | ValueNeeds<Schema>>;

type Getting = <const Source extends ColumnOrName, Path extends ColumnOr<string>, const Type extends TypeLike>(
  variant: Source,
  path: Path,
  type: Type,
) => Column<ValueOfType<Type> | null, string, NeedsOf<Source> | ValueNeeds<Path>>;

const typeText = (type: unknown): unknown => (typeof type === 'string' || isColumn(type) ? type : dataTypeOf(type).sql);

const parsing =
  (name: string): Parsing =>
  (text, schema, options) =>
    columnOf(callOf(name, [text, typeText(schema), options], { text: [1], options: 2 }));

const getting =
  (name: string): Getting =>
  (variant, path, type) =>
    columnOf(callOf(name, [variant, path, typeText(type)], { text: [1, 2] }));

/** Reads a line of CSV as a struct of this schema. */
export const from_csv: Parsing = parsing('from_csv');

/** Reads JSON text as a struct, an array or a map of this schema. */
export const from_json: Parsing = parsing('from_json');

/** Reads XML text as a struct of this schema. */
export const from_xml: Parsing = parsing('from_xml');

/** The part of a variant at a path such as `$.a[0]`, cast to a type. */
export const variant_get: Getting = getting('variant_get');

/** `variant_get` that gives null when the cast fails. */
export const try_variant_get: Getting = getting('try_variant_get');
