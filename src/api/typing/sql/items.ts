import type { Described, Listed, NameFor, Sql } from '../recipe.js';
import type { IsOneName } from '../rows.js';
import type { ReadExpression } from './expression.js';
import type { Digit } from './literals.js';
import type { IsWord, Tokens } from './tokens.js';

type Unquoted<Name> = Name extends `\`${infer Inner}\``
  ? Inner extends `${string}\`${string}`
    ? string
    : Inner
  : Name;

/** Words that are not the name of a column in the result, though they stand alone. */
type NoName =
  'true' | 'false' | 'null' | 'user' | 'session_user' | `current_${string}` | `${'.' | ''}${Digit}${string}`;

type IsName<Token> = Lowercase<Token & string> extends NoName ? false : IsWord<Token>;

type RecipeIn<Found> = ReadExpression<Found> extends [infer Recipe, []] ? Recipe : unknown;

type ItemOf<Found> = Found extends ['*'] | [`${string}.`, '*']
  ? [unknown, Found extends [infer Qualifier extends string, '*'] ? `${Qualifier}*` : '*']
  : Found extends [infer Only]
    ? [RecipeIn<Found>, IsName<Only> extends true ? NameFor<Only> : string]
    : Found extends [...infer Before, 'as' | 'AS' | 'As' | 'aS', infer Alias]
      ? [RecipeIn<Before>, IsWord<Alias> extends true ? Unquoted<Alias> : string]
      : ReadExpression<Found> extends [infer Recipe, infer Rest]
        ? Rest extends []
          ? [Recipe, string]
          : Rest extends [infer Alias extends string]
            ? [IsName<Alias>, Alias] extends [false, unknown] | [true, '?' | `.${string}`]
              ? [unknown, string]
              : [Recipe, Unquoted<Alias>]
            : [unknown, string]
        : never;

/** The recipe and the name of an item of a select list. What cannot be read is `unknown`, and has any name. */
export type ReadItem<Text> = IsOneName<Text> extends true ? ItemOf<Tokens<Text>> : [unknown, string];

type Item<Text> = Described<Sql<Text>, string & Sql<Text>>;

/** The columns that the arguments of `selectExpr` stand for. */
export type SqlItems<Texts> = Texts extends readonly unknown[] ? Items<Listed<Texts>> : never;

type Items<Texts> = { [I in keyof Texts]: Item<Texts[I]> };
