import type { Twin } from './earlier.js';
import type { ColumnsOf, WidenedAliases } from './frames.js';
import type { AliasesOf, Member, OrUnknown, RowOf, Shaped } from './names.js';
import type { OuterKeys } from './resolve.js';
import type { EntriesOf, KnownNames, Named, OpenEntry, RowFrom, Spelt, Unaliased, Widened, Without } from './rows.js';

/** Spark's names for the kinds of join. Case and underscores do not matter. */
export type JoinName =
  | 'inner'
  | 'cross'
  | 'outer'
  | 'full'
  | 'fullouter'
  | 'full_outer'
  | 'left'
  | 'leftouter'
  | 'left_outer'
  | 'right'
  | 'rightouter'
  | 'right_outer'
  | 'semi'
  | 'leftsemi'
  | 'left_semi'
  | 'anti'
  | 'leftanti'
  | 'left_anti';

type JoinKind<How extends string> = string extends How
  ? 'full'
  : Lowercase<How> extends `${string}${'semi' | 'anti'}`
    ? 'semi'
    : Lowercase<How> extends `left${string}`
      ? 'left'
      : Lowercase<How> extends `right${string}`
        ? 'right'
        : Lowercase<How> extends 'inner' | 'cross'
          ? 'inner'
          : 'full';

/** A join's name, or a sentence if Spark has no such join. */
export type CheckedJoin<How extends string> = string extends How
  ? How
  : Lowercase<How> extends JoinName
    ? How
    : `There is no kind of join called '${How}'.`;

type NullOn<Kind, Side> = Kind extends Side | 'full' ? null : never;

type KeyEntries<Left, Right, Kind, Keys> = Keys extends string
  ? Kind extends 'right'
    ? KeyEntry<Right, Keys, never>
    : KeyEntry<Left, Keys, Kind extends 'full' ? OrUnknown<Member<Right, Keys>> : never>
  : never;

type KeyEntry<Row, Key, Extra> = [Named<EntriesOf<Row>, Key>] extends [never]
  ? [Key, unknown]
  : Widened<Named<EntriesOf<Row>, Key>, Extra>;

/** The row of a join. `Keys` are the names that the two sides are joined on, which come out once. */
export type Joined<L extends Shaped, R extends Shaped, How extends string, Keys = never> =
  JoinKind<How> extends 'semi'
    ? RowOf<L>
    : string extends How
      ? RowFrom<Widened<ColumnsOf<L>, null> | OpenEntry>
      : RowFrom<
          | KeyEntries<RowOf<L>, RowOf<R>, JoinKind<How>, Spelt<Keys>>
          | Widened<Without<ColumnsOf<L>, Spelt<Keys>>, NullOn<JoinKind<How>, 'right'>>
          | Widened<Without<ColumnsOf<R>, Spelt<Keys>>, NullOn<JoinKind<How>, 'left'>>
        >;

/** The row of `joinWith`. */
export type Paired<L extends Shaped, R extends Shaped, How extends string> = [How] extends [unknown]
  ? { _1: RowOf<L> | NullOn<JoinKind<How>, 'right'>; _2: RowOf<R> | NullOn<JoinKind<How>, 'left'> }
  : never;

export type JoinedAliases<Left, Right, How extends string, Keys = never> = Unaliased<
  WidenedAliases<Left, NullOn<JoinKind<How>, 'right'>> &
    WidenedAliases<Right, NullOn<JoinKind<How>, 'left'>> &
    (JoinKind<How> extends 'inner' | 'semi'
      ? unknown
      : [Keys] extends [never]
        ? unknown
        : Record<OuterKeys, Record<Keys & string, null>>)
>;

/** Both sides of a join, as its condition sees them. */
export type BothSides<L extends Shaped, R extends Shaped> = Shaped<
  RowFrom<ColumnsOf<L> | ColumnsOf<R>>,
  AliasesOf<L> & AliasesOf<R>
>;

type TwinsOf<Left, Right, Kind, Name> = Name extends keyof Left & keyof Right
  ?
      | Twin<Name, keyof Right, Left[Name] | NullOn<Kind, 'right'>>
      | Twin<Name, keyof Left, Right[Name] | NullOn<Kind, 'left'>>
  : never;

/** The names that come out of a join twice. */
export type Twins<L extends Shaped, R extends Shaped, How extends string, Keys> =
  JoinKind<How> extends 'semi'
    ? never
    : TwinsOf<RowOf<L>, RowOf<R>, JoinKind<How>, Exclude<Extract<KnownNames<RowOf<L>>, KnownNames<RowOf<R>>>, Keys>>;

/** The row of `joinAsOf`. The keys are the left side's. */
export type JoinedAsOf<L extends Shaped, R extends Shaped, How, Keys> = RowFrom<
  ColumnsOf<L> | Widened<Without<ColumnsOf<R>, Spelt<Keys>>, How extends 'inner' ? never : null>
>;
