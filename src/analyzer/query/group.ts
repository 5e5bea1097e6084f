import { AnalysisError } from '../../errors/index.js';
import { cubeSets, rollupSets } from '../../plan/grouping-sets.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { GroupNode } from '../../syntax/query.js';
import type { SpecificationNode } from '../../syntax/sql.js';
import { type Context, type Scope, scopeOver } from '../context.js';
import { Has } from '../expression/features.js';
import { resolve, unwrapped } from '../expression/resolve.js';
import { expandStar } from '../names/star.js';
import type { Relation } from '../relation.js';
import { expose } from '../select/expose.js';
import { type GroupKeys, ordinalOf, resolveGroupBy } from '../select/group-keys.js';
import { type Item, resolveItems } from '../select/items.js';
import { refuseAggregates, select } from '../select/select.js';
import { pivot } from './pivot.js';

const isTimeWindow = (node: ExprNode): boolean => node.kind === 'call' && /^(?:session_)?window$/i.test(node.name);

export function specification(
  { items, groupBy, having, qualify, piped }: SpecificationNode,
  input: Relation,
  context: Context,
): Relation {
  if (piped) {
    const result = select(input, { items, check: refuseAggregates }, context);
    if (piped === 'select' || !input.hidden?.length || result.plan.kind !== 'project') return result;
    const { hidden } = input;
    return { ...result, hidden, plan: expose(result.plan, hidden, []) };
  }
  if (!groupBy) return select(input, { items, having, qualify }, context);
  const hasStar = items.some(({ kind }) => kind === 'star');
  const keysOf = (resolved: readonly Item[], scope: Scope): GroupKeys =>
    resolveGroupBy(groupBy, resolved, hasStar, scope);
  return select(input, { items, having, qualify, groupBy: keysOf, early: groupBy.keys.filter(isTimeWindow) }, context);
}

/** `groupBy(...).agg(...)`, whose keys are its first columns. */
export function group(node: GroupNode, input: Relation, context: Context): Relation {
  const base = scopeOver(input, context);
  if (node.pivot)
    return pivot({ ...node.pivot, aggregates: node.aggregates }, input, context, resolveItems(node.keys, base));
  const keyNodes = node.keys.map(key => (node.piped ? keyAt(key, input) : unwrapped(key, base)));
  const count = keyNodes.reduce((sum, key) => sum + (key.kind === 'star' ? expandStar(key, base).length : 1), 0);
  const groupBy = (items: readonly Item[], scope: Scope): GroupKeys => {
    const keys = items.slice(0, count).map(({ expr }) => expr);
    const { sets } = node;
    if (typeof sets !== 'string') return { keys, sets: sets?.map(set => set.map(key => resolve(key, scope))) };
    return { keys, sets: (sets === 'rollup' ? rollupSets : cubeSets)(keys.map(key => [key])) };
  };
  const check = node.piped ? (items: readonly Item[]) => checkPiped(items, count) : undefined;
  return select(input, { items: [...keyNodes, ...node.aggregates], groupBy, check }, context);
}

/** After `|> AGGREGATE`, an integer key stands for the input's column at that position. */
function keyAt(key: ExprNode, { columns }: Relation): ExprNode {
  const ordinal = ordinalOf(key);
  if (ordinal === undefined) return key;
  const column = columns[ordinal - 1];
  if (column) return { kind: 'name', parts: [...(column.qualifier ?? []), column.name] };
  const message = `GROUP BY ${ordinal} is outside the input, which has ${columns.length} columns.`;
  throw new AnalysisError('GROUP_BY_POS_OUT_OF_RANGE', message);
}

function checkPiped(items: readonly Item[], keyCount: number): void {
  if (items.some(({ features }) => features & (Has.window | Has.grouping))) {
    const message = '|> AGGREGATE takes no window function and no grouping(). Use |> EXTEND after it.';
    throw new AnalysisError('UNSUPPORTED_FEATURE.PIPE_OPERATOR_AGGREGATE_UNSUPPORTED_CASE', message);
  }
  const plain = items.slice(keyCount).find(({ features }) => !(features & Has.aggregate));
  if (!plain) return;
  const message = `${plain.columns[0].name} aggregates nothing. After |> AGGREGATE, keys are listed in GROUP BY alone.`;
  throw new AnalysisError('PIPE_OPERATOR_AGGREGATE_EXPRESSION_CONTAINS_NO_AGGREGATE_FUNCTION', message);
}
