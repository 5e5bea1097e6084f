import type { Dayjs } from 'dayjs';
import type { Collection, Record as ImmutableRecord } from 'immutable';
import type { Atom } from './names.js';
import type { OpenRow } from './rows.js';

export type Widen<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends boolean
      ? boolean
      : T extends bigint
        ? number | bigint
        : T;

type KeysOfAny<T> = T extends unknown ? keyof T : never;

type At<T, Key> = T extends unknown ? (Key extends keyof T ? T[Key] : undefined) : never;

/** The struct made of objects that may each lack some keys. */
export type StoredStruct<T> = [KeysOfAny<T>] extends [never]
  ? OpenRow
  : string extends KeysOfAny<T>
    ? OpenRow
    : { [Key in KeysOfAny<T> as Key extends symbol ? never : `${Key & (string | number)}`]: Stored<At<T, Key>> };

/** The type in which a JavaScript value comes back out of a frame. */
export type Stored<T> = unknown extends T
  ? unknown
  : T extends null | undefined
    ? null
    : T extends bigint
      ? number | bigint
      : T extends string | number | boolean
        ? T
        : T extends Uint8Array
          ? Uint8Array
          : T extends Atom
            ? T
            : T extends Dayjs
              ? Date
              : T extends ReadonlyMap<infer Key, infer Value> | Collection.Keyed<infer Key, infer Value>
                ? Map<Stored<Key>, Stored<Value>>
                : T extends ImmutableRecord<infer Props>
                  ? StoredStruct<Props>
                  : T extends Iterable<infer Element>
                    ? Stored<Element>[]
                    : StoredStruct<T>;

/** The type of `lit(value)`. */
export type LiteralValue<T> = T extends readonly (infer Element)[]
  ? [Extract<Element, { alias: unknown }>] extends [never]
    ? LiteralValue<Element>[]
    : unknown[]
  : Widen<Stored<T>>;

/** How values come out of a frame. */
export interface CollectOptions {
  /** `'bigint'` gives every BIGINT as a `bigint`. Otherwise one is a `number` when it is a safe integer. */
  readonly longs?: 'auto' | 'bigint';
  /** `'string'` gives every DATE as `YYYY-MM-DD`. */
  readonly dates?: 'date' | 'string';
  /** `'string'` keeps microseconds, and `'dayjs'` gives Day.js objects in the session's time zone. */
  readonly timestamps?: 'date' | 'string' | 'dayjs';
  /**
   * Gives only values that survive `JSON.stringify`. Maps are objects. Dates, timestamps, decimals, longs that are not
   * safe integers, NaN, the infinities, intervals and variants are text, and bytes are base64.
   */
  readonly json?: boolean;
}

type Chosen<Options, Key> = Key extends keyof Options ? Options[Key] : undefined;

type LongAs<T, Choice> = Choice extends 'bigint' ? (bigint extends T ? bigint : number | bigint) : T;

// A `number` may be a BIGINT, and a `Date` a DATE or a timestamp, so one option alone only widens those types.
type TimeAs<Choice> = Choice extends 'string' ? string : Choice extends 'dayjs' ? Dayjs : Date;

/** A value under the option `json`. A `number` that is not finite is text too, which the type leaves out. */
type JsonSafe<T> = T extends bigint | Atom
  ? string
  : T extends Map<unknown, infer Value>
    ? Record<string, JsonSafe<Value>>
    : T extends object
      ? { [Key in keyof T]: JsonSafe<T[Key]> }
      : T;

type Converted<T, Options, Whole = T> = T extends number | bigint
  ? LongAs<Extract<Whole, number | bigint>, Chosen<Options, 'longs'>>
  : T extends Date
    ? TimeAs<Chosen<Options, 'timestamps'>> | TimeAs<Chosen<Options, 'dates'>>
    : T extends Atom
      ? T
      : T extends Map<infer Key, infer Value>
        ? Map<Converted<Key, Options>, Converted<Value, Options>>
        : T extends object
          ? { [Key in keyof T]: Converted<T[Key], Options> }
          : T;

type ValueAs<T, Options, Json> = Json extends true ? JsonSafe<T> : Converted<T, Options>;

/** A row as it comes out under the options. */
export type Collected<Row, Options> = [keyof Options & keyof CollectOptions] extends [never]
  ? Row
  : { [Name in keyof Row]: ValueAs<Row[Name], Options, Chosen<Options, 'json'>> };
