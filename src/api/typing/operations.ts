import type { Aggregated } from './aggregates.js';
import type { EarlierOf, LeftBehind } from './earlier.js';
import type {
  Dropped,
  Filled,
  Framed,
  NotNull,
  Unioned,
  UnionedByName,
  WidenedAliases,
  WithAllRenamed,
  WithColumn,
  WithColumns,
  WithRenamed,
} from './frames.js';
import type { Joined, JoinedAliases, JoinedAsOf } from './joins.js';
import type { AliasesOf, RowOf, SHAPE, Shaped } from './names.js';
import type { Resolve, Selected } from './resolve.js';
import type { EntriesOf, IsNone, KnownNames, RowFrom, Visible, Widened } from './rows.js';
import type { SqlItems } from './sql/items.js';

// In a helper that is generic in its row, no row can be worked out until the helper is called. Each step is then kept
// as one of the aliases here, which a declaration can name. Each distributes over its row, so that inside the helper
// the compiler sees the same step applied to the row's constraint.

/** The row after each kind of step. `Other` is a second row, such as that of a join's right side. */
interface Operations<F extends Shaped, A, B, Other extends object> {
  select: RowFrom<Selected<F, A>>;
  selectExpr: RowFrom<Selected<F, SqlItems<A>>>;
  subtotals: RowFrom<Widened<Selected<F, A>, null>>;
  withColumn: WithColumn<F, A, Resolve<F, B>>;
  withColumns: WithColumns<F, A>;
  rename: WithRenamed<F, A, B>;
  renameAll: WithAllRenamed<F, A>;
  drop: Dropped<F, A & readonly unknown[], B>;
  dropNulls: NotNull<F, KnownNames<RowOf<F>>>;
  fill: Filled<F, A, B>;
  fillAll: Filled<F, A, KnownNames<RowOf<F>>>;
  aggregate: RowFrom<EntriesOf<Other> | Aggregated<F, A, B>>;
  join: Joined<F, Shaped<Other>, A & string, B>;
  joinAsOf: JoinedAsOf<F, Shaped<Other>, A, B>;
  union: Unioned<RowOf<F>, Visible<Other>>;
  unionByName: UnionedByName<RowOf<F>, Visible<Other>>;
}

export type Operation = keyof Operations<Shaped, never, never, never>;

/** The row that a step makes of `Row`. It shows only in the type of a helper that is generic in its row. */
export type After<Row, Aliases, Step extends Operation, A = never, B = never, Other = object> = Row extends object
  ? Beside<Other, Row, Aliases, Step, A, B>
  : never;

/** `After` for a step whose second row is the generic one. */
export type Beside<Other, Row extends object, Aliases, Step extends Operation, A, B> = Other extends object
  ? Aliases extends unknown
    ? Operations<Shaped<Row, Aliases>, A, B, Other>[Step] extends infer Made extends object
      ? Made
      : never
    : never
  : never;

/** `Row` once the named columns are known to hold no null. It is still a `Row`. */
export type WithoutNulls<Row, Names> = Row extends object
  ? NotNull<Shaped<Row>, Names> extends infer Made extends Row
    ? Made
    : Row
  : never;

/** The aliases of a frame with this row, once it is given a name. */
export type Aliased<Row, Alias extends string> = Row extends unknown ? Record<Alias, Visible<Row>> : never;

/** The aliases after a join, or after a step that may widen every column to `How`. */
export type AliasesAfter<Left, Step extends 'join' | 'widen', How, Keys = never, Right = unknown> = Left extends unknown
  ? Step extends 'widen'
    ? WidenedAliases<Left, How>
    : AliasesBeside<Right, Left, How, Keys>
  : never;

/** `AliasesAfter` for a join whose right side is the generic one. */
export type AliasesBeside<Right, Left, How, Keys> = Right extends unknown
  ? JoinedAliases<Left, Right, How & string, Keys>
  : never;

/** A frame's row as it was written. */
export type OwnRow<F extends Shaped> = F[typeof SHAPE]['row'];

export type RowAfter<F extends Shaped, Step extends Operation, A = never, B = never, Other = object> = After<
  OwnRow<F>,
  AliasesOf<F>,
  Step,
  A,
  B,
  Other
>;

/** The frame after a step that loses no column. `V` is the view of `F`. */
export type Extended<F extends Shaped, V, Step extends Operation, A = never, B = never> = Framed<
  RowAfter<F, Step, A, B>,
  AliasesOf<F>,
  EarlierOf<V>,
  V
>;

/** The frame after a step that may leave columns behind. */
export type Reshaped<F extends Shaped, V extends Shaped, Step extends Operation, A = never, B = never> = Framed<
  RowAfter<F, Step, A, B>,
  AliasesOf<F>,
  LeftBehind<V>,
  V
>;

type Nullable<Row, Name> = Name extends string
  ? true extends { [Key in KnownNames<Row>]: HoldsNull<Row[Key & keyof Row], Key, Name> }[KnownNames<Row>]
    ? Name
    : never
  : never;

type HoldsNull<T, Key extends string, Name extends string> = [null, Lowercase<Key>] extends [T, Lowercase<Name>]
  ? true
  : never;

/** The frame once the named columns are known to hold no null. It is `F` itself if they held none before. */
export type Narrowed<F extends Shaped, V extends Shaped, Names> =
  IsNone<Nullable<RowOf<V>, Names>, V> extends true
    ? F
    : Framed<WithoutNulls<OwnRow<F>, Names>, AliasesOf<F>, EarlierOf<V>, V>;
