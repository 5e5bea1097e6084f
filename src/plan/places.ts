import type { Table } from '../columns/table.js';
import { internalError } from '../errors/index.js';
import type { Attribute } from './expr.js';

/** Each of a wide frame's aggregates asks about the same list, so a long list's answer is kept. */
const LONG_LIST = 32;
const kept = new WeakMap<readonly Attribute[], ReadonlyMap<number, number>>();

/** Where each column lies in a list, by id. */
export function placesOf(columns: readonly Attribute[]): ReadonlyMap<number, number> {
  if (columns.length > LONG_LIST && kept.has(columns)) return kept.get(columns)!;
  const places = new Map<number, number>();
  if (columns.length > LONG_LIST) kept.set(columns, places);
  for (let place = 0; place < columns.length; place++) places.set(columns[place].id, place);
  return places;
}

export function missingColumn({ name, id }: Attribute): never {
  throw internalError(`The column ${name}#${id} is read where it does not exist`);
}

/** Turns a table of the columns `from` into one of the columns `to`, sharing its vectors. */
export function pickerOf(from: readonly Attribute[], to: readonly Attribute[]): (table: Table) => Table {
  if (from === to) return table => table;
  const places = placesOf(from);
  const picked = to.map(column => places.get(column.id) ?? missingColumn(column));
  return ({ length, vectors }) => ({ length, vectors: picked.map(place => vectors[place]) });
}

/** Those of the columns that are also in `wanted`. */
export function columnsAmong(columns: readonly Attribute[], wanted: readonly Attribute[]): Attribute[] {
  const places = placesOf(wanted);
  return columns.filter(({ id }) => places.has(id));
}
