import { fullName, lifetimeOf } from '../../analyzer/index.js';
import { BUILTINS } from '../../builtins/registry.js';
import { parseIdentifier } from '../../sql/index.js';
import { Frame, type SessionContext } from '../frame/frame.js';

/** A view or an in-memory table. */
export interface CatalogTable {
  readonly name: string;
  /** Empty for a temporary view, `global_temp` for a global one, and otherwise `default`. */
  readonly namespace: string[];
  readonly tableType: 'TEMPORARY' | 'VIEW' | 'MANAGED';
  readonly isTemporary: boolean;
}

/** A column of a view or a table. */
export interface CatalogColumn {
  readonly name: string;
  readonly dataType: string;
  readonly nullable: boolean;
}

/** A session's views, in-memory tables and functions. */
export class Catalog {
  readonly #context: SessionContext;
  /** For each query that `cacheTable` put in a view, how to put the earlier one back. */
  readonly #uncached = new Map<unknown, () => void>();

  constructor(context: SessionContext) {
    this.#context = context;
  }

  get #entries(): SessionContext['state']['catalog'] {
    return this.#context.state.catalog;
  }

  #frame(name: string): Frame {
    return new Frame(this.#context, { kind: 'table', name: parseIdentifier(name) });
  }

  #queryOf(name: string): unknown {
    this.#frame(name);
    const entry = this.#entries.find(parseIdentifier(name));
    return entry?.kind === 'view' && entry.query;
  }

  /** Always `default`, the only database. */
  currentDatabase(): string {
    return 'default';
  }

  /** Always `spark_catalog`, the only catalog. */
  currentCatalog(): string {
    return 'spark_catalog';
  }

  /** The temporary views, and the views and tables of a database: `default`, or `global_temp`. */
  listTables(database = 'default'): CatalogTable[] {
    return this.#entries
      .list()
      .filter(({ name }) => name.length === 1 || name.at(-2) === database.toLowerCase())
      .map(entry => {
        const isTemporary = lifetimeOf(entry) !== 'permanent';
        const tableType = isTemporary ? 'TEMPORARY' : entry.kind === 'view' ? 'VIEW' : 'MANAGED';
        return { name: entry.name.at(-1)!, namespace: entry.name.slice(-2, -1), tableType, isTemporary };
      });
  }

  /** The columns of a view or a table. */
  listColumns(name: string): CatalogColumn[] {
    return this.#frame(name).fields.map(field => ({ ...field, dataType: field.dataType.catalogString }));
  }

  /** Whether there is a view or a table of this name. */
  tableExists(name: string): boolean {
    return this.#entries.find(parseIdentifier(name)) !== undefined;
  }

  /** Whether there is a built-in or registered function of this name. */
  functionExists(name: string): boolean {
    return [BUILTINS, this.#context.state.functions].some(registry => registry.has(name.toLowerCase()));
  }

  /** Removes a temporary view, and says whether there was one. Frames made from it still work. */
  dropTempView(name: string): boolean {
    return this.#entries.remove([name]);
  }

  /** Removes a global temporary view, and says whether there was one. */
  dropGlobalTempView(name: string): boolean {
    return this.#entries.remove(fullName([name], 'global'));
  }

  /** Keeps a view's rows once they are first computed. A table's rows are in memory already. */
  cacheTable(name: string): void {
    const entry = this.#entries.find(parseIdentifier(name));
    if (this.isCached(name) || entry?.kind !== 'view') return;
    const query = this.#frame(name).apply({ kind: 'cache' }).node;
    this.#entries.put({ ...entry, query }, true);
    this.#uncached.set(query, () => this.#entries.put(entry, true));
  }

  /** Whether `cacheTable` is in force for a view. */
  isCached(name: string): boolean {
    return this.#uncached.has(this.#queryOf(name));
  }

  /** Lets go of the rows that `cacheTable` kept. */
  uncacheTable(name: string): void {
    const query = this.#queryOf(name);
    this.#uncached.get(query)?.();
    this.#uncached.delete(query);
  }

  /** `uncacheTable` for every view. */
  clearCache(): void {
    for (const entry of this.#entries.list()) if (entry.kind === 'view') this.#uncached.get(entry.query)?.();
    this.#uncached.clear();
  }
}
