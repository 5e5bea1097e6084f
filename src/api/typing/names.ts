import type { Decimal } from 'decimal.js';
import type { CalendarInterval, DayTimeInterval, Variant, YearMonthInterval } from '../values/classes.js';
import type { KnownNames, OpenRow, Spelt, Still, Visible } from './rows.js';

export declare const SHAPE: unique symbol;

/** What the compiler knows of a frame: its row, and the row behind each of its aliases. */
export interface Shaped<Row = object, Aliases = unknown> {
  readonly [SHAPE]: { readonly row: Row; readonly aliases: Aliases };
}

export declare const VIEW: unique symbol;

/**
 * Infers a frame's view: the frame itself, or for one with a generic row the frame of that row's constraint. Names are
 * checked against the view, since nothing can be looked up in a type parameter.
 */
export interface Viewing<View> {
  readonly [VIEW]: { readonly frame: View | object };
}

/** A row as callbacks and results show it. That of a bare `DataFrame` is open. */
export type Seen<Row> = Row extends unknown ? Still<0 extends 1 & Row ? OpenRow : Visible<Row>, Row> : never;

/** The row of a frame. */
export type RowOf<F extends Shaped> = Seen<F[typeof SHAPE]['row']>;

export type AliasesOf<F extends Shaped> = F[typeof SHAPE]['aliases'];

/** Any string, with the frame's names offered by the editor. */
export type NameIn<F extends Shaped> = KnownNames<RowOf<F>> | (string & {});

/** The outcome of looking for a name that is not there. */
export interface Missing {
  readonly '~missing': true;
}

export type IsMissing<T> = [Extract<T, Missing>] extends [never] ? false : 0 extends 1 & T ? false : true;

export type OrUnknown<T> = IsMissing<T> extends true ? unknown : T;

/** The objects that are one SQL value, and not a struct. */
export type Atom = Date | Decimal | Uint8Array | YearMonthInterval | DayTimeInterval | CalendarInterval | Variant;

/** The parts of `a.b`, where backticks keep dots inside a part. */
type PathOf<Name> = Name extends `\`${infer Quoted}\`.${infer Rest}`
  ? [Quoted, ...PathOf<Rest>]
  : Name extends `\`${infer Quoted}\``
    ? [Quoted]
    : Name extends `${infer First}.${infer Rest}`
      ? [First, ...PathOf<Rest>]
      : [Name];

type SameLetters<Key, Name extends string> = Key extends string
  ? Lowercase<Key> extends Lowercase<Name>
    ? Key
    : never
  : never;

/** A row's column or a struct's field, by its whole name in any case. */
export type Member<Row, Name> = Name extends keyof Row
  ? Row[Name]
  : [SameLetters<keyof Row, Name & string>] extends [never]
    ? Missing
    : Row[SameLetters<keyof Row, Name & string> & keyof Row];

/** What `value.name` gives: a struct's field, a map's value, or that field of each struct in an array. */
export type FieldOf<T, Name> = unknown extends T
  ? unknown
  : T extends null
    ? null
    : T extends readonly (infer Element)[]
      ? IsMissing<FieldOf<Element, Name>> extends true
        ? Missing
        : FieldOf<Element, Name>[]
      : T extends ReadonlyMap<unknown, infer Value>
        ? Value | null
        : T extends Atom | string | number | bigint | boolean
          ? Missing
          : Member<T, Name>;

type Walk<T, Path> = Path extends [infer Name, ...infer Rest] ? Walk<FieldOf<T, Name>, Rest> : T;

type Qualified<F extends Shaped, Path> =
  IsMissing<Walk<Visible<AliasesOf<F>>, Path>> extends true
    ? Walk<RowOf<F>, Path>
    : [keyof AliasesOf<F>] extends [never]
      ? Walk<RowOf<F>, Path>
      : Walk<AliasesOf<F>, Path>;

/** The type of the column that `col(name)` finds in a frame, or `Missing`. */
export type Lookup<F extends Shaped, Name> = [Spelt<Name>] extends [never]
  ? unknown
  : Name extends `${string}${'.' | '`'}${string}`
    ? PathOf<Name> extends [infer Only]
      ? Member<RowOf<F>, Only>
      : Qualified<F, PathOf<Name>>
    : Name extends '*'
      ? unknown
      : Member<RowOf<F>, Name>;

/** The row or struct whose members `qualifier.*` stands for. */
export type Starred<F extends Shaped, Qualifier> = Qualifier extends keyof AliasesOf<F>
  ? AliasesOf<F>[Qualifier]
  : IsMissing<Lookup<F, Qualifier>> extends true
    ? Member<AliasesOf<F>, Qualifier>
    : Lookup<F, Qualifier>;
