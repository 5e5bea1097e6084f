import type { StoredTable } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { constantScope } from '../analyzer/expression/constant.js';
import { resolve } from '../analyzer/expression/resolve.js';
import { partsText } from '../analyzer/names/lookup.js';
import { analyzeQuery } from '../analyzer/query/analyze-query.js';
import { joined } from '../analyzer/query/join.js';
import type { Relation } from '../analyzer/relation.js';
import { implicitCast } from '../builtins/coercion/cast.js';
import { callBuiltin } from '../builtins/registry.js';
import type { Table } from '../columns/table.js';
import { AnalysisError } from '../errors/index.js';
import { bindingOf, logical, project } from '../plan/build.js';
import type { Expr } from '../plan/expr.js';
import type { Plan } from '../plan/plan.js';
import type { ColumnDefinition, Insert } from '../syntax/statement.js';
import { scriptCommands } from './on-request.js';
import type { Work } from './result.js';
import {
  appended,
  checkDistinctNames,
  columnNamed,
  commit,
  inPartition,
  overTable,
  rowsOf,
  tableOf,
} from './tables.js';
import { checkConstraints, defaultOf, stored, withDefaults } from './values.js';

/** The rows that an INSERT adds, in the table's columns and types. */
function insertedRows(insert: Insert, table: StoredTable, source: Relation | undefined, context: Context): Plan {
  const named = (name: string): ColumnDefinition => columnNamed(name, table.columns, context);
  const scope = constantScope(context);
  const values = new Map<ColumnDefinition, Expr>();
  for (const [name, node] of insert.partition) {
    values.set(named(name), implicitCast(resolve(node, scope), named(name).dataType, context.settings, 'ansi'));
  }
  const listed = typeof insert.columns === 'object' ? insert.columns.map(named) : undefined;
  const byPosition = listed ?? table.columns.filter(column => !values.has(column));
  const { plan, columns } = source ?? analyzeQuery(withDefaults(insert.query, byPosition), context);
  const targets = source ? columns.map(({ name }) => named(name)) : byPosition;
  checkDistinctNames(targets, context);
  if (targets.length !== columns.length) {
    throw new AnalysisError(
      `INSERT_COLUMN_ARITY_MISMATCH.${targets.length < columns.length ? 'TOO_MANY' : 'NOT_ENOUGH'}_DATA_COLUMNS`,
      `${partsText(table.name)} takes ${targets.length} columns here, and was given ${columns.length}.`,
    );
  }
  for (const [index, target] of targets.entries()) values.set(target, columns[index]);
  const computed = table.columns.map(column =>
    bindingOf(
      column.name,
      stored(values.get(column) ?? resolve(defaultOf(column), scope), column, context, table.format === 'delta'),
    ),
  );
  return project(
    plan,
    computed,
    computed.map(({ attribute }) => attribute),
  );
}

/** The old rows that stay, or `undefined` when none does. */
function keptRows(
  { overwrite, partition, replaces }: Insert,
  table: StoredTable,
  added: Table,
  context: Context,
): Plan | undefined {
  const old = overTable(table);
  const isDynamic =
    overwrite === 'partitions' ||
    /^dynamic$/i.test(context.settings.get('spark.sql.sources.partitionOverwriteMode') ?? '');
  if (replaces || !isDynamic || partition.length === table.partitionBy.length) {
    return replaces || partition.length > 0
      ? rowsOf(old, replaces ?? inPartition(partition, table, context), false, context)
      : undefined;
  }
  const fresh = overTable({ ...table, batches: [added] });
  const places = table.partitionBy.map(name => table.columns.indexOf(columnNamed(name, table.columns, context)));
  const same = places.map(i => callBuiltin('<=>', [old.columns[i], fresh.columns[i]], context.settings));
  return joined('anti', old, fresh, logical('and', same)).plan;
}

/** Computes an INSERT, and gives the function that stores it. */
function* prepared(command: Insert, context: Context): Work<() => void> {
  const old = tableOf(command.target, context);
  const source = command.columns === 'byName' ? analyzeQuery(command.query, context) : undefined;
  const table = source && command.evolves ? yield* scriptCommands().withNewColumns(old, source.columns, context) : old;
  const added = yield insertedRows(command, table, source, context);
  yield* checkConstraints(table, [added], context);
  if (!command.overwrite && !command.replaces) {
    return () => {
      // Appends do not conflict, so this one goes after any that ended while it ran.
      const now = context.state.catalog.get(old.name);
      const latest =
        now?.kind === 'table' && now.columns === table.columns && now.constraints === table.constraints
          ? now
          : undefined;
      commit(latest ?? old, { columns: table.columns, batches: appended(latest ?? table, added) }, context);
    };
  }
  if (command.replaces) {
    const constraints = [{ name: 'REPLACE WHERE', condition: command.replaces }];
    yield* checkConstraints({ ...table, constraints }, [added], context, 'DELTA_REPLACE_WHERE_MISMATCH');
  }
  const kept = keptRows(command, table, added, context);
  const batches = kept ? [yield kept, added] : [added];
  return () => commit(old, { columns: table.columns, batches }, context);
}

/** One INSERT, or several after one FROM. */
export function* insert(commands: readonly Insert[], context: Context): Work {
  const stores: (() => void)[] = [];
  for (const command of commands) stores.push(yield* prepared(command, context));
  for (const store of stores) store();
}
