import type { Collection, Record as ImmutableRecord, MapOf } from 'immutable';
import type { Scalar } from '../column/arguments.js';
import type { OpenEntry, OpenRow, RowFrom } from './rows.js';
import type { Stored, StoredStruct } from './values.js';

/** An array or other collection for each column, under its name. */
export type ColumnData<Data> = { readonly [Name in keyof Data]: Iterable<unknown> & object };

type ElementOf<Values> = Values extends Iterable<infer Element> ? Element : unknown;

export type RowOfColumns<Data> = StoredStruct<{ [Name in keyof Data]: ElementOf<Data[Name]> }>;

/** The row that items give with no schema. */
export type RowOfItems<Item> = unknown extends Item
  ? OpenRow
  : [Item] extends [Scalar | undefined]
    ? RowFrom<['value', Stored<Item>]>
    : [Item] extends [ImmutableRecord<infer Props>]
      ? StoredStruct<Props>
      : [Item] extends [MapOf<infer Props>]
        ? StoredStruct<Props>
        : [Item] extends [Iterable<unknown> | Collection<unknown, unknown>]
          ? OpenRow
          : StoredStruct<Item>;

type AtPosition<Item, Position, Name> = Item extends readonly unknown[]
  ? Position extends keyof Item
    ? Item[Position]
    : Item[number]
  : Item extends Scalar | undefined
    ? Item
    : Name extends keyof Item
      ? Item[Name]
      : unknown;

/** The row that items give when their columns are named in order. */
export type RowOfNamed<Item, Names extends readonly string[]> = RowFrom<
  number extends Names['length']
    ? OpenEntry
    : { [I in keyof Names]: [Names[I], Stored<AtPosition<Item, I, Names[I]>>] }[number]
>;
