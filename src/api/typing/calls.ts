import type { ColumnOrName, NamesColumn } from '../column/arguments.js';
import type { Column } from '../column/column.js';
import type {
  Aggregating,
  Described,
  Generated,
  NeedsOf,
  RecipeOf,
  Spread,
  Step,
  Strict,
  ValueNeeds,
  ValueRecipe,
} from './recipe.js';

/** A column, or a plain value of this type as a literal. */
export type ColumnOr<T> = Described | T;

/** One of any number of columns or names, or the one array of them all. */
export type ColumnsOrNames = ColumnOrName | readonly ColumnOrName[];

/** Past any declared position there is only a rest parameter. */
type ParameterAt<Parameters extends readonly unknown[], I> = I extends keyof Parameters
  ? Parameters[I]
  : Parameters[99];

type Names<Parameters extends readonly unknown[], I> = NamesColumn extends ParameterAt<Parameters, I> ? true : false;

type Recipes<Parameters extends readonly unknown[], Args extends readonly unknown[]> = {
  [I in keyof Args]: Names<Parameters, I> extends true ? RecipeOf<Args[I]> : ValueRecipe<Args[I]>;
};

type NamedRecipes<Parameters extends readonly unknown[], Args extends readonly unknown[]> = {
  [I in keyof Args]: Names<Parameters, I> extends true ? RecipeOf<Args[I]> : never;
}[number];

type Needs<Parameters extends readonly unknown[], Args extends readonly unknown[]> = {
  [I in keyof Args]: Names<Parameters, I> extends true ? NeedsOf<Args[I]> : ValueNeeds<Args[I]>;
}[number];

type Later<Args> = Args extends readonly [unknown, ...infer Rest] ? Rest[number] : Args[number & keyof Args];

type Coalesced<Args extends readonly unknown[]> = Args extends readonly [
  ...infer Earlier extends readonly [unknown, ...unknown[]],
  infer Last,
]
  ? Step<'coalesce', Coalesced<Earlier>, Last>
  : Args[number];

export type ArrayOf<Element> = [Element] extends [unknown] ? Step<'arrayOf', 0, Element> : never;

export type ElementOf<Recipe> = [Recipe] extends [unknown] ? Step<'element', Recipe> : never;

/**
 * The ways in which a function's result follows from the recipes of its arguments, and from a fixed type. An argument
 * must stand first in only one `Step`, or the compiler's work doubles with each call that is nested in it.
 */
export interface Outcomes<Args extends readonly unknown[], T, Named> {
  strict: Strict<T, Args[number] | 0>;
  parsed: Step<'orNull', Step<'parsed', Named | 0, T>, Exclude<Args[number], Named>>;
  nullable: T | null;
  certain: T;
  same: Step<'orNull', Args[0], Later<Args>>;
  sameOrNull: Args[0] | null;
  numeric: Step<'orNull', Step<'numeric', Args[0]>, Later<Args>>;
  numericOrNull: Step<'numeric', Args[0]> | null;
  rounded: Args['length'] extends 1 ? Step<'numeric', Args[0]> : Step<'scaled', Args[0]> | null;
  total: Step<'total', Args[0]> | null;
  meanOrNull: Step<'mean', Args[0]> | null;
  quantiles: Step<'quantiles', Args[1], T extends 'same' ? Step<'numeric', Args[0]> : Step<'percentile', Args[0]>>;
  percentile: Step<'percentile', Args[0]> | null;
  meanOfSecond: Step<'mean', Args[1]> | null;
  sequenceOrNull: Step<'sequence', Args[0]> | null;
  arithmetic: Step<T, Args[0], Args[1]> | null;
  sequence: Step<'orNull', Step<'sequence', Args[0]>, Later<Args>>;
  reversed: Step<'reversed', Args[0]>;
  shifted: Step<'orNull', Step<'shifted', Args[0]>, Later<Args>>;
  firstStrict: Strict<T, Args[0]>;
  joined: Step<'sequence', Args[number] | (Args extends readonly [] ? string : never)>;
  any: Args[number];
  later: Later<Args>;
  coalesced: Coalesced<Args>;
  zeroIfNull: Step<'coalesce', Args[0], number>;
  offset: Args[0] | (Args extends readonly [unknown, unknown, infer Fallback, ...unknown[]] ? Fallback : never) | null;
  collected: ArrayOf<Step<'present', Args[0]>>;
  array: ArrayOf<Args[number]>;
  range: Strict<ArrayOf<Step<'present', Args[0] | Args[1]>>, Args[number]>;
  repeated: Strict<ArrayOf<Args[0]>, Args[1]>;
  element: Step<'lookup', Args[0]>;
  grown: Strict<ArrayOf<ElementOf<Args[0]> | Args[1]>, Args[0]>;
  inserted: Strict<ArrayOf<ElementOf<Args[0]> | Args[2] | null>, Args[0] | Args[1]>;
  elements: Strict<ArrayOf<ElementOf<Args[number]>>, Args[number]>;
  compacted: Strict<ArrayOf<Step<'present', ElementOf<Args[0]>>>, Args[0]>;
  flattened: Strict<ArrayOf<ElementOf<ElementOf<Args[0]>>>, Args[0] | ElementOf<Args[0]>>;
  keys: Strict<ArrayOf<Step<'key', Args[0]>>, Args[0]>;
  values: Strict<ArrayOf<Step<'value', Args[0]>>, Args[0]>;
  entries: Step<'entries', Args[0]>;
  paired: Strict<Step<'mapOf', ElementOf<Args[0]>, ElementOf<Args[1]>>, Args[number]>;
  map: Args extends readonly [unknown, unknown, ...unknown[]]
    ? Step<'mapOf', Every<Args>, Every<Args extends readonly [unknown, ...infer Rest] ? Rest : []>>
    : Map<unknown, unknown>;
}

/** The first, third, fifth and so on. */
type Every<Args, Found = never> = Args extends readonly [infer First, unknown, ...infer Rest]
  ? Every<Rest, Found | First>
  : Found | Args[number & keyof Args];

export type Outcome = keyof Outcomes<[], never, never>;

/** Under this key a function's type tells its way, for calls of it in SQL text. */
export declare const OUTCOME: unique symbol;

/** A built-in function whose result follows from its arguments in one of the ways of `Outcomes`. */
export type Derived<Parameters extends readonly unknown[], Way extends Outcome, T = never, Marks = never> = {
  <const Args extends Parameters>(
    ...args: Args
  ): Column<
    Outcomes<Recipes<Parameters, Args>, T, NamedRecipes<Parameters, Args>>[Way],
    string,
    Needs<Parameters, Args> | Marks
  >;
  readonly [OUTCOME]?: [Way, T];
};

/** `Derived` for an aggregate. */
export type Aggregate<Parameters extends readonly unknown[], Way extends Outcome, T = never> = Derived<
  Parameters,
  Way,
  T,
  Aggregating
>;

/** Gives `T`, or null when an argument is null. */
export type NullIfNull<Parameters extends readonly unknown[], T> = Derived<Parameters, 'strict', T>;

/** Gives `T`, or null when an argument is null, or is text that may not be read as a number or a time. */
export type NullIfUnreadable<Parameters extends readonly unknown[], T> = Derived<Parameters, 'parsed', T>;

/** Gives `T` or null. */
export type Nullable<Parameters extends readonly unknown[], T> = Derived<Parameters, 'nullable', T>;

/** Gives `T`, and never null. */
export type NeverNull<Parameters extends readonly unknown[], T> = Derived<Parameters, 'certain', T>;

export type PlainName<Arg> =
  Arg extends Described<unknown, infer Name> ? (Arg extends Described<{ '~ref': unknown }> ? Name : string) : Arg;

export type Label<Call extends string, Name> = Name extends '*'
  ? `${Call}(1)`
  : Name extends `${string}${'.' | '`'}${string}`
    ? string
    : Name extends string | 1
      ? `${Call}(${Name})`
      : string;

/** An aggregate of one column, whose generated name, such as `sum(qty)`, is known too. */
export type Labelled<Call extends string, Way extends Outcome, T = never> = {
  <const Arg extends ColumnOrName>(
    column: Arg,
  ): Column<
    Outcomes<[RecipeOf<Arg>], T, never>[Way],
    Generated<Label<Call, PlainName<Arg>>>,
    NeedsOf<Arg> | Aggregating
  >;
  readonly [OUTCOME]?: [Way, T];
};

/** `explode` and its kin. `Extra` is null for those that keep a row with an empty collection. */
export type Exploding<Extra, Numbered extends boolean> = <const Arg extends ColumnOrName>(
  collection: Arg,
) => Column<
  ElementOf<RecipeOf<Arg>> | Extra,
  Spread<
    Numbered extends true
      ? Step<'position', Step<'explode', RecipeOf<Arg>, Extra>, number | Extra>
      : Step<'explode', RecipeOf<Arg>, Extra>
  >,
  NeedsOf<Arg>
>;

export type Inlining<Extra> = <const Arg extends ColumnOrName>(
  structs: Arg,
) => Column<unknown, Spread<Step<'inline', ElementOf<RecipeOf<Arg>>, Extra>>, NeedsOf<Arg>>;
