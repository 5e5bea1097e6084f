import type { Constant, Ref, Step, Strict } from '../recipe.js';
import type { Called, IsKnown } from './functions.js';
import type { Digit, NumberOf, ReadCastType, ReadInterval, ReadShortType } from './literals.js';
import type { Head, IsWord, Past, Quote, Skipped, Tail } from './tokens.js';

// Reads the tokens of an expression into a recipe. Every step is a tail call, so nesting costs the compiler no depth.
// What is open lies on a stack of `[kind, what it has so far, the rest of the stack]`.

/** For each operator, the open ones that bind at least as tightly, and so end where it begins. */
interface Levels {
  sign: never;
  product: 'sign' | '*' | '/' | '%' | 'div';
  sum: Levels['product'] | '+' | '-' | '||';
  bits: Levels['sum'] | 'bit';
  test: Levels['bits'] | 'test' | 'safeTest';
  and: Levels['test'] | 'not' | 'and';
  all: Levels['and'] | 'or';
}

type Comparison = '=' | '==' | '<>' | '!=' | '<' | '<=' | '>' | '>=' | 'like' | 'ilike' | 'rlike' | 'regexp' | 'escape';

type Applied<Operator, Left, Right> = Operator extends 'test' | 'not' | 'and' | 'or'
  ? Strict<boolean, Left | Right>
  : Operator extends 'safeTest'
    ? boolean
    : Operator extends 'sign'
      ? Step<'numeric', Right>
      : Operator extends '||'
        ? Step<'sequence', Left | Right>
        : Operator extends 'div'
          ? number | bigint | null
          : Step<Operator extends 'bit' ? '+' : Operator, Left, Right>;

/** The value and the stack once the open operators of these kinds are applied. */
type Reduced<Value, Stack, Kinds> = Stack extends [infer Operator extends Kinds, infer Left, infer Below]
  ? Reduced<Applied<Operator, Left, Value>, Below, Kinds>
  : [Value, Stack];

type Pushed<Operator, Value, Stack, Level extends keyof Levels> =
  Reduced<Value, Stack, Levels[Level]> extends [infer Left, infer Below]
    ? // The AND of a BETWEEN is part of the test.
      [Operator, Below] extends ['and', ['between', infer Tested, infer Rest]]
      ? ['test', Tested | Left, Rest]
      : [Operator, Left, Below]
    : never;

/** What `Operand` gives for text that it cannot read. */
type Unread = [unknown, ['?']];

/** Reads where a value must come. */
type Operand<Rest, Stack, Word = Head<Rest>> = Word extends '(' | '-' | '+' | '~' | 'not' | '!'
  ? Head<Tail<Rest>> extends 'select' | 'with' | 'values' | 'table' | 'from'
    ? Word extends '('
      ? Operator<Skipped<Tail<Rest>>, unknown, Stack>
      : Unread
    : Operand<Tail<Rest>, [Word extends '(' ? '(' : Word extends 'not' | '!' ? 'not' : 'sign', never, Stack]>
  : Word extends Quote
    ? Operator<Tail<Rest>, string, Stack>
    : Word extends `${'.' | ''}${Digit}${string}`
      ? Operator<Tail<Rest>, NumberOf<Word>, Stack>
      : Word extends 'case'
        ? Operand<Past<Tail<Rest>, 'when'>, ['when', never, Stack]>
        : IsWord<Word> extends false
          ? Unread
          : Head<Tail<Rest>> extends '('
            ? Call<Word, Tail<Tail<Rest>>, Stack>
            : Atom<Rest, Word> extends [infer Value, infer Others]
              ? Operator<Others, Value, Stack>
              : never;

interface Words {
  true: boolean;
  false: boolean;
  null: null;
}

interface Prefixes {
  date: Date;
  timestamp: Date;
  timestamp_ltz: Date;
  timestamp_ntz: Date;
  x: Uint8Array;
  r: string;
}

/** A name, or a literal that starts with a word. */
type Atom<Rest, Word> = Word extends keyof Words
  ? [Words[Word], Tail<Rest>]
  : [Word, Head<Tail<Rest>>] extends [infer Prefix extends keyof Prefixes, Quote]
    ? [Prefixes[Prefix], Tail<Tail<Rest>>]
    : [Word, Head<Past<Tail<Rest>, '-'>>] extends ['interval', Quote | `${Digit}${string}`]
      ? ReadInterval<Tail<Rest>>
      : [Rest extends [infer Name, ...unknown[]] ? Ref<Name> : unknown, Tail<Rest>];

type Call<Name, Rest, Stack> = Name extends 'cast' | 'try_cast'
  ? Operand<Rest, [Name, never, Stack]>
  : Name extends 'count' | 'exists'
    ? Operator<Skipped<Rest>, Name extends 'count' ? number : boolean | null, Stack>
    : IsKnown<Name> extends false
      ? Operator<Skipped<Rest>, unknown, Stack>
      : Head<Rest> extends ')'
        ? Operator<Tail<Rest>, Called<Name, []>, Stack>
        : Operand<Past<Rest, 'distinct' | 'all'>, ['call', [Name, []], Stack]>;

type Infix<Word> = Word extends '*' | '/' | '%' | 'div'
  ? [Word, 'product']
  : Word extends '+' | '-' | '||'
    ? [Word, 'sum']
    : Word extends '&' | '|' | '^'
      ? ['bit', 'bits']
      : Word extends Comparison
        ? ['test', 'test']
        : Word extends '<=>' | 'between'
          ? [Word extends '<=>' ? 'safeTest' : Word, 'test']
          : Word extends 'and' | 'or'
            ? [Word, Word extends 'and' ? 'and' : 'all']
            : undefined;

/** Reads where a value has just ended. */
type Operator<Rest, Value, Stack, Word = Head<Rest>> =
  Infix<Word> extends [infer Kind, infer Level extends keyof Levels]
    ? Operand<Tail<Rest>, Pushed<Kind, Value, Stack, Level>>
    : Word extends 'not' | Quote
      ? Operator<Tail<Rest>, Value, Stack>
      : Word extends 'is' | 'in'
        ? Predicate<Word, Past<Tail<Rest>, 'not'>, Pushed<'test', Value, Stack, 'test'>>
        : Word extends 'over' | 'filter' | 'ignore' | 'respect'
          ? Operator<Head<Tail<Rest>> extends '(' ? Skipped<Tail<Tail<Rest>>> : Tail<Tail<Rest>>, Value, Stack>
          : Word extends '::'
            ? ReadShortType<Tail<Rest>> extends [infer T, infer Others]
              ? Operator<Others, Step<'cast', Value, T>, Stack>
              : never
            : Word extends '['
              ? Operand<Tail<Rest>, ['[', Value, Stack]>
              : Reduced<Value, Stack, Levels['all']> extends [infer Whole, infer Below]
                ? Closing<Rest, Word, Whole, Below>
                : never;

type Predicate<Word, Rest, Stack> = Stack extends [unknown, infer Tested, infer Below]
  ? Word extends 'is'
    ? Head<Rest> extends 'distinct'
      ? Operand<Tail<Tail<Rest>>, ['safeTest', never, Below]>
      : Operator<Tail<Rest>, boolean, Below>
    : Head<Tail<Rest>> extends 'select' | 'with' | 'values' | 'table'
      ? Operator<Skipped<Tail<Rest>>, boolean | null, Below>
      : Operand<Tail<Rest>, ['in', Tested, Below]>
  : never;

/** Ends a part of a call, a CASE or a bracket, or else the expression. */
type Closing<Rest, Word, Value, Stack> = Stack extends [infer Kind, infer Held, infer Below]
  ? [Kind, Word] extends ['(', ')']
    ? Operator<Tail<Rest>, Value, Below>
    : [Kind, Word] extends ['[', ']']
      ? Operator<Tail<Rest>, Step<'lookup', Held>, Below>
      : [Kind, Held] extends ['call', [infer Name, infer Args extends unknown[]]]
        ? Word extends ','
          ? Operand<Tail<Rest>, ['call', [Name, [...Args, Value]], Below]>
          : Word extends ')'
            ? Operator<Tail<Rest>, Called<Name, [...Args, Value]>, Below>
            : Operator<Skipped<Rest>, unknown, Below>
        : Kind extends 'in'
          ? Word extends ','
            ? Operand<Tail<Rest>, ['in', Held | Value, Below]>
            : Operator<Skipped<Rest>, Strict<boolean, Held | Value>, Below>
          : [Kind, Word] extends ['cast' | 'try_cast', 'as']
            ? ReadCastType<Tail<Rest>> extends [infer T, infer Others]
              ? Operator<Others, Step<Kind extends 'cast' ? 'cast' : 'tryCast', Value, T>, Below>
              : never
            : Branch<Tail<Rest>, Word, Kind, Kind extends 'when' ? Held : Held | Value, Below>
  : [Value, Rest];

type Branch<Rest, Word, Kind, Results, Below> = Kind extends 'when' | 'then' | 'else'
  ? Word extends 'when' | 'then' | 'else'
    ? Operand<Rest, [Word, Results, Below]>
    : Word extends 'end'
      ? Operator<Rest, Kind extends 'else' ? Results : Results | Constant<null>, Below>
      : Unread
  : Unread;

/** The recipe of the expression that the tokens start with, and the tokens after it. */
export type ReadExpression<Tokens> = Operand<Tokens, undefined>;
