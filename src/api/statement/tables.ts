import { fullName, type StoredTable } from '../../analyzer/catalog.js';
import { rowsAfterInsert } from '../../analyzer/command/insert.js';
import type { Context } from '../../analyzer/context.js';
import { partsText } from '../../analyzer/names/lookup.js';
import { sameName } from '../../analyzer/names/same-name.js';
import { analyzeQuery } from '../../analyzer/query/analyze-query.js';
import { entryOf, tableNameOf } from '../../analyzer/query/table.js';
import { narrowed } from '../../analyzer/relation.js';
import { tableOfRows } from '../../columns/index.js';
import type { Table } from '../../columns/table.js';
import { AnalysisError } from '../../errors/index.js';
import { execute } from '../../execution/index.js';
import type { ColumnDefinition, CreateTable, Insert, TableName } from '../../syntax/statement.js';
import { asNullable } from '../../types/index.js';
import { checkDistinctNames } from './views.js';

const noRows = (columns: readonly ColumnDefinition[]): Table =>
  tableOfRows(
    columns.map(({ dataType }) => dataType),
    [],
  );

/** A table keeps its partition columns last. */
function partitionsLast<Column extends { name: string }>(
  columns: readonly Column[],
  names: readonly string[],
  { settings }: Context,
): Column[] {
  const partitions = names.map(name => {
    const found = columns.find(column => sameName(column.name, name, settings));
    if (found) return found;
    throw new AnalysisError('COLUMN_NOT_DEFINED_IN_TABLE', `The partition column ${name} is not in the table.`);
  });
  return [...columns.filter(column => !partitions.includes(column)), ...partitions];
}

function contentsOf(
  { columns, query, partitionBy }: CreateTable,
  context: Context,
): Pick<StoredTable, 'columns' | 'rows'> {
  if (columns && !query) {
    const ordered = partitionsLast(columns, partitionBy, context);
    return { columns: ordered, rows: noRows(ordered) };
  }
  if (columns || !query)
    throw new AnalysisError('_LEGACY_ERROR_TEMP_0035', 'A table needs either its columns or AS SELECT.');
  const relation = analyzeQuery(query, context);
  const output = partitionsLast(relation.columns, partitionBy, context);
  return {
    columns: output.map(({ name, type, limit }) => ({ name, dataType: type, nullable: true, limit })),
    rows: execute(narrowed(relation.plan, output), context.settings),
  };
}

export function createTable(command: CreateTable, context: Context): void {
  const { catalog } = context.state;
  const name = fullName(tableNameOf(command.target, context), command.temporary ? 'temporary' : 'permanent');
  if (command.ifExists === 'ignore' && catalog.get(name)) return;
  const { columns, rows } = contentsOf(command, context);
  checkDistinctNames(columns, context);
  const stored = columns.map(column => ({ ...column, dataType: asNullable(column.dataType) }));
  catalog.put(
    { kind: 'table', name, columns: stored, partitionBy: command.partitionBy, rows },
    command.ifExists === 'replace',
  );
}

function tableOf(target: TableName, context: Context): StoredTable {
  const entry = entryOf(tableNameOf(target, context), context);
  if (entry.kind === 'table') return entry;
  throw new AnalysisError(
    'EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE',
    `${partsText(entry.name)} is a view, and only a table can be written to.`,
  );
}

/** Stores a new version of the table. Frames made from the old one keep its rows. */
export function insert(command: Insert, context: Context): void {
  const table = tableOf(command.target, context);
  const rows = execute(rowsAfterInsert(command, table, context), context.settings);
  context.state.catalog.put({ ...table, rows }, true);
}

export function truncate(target: TableName, context: Context): void {
  const table = tableOf(target, context);
  context.state.catalog.put({ ...table, rows: noRows(table.columns) }, true);
}
