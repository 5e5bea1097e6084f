import type { AliasesOf, IsMissing, Lookup, Member, OrUnknown, RowOf, Shaped, Starred } from './names.js';
import type {
  Constant,
  Fields,
  Generated,
  Grown,
  NameOf,
  RecipeOf,
  Ref,
  Renamed,
  Spread,
  Sql,
  Step,
  Taken,
} from './recipe.js';
import type { EntriesOf, Entry, IsOneName, IsUnion, NullOf, OpenEntry, RowFrom, Widened } from './rows.js';
import type { Rules } from './rules.js';
import type { ReadItem } from './sql/items.js';
import type { LiteralValue } from './values.js';

/** Past this many nested arguments a type is `unknown`, well before the compiler would give up with an error. */
type MaxDepth = 10;

/** The type that a recipe has in a frame. */
export type Resolve<F extends Shaped, Recipe, Depth extends 0[] = []> = 0 extends 1 & Recipe
  ? unknown
  : Recipe extends Ref<infer Name>
    ? OrUnknown<Lookup<F, Name>>
    : Recipe extends Constant<infer Value>
      ? Recipe extends Grown<infer Actual, unknown>
        ? Resolve<F, Actual, Depth>
        : LiteralValue<Value>
      : Depth['length'] extends MaxDepth
        ? unknown
        : Recipe extends Step<unknown, unknown, unknown>
          ? Unwind<F, Recipe, [], [...Depth, 0]>
          : Recipe extends Taken<infer Name, infer T>
            ? T | NullSince<F, Name>
            : Recipe extends Fields<infer Items>
              ? RowFrom<Selected<F, Items, [...Depth, 0, 0] extends infer D extends 0[] ? Capped<D> : never>>
              : Recipe extends Sql<infer Text>
                ? [Text] extends [string]
                  ? Resolve<F, ReadItem<Text>[0], Depth>
                  : Recipe
                : Recipe;

type Capped<Depth extends 0[]> = `${MaxDepth}` extends keyof Depth
  ? Depth extends [0, ...infer D]
    ? D
    : never
  : Depth;

/** The alias under which a frame notes the keys of an outer join, whose own columns may be null on either side. */
export type OuterKeys = '(outer keys)';

type NullSince<F extends Shaped, Name> =
  | NullOf<OrUnknown<Lookup<F, Name>>>
  | (OuterKeys extends keyof AliasesOf<F>
      ? IsMissing<Member<AliasesOf<F>[OuterKeys], Name>> extends true
        ? never
        : null
      : never);

// A chain of calls is walked down and then up by tail calls, so its length costs no depth.
type Unwind<F extends Shaped, Recipe, Pending, Depth extends 0[]> =
  Recipe extends Step<infer Rule, infer A, infer B>
    ? Unwind<F, A, [Rule, B, Pending], Depth>
    : Apply<F, Resolve<F, Recipe, Depth>, Pending, Depth>;

type Apply<F extends Shaped, T, Pending, Depth extends 0[]> = Pending extends [
  infer Rule extends keyof Rules<unknown, unknown, unknown>,
  infer B,
  infer Rest,
]
  ? Apply<F, Rules<T, Resolve<F, B, Depth>, B>[Rule], Rest, Depth>
  : T;

type StarEntries<T> = unknown extends T
  ? OpenEntry
  : IsMissing<T> extends true
    ? OpenEntry
    : Widened<EntriesOf<Exclude<T, null>>, NullOf<T>>;

type Generates<F extends Shaped, Name> = Name extends Spread<infer Recipe> ? Resolve<F, Recipe> : unknown;

type Zip<Names, Entries> = Names extends readonly unknown[]
  ? {
      [I in keyof Names]: IsOneName<Names[I]> extends true
        ? [Names[I], I extends keyof Entries ? (Entries[I] extends Entry ? Entries[I][1] : unknown) : unknown]
        : OpenEntry;
    }[number]
  : never;

type SpreadEntries<Entries> = Entries extends readonly Entry[] ? Entries[number] : OpenEntry;

type NamedEntries<F extends Shaped, Name, Recipe, Depth extends 0[]> = Name extends '*'
  ? EntriesOf<RowOf<F>>
  : Name extends `${infer Qualifier}.*`
    ? StarEntries<Starred<F, Qualifier>>
    : Name extends Generated<infer Text>
      ? NamedEntries<F, Text, Recipe, Depth>
      : Name extends Spread<unknown>
        ? SpreadEntries<Generates<F, Name>>
        : Name extends Renamed<infer Inner, infer Names>
          ? Zip<Names, Generates<F, Inner>>
          : IsOneName<Name> extends true
            ? [Name, Resolve<F, Recipe, Depth>]
            : OpenEntry;

type ItemEntries<F extends Shaped, Item, Depth extends 0[]> = [IsUnion<NameOf<Item>>] extends [never]
  ? NamedEntries<F, NameOf<Item>, RecipeOf<Item>, Depth>
  : OpenEntry;

/** The entries that a list of columns gives. Items in a part of unknown length may be absent, so they open the row. */
export type Selected<F extends Shaped, Items, Depth extends 0[] = []> = Items extends readonly unknown[]
  ? number extends Items['length']
    ? OpenEntry | FixedEnds<F, Items, Depth>
    : { [I in keyof Items]: ItemEntries<F, Items[I], Depth> }[number]
  : never;

type FixedEnds<F extends Shaped, Items, Depth extends 0[], Found = never> = Items extends readonly [
  infer First,
  ...infer Rest,
]
  ? FixedEnds<F, Rest, Depth, Found | ItemEntries<F, First, Depth>>
  : Items extends readonly [...infer Rest, infer Last]
    ? FixedEnds<F, Rest, Depth, Found | ItemEntries<F, Last, Depth>>
    : Found;
