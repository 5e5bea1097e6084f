import { AnalysisError } from '../../errors/index.js';
import { nearestNames } from '../../errors/suggest.js';
import { newAttribute, scan } from '../../plan/build.js';
import type { Scan } from '../../plan/plan.js';
import type { TableName } from '../../syntax/statement.js';
import type { Entry, StoredTable, View } from '../catalog.js';
import { type Context, rootContext } from '../context.js';
import { constantScope, identifierParts } from '../expression/constant.js';
import { partsText } from '../names/lookup.js';
import { nameKey } from '../names/same-name.js';
import { qualified, type Relation, relationOf, withFreshIds } from '../relation.js';
import { analyzeQuery } from './analyze-query.js';
import { broadcastIfHinted } from './hint.js';

/** Spark's own limit. */
const MAX_VIEW_DEPTH = 100;

export function tableNameOf(node: TableName, context: Context): readonly string[] {
  return node.kind === 'table' ? node.name : identifierParts(node.text, constantScope(context));
}

/** The catalog's table or view of that name. */
export function entryOf(name: readonly string[], { state }: Context): Entry {
  const entry = state.catalog.find(name);
  if (entry) return entry;
  const known = state.catalog.list().map(other => other.name.at(-1)!);
  const nearest = nearestNames(name.at(-1)!, known, 3);
  const advice = nearest.length ? `The nearest are ${nearest.join(', ')}.` : 'Make one with createOrReplaceTempView.';
  throw new AnalysisError('TABLE_OR_VIEW_NOT_FOUND', `There is no table or view called ${partsText(name)}. ${advice}`);
}

/** A CTE, a view or a table, in that order. */
export function table(name: readonly string[], context: Context): Relation {
  const cte = name.length === 1 ? context.ctes.get(nameKey(name[0], context.settings)) : undefined;
  return broadcastIfHinted(cte?.() ?? entryRelation(entryOf(name, context), context), name.at(-1)!, context);
}

function entryRelation(entry: Entry, context: Context): Relation {
  if (entry.kind === 'view') return qualified(viewRelation(entry, context), entry.name);
  return qualified(relationOf(tableScan(entry)), entry.name);
}

/** Spark reads every column of a stored table as nullable. */
export function tableScan({ rows, columns }: StoredTable): Scan {
  return scan(
    rows,
    columns.map(({ name, dataType, limit }) => ({ ...newAttribute(name, dataType, true), limit })),
  );
}

/** A view is analysed each time that it is read, so it sees the rows that its tables have then. */
function viewRelation(view: View, { state, viewDepth, replacedView }: Context): Relation {
  const { name, query, settings } = view;
  if (view === replacedView)
    throw new AnalysisError('RECURSIVE_VIEW', `The view ${partsText(name)} would read itself.`);
  if (viewDepth >= MAX_VIEW_DEPTH) {
    const message = `The view ${partsText(name)} lies under more than ${MAX_VIEW_DEPTH} others.`;
    throw new AnalysisError('VIEW_EXCEED_MAX_NESTED_DEPTH', message);
  }
  const relation = analyzeQuery(query, { ...rootContext(state, settings), viewDepth: viewDepth + 1, replacedView });
  return query.kind === 'frame' ? withFreshIds(relation) : relation;
}
