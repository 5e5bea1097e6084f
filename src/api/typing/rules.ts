import type { Decimal } from 'decimal.js';
import type { CalendarInterval, DayTimeInterval, YearMonthInterval } from '../values/classes.js';
import type { FieldOf, OrUnknown } from './names.js';
import type { Constant } from './recipe.js';
import type { EntriesOf, IsOneName, NullOf, OpenRow, Present, RowFrom, Without } from './rows.js';
import type { Widen } from './values.js';

type Interval = YearMonthInterval | DayTimeInterval | CalendarInterval;

type Has<T, Kind> = [Extract<T, Kind>] extends [never] ? false : true;

/** With ANSI mode off, text that cannot be read as the type that is needed gives null. */
type NullIfText<T> = Has<T, string> extends true ? null : NullOf<T>;

type NumberText<Recipe> = [Recipe] extends [Constant<infer N extends number | bigint>] ? `${N}` : string;

type Whole<Recipe> = NumberText<Recipe> extends `${bigint}` ? true : false;

type NullIfZero<Recipe> = '0' extends NumberText<Recipe> ? null : never;

type OfNumbers<Operator, A, B, RawB> = A extends Decimal
  ? B extends Decimal | bigint
    ? Decimal
    : Whole<RawB> extends true
      ? Decimal
      : Decimal | number
  : B extends Decimal
    ? A extends bigint
      ? Decimal
      : Decimal | number
    : Operator extends '/'
      ? number
      : Has<A | B, bigint> extends true
        ? number | bigint
        : number;

type OfPair<Operator, A, B, RawB> = A extends null
  ? never
  : B extends null
    ? never
    : A extends Date
      ? [Operator, B] extends ['-', Date | string]
        ? DayTimeInterval
        : Date
      : B extends Date
        ? Operator extends '-'
          ? DayTimeInterval
          : Date
        : A extends Interval
          ? [Operator, B] extends ['+', string]
            ? string
            : A
          : B extends Interval
            ? [Operator, A] extends ['+' | '-', string]
              ? string
              : B
            : OfNumbers<Operator, A, B, RawB>;

type Arithmetic<Operator, A, B, RawB> = unknown extends A | B
  ? unknown
  : OfPair<Operator, A, B, RawB> | NullIfText<A | B> | (Operator extends '/' | '%' ? NullIfZero<RawB> : never);

type Numeric<A> = A extends string ? number | null : Widen<A>;

type Mean<A> = unknown extends A ? unknown : A extends Decimal | Interval | null ? A : number;

type ElementOf<A> = A extends readonly (infer Element)[] ? Element : A extends null ? never : unknown;

type KeyOf<A> = A extends ReadonlyMap<infer Key, unknown> ? Key : A extends null ? never : unknown;

type ValueOf<A> = A extends ReadonlyMap<unknown, infer Value> ? Value : A extends null ? never : unknown;

type Item<A, RawKey> =
  A extends ReadonlyMap<unknown, infer Value>
    ? Value | null
    : [RawKey] extends [Constant<infer Name extends string>]
      ? IsOneName<Name> extends true
        ? OrUnknown<FieldOf<A, Name>>
        : unknown
      : ElementOf<A> | null;

type Exploded<A, Extra> = unknown extends A
  ? unknown
  : A extends readonly (infer Element)[]
    ? [['col', Element | Extra]]
    : A extends ReadonlyMap<infer Key, infer Value>
      ? [['key', Key | Extra], ['value', Value | Extra]]
      : never;

type Inlined<Struct, Extra> = unknown extends Struct
  ? unknown
  : EntriesOf<{ [Name in keyof Present<Struct>]: Present<Struct>[Name] | NullOf<Struct> | Extra }>[];

type Updated<A, Name, Added> = unknown extends A
  ? unknown
  : A extends null
    ? null
    : true extends (string extends Name ? true : Name extends `${string}${'.' | '`'}${string}` ? true : false)
      ? OpenRow
      : RowFrom<Without<EntriesOf<A>, Name> | Added>;

type Entries<A> = A extends null ? null : { key: KeyOf<A>; value: ValueOf<A> }[];

type Cast<A, B> = [B] extends [string]
  ? B | NullOf<A>
  : unknown extends A
    ? B | null
    : [Present<A>] extends [number | bigint | boolean | Decimal]
      ? [B] extends [number | bigint | boolean]
        ? B | NullOf<A>
        : B | null
      : [Present<A>, B] extends [Date, Date] | [string, Uint8Array]
        ? B | NullOf<A>
        : B | null;

/** How a result's type follows from the types `A` and `B` of its arguments. `RawB` is the recipe of `B`. */
export interface Rules<A, B, RawB> {
  strict: B | NullOf<A>;
  quantiles: (unknown extends A ? unknown : A extends readonly unknown[] ? Present<B>[] : B) | null;
  orNull: A | NullOf<B>;
  lookup: (A extends ReadonlyMap<unknown, infer Value> ? Value : ElementOf<A>) | null;
  scaled: unknown extends A ? unknown : Decimal | number | bigint | NullIfText<A>;
  parsed: B | NullIfText<A>;
  '+': Arithmetic<'+', A, B, RawB>;
  '-': Arithmetic<'-', A, B, RawB>;
  '*': Arithmetic<'*', A, B, RawB>;
  '/': Arithmetic<'/', A, B, RawB>;
  '%': Arithmetic<'%', A, B, RawB>;
  cast: Cast<A, B>;
  tryCast: B | null;
  numeric: Numeric<A>;
  total: Numeric<A extends Date ? number : A>;
  mean: Mean<A>;
  shifted: Numeric<A extends Decimal ? number : A>;
  percentile: Mean<A extends Decimal ? number : A>;
  /** Bytes stay bytes and arrays stay arrays; anything else is read as text. */
  sequence: unknown extends A ? unknown : A extends Uint8Array | readonly unknown[] | null ? A : string;
  reversed: unknown extends A ? unknown : A extends readonly unknown[] | null ? A : string;
  present: Present<A>;
  coalesce: Present<A> | (null extends A ? B : Present<B>);
  item: Item<A, RawB>;
  element: ElementOf<A>;
  key: KeyOf<A>;
  value: ValueOf<A>;
  entries: Entries<A>;
  /** The elements are `B`, since each member of a union in `A` would make an array of its own. */
  arrayOf: B[];
  mapOf: Map<Present<A>, B>;
  explode: Exploded<A, B>;
  position: A extends readonly unknown[] ? [['pos', B], ...A] : unknown;
  inline: Inlined<A, B>;
  withField: Updated<A, keyof B, EntriesOf<B>>;
  dropFields: Updated<A, B, never>;
}
