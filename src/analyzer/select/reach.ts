import { implicitCast } from '../../builtins/coercion/cast.js';
import { AnalysisError } from '../../errors/index.js';
import type { AggregateCall, Attribute, Expr } from '../../plan/expr.js';
import { referencesOf } from '../../plan/expr-tree.js';
import type { Binding, Plan } from '../../plan/plan.js';
import type { ExprNode, NameNode } from '../../syntax/expr.js';
import { BOOLEAN } from '../../types/index.js';
import type { Found, Scope } from '../context.js';
import { checkClause } from '../expression/clause.js';
import { featuresOfAll, Has } from '../expression/features.js';
import { resolve } from '../expression/resolve.js';
import { findColumn, unlessAmbiguous } from '../names/lookup.js';
import type { Relation } from '../relation.js';
import { asCondition } from '../subquery/in-nulls.js';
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
    const level = at;
    const found = unlessAmbiguous(() => findColumn(level, node, context.settings));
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
        : tentative(
            unlessAmbiguous(() => findColumn(grouping.input, node, base.context.settings)),
            node,
          );
    const inOutput = (): Found | undefined => asInput(findBelow(relation, node, scope), grouping);
    if (scope.insideAggregate && relation.sealed) return inOutput();
    const found = inputFirst ? (inInput() ?? inOutput()) : (inOutput() ?? inInput());
    if (found && scope.insideAggregate) checkAggregable(found, node, grouping, !!inInput());
    return found;
  };
  const scope = { context: base.context, input: relation, find, aboveAggregation: true };
  for (;;) {
    const before = refused.size;
    const stray = (column: Tentative): Expr => {
      if (column.namedBy) refused.add(keyOf(column.namedBy, scope));
      return column;
    };
    const lifter = new Lifter(grouping, stray, nearestAggregates(relation.plan));
    const resolved = nodes.map(node => resolve(node, scope));
    if (relation.sealed && featuresOfAll(resolved) & Has.aggregate) return { exprs: resolved, added: [] };
    const exprs = resolved.map(expr => lifter.lift(expr));
    if (refused.size > before) continue;
    for (const { expr } of lifter.aggregates) checkClause('The select list of an aggregation', expr);
    return { exprs, added: lifter.aggregates };
  }
}

/** Spark reads a name as an alias from the select list even inside an aggregate, where that alias is out of reach. */
function checkAggregable({ expr }: Found, { parts }: NameNode, { input }: Grouping, isInInput: boolean): void {
  if (expr.kind !== 'attribute' || input.plan.output.some(({ id }) => id === expr.id)) return;
  throw new AnalysisError(
    `MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_${isInInput ? 'APPEAR_IN_OPERATION' : 'MISSING_FROM_INPUT'}`,
    `${parts.join('.')} is an alias in the select list, and cannot be aggregated again. Use the alias alone, or rename it.`,
  );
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
  return {
    plan: expose(relation.plan, [], added),
    condition: asCondition(implicitCast(exprs[0], BOOLEAN, scope.context.settings)),
  };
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
  if ((!isDeep && !relation.grouping) || featuresOfAll(exprs) & Has.aggregate) return { plan: relation.plan, exprs };
  const needed = new Map<number, Attribute>();
  for (const expr of exprs) referencesOf(expr, needed);
  needed.delete(base.timeWindows?.column?.id ?? -1);
  return { plan: expose(relation.plan, [...needed.values()], added), exprs };
}
