import type { Several } from '../column/arguments.js';
import type { Shaped } from './names.js';
import type { Described, Listed, Ref, Step } from './recipe.js';
import type { Resolve, Selected } from './resolve.js';
import type { Entry, IsOneName, IsUnion, OpenEntry } from './rows.js';

/** Aggregates as columns, or as one object from a column's name to a function's: `{ price: 'max' }`. */
export type Aggregates = Several<Described> | readonly [Readonly<Record<string, string>>];

type Rules = { sum: 'numeric'; avg: 'mean'; min: 'numeric'; max: 'numeric' };

type EachEntry<F extends Shaped, Call extends keyof Rules, Name> = Name extends string
  ? [IsOneName<Name>, Name] extends [false, unknown] | [true, `${string}${'.' | '`'}${string}`]
    ? OpenEntry
    : [`${Call}(${Name})`, Resolve<F, Step<Rules[Call], Ref<Name>>> | null]
  : never;

/** The entries of what a method of a grouping was given: `'count'`, `{ each: 'sum', of: names }` or the aggregates. */
type Entries<F extends Shaped, Given> = Given extends 'count'
  ? ['count', number]
  : Given extends { each: infer Call extends keyof Rules; of: infer Names extends readonly unknown[] }
    ? Listed<Names> extends readonly [unknown, ...unknown[]]
      ? EachEntry<F, Call, Listed<Names>[number]>
      : OpenEntry
    : Given extends Several<Described>
      ? Selected<F, Listed<Given>>
      : OpenEntry;

/** The text of a pivot's value in its column's name. Fractions and dates are written in ways that types cannot. */
type Heading<Value> = Value extends string | boolean | null
  ? `${Value}`
  : Value extends number | bigint
    ? `${Value}` extends `${bigint}`
      ? `${Value}`
      : string
    : Value extends Described<unknown, infer Name extends string>
      ? Name
      : string;

type Spread<Title, Found, All = Found> = Found extends Entry
  ? IsOneName<Title> | IsOneName<Found[0]> extends true
    ? [[IsUnion<All>] extends [never] ? Title : `${Title & string}_${Found[0]}`, Found[1] | null]
    : OpenEntry
  : never;

/** One aggregate needs no name, since its columns are named by the values alone. */
type Unnamed<F extends Shaped, Given> = Given extends readonly [Described<infer Recipe, infer Name>]
  ? string extends Name
    ? ['', Resolve<F, Recipe>]
    : Entries<F, Given>
  : Entries<F, Given>;

/** The entries of a grouping's aggregates. `Pivot` is false, the pivot's values, or true if those are not known. */
export type Aggregated<F extends Shaped, Given, Pivot> = Pivot extends false
  ? Entries<F, Given>
  : Pivot extends readonly [unknown, ...unknown[]]
    ? number extends Pivot['length']
      ? OpenEntry
      : { [I in keyof Pivot]: Spread<Heading<Pivot[I]>, Unnamed<F, Given>> }[number]
    : OpenEntry;
