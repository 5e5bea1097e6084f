import { AnalysisError } from '../../errors/index.js';
import { MemorySource } from '../../plan/memory-source.js';
import type { JoinType, Plan } from '../../plan/plan.js';
import type { JoinNode } from '../../syntax/query.js';
import { type Context, scopeOver } from '../context.js';
import { checkClause } from '../expression/clause.js';
import type { Relation } from '../relation.js';
import { analyzeSubquery, distinctColumns } from '../subquery/correlate.js';
import { isRandomPlan } from './cte.js';
import { apart, joinCondition, joined } from './join.js';

/** Whether Spark can tell from the plan alone that it has at most one row. */
function hasOneRow(root: Plan): boolean {
  let plan = root;
  while (plan.kind === 'project' || plan.kind === 'filter' || plan.kind === 'sort') plan = plan.child;
  if (plan.kind === 'limit') return plan.count <= 1;
  return plan.kind === 'scan'
    ? plan.source instanceof MemorySource && plan.source.rows <= 1
    : plan.kind === 'aggregate' && plan.groups.length === 0;
}

export function lateralJoin(node: JoinNode, type: JoinType, left: Relation, context: Context): Relation {
  if (type !== 'inner' && type !== 'left') {
    const message = `A lateral join must be INNER, CROSS or LEFT OUTER, and this one is ${type.toUpperCase()}.`;
    throw new AnalysisError('INVALID_LATERAL_JOIN_TYPE', message);
  }
  const { relation, reads } = analyzeSubquery(node.right, scopeOver(left, context));
  const right = apart(relation, left);
  if (isRandomPlan(right.plan) && !hasOneRow(left.plan)) {
    throw new AnalysisError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.NON_DETERMINISTIC_LATERAL_SUBQUERIES',
      'A lateral subquery cannot be nondeterministic when the left side may have more than one row.',
    );
  }
  const condition = node.on && joinCondition(node.on, left, right, context);
  if (condition) checkClause('The condition of a lateral join', condition);
  const result = joined(type, left, right, condition);
  if (reads.length === 0) return result;
  return { ...result, plan: { ...result.plan, kind: 'lateralJoin', type, correlated: distinctColumns(reads) } };
}
