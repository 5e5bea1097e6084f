import type { Spelt } from './rows.js';

// A recipe says how a column's type follows from the frame that will receive it. It is one of the interfaces
// below, a plain type that stands for itself, or a union of recipes.

/** The type of the column with this name. */
export interface Ref<Name> {
  readonly '~ref': Name;
}

/** A column taken from one frame. An outer join may have made it nullable since. */
export interface Taken<Name, T> {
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

/** The recipe of an argument in which a string is a literal. */
export type ValueRecipe<Arg> = Arg extends Described ? Arg[typeof TRAITS]['recipe'] : Constant<Arg>;

/** The needs of an argument in which a string is a literal. Unknown needs are left out, so the others still count. */
export type ValueNeeds<Arg> = Arg extends Described
  ? unknown extends Arg[typeof TRAITS]['needs']
    ? never
    : Arg[typeof TRAITS]['needs']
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

export type NameOf<Arg> = Arg extends Described
  ? Arg[typeof TRAITS]['name']
  : Arg extends string
    ? NameFor<Arg>
    : string;

/** The arguments of a call that takes either several or one array of them. */
export type Listed<Args extends readonly unknown[]> = Args extends readonly [infer Only extends readonly unknown[]]
  ? Only
  : Args;
