import type { RowOf, Shaped } from './names.js';
import type { Aggregating } from './recipe.js';
import type { Unaliased } from './rows.js';

// Spark lets a filter or a sort read a column that a projection below has dropped. A frame's type remembers those
// names. One that only an aggregate may read, since a grouping lies in between, is kept as `[name]`. It also
// remembers the names that both sides of a join had, each as a `Twin`.

export declare const EARLIER: unique symbol;

/** Carries names without using them, so that frames with one row fit each other whatever they have dropped. */
export interface Memory<_Names> {
  readonly '~memory': true;
}

/** After a join, the type that `Name` has once the column of the side with the names `Side` is dropped. */
export interface Twin<Name, Side, T> {
  readonly '~twin': Name;
  readonly side: Side;
  readonly type: T;
}

export type EarlierOf<F> = F extends { readonly [EARLIER]: Memory<infer Names> } ? Names : never;

type NamesOf<F extends Shaped> = keyof RowOf<F> & string;

/** What a filter or a sort can still reach once a projection has made another row of the frame. */
export type LeftBehind<F extends Shaped> = Unaliased<NamesOf<F> | EarlierOf<F>>;

/** What a filter or a sort can still reach once the frame is grouped. */
export type GroupedAway<F extends Shaped> = NamesOf<F> extends infer Names ? [Names] : never;

type FirstPart<Name> = Name extends `\`${infer Quoted}\`${string}`
  ? Quoted
  : Name extends `${infer First}.${string}`
    ? First
    : Name;

type Among<Need, Names> = Need extends string
  ? Lowercase<FirstPart<Need> & string> extends Lowercase<Names & string>
    ? Need
    : never
  : never;

type Aggregable<Earlier> = Earlier extends [infer Names] ? Names : never;

/** Those of a filter's or a sort's needs that the frame's earlier columns meet. */
export type Reachable<F extends Shaped, Needs> =
  | Among<Needs, Exclude<Extract<EarlierOf<F>, string>, NamesOf<F>>>
  | (Aggregating extends Needs ? Among<Needs, Aggregable<EarlierOf<F>>> : never);
