import { project } from '../plan/build.js';
import type { Expr, Subquery } from '../plan/expr.js';
import { rewriteExpr } from '../plan/expr-tree.js';
import type { QueryContext } from '../plan/implementation.js';
import type { Plan } from '../plan/plan.js';
import { expressionsOf, mapExpressions, rewritePlan, somePlan } from '../plan/plan-tree.js';
import type { Settings } from '../values/settings.js';
import { hasSubquery } from './conditions.js';
import { decorrelate } from './decorrelate.js';
import { foldConstants } from './fold-constants.js';
import { gatherPartitions } from './gather-partitions.js';
import { liftAwaited } from './lift-awaited.js';
import { absorbCondition, indexCorrelatedFilters, shareUncorrelated } from './prepare-correlated.js';
import { pruneColumns } from './prune-columns.js';
import { pushFilters } from './push-filters.js';
import { limited, pushLimits } from './push-limits.js';

export { expectsManyGroups } from './estimates.js';
export { type JoinStrategy, joinStrategyOf } from './join-strategy.js';
export { isCorrelated, outerReferencesOf } from './outer-references.js';
export { type Step, stepsOf } from './steps.js';

/** As much of a subquery as decides its value. */
function decisivePart({ mode, plan }: Subquery): Plan {
  if (mode === 'in') return plan;
  return mode === 'scalar' ? limited(plan, 2) : limited(project(plan, [], []), 1);
}

/** Whether a node has a query inside it, which is optimised apart. */
const holdsPlans = (plan: Plan): boolean =>
  plan.kind === 'lateralJoin' || plan.kind === 'shared' || expressionsOf(plan).some(hasSubquery);

/** Gives a plan with the same rows that is cheaper to run, and that raises no error that the first would not. */
export function optimize(root: Plan, query: QueryContext & { readonly settings: Settings }): Plan {
  const sharedSources = new Map<Plan, Plan>();
  const restructure = (plan: Plan): Plan =>
    decorrelate(pushFilters(foldConstants(gatherPartitions(plan, query.settings), query)), {
      settings: query.settings,
      restructure,
    });
  const finish = (plan: Plan): Plan =>
    somePlan(plan, holdsPlans)
      ? rewritePlan(pushLimits(pruneColumns(rewritePlan(plan, absorbed))), optimizeInner)
      : pushLimits(pruneColumns(plan));
  const repeatable = (plan: Plan): Plan => shareUncorrelated(finish(indexCorrelatedFilters(restructure(plan))));
  const absorbed = (plan: Plan): Plan => (plan.kind === 'lateralJoin' ? absorbCondition(plan) : plan);
  const inSubquery = (expr: Expr): Expr =>
    expr.kind === 'subquery' ? { ...expr, plan: repeatable(decisivePart(expr)) } : expr;

  function optimizeInner(plan: Plan): Plan {
    if (plan.kind === 'lateralJoin')
      return { ...plan, right: shareUncorrelated(indexCorrelatedFilters(pushFilters(plan.right))) };
    if (plan.kind !== 'shared') return mapExpressions(plan, expr => rewriteExpr(expr, inSubquery));
    if (plan.store?.table) return plan;
    if (!sharedSources.has(plan.source)) sharedSources.set(plan.source, finish(restructure(plan.source)));
    return { ...plan, source: sharedSources.get(plan.source)! };
  }

  return liftAwaited(finish(restructure(root)), query);
}
