import type { Decimal } from 'decimal.js';
import type { CalendarInterval, DayTimeInterval, YearMonthInterval } from '../../values/classes.js';
import type { ValueOfType } from '../ddl.js';
import type { Constant } from '../recipe.js';
import type { Head, IsWord, Past, Quote, Skipped, Stop, Tail } from './tokens.js';

export type Digit = '0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9';

type IsLong<Word, Count extends 0[] = []> = Count['length'] extends 16
  ? true
  : Word extends `${Digit}${infer Rest}`
    ? IsLong<Rest, [0, ...Count]>
    : false;

/** The recipe of a number, from its text in lower case. */
export type NumberOf<Word> = Word extends `${number}bd`
  ? Decimal
  : Word extends `${number}${'d' | 'f' | 'y' | 's'}` | `${number}e${number}`
    ? number
    : Word extends `${infer Digits extends `${number}`}l`
      ? NumberOf<Digits>
      : Word extends `${number}`
        ? Word extends `${string}.${string}`
          ? Decimal
          : IsLong<Word> extends true
            ? number | bigint | Decimal
            : Word extends `${infer Whole extends number}`
              ? number extends Whole
                ? number | null
                : Constant<Whole>
              : unknown
        : unknown;

type Plural<Unit extends string> = Unit | `${Unit}s`;

type UnitOf<Word> =
  Word extends Plural<'year' | 'month'>
    ? YearMonthInterval
    : Word extends Plural<'week' | 'day' | 'hour' | 'minute' | 'second' | 'millisecond' | 'microsecond'>
      ? DayTimeInterval
      : never;

type IntervalOf<Units> = [Units] extends [never]
  ? YearMonthInterval | DayTimeInterval
  : YearMonthInterval | DayTimeInterval extends Units
    ? CalendarInterval
    : Units;

/** The type of the interval whose amounts and units come first, and the tokens after it. */
export type ReadInterval<Rest, Units = never> = [UnitOf<Head<Rest>>] extends [never]
  ? Head<Past<Rest, '-' | '+'>> extends Quote | 'to' | `${Digit}${string}`
    ? [UnitOf<Head<Tail<Past<Rest, '-' | '+'>>>>] extends [never]
      ? [IntervalOf<Units>, [Units] extends [never] ? Past<Rest, Quote> : Rest]
      : ReadInterval<Tail<Past<Rest, '-' | '+'>>, Units>
    : [IntervalOf<Units>, Rest]
  : ReadInterval<Tail<Rest>, Units | UnitOf<Head<Rest>>>;

type Joined<Rest, Text extends string = '', Open extends 0[] = []> = Rest extends [
  infer Token extends string,
  ...infer Others,
]
  ? Token extends ')'
    ? Open extends [0, ...infer Outer extends 0[]]
      ? Joined<Others, `${Text})`, Outer>
      : [Text, Others]
    : Joined<
        Others,
        IsWord<Token> extends true ? `${Text} ${Token}` : `${Text}${Token}`,
        Token extends '(' ? [0, ...Open] : Open
      >
  : ['?', [Stop]];

/** The values of the type that ends a CAST, and the tokens after its bracket. */
export type ReadCastType<Rest> = Joined<Rest> extends [infer Text, infer Others] ? [ValueOfType<Text>, Others] : never;

/** The values of the type after `::`, and the tokens after it. */
export type ReadShortType<Rest> =
  Head<Rest> extends 'interval'
    ? [unknown, [Stop]]
    : [
        ValueOfType<Head<Rest>>,
        Head<Tail<Rest>> extends '('
          ? Skipped<Tail<Tail<Rest>>>
          : Head<Tail<Rest>> extends '<'
            ? Unsure<Rest>
            : Tail<Rest>,
      ];

type Unsure<Rest> = Head<Rest> extends 'array' | 'map' | 'struct' ? [Stop] : Tail<Rest>;
