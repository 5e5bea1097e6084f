import type { Memory } from './earlier.js';
import type { IsOneName, Spelt } from './rows.js';
import type { ReadItem } from './sql/items.js';

// A recipe says how a column's type follows from the frame that will receive it. It is one of the interfaces
// below, a plain type that stands for itself, or a union of recipes.

/** The type of the column with this name. */
export interface Ref<Name> {
  readonly '~ref': Name;
}

/** A column taken from the frame with the names `_Side`. An outer join may have made it nullable since. */
export interface Taken<Name, T, _Side = unknown> {
  readonly '~taken': Name;
  readonly type: T;
}

/** A literal, whose exact value some rules look at. */
export interface Constant<Value> {
  readonly '~constant': Value;
}

/** The null of a `when` that has no `otherwise` yet. */
export interface Unmatched extends Constant<null> {
  readonly '~unmatched': true;
}

/** A rule of `Rules`, applied to the types of two recipes. */
export interface Step<Rule, A, B = never> {
  readonly '~step': Rule;
  readonly a: A;
  readonly b: B;
}

/** A struct of these columns. */
export interface Fields<Items> {
  readonly '~fields': Items;
}

/** What SQL text says. It has no members, so that a variable which holds one `expr` can be given any other column. */
// biome-ignore lint/suspicious/noEmptyInterface: see above
export interface Sql<_Text> {}

/** The true recipe and needs of a condition that began as `lit(true)` or `lit(false)`, and still fits that type. */
export interface Grown<Recipe, Needs> {
  readonly '~grown': Recipe;
  readonly needs: Needs;
}

/** `T`, or null when one of the arguments is. */
export type Strict<T, Args> = Step<'strict', Args, T>;

// A column's name is a string, or one of these.

/** A name that Spark makes up, which a cast does not keep. */
export interface Generated<Name> {
  readonly '~generated': Name;
}

/** The several columns of a generator. The recipe gives a tuple of entries. */
export interface Spread<Recipe> {
  readonly '~spread': Recipe;
}

/** New names for a generator's columns. */
export interface Renamed<Name, Names> {
  readonly '~renamed': Name;
  readonly names: Names;
}

// What a column needs of its frame is a union of names and of these.

/** A value that a user's function can take as its parameter. */
export interface Accepts<Recipe, Parameter, SeesNull> {
  readonly '~accepts': Recipe;
  readonly parameter: Parameter;
  readonly seesNull: SeesNull;
}

/** A struct with this field. */
export interface HasField<Recipe, Name> {
  readonly '~hasField': Recipe;
  readonly name: Name;
}

/** Asks nothing of the frame, and says that the column has an aggregate in it. */
export interface Aggregating {
  readonly '~aggregating': true;
}

export declare const TRAITS: unique symbol;

/** What the compiler knows of a column. */
export interface Described<Recipe = unknown, Name = unknown, Needs = unknown> {
  readonly [TRAITS]: { readonly recipe: Recipe; readonly name: Name; readonly needs: Needs };
}

/** The name of the column that a recipe is, if it is no more than that. */
export type NameBehind<Recipe> = [Recipe] extends [Ref<infer Name> | Taken<infer Name, unknown>]
  ? IsOneName<Name> extends true
    ? Name
    : never
  : never;

export declare const PROVEN: unique symbol;

/** The names of the columns that are not null wherever a condition is true. */
export type ProvenBy<Condition> = [Condition] extends [{ readonly [PROVEN]: Memory<infer Names> }] ? Names : never;

/** The recipe of an argument in which a string is a literal. */
export type ValueRecipe<Arg> = Arg extends Described ? Arg[typeof TRAITS]['recipe'] : Constant<Arg>;

export type KnownNeeds<Needs> = Needs extends unknown ? (unknown extends Needs ? never : Needs) : never;

type GrownNeeds<Recipe> = Recipe extends Grown<unknown, infer Needs> ? Needs : never;

/** The needs of an argument in which a string is a literal. Unknown needs are left out, so the others still count. */
export type ValueNeeds<Arg> = Arg extends Described
  ? KnownNeeds<Arg[typeof TRAITS]['needs']> | GrownNeeds<Arg[typeof TRAITS]['recipe']>
  : Arg extends readonly (infer Item)[]
    ? ValueNeeds<Extract<Item, Described>>
    : never;

/** The recipe of an argument in which a string names a column. */
export type RecipeOf<Arg> = Arg extends string
  ? Ref<Arg>
  : Arg extends readonly (infer Item)[]
    ? RecipeOf<Item>
    : ValueRecipe<Arg>;

/** The needs of an argument, or of an array of them, in which a string names a column. */
export type NeedsOf<Arg> = Arg extends string
  ? Spelt<Arg>
  : Arg extends readonly (infer Item)[]
    ? NeedsOf<Item>
    : ValueNeeds<Arg>;

type LastPart<Name> = Name extends `${string}\`${infer Quoted}\``
  ? Quoted extends `${string}\`${string}`
    ? string
    : Quoted
  : Name extends `${string}.${infer Rest}`
    ? LastPart<Rest>
    : Name;

/** The name of `col(name)` in a result. A star stays as it is written. */
export type NameFor<Name> = Name extends `${string}*`
  ? Name
  : Name extends `${string}${'.' | '`'}${string}`
    ? Generated<LastPart<Name>>
    : Name;

type NameInText<Name> = [Name] extends [string & Sql<infer Text>]
  ? [Text] extends [string]
    ? ReadItem<Text>[1]
    : Name
  : Name;

export type NameOf<Arg> = Arg extends Described
  ? NameInText<Arg[typeof TRAITS]['name']>
  : Arg extends string
    ? NameFor<Arg>
    : string;

/** The arguments of a call that takes either several or one array of them. */
export type Listed<Args extends readonly unknown[]> = Args extends readonly [infer Only extends readonly unknown[]]
  ? Only
  : Args;
