import type { View } from '../analyzer/catalog.js';
import { type Context, surroundingsOf } from '../analyzer/context.js';
import { partsText } from '../analyzer/names/lookup.js';
import { analyzeQuery } from '../analyzer/query/analyze-query.js';
import { tableNameOf } from '../analyzer/query/table.js';
import { AnalysisError } from '../errors/index.js';
import type { QueryNode } from '../syntax/query.js';
import type { CreateView } from '../syntax/statement.js';
import { checkDistinctNames } from './tables.js';

/** A view of a query, under a whole name. It may not read the entry that has the name now. */
export function viewOver(
  { query: child, columns, comments }: Pick<CreateView, 'query' | 'columns' | 'comments'>,
  name: readonly string[],
  context: Context,
): View {
  const query: QueryNode = { kind: 'parameters', parameters: context.parameters ?? [], child };
  const made = analyzeQuery(query, { ...context, replaced: context.state.catalog.get(name) }).columns;
  if (columns && columns.length !== made.length) {
    throw new AnalysisError(
      `CREATE_VIEW_COLUMN_ARITY_MISMATCH.${columns.length < made.length ? 'TOO_MANY' : 'NOT_ENOUGH'}_DATA_COLUMNS`,
      `${partsText(name)} names ${columns.length} columns, and its query has ${made.length}.`,
    );
  }
  const kept = made.map((column, i) => ({
    from: column.name,
    name: columns?.[i] ?? column.name,
    comment: comments?.[i],
  }));
  checkDistinctNames(kept, context);
  return { kind: 'view', name, query, columns: kept, ...surroundingsOf(context) };
}

export function createView(command: CreateView, context: Context): void {
  const { target, lifetime, ifExists, comment, properties } = command;
  const { catalog } = context.state;
  const name = catalog.newName(tableNameOf(target, context), lifetime);
  const existing = catalog.get(name);
  if (existing && ifExists === 'ignore') return;
  if (existing?.kind === 'table' && lifetime === 'permanent' && ifExists === 'replace') {
    throw new AnalysisError(
      'EXPECT_VIEW_NOT_TABLE.NO_ALTERNATIVE',
      `${partsText(name)} is a table, so no view can replace it.`,
    );
  }
  catalog.put({ ...viewOver(command, name, context), comment, properties }, ifExists === 'replace');
}
