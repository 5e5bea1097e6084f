import { Map as ImmutableMap } from 'immutable';
import type { Table } from '../columns/table.js';
import { AnalysisError } from '../errors/index.js';
import type { QueryNode } from '../syntax/query.js';
import type { ColumnDefinition } from '../syntax/statement.js';
import type { Settings } from '../values/settings.js';
import { partsText } from './names/lookup.js';

/** A temporary entry belongs to its session and hides a permanent one; a global one is shared with new sessions. */
export type Lifetime = 'temporary' | 'global' | 'permanent';

interface Named {
  /** The whole name: one part when temporary, after `global_temp`, or after `spark_catalog.default`. */
  readonly name: readonly string[];
}

export interface View extends Named {
  readonly kind: 'view';
  readonly query: QueryNode;
  /** Those that a view written in SQL was made under. */
  readonly settings?: Settings;
}

export interface StoredTable extends Named {
  readonly kind: 'table';
  readonly columns: readonly ColumnDefinition[];
  readonly partitionBy: readonly string[];
  readonly rows: Table;
}

export type Entry = View | StoredTable;

export const GLOBAL_SCHEMA = 'global_temp';
const PERMANENT_SCHEMA = ['spark_catalog', 'default'];

const keyOf = (name: readonly string[]): string => partsText(name).toLowerCase();

export const lifetimeOf = ({ name }: Named): Lifetime =>
  (['temporary', 'global', 'permanent'] as const)[name.length - 1];

/** The whole name that a new entry has. */
export function fullName(name: readonly string[], lifetime: Lifetime): readonly string[] {
  const [schema, last] = [name.slice(0, -1), name.at(-1)!];
  if (lifetime === 'permanent') {
    if (isPermanentSchema(schema)) return [...PERMANENT_SCHEMA, last];
    throw new AnalysisError('SCHEMA_NOT_FOUND', `There is no schema called ${partsText(schema)}: only default exists.`);
  }
  if (schema.length === 0) return lifetime === 'global' ? [GLOBAL_SCHEMA, last] : name;
  throw new AnalysisError(
    'TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS',
    `A temporary view's name has one part, unlike ${partsText(name)}.`,
  );
}

const isPermanentSchema = (schema: readonly string[]): boolean =>
  keyOf(schema) === keyOf(PERMANENT_SCHEMA.slice(PERMANENT_SCHEMA.length - schema.length));

interface Shelf {
  entries: ImmutableMap<string, Entry>;
}

/** A session's views and in-memory tables. Entries never change: a new one takes the place of the old. */
export class Catalog {
  private readonly own: Shelf = { entries: ImmutableMap() };
  private readonly shared: Shelf;

  /** A catalog shares its parent's global views. */
  constructor(parent?: Catalog) {
    this.shared = parent?.shared ?? { entries: ImmutableMap() };
  }

  /** The entry with exactly that whole name. */
  get(name: readonly string[]): Entry | undefined {
    return this.shelfOf(name).entries.get(keyOf(name));
  }

  /** The entry that a name in a query means. */
  find(name: readonly string[]): Entry | undefined {
    return this.get(name) ?? (isPermanentSchema(name.slice(0, -1)) ? this.get(fullName(name, 'permanent')) : undefined);
  }

  list(): Entry[] {
    const entries = this.own.entries.merge(this.shared.entries);
    return [...entries.keys()].sort().map(key => entries.get(key)!);
  }

  /** Adds an entry. Unless it may `replace` another, its name must be free. */
  put(entry: Entry, replace: boolean): void {
    if (!replace && this.get(entry.name)) {
      const errorClass = `${lifetimeOf(entry) === 'permanent' ? '' : 'TEMP_'}TABLE_OR_VIEW_ALREADY_EXISTS`;
      throw new AnalysisError(errorClass, `${partsText(entry.name)} already exists. Drop it, or replace it.`);
    }
    const shelf = this.shelfOf(entry.name);
    shelf.entries = shelf.entries.set(keyOf(entry.name), entry);
  }

  /** Removes the entry with that whole name, and says whether there was one. */
  remove(name: readonly string[]): boolean {
    const [shelf, existed] = [this.shelfOf(name), this.get(name) !== undefined];
    shelf.entries = shelf.entries.delete(keyOf(name));
    return existed;
  }

  private shelfOf(name: readonly string[]): Shelf {
    return name.length === 2 ? this.shared : this.own;
  }
}
