import { AnalysisError } from '../../errors/index.js';
import { cubeSets, rollupSets } from '../../plan/grouping-sets.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { GroupNode } from '../../syntax/query.js';
import type { SpecificationNode } from '../../syntax/sql.js';
import { type Context, type Scope, scopeOver } from '../context.js';
import { resolve, unwrapped } from '../expression/resolve.js';
import { expandStar } from '../names/star.js';
import type { Relation } from '../relation.js';
import { type GroupKeys, resolveGroupBy } from '../select/group-keys.js';
import { type Item, resolveItems } from '../select/items.js';
import { select } from '../select/select.js';
import { pivot } from './pivot.js';

const isTimeWindow = (node: ExprNode): boolean => node.kind === 'call' && /^(?:session_)?window$/i.test(node.name);

export function specification(
  { items, groupBy, having, piped }: SpecificationNode,
  input: Relation,
  context: Context,
): Relation {
  if (!groupBy) {
    const result = select(input, { items, having }, context);
    if (!piped || !result.grouping) return result;
    throw new AnalysisError('PIPE_OPERATOR_CONTAINS_AGGREGATE_FUNCTION', 'After |>, only AGGREGATE may aggregate.');
  }
  const hasStar = items.some(({ kind }) => kind === 'star');
  const keysOf = (resolved: readonly Item[], scope: Scope): GroupKeys =>
    resolveGroupBy(groupBy, resolved, hasStar, scope);
  return select(input, { items, having, groupBy: keysOf, early: groupBy.keys.filter(isTimeWindow) }, context);
}

/** `groupBy(...).agg(...)`, whose keys are its first columns. */
export function group(node: GroupNode, input: Relation, context: Context): Relation {
  const base = scopeOver(input, context);
  if (node.pivot)
    return pivot({ ...node.pivot, aggregates: node.aggregates }, input, context, resolveItems(node.keys, base));
  const keyNodes = node.keys.map(key => unwrapped(key, base));
  const count = keyNodes.reduce((sum, key) => sum + (key.kind === 'star' ? expandStar(key, base).length : 1), 0);
  const groupBy = (items: readonly Item[], scope: Scope): GroupKeys => {
    const keys = items.slice(0, count).map(({ expr }) => expr);
    const { sets } = node;
    if (typeof sets !== 'string') return { keys, sets: sets?.map(set => set.map(key => resolve(key, scope))) };
    return { keys, sets: (sets === 'rollup' ? rollupSets : cubeSets)(keys.map(key => [key])) };
  };
  return select(input, { items: [...keyNodes, ...node.aggregates], groupBy }, context);
}
