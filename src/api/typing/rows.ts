/** A row whose columns are not all known at compile time. */
export type OpenRow = Record<string, unknown>;

/** A column's name and the type of its values. The name `string` stands for columns that are not known. */
export type Entry = readonly [name: string, value: unknown];

export type OpenEntry = [string, unknown];

/**
 * The row with these columns. Every row type is rebuilt from a union of entries, which the compiler evaluates at
 * once: mapping one row type over the last is lazy, and runs out of depth after some twenty steps.
 */
export type RowFrom<Entries> = [Entries] extends [unknown]
  ? { [E in Entries as E extends Entry ? E[0] : never]: E extends Entry ? E[1] : never }
  : never;

/** The names that a row is known to have. */
export type KnownNames<Row> = string extends keyof Row
  ? keyof { [Name in keyof Row as string extends Name ? never : Name]: 0 } & string
  : keyof Row & string;

type EntriesAt<Row, Name> = Name extends keyof Row ? [Name, Row[Name]] : never;

/** The second branch does the work of the first for a closed row, at a tenth of the compiler's effort. */
export type EntriesOf<Row> = string extends keyof Row
  ? EntriesAt<Row, KnownNames<Row>> | OpenEntry
  : { [Name in keyof Row]-?: [Name, Row[Name]] }[keyof Row];

type Folded<Name> = Name extends string ? Lowercase<Name> : never;

/** The entries with one of the names, in any case. */
export type Named<Entries, Name> = Entries extends Entry
  ? Lowercase<Entries[0]> extends Folded<Name>
    ? Entries
    : never
  : never;

/** The entries with none of the names, in any case. */
export type Without<Entries, Name> = Entries extends Entry
  ? Lowercase<Entries[0]> extends Folded<Name>
    ? never
    : Entries
  : never;

/** The entries, each of which may also hold `Extra`. */
export type Widened<Entries, Extra> = Entries extends Entry ? [Entries[0], Entries[1] | Extra] : never;

/** `T`, in a form that the compiler knows to be a `Row` even while that is generic. */
export type Still<T, Row> = [T] extends [infer Same extends Row] ? Same : Row;

type OpenIfBare<Row> = [keyof Row] extends [never] ? OpenRow : Row;

/**
 * A row type as results show it: the `object` of a bare `DataFrame` is an open row. For a generic row the compiler
 * would take both branches of a test that stood here directly.
 */
export type Visible<Row> = Row extends unknown ? Still<OpenIfBare<Row>, Row> : never;

export type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? never : true) : never;

/** The names that are spelt out, leaving out `string` and patterns such as `c${number}`. */
export type Spelt<Name> = Name extends string ? (Record<never, never> extends Record<Name, 0> ? never : Name) : never;

/** Whether the type stands for one name that is known now. */
export type IsOneName<Name> = [Spelt<Name>] extends [never] ? false : [IsUnion<Name>] extends [never] ? true : false;

type Flag<T> = T extends unknown ? 'some' : never;

/**
 * Whether a union has no member that is known now. `[T] extends [never]` would wait for those that depend on a helper's
 * type parameters, while a record simply lacks their keys. It waits only for `Gate`, which must be a type parameter.
 */
export type IsNone<T, Gate> = [Gate, { keys: Record<Flag<T>, true> }] extends [unknown, { keys: { some?: never } }]
  ? true
  : false;

export type NullOf<T> = null extends T ? null : never;

export type Present<T> = unknown extends T ? unknown : Exclude<T, null>;

/** Sheds the alias that a type is given, which a hover would show, and a user's declarations could not name. */
export type Unaliased<T> = [T] extends [unknown] ? T : never;
