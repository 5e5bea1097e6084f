import { AnalysisError } from '../../errors/index.js';
import { referencesOf } from '../../plan/expr-tree.js';
import type { ExprNode } from '../../syntax/expr.js';
import { type Context, type Scope, scopeOver } from '../context.js';
import { checkClause } from '../expression/clause.js';
import { Has } from '../expression/features.js';
import { TimeWindows } from '../expression/time-window.js';
import { findAmong } from '../names/lookup.js';
import { asNullableColumn, type Relation } from '../relation.js';
import { aggregated } from './aggregate.js';
import type { GroupKeys } from './group-keys.js';
import { columnsOf, computeItems, type Item, resolveItems } from './items.js';
import { qualifyItem, qualifying } from './qualify.js';

/** A select list, as SQL and the DataFrame calls both have it. */
export interface Selection {
  readonly items: readonly ExprNode[];
  /** Resolves what the rows are grouped by, which may be some of the items. */
  readonly groupBy?: (items: readonly Item[], scope: Scope) => GroupKeys;
  /** Resolves before the items, so that they can name the column of a time window among the keys. */
  readonly early?: readonly ExprNode[];
  readonly having?: ExprNode;
  readonly qualify?: ExprNode;
  /** Sees the items before anything is made of them. */
  readonly check?: (items: readonly Item[]) => void;
}

/** The scope of a select list, in which `window(...)` adds a column. */
export function selectScope(input: Relation, context: Context): Scope & { timeWindows: TimeWindows } {
  const timeWindows = new TimeWindows();
  const { find } = scopeOver(input, context);
  return {
    context,
    input,
    timeWindows,
    find: (node, scope) =>
      (timeWindows.column && findAmong([timeWindows.column], node.parts, context.settings)) ?? find(node, scope),
  };
}

export function select(input: Relation, selection: Selection, context: Context, keysAreNullable = false): Relation {
  const scope = { ...selectScope(input, context), subqueries: selection.groupBy && new Map() };
  if (selection.early) resolveItems(selection.early, scope);
  const items = resolveItems(selection.items, scope);
  selection.check?.(items);
  const keys = selection.groupBy?.(items, scope);
  if (keys?.sets && !keysAreNullable) return select(withNullableKeys(input, keys), selection, context, true);
  if (!selection.qualify) return computed(input, items, keys, selection.having, scope);
  return qualifying(
    computed(input, [...items, qualifyItem(selection.qualify, items, scope)], keys, selection.having, scope),
  );
}

export function refuseAggregates(items: readonly Item[]): void {
  if (!items.some(({ features }) => features & Has.aggregate)) return;
  throw new AnalysisError('PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION', 'After |>, only AGGREGATE may aggregate.');
}

function computed(
  input: Relation,
  items: readonly Item[],
  keys: GroupKeys | undefined,
  having: ExprNode | undefined,
  scope: ReturnType<typeof selectScope>,
): Relation {
  const plan = scope.timeWindows.addTo(input.plan, scope.context.settings, keys?.keys);
  if (keys || having || items.some(({ features }) => features & Has.aggregate)) {
    // HAVING and ORDER BY may name the time window too.
    const { column } = scope.timeWindows;
    const columns = column ? [...input.columns.filter(({ name }) => name !== column.name), column] : input.columns;
    return aggregated({ ...input, plan, columns }, items, keys ?? { keys: [] }, having, scope);
  }
  for (const { expr, features } of items) checkClause('A select list', expr, features);
  const columns = columnsOf(items);
  return { plan: computeItems(plan, items, columns), columns, below: input, lineage: input.lineage };
}

/** A grouping set makes its absent keys null, and what is computed from them must be bound knowing so. */
function withNullableKeys(input: Relation, { keys }: GroupKeys): Relation {
  const read = new Map();
  for (const key of keys) referencesOf(key, read);
  return { ...input, columns: input.columns.map(column => (read.has(column.id) ? asNullableColumn(column) : column)) };
}
