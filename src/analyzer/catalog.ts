import { Map as ImmutableMap } from 'immutable';
import type { Table } from '../columns/table.js';
import { AnalysisError } from '../errors/index.js';
import type { FrameNode, QueryNode, TableNode } from '../syntax/query.js';
import type { ColumnDefinition, Constraint, CreateFunction, Description } from '../syntax/statement.js';
import type { Settings } from '../values/settings.js';
import { partsText } from './names/lookup.js';
import type { Relation } from './relation.js';
import type { callScalar, callTable } from './routine/call.js';

/** A temporary entry belongs to its session and hides a permanent one; a global one is shared with new sessions. */
export type Lifetime = 'temporary' | 'global' | 'permanent';

/** A catalog's name and a schema's. */
export type Namespace = readonly string[];

export interface Named extends Description {
  /** The whole name: one part when temporary, after `global_temp`, or after a catalog and a schema. */
  readonly name: readonly string[];
}

/** What SQL that is kept for later was written under, and so is read under. */
export interface Surroundings {
  readonly settings?: Settings;
  readonly namespace?: Namespace;
  /** The files that it reads, as they were loaded then. */
  readonly files?: ReadonlyMap<string, FrameNode>;
}

/** Present while an entry is cached. The rows are kept with it, and so go when it does. */
export interface Cached {
  relation?: Relation;
  /** Whether all that the relation was made from is still as it was. */
  isFresh?: () => boolean;
}

export interface View extends Named, Surroundings {
  readonly kind: 'view';
  readonly query: QueryNode;
  /** For a view written in SQL: the names that its query gave then, and the view's own for them. */
  readonly columns?: readonly { readonly from: string; readonly name: string; readonly comment?: string }[];
  readonly cached?: Cached;
}

export interface StoredTable extends Named {
  readonly kind: 'table';
  readonly columns: readonly ColumnDefinition[];
  readonly constraints?: readonly Constraint[];
  readonly partitionBy: readonly string[];
  /** What USING named. */
  readonly format?: string;
  /** The files that it was loaded from. */
  readonly location?: TableNode;
  /** Whether its rows are no longer those of its files. */
  readonly isChanged?: boolean;
  readonly batches: readonly Table[];
  readonly cached?: Cached;
}

export type Entry = View | StoredTable;

/** A function that was written in SQL. */
export interface Routine extends Named, Surroundings, Pick<CreateFunction, 'parameters' | 'body'> {
  /** These come with it, so that a page which makes no function does not load them. */
  readonly callScalar: typeof callScalar;
  readonly callTable: typeof callTable;
}

export const GLOBAL_SCHEMA = 'global_temp';
export const DEFAULT_NAMESPACE: Namespace = ['spark_catalog', 'default'];

const keyOf = (name: readonly string[]): string => partsText(name).toLowerCase();

export const lifetimeOf = ({ name }: Named): Lifetime =>
  (['temporary', 'global', 'permanent'] as const)[name.length - 1];

/** The whole name of a temporary or a global view. */
export function fullName(name: readonly string[], lifetime: Lifetime): readonly string[] {
  if (name.length === 1) return lifetime === 'global' ? [GLOBAL_SCHEMA, name[0]] : name;
  throw new AnalysisError(
    'TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS',
    `A temporary view's name has one part, unlike ${partsText(name)}. Use CREATE VIEW or saveAsTable for one in a schema.`,
  );
}

/** A name of so many parts, with those that it lacks taken from a namespace. */
export const completed = (name: readonly string[], length: number, namespace: Namespace): readonly string[] => [
  ...namespace.slice(0, Math.max(length - name.length, 0)),
  ...name,
];

/** Things by their whole names, in any case. None changes: a new one takes the place of the old. */
export class Shelf<Item extends Named> {
  items = ImmutableMap<string, Item>();

  get(name: readonly string[]): Item | undefined {
    return this.items.get(keyOf(name));
  }

  /** Those whose names start so, in order. */
  list(start: readonly string[] = []): Item[] {
    const sorted = [...this.items.keys()].sort().map(key => this.items.get(key)!);
    return sorted.filter(({ name }) => keyOf(name.slice(0, start.length)) === keyOf(start));
  }

  /** Those in a schema, in order. */
  inside(namespace: Namespace): Item[] {
    return this.list(namespace).filter(({ name }) => name.length === 3);
  }

  put(item: Item): void {
    this.items = this.items.set(keyOf(item.name), item);
  }

  /** Says whether there was one. */
  remove(name: readonly string[]): boolean {
    const { size } = this.items;
    this.items = this.items.delete(keyOf(name));
    return this.items.size < size;
  }
}

/** A session's schemas, views, in-memory tables and SQL functions. */
export class Catalog {
  /** A catalog exists while it has a schema. */
  readonly schemas = new Shelf<Named>();
  readonly routines = new Shelf<Routine>();
  readonly own = new Shelf<Entry>();
  private readonly shared: Shelf<Entry>;
  /** Where a name that has no schema is looked for. */
  current = DEFAULT_NAMESPACE;

  /** A catalog shares its parent's global views. */
  constructor(parent?: Catalog) {
    this.shared = parent?.shared ?? new Shelf();
    this.schemas.put({ name: DEFAULT_NAMESPACE, comment: 'default database' });
  }

  /** The schema that a name means. With no parts, that is the current one. */
  schema(name: readonly string[]): Named {
    const schema = this.schemas.get(completed(name, 2, this.current));
    if (schema) return schema;
    const shown = partsText(name.length > 0 ? name : this.current);
    throw new AnalysisError('SCHEMA_NOT_FOUND', `There is no schema called ${shown}. Make it with CREATE SCHEMA.`);
  }

  hasCatalog(name: string): boolean {
    return this.schemas.list([name]).length > 0;
  }

  /** The whole name that a new entry or function has. */
  newName(name: readonly string[], lifetime: Lifetime): readonly string[] {
    return lifetime === 'permanent' ? [...this.schema(name.slice(0, -1)).name, name.at(-1)!] : fullName(name, lifetime);
  }

  /** The entry with exactly that whole name. */
  get(name: readonly string[]): Entry | undefined {
    return this.shelfOf(name).get(name);
  }

  /** The entry that a name in a query means. */
  find(name: readonly string[], namespace = this.current): Entry | undefined {
    return this.get(name) ?? this.get(completed(name, 3, namespace));
  }

  list(): Entry[] {
    return [...this.shared.list(), ...this.own.list()];
  }

  /** The entries of a schema or of `global_temp`, and then the temporary ones. */
  visibleIn(schema: readonly string[]): Entry[] {
    const inside =
      keyOf(schema) === keyOf([GLOBAL_SCHEMA]) ? this.shared.list() : this.own.inside(this.schema(schema).name);
    return [...inside, ...this.own.list().filter(({ name }) => name.length === 1)];
  }

  /** Adds an entry. Unless it may `replace` another, its name must be free. */
  put(entry: Entry, replace: boolean): void {
    if (!replace && this.get(entry.name)) {
      const errorClass = `${lifetimeOf(entry) === 'permanent' ? '' : 'TEMP_'}TABLE_OR_VIEW_ALREADY_EXISTS`;
      throw new AnalysisError(errorClass, `${partsText(entry.name)} already exists. Drop it, or replace it.`);
    }
    this.shelfOf(entry.name).put(entry);
  }

  /** Removes the entry with that whole name, and says whether there was one. */
  remove(name: readonly string[]): boolean {
    return this.shelfOf(name).remove(name);
  }

  private shelfOf(name: readonly string[]): Shelf<Entry> {
    return name.length === 2 ? this.shared : this.own;
  }
}
