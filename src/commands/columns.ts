import type { StoredTable } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { constantScope } from '../analyzer/expression/constant.js';
import { resolve } from '../analyzer/expression/resolve.js';
import { sameName } from '../analyzer/names/same-name.js';
import { tableScan } from '../analyzer/query/table.js';
import { AnalysisError } from '../errors/index.js';
import { bindingOf, project } from '../plan/build.js';
import type { Attribute, Expr } from '../plan/expr.js';
import type { ColumnChange, ColumnDefinition } from '../syntax/statement.js';
import { asNullable, field, sameType } from '../types/index.js';
import { isUpCast } from '../values/cast/rules.js';
import type { Work } from './result.js';
import { checkDistinctNames, columnNamed } from './tables.js';
import { defaultOf, stored } from './values.js';

/** The table after changes to its columns, with its rows to match. */
export function* withColumnChanges(
  table: StoredTable,
  changes: readonly ColumnChange[],
  context: Context,
): Work<StoredTable> {
  const rows = tableScan(table);
  let { partitionBy } = table;
  const columns = table.columns.slice();
  const values = new Map<ColumnDefinition, Expr>(columns.map((column, index) => [column, rows.output[index]]));
  const placeOf = (name: string): number => columns.indexOf(columnNamed(name, columns, context));
  const isIn = (names: readonly string[], name: string): boolean =>
    names.some(other => sameName(other, name, context.settings));
  for (const change of changes) {
    let column: ColumnDefinition;
    let place = columns.length;
    if (change.kind === 'add') {
      // Other tables keep their partition columns last.
      if (table.format !== 'delta') place -= partitionBy.length;
      column = { ...change.column, dataType: asNullable(change.column.dataType) };
      // Delta refuses a default here. Elsewhere, Spark gives it to the rows that are there already.
      values.set(column, resolve(defaultOf(column), constantScope(context)));
    } else {
      if (
        change.kind === 'remove' &&
        change.ifExists &&
        !isIn(
          columns.map(({ name }) => name),
          change.name,
        )
      )
        continue;
      place = placeOf(change.name);
      const [old] = columns.splice(place, 1);
      if (change.kind === 'remove') {
        if (columns.length > 0 && !isIn(partitionBy, old.name)) continue;
        const message = `${old.name} is a partition column or the last one, so it cannot be dropped.`;
        throw new AnalysisError('UNSUPPORTED_FEATURE.TABLE_OPERATION', message);
      }
      const next = { ...old, ...change.to };
      if (
        !sameType(old.dataType, next.dataType) &&
        (!isUpCast(old.dataType, next.dataType) || old.dataType.kind === 'null' || next.dataType.kind === 'string')
      ) {
        const message = `${old.name} is ${old.dataType.sql}, and can only be widened. Replace the table to make it ${next.dataType.sql}.`;
        throw new AnalysisError('NOT_SUPPORTED_CHANGE_COLUMN', message);
      }
      partitionBy = partitionBy.map(name => (isIn([name], old.name) ? next.name : name));
      values.set(next, values.get(old)!);
      column = next;
    }
    const { position } = change;
    columns.splice(position ? (position.after === undefined ? 0 : placeOf(position.after) + 1) : place, 0, column);
    checkDistinctNames(columns, context, 'FIELD_ALREADY_EXISTS');
  }
  const computed = columns.map(column => {
    const value = values.get(column)!;
    return bindingOf(column.name, table.columns.includes(column) ? value : stored(value, column, context, true));
  });
  return {
    ...table,
    columns,
    partitionBy,
    batches: [
      yield project(
        rows,
        computed,
        computed.map(({ attribute }) => attribute),
      ),
    ],
  };
}

/** The table with those of a query's columns that it lacks. */
export function* withNewColumns(table: StoredTable, wanted: readonly Attribute[], context: Context): Work<StoredTable> {
  const changes = wanted
    .filter(({ name }) => !table.columns.some(column => sameName(column.name, name, context.settings)))
    .map(({ name, type }): ColumnChange => ({ kind: 'add', column: field(name, type) }));
  return changes.length > 0 ? yield* withColumnChanges(table, changes, context) : table;
}
