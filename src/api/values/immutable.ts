import { Map as ImmutableMap, List, type MapOf } from 'immutable';
import type { Atom } from '../typing/names.js';
import type { Unaliased } from '../typing/rows.js';
import { isPlainObject } from './shapes.js';

type Deep<T> = T extends Atom
  ? T
  : T extends readonly (infer Element)[]
    ? List<Deep<Element>>
    : T extends Map<infer Key, infer Value>
      ? ImmutableMap<Deep<Key>, Deep<Value>>
      : T extends object
        ? MapOf<ImmutableRow<T>>
        : T;

/** A row whose arrays, maps and structs are Immutable collections. */
export type ImmutableRow<Row> = Unaliased<{ [Name in keyof Row]: Deep<Row[Name]> }>;

/** A collected value with its arrays, maps and structs as Immutable collections. */
export function immutableOf(value: unknown): unknown {
  if (Array.isArray(value)) return List(value.map(immutableOf));
  const entries = value instanceof Map ? [...value] : isPlainObject(value) && Object.entries(value);
  return entries ? ImmutableMap(entries.map(([key, item]) => [immutableOf(key), immutableOf(item)])) : value;
}
