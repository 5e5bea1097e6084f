import type { StoredTable } from '../analyzer/catalog.js';
import type { Scope } from '../analyzer/context.js';
import { type Context, scopeOver } from '../analyzer/context.js';
import { checkBoolean, checkClause } from '../analyzer/expression/clause.js';
import { resolve } from '../analyzer/expression/resolve.js';
import { partsText, unresolvedColumn } from '../analyzer/names/lookup.js';
import { repeatedName, sameName } from '../analyzer/names/same-name.js';
import { withCtes } from '../analyzer/query/cte.js';
import { namesFiles } from '../analyzer/query/files.js';
import { entryOf, tableNameOf, tableScan } from '../analyzer/query/table.js';
import { qualified, type Relation, relationOf } from '../analyzer/relation.js';
import { asCondition } from '../analyzer/subquery/in-nulls.js';
import { implicitCast } from '../builtins/coercion/cast.js';
import { callBuiltin } from '../builtins/registry.js';
import { concatTables } from '../columns/index.js';
import type { Table } from '../columns/table.js';
import { AnalysisError, notImplemented, SparkError } from '../errors/index.js';
import { warn } from '../errors/warnings.js';
import { filter, literal } from '../plan/build.js';
import type { Expr } from '../plan/expr.js';
import type { Plan } from '../plan/plan.js';
import { callNode, literalNode } from '../sql/nodes.js';
import type { ExprNode } from '../syntax/expr.js';
import type { Changing, ColumnDefinition, PartitionValues, TableName } from '../syntax/statement.js';
import { BOOLEAN } from '../types/index.js';

/** Smaller batches are joined as they pile up, so that a scan of many small inserts stays fast. */
const FULL_BATCH = 65_536;

export function tableOf(target: TableName, context: Context): StoredTable {
  if (target.kind === 'table' && namesFiles(target, context)) {
    throw notImplemented('changing files with SQL. Make a table over them with LOCATION, or use df.write');
  }
  const entry = entryOf(tableNameOf(target, context), context);
  if (entry.kind === 'table') return entry;
  throw new AnalysisError(
    'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE',
    `${partsText(entry.name)} is a view, and this command needs a table.`,
  );
}

/** The table as a query names it. */
export const overTable = (table: StoredTable, alias?: string): Relation =>
  qualified(relationOf(tableScan(table)), alias === undefined ? table.name : [alias]);

/** The target of UPDATE, DELETE or MERGE, and the context under the statement's CTEs. */
export function changeableTable({ target, ctes = [] }: Changing, outside: Context): [StoredTable, Context] {
  const table = tableOf(target, outside);
  if (!/^(csv|json|parquet|orc|avro|text)$/.test(table.format ?? '')) return [table, withCtes(ctes, outside)];
  const message = `${partsText(table.name)} is USING ${table.format}, whose rows Spark cannot update, delete or merge.`;
  throw new AnalysisError('UNSUPPORTED_FEATURE.TABLE_OPERATION', `${message} Make it USING delta.`);
}

export function columnNamed(
  name: string,
  columns: readonly ColumnDefinition[],
  { settings }: Context,
): ColumnDefinition {
  const column = columns.find(other => sameName(other.name, name, settings));
  if (column) return column;
  throw unresolvedColumn([name], columns);
}

export function checkDistinctNames(
  names: readonly { name: string }[],
  { settings }: Context,
  errorClass = 'COLUMN_ALREADY_EXISTS',
): void {
  const repeated = repeatedName(
    names.map(({ name }) => name),
    settings,
  );
  if (repeated !== undefined)
    throw new AnalysisError(errorClass, `The name ${repeated} is used twice. Give one another.`);
}

/** The test of whether a row lies in a partition. */
export function inPartition(values: PartitionValues, table: StoredTable, context: Context): ExprNode {
  const tests = values.map(([name, child]) =>
    callNode(
      '<=>',
      { kind: 'name', parts: [name] },
      { kind: 'cast', child, type: columnNamed(name, table.columns, context).dataType, orNull: false },
    ),
  );
  return callNode('and', literalNode(true, BOOLEAN), literalNode(true, BOOLEAN), ...tests);
}

/** A WHERE clause, or any other test of each row. Without one, every row passes. */
export function rowTest(condition: ExprNode | undefined, scope: Scope): Expr {
  if (!condition) return literal(true, BOOLEAN);
  const test = resolve(condition, scope);
  checkClause('WHERE', test);
  if (test.type.kind !== 'null') checkBoolean(test, 'DATATYPE_MISMATCH.FILTER_NOT_BOOLEAN');
  return asCondition(implicitCast(test, BOOLEAN, scope.context.settings));
}

/** The table's rows for which a condition is true, or with `matching` off all the others. */
export function rowsOf(rows: Relation, condition: ExprNode, matching: boolean, context: Context): Plan {
  const holds = callBuiltin(
    '<=>',
    [rowTest(condition, scopeOver(rows, context)), literal(true, BOOLEAN)],
    context.settings,
  );
  return filter(rows.plan, [matching ? holds : callBuiltin('not', [holds], context.settings)]);
}

/** The batches with one more. A row is copied only while its batch is small, and then into one twice as long. */
export function appended({ batches, columns }: StoredTable, added: Table): Table[] {
  const all = batches.slice();
  let last = added;
  while (all.length > 0 && all.at(-1)!.length <= last.length && last.length < FULL_BATCH) {
    last = concatTables(
      columns.map(({ dataType }) => ({ type: dataType })),
      [all.pop()!, last],
    );
  }
  return last.length > 0 ? [...all, last] : all;
}

/** Stores a new version of a table. Frames made from the old one keep its rows, and its files stay as they are. */
export function commit(
  old: StoredTable,
  changes: Partial<StoredTable>,
  { state }: Context,
  changesRows = changes.batches !== old.batches,
): void {
  const name = partsText(old.name);
  if (state.catalog.get(old.name) !== old) {
    throw new SparkError(
      'CONCURRENT_QUERY',
      `${name} changed while this command ran, so it changed nothing. Await one command at a time.`,
    );
  }
  if (old.location && changesRows) warnOfUnwritten(old);
  state.catalog.put({ ...old, ...changes, isChanged: old.isChanged || changesRows }, true);
}

export function warnOfUnwritten({ name, location }: StoredTable): void {
  const message = `The new rows of ${partsText(name)} are in memory only: SQL writes nothing to '${location!.name[1]}'. Use df.write to save them.`;
  warn({ option: 'path', message });
}
