import { completed, type Entry, fullName, lifetimeOf, type Named } from '../../analyzer/catalog.js';
import { rootContext } from '../../analyzer/context.js';
import { entryOf } from '../../analyzer/query/table.js';
import { findRoutine } from '../../analyzer/routine/find.js';
import { BUILTINS } from '../../builtins/registry.js';
import { performNow } from '../../commands/index.js';
import { fits, functionNames } from '../../commands/show-tables.js';
import { AnalysisError } from '../../errors/index.js';
import { parseIdentifier } from '../../sql/index.js';
import type { TableNode } from '../../syntax/query.js';
import type { Statement } from '../../syntax/statement.js';
import { Frame, type SessionContext } from '../frame/frame.js';

/** A view or an in-memory table. */
export interface CatalogTable {
  readonly name: string;
  /** Empty for a temporary view, `global_temp` for a global one, and otherwise its database. */
  readonly namespace: string[];
  readonly tableType: 'TEMPORARY' | 'VIEW' | 'MANAGED';
  readonly isTemporary: boolean;
  /** Its comment, if it has one. */
  readonly description?: string;
}

/** A column of a view or a table. */
export interface CatalogColumn {
  readonly name: string;
  readonly dataType: string;
  readonly nullable: boolean;
}

/** A database, which SQL also calls a schema. */
export interface CatalogDatabase {
  readonly name: string;
  readonly catalog: string;
  /** Its comment, or an empty string. */
  readonly description: string;
}

/** A built-in function, a registered one, or one written in SQL. */
export interface CatalogFunction {
  readonly name: string;
  /** Its database, or nothing when it is temporary. */
  readonly namespace: string[];
  /** True of all but those in a database, as in Spark. */
  readonly isTemporary: boolean;
}

const named = (name: string): TableNode => ({ kind: 'table', name: parseIdentifier(name) });
const partsOf = (name?: string): string[] => (name === undefined ? [] : parseIdentifier(name));

function tableInfo(entry: Entry): CatalogTable {
  const isTemporary = lifetimeOf(entry) !== 'permanent';
  const tableType = isTemporary ? 'TEMPORARY' : entry.kind === 'view' ? 'VIEW' : 'MANAGED';
  const info = { name: entry.name.at(-1)!, namespace: entry.name.slice(-2, -1), tableType, isTemporary } as const;
  return entry.comment ? { ...info, description: entry.comment } : info;
}

const databaseInfo = ({ name: [catalog, name], comment = '' }: Named): CatalogDatabase => ({
  name,
  catalog,
  description: comment,
});

const functionInfo = (name: readonly string[]): CatalogFunction => ({
  name: name.at(-1)!,
  namespace: name.slice(1, -1),
  isTemporary: name.length === 1,
});

/** A session's databases, views, in-memory tables and functions. A pattern is as in SHOW: `sales*|shops`. */
export class Catalog {
  readonly #context: SessionContext;

  constructor(context: SessionContext) {
    this.#context = context;
  }

  get #entries(): SessionContext['state']['catalog'] {
    return this.#context.state.catalog;
  }

  #entry(name: string): Entry {
    return entryOf(parseIdentifier(name), rootContext(this.#context.state));
  }

  #run(statement: Statement): void {
    performNow(statement, this.#context.state);
  }

  /** The database in which a name without one is looked for. It starts as `default`. */
  currentDatabase(): string {
    return this.#entries.current[1];
  }

  /** The same as `USE name`. */
  setCurrentDatabase(name: string): void {
    this.#run({ kind: 'use', what: 'schema', target: named(name) });
  }

  /** The catalog in which a name without one is looked for. It starts as `spark_catalog`. */
  currentCatalog(): string {
    return this.#entries.current[0];
  }

  /** The same as `SET CATALOG name`. */
  setCurrentCatalog(name: string): void {
    this.#run({ kind: 'use', what: 'catalog', target: named(name) });
  }

  /** The catalogs. Each but `spark_catalog` was made by SQL that named it. */
  listCatalogs(pattern?: string): { name: string }[] {
    const names = new Set(this.#entries.schemas.list().map(({ name }) => name[0]));
    return [...names].filter(name => fits(name, pattern)).map(name => ({ name }));
  }

  /** The databases of the current catalog. */
  listDatabases(pattern?: string): CatalogDatabase[] {
    return this.#entries.schemas
      .list([this.currentCatalog()])
      .map(databaseInfo)
      .filter(({ name }) => fits(name, pattern));
  }

  /** The database of this name. It throws if there is none. */
  getDatabase(name: string): CatalogDatabase {
    return databaseInfo(this.#entries.schema(parseIdentifier(name)));
  }

  /** Whether there is a database of this name. */
  databaseExists(name: string): boolean {
    return this.#entries.schemas.get(completed(parseIdentifier(name), 2, this.#entries.current)) !== undefined;
  }

  /** The views and tables of a database or of `global_temp`, and the temporary views. */
  listTables(database?: string, pattern?: string): CatalogTable[] {
    return this.#entries
      .visibleIn(partsOf(database))
      .map(tableInfo)
      .filter(({ name }) => fits(name, pattern));
  }

  /** The view or table of this name. It throws if there is none. */
  getTable(name: string): CatalogTable {
    return tableInfo(this.#entry(name));
  }

  /** The columns of a view or a table. */
  listColumns(name: string): CatalogColumn[] {
    return new Frame(this.#context, named(name)).fields.map(field => ({
      ...field,
      dataType: field.dataType.catalogString,
    }));
  }

  /** Whether there is a view or a table of this name, in the database if one is given. */
  tableExists(name: string, database?: string): boolean {
    return this.#entries.find([...partsOf(database), ...parseIdentifier(name)]) !== undefined;
  }

  /** The functions of a database, with the temporary and the built-in ones. */
  listFunctions(database?: string, pattern?: string): CatalogFunction[] {
    return functionNames(this.#context.state, partsOf(database), 'ALL')
      .map(functionInfo)
      .filter(({ name }) => fits(name, pattern));
  }

  /** The function of this name. It throws if there is none. */
  getFunction(name: string): CatalogFunction {
    if (!this.functionExists(name))
      throw new AnalysisError('UNRESOLVED_ROUTINE', `There is no function called ${name}.`);
    return functionInfo(findRoutine(name, rootContext(this.#context.state))?.name ?? [name]);
  }

  /** Whether there is a built-in, registered or SQL function of this name. */
  functionExists(name: string): boolean {
    const { state } = this.#context;
    return (
      [BUILTINS, state.functions].some(registry => registry.has(name.toLowerCase())) ||
      !!findRoutine(name, rootContext(state))
    );
  }

  /** Removes a temporary view, and says whether there was one. Frames made from it still work. */
  dropTempView(name: string): boolean {
    return this.#entries.remove([name]);
  }

  /** Removes a global temporary view, and says whether there was one. */
  dropGlobalTempView(name: string): boolean {
    return this.#entries.remove(fullName([name], 'global'));
  }

  /** Keeps a view's rows once they are first computed, until what it reads changes. A table's are in memory already. */
  cacheTable(name: string): void {
    this.#run({ kind: 'cache', mode: 'lazy', target: named(name) });
  }

  /** Whether `cacheTable` is in force for a view or a table. */
  isCached(name: string): boolean {
    return this.#entry(name).cached !== undefined;
  }

  /** Lets go of the rows that `cacheTable` kept. */
  uncacheTable(name: string): void {
    this.#run({ kind: 'cache', mode: 'off', target: named(name) });
  }

  /** `uncacheTable` for every view. */
  clearCache(): void {
    this.#run({ kind: 'cache', mode: 'off' });
  }

  /** Has a cached view computed anew when it is next read. To read a table's files again, await `REFRESH TABLE` in `sqlAsync`. */
  refreshTable(name: string): void {
    this.#run({ kind: 'maintain', action: 'REFRESH', target: named(name) });
  }
}
