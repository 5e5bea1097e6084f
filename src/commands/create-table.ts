import type { StoredTable } from '../analyzer/catalog.js';
import type { Context } from '../analyzer/context.js';
import { constantScope } from '../analyzer/expression/constant.js';
import { resolve } from '../analyzer/expression/resolve.js';
import { sameName } from '../analyzer/names/same-name.js';
import { analyzeQuery } from '../analyzer/query/analyze-query.js';
import { loadedFiles } from '../analyzer/query/files.js';
import { entryOf, tableNameOf } from '../analyzer/query/table.js';
import { narrowed, visiblePlan } from '../analyzer/relation.js';
import { AnalysisError } from '../errors/index.js';
import { literalNode } from '../sql/nodes.js';
import type { QueryNode, TableNode } from '../syntax/query.js';
import type { CreateTable } from '../syntax/statement.js';
import { asNullable, field, INT, StructType } from '../types/index.js';
import type { Work } from './result.js';
import { checkDistinctNames, warnOfUnwritten } from './tables.js';
import { checkConstraints, defaultOf } from './values.js';

/** A table keeps its partition columns last, unless it is Delta's. */
function arranged<Column extends { name: string }>(
  columns: readonly Column[],
  { partitionBy, format }: StoredTable,
  { settings }: Context,
): readonly Column[] {
  const partitions = partitionBy.map(name => {
    const found = columns.find(column => sameName(column.name, name, settings));
    if (found) return found;
    throw new AnalysisError('COLUMN_NOT_DEFINED_IN_TABLE', `The partition column ${name} is not in the table.`);
  });
  return format === 'delta' ? columns : [...columns.filter(column => !partitions.includes(column)), ...partitions];
}

function* filledFrom(query: QueryNode, table: StoredTable, context: Context): Work<StoredTable> {
  const relation = analyzeQuery(query, context);
  const output = arranged(relation.columns, table, context);
  const columns = output.map(({ name, type, limit, metadata }) => ({
    ...field(name, asNullable(type), true, metadata),
    limit,
  }));
  checkDistinctNames(columns, context);
  return { ...table, columns, batches: [yield narrowed(relation.plan, output)] };
}

/** The table with the rows that its files have now, in its own columns. */
export function* loaded(table: StoredTable, context: Context): Work<StoredTable> {
  const files = loadedFiles(table.location!, context, table.columns);
  const shape = new StructType(table.columns.map(({ name, dataType }) => field(name, dataType)));
  return { ...table, batches: [yield visiblePlan(analyzeQuery({ kind: 'toDF', shape, child: files }, context))] };
}

function* contentsOf(command: CreateTable, table: StoredTable, context: Context): Work<StoredTable> {
  const { columns, query, like, ifExists } = command;
  if (like) {
    const source = entryOf(tableNameOf(like.source, context), context);
    if (source.kind === 'view')
      return yield* filledFrom({ kind: 'limit', limit: literalNode(0, INT), child: like.source }, table, context);
    const { name, location, format = source.format } = table;
    return { ...source, name, location, format, cached: undefined, batches: like.withRows ? source.batches : [] };
  }
  if (columns && !query) {
    checkDistinctNames(columns, context);
    const typed = columns.map(column => ({ ...column, dataType: asNullable(column.dataType) }));
    for (const column of typed) resolve(defaultOf(column), constantScope(context));
    const empty = { ...table, columns: arranged(typed, table, context) };
    yield* checkConstraints(empty, [], context);
    // Replacing a Delta table leaves it no rows, whatever its folder holds.
    return table.location && !(ifExists === 'replace' && table.format === 'delta')
      ? yield* loaded(empty, context)
      : empty;
  }
  if (columns || !(query ?? table.location)) {
    throw new AnalysisError('_LEGACY_ERROR_TEMP_0035', 'A table needs either its columns or AS SELECT.');
  }
  if (query && table.location) warnOfUnwritten(table);
  return yield* filledFrom(query ?? loadedFiles(table.location!, context), table, context);
}

export function* createTable(command: CreateTable, context: Context): Work {
  const { ifExists, partitionBy, constraints, comment, properties, options } = command;
  const { catalog } = context.state;
  const name = catalog.newName(tableNameOf(command.target, context), command.temporary ? 'temporary' : 'permanent');
  if (command.mustExist) entryOf(name, context);
  if (ifExists === 'ignore' && catalog.get(name)) return;
  const format = command.format ?? context.settings.get('spark.sql.sources.default')?.toLowerCase();
  const path = options?.get('path');
  const location: TableNode | undefined =
    path === undefined ? undefined : { kind: 'table', name: [format ?? '', path], options };
  const blank: StoredTable = {
    kind: 'table',
    name,
    columns: [],
    batches: [],
    partitionBy,
    constraints,
    comment,
    properties,
    format,
    location,
    isChanged: !!command.query,
  };
  catalog.put(yield* contentsOf(command, blank, context), ifExists === 'replace');
}
