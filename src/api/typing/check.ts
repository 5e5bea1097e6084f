import type { FieldOf, IsMissing, Lookup, RowOf, Shaped, Starred } from './names.js';
import type { Accepts, Described, HasField, NameOf, NeedsOf, Ref, TRAITS } from './recipe.js';
import type { Resolve } from './resolve.js';
import type { IsNone, IsOneName, KnownNames, Present, Spelt } from './rows.js';

type Found<F extends Shaped, Name> = Name extends `${infer Qualifier}.*` ? Starred<F, Qualifier> : Lookup<F, Name>;

/** Spark reads these as calls when no column has the name. */
type BareCall = 'current_date' | 'current_timestamp' | 'current_user' | 'grouping__id';

/** The hidden column of a frame that was read from files. */
type Hidden = '_metadata' | `_metadata.${string}`;

type Subject<Recipe> = [Recipe] extends [Ref<infer Name extends string>] ? `the column '${Name}'` : 'its argument';

type Overlaps<T, Parameter> = T extends Parameter ? true : [Extract<Parameter, T>] extends [never] ? never : true;

type ArgumentFault<T, Recipe, Parameter, SeesNull> = unknown extends T
  ? never
  : [SeesNull, null] extends [true, T]
    ? null extends Parameter
      ? ArgumentFault<Present<T>, Recipe, Parameter, false>
      : `This function is called on null, and its parameter does not accept the nulls of ${Subject<Recipe>}.`
    : [Present<T>] extends [never]
      ? never
      : [Overlaps<Present<T>, Parameter>] extends [never]
        ? `This function's parameter does not accept the type of ${Subject<Recipe>}.`
        : never;

type Fault<F extends Shaped, Need> = Need extends string
  ? IsMissing<Found<F, Need>> extends true
    ? Lowercase<Need> extends BareCall | Hidden
      ? never
      : `This frame has no column named '${Need}'.`
    : never
  : Need extends Accepts<infer Recipe, infer Parameter, infer SeesNull>
    ? ArgumentFault<Resolve<F, Recipe>, Recipe, Parameter, SeesNull>
    : Need extends HasField<infer Recipe, infer Name extends string>
      ? [IsOneName<Name>, IsMissing<FieldOf<Resolve<F, Recipe>, Name>>] extends [true, true]
        ? `There is no field named '${Name}' in ${Subject<Recipe>}.`
        : never
      : never;

/** A sentence for each need that the frame does not meet. */
export type Faults<F extends Shaped, Needs> = Fault<F, Needs>;

/** The names that an unfinished one may become. An editor offers what a parameter's type lists. */
export type Completions<F extends Shaped, Arg> = Arg extends string
  ? Exclude<Extract<KnownNames<RowOf<F>>, `${Arg}${string}`>, Arg>
  : never;

/** The argument itself if the frame has all that it needs, and otherwise a sentence that says what is wrong. */
export type Checked<F extends Shaped, Arg, Needs = NeedsOf<Arg>, Gate = F> =
  IsNone<Faults<F, Needs>, Gate> extends true ? Arg : NoInfer<Completions<F, Arg>> | Faults<F, Exclude<Needs, ''>>;

/** The needs that are not among the names. Unlike `Exclude`, it does not wait for names that are generic. */
export type Unlisted<Needs, Names> = Needs extends string
  ? [Needs, { keys: Record<(Names & string) | '~', true> }] extends [
      unknown,
      { keys: { [Key in Needs | '~']?: Key extends '~' ? true : never } },
    ]
    ? Needs
    : never
  : Needs;

/** `Checked` for a list of arguments. `Extra` are further names that they may use. */
export type AllChecked<F extends Shaped, Args extends readonly unknown[], Extra = never, Gate = Args> =
  IsNone<Faults<F, Unlisted<NeedsOf<Args>, Extra>>, Gate> extends true ? Args : Marked<F, Args, Extra>;

type Marked<F extends Shaped, Args extends readonly unknown[], Extra> = {
  [I in keyof Args]: Checked<F, Args[I], Unlisted<NeedsOf<Args[I]>, Extra>, Args>;
};

/** The aliases in a select list, which its other items may refer to. */
export type LateralNames<Item> = Item extends Described
  ? Exclude<Spelt<NameOf<Item>>, Item[typeof TRAITS]['needs']>
  : Item extends readonly (infer Inner)[]
    ? LateralNames<Inner>
    : never;

type Quoted<Name> = Name extends `${string}.${string}` ? `\`${Name}\`` : Name;

/** `AllChecked` for names that are matched whole, dots and all. */
export type WholeNames<F extends Shaped, Names extends readonly unknown[]> =
  IsNone<Faults<F, Quoted<NeedsOf<Names>>>, Names> extends true
    ? Names
    : (Faults<F, Quoted<NeedsOf<Names>>> | readonly Faults<F, Quoted<NeedsOf<Names>>>[])[];
