import type { Decimal } from 'decimal.js';
import type { DataType } from '../../types/index.js';
import type { CalendarInterval, DayTimeInterval, Variant, YearMonthInterval } from '../values/classes.js';
import type { OpenEntry, OpenRow, RowFrom } from './rows.js';

interface ByWord {
  string: string;
  varchar: string;
  char: string;
  character: string;
  boolean: boolean;
  tinyint: number;
  byte: number;
  smallint: number;
  short: number;
  int: number;
  integer: number;
  bigint: number | bigint;
  long: number | bigint;
  float: number;
  real: number;
  double: number;
  decimal: Decimal;
  dec: Decimal;
  numeric: Decimal;
  date: Date;
  timestamp: Date;
  timestamp_ltz: Date;
  timestamp_ntz: Date;
  binary: Uint8Array;
  variant: Variant;
  void: null;
}

interface ByKind extends ByWord {
  null: null;
  timestampNtz: Date;
  calendarInterval: CalendarInterval;
  yearMonthInterval: YearMonthInterval;
  dayTimeInterval: DayTimeInterval;
  array: unknown[];
  map: Map<unknown, unknown>;
  struct: OpenRow;
}

type Space = ' ' | '\n' | '\t' | '\r';

type Trim<Text> = Text extends `    ${infer Rest}`
  ? Trim<Rest>
  : Text extends `${Space}${infer Rest}`
    ? Trim<Rest>
    : Text;

type Before<Text, Mark extends string> = Text extends `${infer Head}${Mark}${string}` ? Head : Text;

/** The text up to the first space or mark. */
type Word<Text> = Before<
  Before<Before<Before<Before<Before<Before<Before<Before<Text, ','>, ' '>, '\n'>, '\t'>, '\r'>, ':'>, '<'>, '>'>,
  '('
> &
  string;

type After<Text, Head extends string> = Text extends `${Head}${infer Rest}` ? Trim<Rest> : Text;

type AfterWord<Text> = After<Text, Word<Text>>;

// Each reader gives `[what it read, the rest of the text]`, or `Unreadable`.
type Unreadable = [unknown, '?'];

type ReadType<Text, Name = Lowercase<Word<Text>>, Rest = AfterWord<Text>> = Name extends keyof ByWord
  ? [ByWord[Name], Rest extends `(${string})${infer Tail}` ? Trim<Tail> : Rest]
  : Name extends 'interval'
    ? [IntervalOf<Lowercase<Word<Rest>>>, Rest]
    : Rest extends `<${infer Inner}`
      ? ReadNested<Name, Trim<Inner>>
      : Unreadable;

type IntervalOf<Unit> = Unit extends 'year' | 'month'
  ? YearMonthInterval
  : Unit extends 'day' | 'hour' | 'minute' | 'second'
    ? DayTimeInterval
    : CalendarInterval;

type Closed<T, Rest> = Rest extends `>${infer Tail}` ? [T, Trim<Tail>] : Unreadable;

type ReadNested<Name, Text> = Name extends 'struct'
  ? ReadFields<Text> extends [infer Entries, infer Rest]
    ? Closed<RowFrom<Entries>, Rest>
    : never
  : ReadFull<Text> extends [infer First, infer Rest, unknown]
    ? Name extends 'array'
      ? Closed<(First | null)[], Rest>
      : ReadFull<After<Rest, ','>> extends [infer Value, infer Tail, unknown]
        ? Closed<Map<First, Value | null>, Tail>
        : never
    : never;

/** Skips the words after a type, such as a collation or a comment, and notes NOT NULL among them. */
type Skip<T, Text, Null = null> = Text extends '' | `${',' | '>'}${string}`
  ? [T, Text, Null]
  : Text extends `'${string}'${infer Rest}` | `"${string}"${infer Rest}`
    ? Skip<T, Trim<Rest>, Null>
    : Word<Text> extends '' | '?'
      ? [unknown, '?', null]
      : Skip<T, AfterWord<Text>, Lowercase<Word<Text>> extends 'not' ? never : Null>;

type ReadFull<Text> = ReadType<Text> extends [infer T, infer Rest] ? Skip<T, Rest> : never;

type ReadName<Text> = Text extends `\`${infer Name}\`${infer Rest}`
  ? [Name, Trim<Rest>]
  : [Word<Text>, AfterWord<Text>];

type ReadFields<Text, Entries = never, Count extends 0[] = []> = Count['length'] extends 900
  ? [Entries, '?']
  : ReadName<Text> extends [infer Name, infer AfterName]
    ? ReadFull<After<AfterName, ':'>> extends [infer T, infer Rest, infer Null]
      ? Rest extends `,${infer Tail}`
        ? ReadFields<Trim<Tail>, Entries | [Name, T | Null], [...Count, 0]>
        : [Rest extends '?' ? Entries : Entries | [Name, T | Null], Rest]
      : never
    : never;

export declare const HOLDS: unique symbol;

/** A data type whose values are known to come out as `T`. */
export interface Holds<T> {
  readonly [HOLDS]: T;
}

/** A data type, or its DDL text. */
export type TypeLike = DataType | string;

/** The values of a data type, or of its DDL text, without null. */
export type ValueOfType<Type> = Type extends string
  ? string extends Type
    ? unknown
    : ReadFull<Trim<Type>> extends [infer T, '', unknown]
      ? T
      : ReadFields<Trim<Type>> extends [infer Entries, '']
        ? RowFrom<Entries>
        : unknown
  : Type extends Holds<infer T>
    ? T
    : Type extends { readonly kind: infer Kind extends keyof ByKind }
      ? ByKind[Kind]
      : unknown;

type AsRow<T> = unknown extends T ? OpenRow : [T] extends [OpenRow] ? T : RowFrom<['value', T | null]>;

/** The row of a schema. A type that is not a struct is one column called `value`. */
export type RowOfSchema<Schema> = Schema extends string
  ? string extends Schema
    ? OpenRow
    : ReadFields<Trim<Schema>> extends [infer Entries, infer Rest]
      ? Rest extends ''
        ? RowFrom<Entries>
        : [Entries] extends [never]
          ? AsRow<ValueOfType<Schema>>
          : RowFrom<Entries | OpenEntry>
      : never
  : AsRow<ValueOfType<Schema>>;
