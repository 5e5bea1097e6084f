import type { AggregateCall, Attribute, Expr } from '../../plan/expr.js';
import { referencesOf } from '../../plan/expr-tree.js';
import type { Binding, Plan } from '../../plan/plan.js';
import type { ExprNode, NameNode } from '../../plan/syntax-expr.js';
import type { Found, Scope } from '../context.js';
import { checkClause } from '../expression/clause.js';
import { resolve } from '../expression/resolve.js';
import { findColumn } from '../names/lookup.js';
import type { Relation } from '../relation.js';
import { hoistOuterAggregates } from '../subquery/outer.js';
import { expose, nearestAggregates } from './expose.js';
import { type Grouping, Lifter } from './grouping.js';

/** A column of an aggregation's input, which a name may mean only as a key or inside an aggregate. */
interface Tentative extends Attribute {
  readonly namedBy?: NameNode;
}

interface Reached {
  readonly exprs: readonly Expr[];
  /** The aggregates that the expressions need and the plan does not compute yet. */
  readonly added: readonly Binding<AggregateCall>[];
}

function findBelow(relation: Relation, node: NameNode, { context }: Scope): Found | undefined {
  for (let at: Relation | undefined = relation; at; at = at.below) {
    const found = findColumn(at, node, context.settings);
    if (found) return found;
  }
  return undefined;
}

/**
 * Resolves expressions over an aggregation. A name is first tried as a column of its input; where that column turns
 * out to be neither a key nor aggregated, the expressions are resolved again without that reading.
 */
function resolveGrouped(
  relation: Relation,
  grouping: Grouping,
  nodes: readonly ExprNode[],
  base: Scope,
  inputFirst: boolean,
): Reached {
  const refused = new Set<string>();
  const keyOf = (node: NameNode, scope: Scope): string => JSON.stringify([node.parts, !!scope.insideAggregate]);
  const tentative = (found: Found | undefined, node: NameNode): Found | undefined =>
    found && { ...found, expr: { ...found.expr, namedBy: node } as Tentative };
  const find = (node: NameNode, scope: Scope): Found | undefined => {
    const inInput = (): Found | undefined =>
      refused.has(keyOf(node, scope))
        ? undefined
        : tentative(findColumn(grouping.input, node, base.context.settings), node);
    const inOutput = (): Found | undefined => asInput(findBelow(relation, node, scope), grouping);
    if (scope.insideAggregate) return inInput();
    return inputFirst ? (inInput() ?? inOutput()) : (inOutput() ?? inInput());
  };
  const scope = { context: base.context, input: relation, find };
  for (;;) {
    const before = refused.size;
    const stray = (column: Tentative): Expr => {
      if (column.namedBy) refused.add(keyOf(column.namedBy, scope));
      return column;
    };
    const lifter = new Lifter(grouping, stray, nearestAggregates(relation.plan));
    const exprs = nodes.map(node => lifter.lift(hoistOuterAggregates(resolve(node, scope), base.context)));
    if (refused.size === before) return { exprs, added: lifter.aggregates };
  }
}

/** A key that the select list passes on is read as the input's column, so that larger keys made of it still match. */
function asInput(found: Found | undefined, { keys }: Grouping): Found | undefined {
  const id = found?.expr.kind === 'attribute' && found.expr.id;
  const key = keys.find(({ attribute, expr }) => attribute.id === id && expr.kind === 'attribute');
  return found && key ? { ...found, expr: key.expr } : found;
}

/** HAVING, over the aggregation's own plan. Of an input column and an alias with one name, it prefers the column. */
export function resolveHaving(relation: Relation, node: ExprNode, scope: Scope): { plan: Plan; condition: Expr } {
  const { exprs, added } = resolveGrouped(relation, relation.grouping!, [node], scope, true);
  checkClause('HAVING', exprs[0]);
  return { plan: expose(relation.plan, [], added), condition: exprs[0] };
}

/**
 * Resolves the expressions of a filter or a sort. They may read columns that a projection below has dropped, and
 * add aggregates to an aggregation; the plan that comes back has those as more columns.
 */
export function resolveAbove(
  relation: Relation,
  nodes: readonly ExprNode[],
  base: Scope,
): { plan: Plan; exprs: readonly Expr[] } {
  let isDeep = false;
  const find = (node: NameNode, scope: Scope): Found | undefined => {
    const found = base.find(node, scope);
    if (found || !relation.below) return found;
    isDeep = true;
    return findBelow(relation.below, node, scope);
  };
  const plain = (): Reached => ({
    exprs: nodes.map(node => hoistOuterAggregates(resolve(node, { ...base, find }), base.context)),
    added: [],
  });
  const { exprs, added } = relation.grouping
    ? resolveGrouped(relation, relation.grouping, nodes, base, false)
    : plain();
  if (!isDeep && !relation.grouping) return { plan: relation.plan, exprs };
  const needed = new Map<number, Attribute>();
  for (const expr of exprs) referencesOf(expr, needed);
  return { plan: expose(relation.plan, [...needed.values()], added), exprs };
}
