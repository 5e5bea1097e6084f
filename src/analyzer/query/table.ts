import { AnalysisError, notImplemented } from '../../errors/index.js';
import { nearestNames } from '../../errors/suggest.js';
import { attributeOf, scanOf } from '../../plan/build.js';
import { MemorySource } from '../../plan/memory-source.js';
import type { Scan } from '../../plan/plan.js';
import type { TableName } from '../../syntax/statement.js';
import type { Entry, StoredTable, View } from '../catalog.js';
import { type Context, checkLasting, contextInside } from '../context.js';
import { constantScope, identifierParts } from '../expression/constant.js';
import { columnsNamed, partsText } from '../names/lookup.js';
import { nameKey, repeatedName } from '../names/same-name.js';
import { qualified, type Relation, relationOf, withFreshIds } from '../relation.js';
import { analyzeQuery } from './analyze-query.js';
import { loadedFiles, namesFiles } from './files.js';
import { cache, frameRelation } from './frame.js';
import { broadcastIfHinted } from './hint.js';

export function tableNameOf(node: TableName, context: Context): readonly string[] {
  return node.kind === 'table' ? node.name : identifierParts(node.text, constantScope(context));
}

/** The catalog's table or view of that name. */
export function entryOf(name: readonly string[], { state, namespace }: Context): Entry {
  const entry = state.catalog.find(name, namespace);
  if (entry) return entry;
  const known = state.catalog.list().map(other => other.name.slice(-name.length).join('.'));
  const nearest = nearestNames(name.join('.'), known, 3);
  const advice = nearest.length ? `The nearest are ${nearest.join(', ')}.` : 'Make one with createOrReplaceTempView.';
  throw new AnalysisError('TABLE_OR_VIEW_NOT_FOUND', `There is no table or view called ${partsText(name)}. ${advice}`);
}

/** A CTE, a view, a table or files. What IDENTIFIER names may be someone else's text, so it is never a path. */
export function table(node: TableName, context: Context): Relation {
  if (node.kind === 'table' && namesFiles(node, context)) {
    return qualified(withFreshIds(frameRelation(loadedFiles(node, context), context)), node.name.slice(1));
  }
  if (node.kind === 'table' && node.options) throw notImplemented('options and AS OF on a table in memory');
  const name = tableNameOf(node, context);
  const cte = name.length === 1 ? context.ctes.get(nameKey(name[0], context.settings)) : undefined;
  return broadcastIfHinted(cte?.() ?? entryRelation(entryOf(name, context), context), name.at(-1)!, context);
}

function entryRelation(entry: Entry, context: Context): Relation {
  checkLasting(entry.name, context);
  context.reads?.add(entry);
  if (entry.kind === 'table') return qualified(relationOf(tableScan(entry)), entry.name);
  return qualified(entry.cached ? cachedRelation(entry, context) : viewRelation(entry, context), entry.name);
}

/** Spark reads every column of a stored table as nullable, unless the table is Delta's. */
export function tableScan({ batches, columns, format }: StoredTable): Scan {
  return scanOf(
    new MemorySource(batches),
    columns.map(column => ({
      ...attributeOf({ ...column, nullable: column.nullable || format !== 'delta' }),
      limit: column.limit,
    })),
  );
}

/** A view is analysed each time that it is read, so it sees the rows that its tables have then. */
function viewRelation(view: View, outside: Context): Relation {
  const { query, columns } = view;
  const context = contextInside(view, outside);
  const relation = analyzeQuery(query, context);
  if (!columns) return withFreshIds(relation);
  // The view keeps the columns that it had, even if what it reads gains or reorders some.
  const isPositional =
    repeatedName(
      columns.map(({ from }) => from),
      context.settings,
    ) !== undefined;
  const picked = columns.map(({ from, name, comment }, index) => {
    const found = isPositional
      ? relation.columns.slice(index, index + 1)
      : columnsNamed(relation.columns, from, context.settings);
    if (found.length === 1)
      return { ...found[0], name, metadata: comment === undefined ? found[0].metadata : { comment } };
    const message = `The view ${partsText(view.name)} needs one column called ${from}, and its query now has ${found.length}.`;
    throw new AnalysisError('INCOMPATIBLE_VIEW_SCHEMA_CHANGE', `${message} Replace the view.`);
  });
  return { plan: relation.plan, columns: picked };
}

/** The kept rows serve until something that they were made from changes. */
function cachedRelation(view: View, context: Context): Relation {
  const { state, replaced, reads: readsOutside } = context;
  const cached = view.cached!;
  // A query that is being checked or cached itself must be seen to read what lies under the view.
  if (replaced || readsOutside) viewRelation(view, context);
  if (!cached.isFresh?.()) {
    const reads = new Set<Entry>();
    const definitions = (): unknown[] => (view.columns ? [state.variables, state.catalog.routines.items] : []);
    const before = definitions();
    cached.relation = cache(viewRelation(view, { ...context, reads }));
    cached.isFresh = () =>
      definitions().every((part, index) => part === before[index]) &&
      [...reads].every(entry => state.catalog.get(entry.name) === entry);
  }
  return withFreshIds(cached.relation!);
}
