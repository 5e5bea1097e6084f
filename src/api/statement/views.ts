import { fullName, lifetimeOf } from '../../analyzer/catalog.js';
import type { Context } from '../../analyzer/context.js';
import { partsText } from '../../analyzer/names/lookup.js';
import { repeatedName } from '../../analyzer/names/same-name.js';
import { analyzeQuery } from '../../analyzer/query/analyze-query.js';
import { entryOf, tableNameOf } from '../../analyzer/query/table.js';
import { AnalysisError } from '../../errors/index.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { QueryNode } from '../../syntax/query.js';
import type { CreateView, Drop } from '../../syntax/statement.js';

export function checkDistinctNames(columns: readonly { name: string }[], { settings }: Context): void {
  const repeated = repeatedName(
    columns.map(({ name }) => name),
    settings,
  );
  if (repeated === undefined) return;
  throw new AnalysisError('COLUMN_ALREADY_EXISTS', `Two columns are called ${repeated}. Give one another name.`);
}

export function createView({ target, lifetime, ifExists, columns, query: child }: CreateView, context: Context): void {
  const { state, settings, parameters = [] } = context;
  const name = fullName(tableNameOf(target, context), lifetime);
  const existing = state.catalog.get(name);
  if (existing && ifExists === 'ignore') return;
  if (existing?.kind === 'table' && lifetime === 'permanent' && ifExists === 'replace') {
    throw new AnalysisError(
      'EXPECT_VIEW_NOT_TABLE.NO_ALTERNATIVE',
      `${partsText(name)} is a table, so no view can replace it.`,
    );
  }
  const body: QueryNode = { kind: 'parameters', parameters, child };
  const made = analyzeQuery(body, { ...context, replacedView: existing }).columns;
  if (columns && columns.length !== made.length) {
    throw new AnalysisError(
      `CREATE_VIEW_COLUMN_ARITY_MISMATCH.${columns.length < made.length ? 'TOO_MANY' : 'NOT_ENOUGH'}_DATA_COLUMNS`,
      `${partsText(name)} names ${columns.length} columns, and its query has ${made.length}.`,
    );
  }
  checkDistinctNames(columns?.map(column => ({ name: column })) ?? made, context);
  // The view keeps the columns that it has now, even if what it reads gains or reorders some.
  const names = made.map(column => column.name);
  const items = names.map((column): ExprNode => ({ kind: 'name', parts: [column] }));
  const kept: QueryNode = repeatedName(names, settings) === undefined ? { kind: 'select', items, child: body } : body;
  const query: QueryNode = columns ? { kind: 'toDF', shape: columns, child: kept } : kept;
  state.catalog.put({ kind: 'view', name, query, settings }, ifExists === 'replace');
}

export function drop({ what, target, ifExists }: Drop, context: Context): void {
  const name = tableNameOf(target, context);
  if (ifExists && !context.state.catalog.find(name)) return;
  const entry = entryOf(name, context);
  if (entry.kind !== what && lifetimeOf(entry) === 'permanent') {
    const message = `${partsText(name)} is a ${entry.kind}. Use DROP ${entry.kind.toUpperCase()}.`;
    throw new AnalysisError('WRONG_COMMAND_FOR_OBJECT_TYPE', message);
  }
  context.state.catalog.remove(entry.name);
}
