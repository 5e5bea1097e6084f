import type { Several } from '../column/arguments.js';
import type { DataFrame } from '../frame/data-frame.js';
import type { RowOfItems } from './data.js';
import type { RowOfSchema, TypeLike } from './ddl.js';
import type { Twin } from './earlier.js';
import type { Member, NameIn, RowOf, Shaped } from './names.js';
import type { Described, Ref, Taken, ValueRecipe } from './recipe.js';
import type { Resolve } from './resolve.js';
import type {
  EntriesOf,
  Entry,
  IsOneName,
  Named,
  OpenEntry,
  OpenRow,
  Present,
  RowFrom,
  Spelt,
  Widened,
  Without,
} from './rows.js';
import type { Widen } from './values.js';

/**
 * The `DataFrame` with these arguments, which are worked out now. Written directly in another alias they would be
 * left for later, and a long chain of calls would then run out of depth. `Gate` is what that waits for.
 */
export type Framed<Row extends object, Aliases, Earlier = never, Gate = Row> = [Gate] extends [unknown]
  ? DataFrame<Row, Aliases, Earlier>
  : never;

/** The frame of what a user's function makes, under the stated schema or else the inferred one. */
export type Mapped<Item, Schema> = [Schema] extends [TypeLike]
  ? DataFrame<RowOfSchema<Schema>>
  : DataFrame<RowOfItems<Item>>;

export type ColumnsOf<F extends Shaped> = EntriesOf<RowOf<F>>;

/** A name that is not known now may replace any column that it could spell. */
export type WithColumn<F extends Shaped, Name, T> = RowWith<ColumnsOf<F>, Name, T>;

type RowWith<Entries, Name, T> = RowFrom<
  Without<Entries, Name> | (IsOneName<Name> extends true ? [Name, T] : Widened<Named<Entries, Name>, T> | OpenEntry)
>;

type Added<F extends Shaped, Columns, Name = keyof Columns> = Name extends keyof Columns
  ? [Name, Resolve<F, ValueRecipe<Columns[Name]>>]
  : never;

export type WithColumns<F extends Shaped, Columns> = string extends keyof Columns
  ? WithColumn<F, string, Resolve<F, ValueRecipe<Columns[keyof Columns]>>>
  : RowFrom<Without<ColumnsOf<F>, keyof Columns> | Added<F, Columns>>;

type Moved<F extends Shaped, From, To> = [Named<ColumnsOf<F>, From>] extends [never]
  ? never
  : [To, Member<RowOf<F>, From>];

export type WithRenamed<F extends Shaped, From, To> =
  IsOneName<From> extends true
    ? RowFrom<Without<ColumnsOf<F>, From> | (IsOneName<To> extends true ? Moved<F, From, To> : OpenEntry)>
    : OpenRow;

type AllMoved<F extends Shaped, Names, From = keyof Names> = From extends keyof Names
  ? IsOneName<Names[From]> extends true
    ? Moved<F, From, Names[From]>
    : OpenEntry
  : never;

/** Spark renames in turn, so a new name that is also an old one makes the outcome depend on their order. */
export type WithAllRenamed<F extends Shaped, Names> = [Extract<Spelt<Names[keyof Names]>, keyof Names>] extends [never]
  ? string extends keyof Names
    ? OpenRow
    : RowFrom<Without<ColumnsOf<F>, keyof Names> | AllMoved<F, Names>>
  : RowFrom<Without<ColumnsOf<F>, keyof Names> | OpenEntry>;

type DroppedName<Item> =
  Item extends Described<Ref<infer Name>> ? (Name extends `${string}.${string}` ? never : Name) : Item;

type ItemName<Item> = Item extends Described<unknown, infer Name> ? Name : Item;

type Unsure<Items extends readonly unknown[]> = number extends Items['length']
  ? true
  : { [I in keyof Items]: IsOneName<ItemName<Items[I]>> extends true ? never : true }[number];

/** A column taken from one side of a join may leave its namesake behind. `Earlier` says which type that has. */
export type Dropped<F extends Shaped, Items extends readonly unknown[], Earlier> = [Unsure<Items>] extends [never]
  ? RowFrom<Survivors<Without<ColumnsOf<F>, DroppedName<Items[number]>>, TwinsLeft<Items[number], Earlier>>>
  : OpenRow;

type TwinsLeft<Item, Earlier> =
  Item extends Described<infer Recipe>
    ? [Recipe] extends [Taken<infer Name, unknown, infer Side>]
      ? Earlier extends Twin<Name, infer Names, infer T>
        ? [Side, Names] extends [Names, Side]
          ? [Name, T]
          : never
        : never
      : never
    : never;

/** A column that has been replaced since the join may have another type, which then stands. */
type Survivors<Entries, Left> = [Left] extends [never]
  ? Entries
  : Entries extends Entry
    ? [Extract<Left, readonly [Entries[0], Entries[1]]>] extends [never]
      ? Entries
      : Extract<Left, readonly [Entries[0], Entries[1]]>
    : never;

/** The aliases, with `Extra` among the values of each of their columns. */
export type WidenedAliases<Aliases, Extra> = [keyof Aliases] extends [never]
  ? unknown
  : [Extra] extends [never]
    ? Aliases
    : { [Alias in keyof Aliases]: RowFrom<Widened<EntriesOf<Aliases[Alias]>, Extra>> };

/** SQL puts any two numbers in one column, and likewise any two arrays, maps or structs. */
type KindOf<T> = T extends number | bigint | { toDecimalPlaces: unknown }
  ? 'number'
  : T extends string
    ? 'string'
    : T extends boolean
      ? 'boolean'
      : T extends Date
        ? 'time'
        : T extends readonly unknown[]
          ? 'array'
          : T extends null
            ? never
            : 'other';

type ValuesOfKind<Entries, Kind> = Entries extends Entry
  ? [KindOf<Entries[1]>] extends [never]
    ? never
    : unknown extends Entries[1]
      ? unknown
      : [Extract<KindOf<Entries[1]>, Kind>] extends [never]
        ? never
        : Entries[1]
  : never;

type OnlyNulls<Entries> = Entries extends readonly [string, null] ? null : never;

/** The values of the other side that may land in a column: those of its kind, or any if there is none. */
type Partners<T, Right, Alike = ValuesOfKind<EntriesOf<Right>, KindOf<T>>> = [Alike] extends [never]
  ? Right[keyof Right]
  : Alike | OnlyNulls<EntriesOf<Right>>;

type SameNames<Left, Right> = [keyof Left, keyof Right] extends [keyof Right, keyof Left] ? true : false;

/**
 * Columns pair up by position, and a type has no order. Sides with the same names are taken to have them in the same
 * order. Otherwise names say nothing, and a column may meet any of its kind.
 */
export type Unioned<Left, Right, Entries = EntriesOf<Left>, ByNames = SameNames<Left, Right>> = RowFrom<
  Entries extends Entry
    ? [Entries[0], Entries[1] | (ByNames extends true ? Right[Entries[0] & keyof Right] : Partners<Entries[1], Right>)]
    : never
>;

type ByName<Entries, Other> = Entries extends Entry
  ? [Entries[0], Entries[1] | (Member<Other, Entries[0]> extends infer T ? NullIfMissing<T> : never)]
  : never;

type NullIfMissing<T> = T extends { readonly '~missing': true } ? null : T;

export type UnionedByName<Left, Right> = RowFrom<
  ByName<EntriesOf<Left>, Right> | ByName<Without<EntriesOf<Right>, Spelt<keyof Left>>, Left>
>;

/** Columns with these names, whose types are not known. */
export type RowNamed<Names> = RowFrom<Names extends string ? [Names, unknown] : never>;

type FilledEntry<Entries, Value> = Entries extends Entry
  ? [Present<Entries[1]>] extends [Fillable<Value>]
    ? [Entries[0], Widen<Present<Entries[1]>>]
    : Entries
  : never;

type Fillable<Value> = Value extends number | bigint ? number | bigint | { toDecimalPlaces: unknown } : Widen<Value>;

/** The row after nulls are replaced by a value, in the named columns whose type it has. */
export type Filled<F extends Shaped, Value, Names> = RowFrom<
  Without<ColumnsOf<F>, Names> | FilledEntry<Named<ColumnsOf<F>, Names>, Value>
>;

/** The row once the named columns are known to hold no null. */
export type NotNull<F extends Shaped, Names> = RowFrom<
  Without<ColumnsOf<F>, Names> | PresentEntries<Named<ColumnsOf<F>, Names>>
>;

type PresentEntries<Entries> = Entries extends Entry ? [Entries[0], Present<Entries[1]>] : never;

/** Columns or their names, as several arguments or one array. */
export type Columns<F extends Shaped> = Several<Described | NameIn<F>>;

/** `Columns`, or positions counted from 1. */
export type Keys<F extends Shaped> = Several<Described | NameIn<F> | number>;
