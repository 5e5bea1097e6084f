import { conjuncts, filter, logical, ONE_ROW } from '../plan/build.js';
import type { Expr } from '../plan/expr.js';
import { referencesOf, replaceExpr, rewriteExpr } from '../plan/expr-tree.js';
import { MemorySource } from '../plan/memory-source.js';
import type { LateralJoin, Plan } from '../plan/plan.js';
import { inputsOf, rewritePlan, withInputs } from '../plan/plan-tree.js';
import { conditionOf, dispatch, exprsOf, idsOf, joinKeyOf } from './conditions.js';
import { isCorrelated, readsOuter } from './outer-references.js';

// These rules make a plan cheap to run again and again, for one outer row after another.

/** A filter on `column = outer value` becomes a join, whose hash table is built once and probed with each outer row. */
export function indexCorrelatedFilters(root: Plan): Plan {
  return rewritePlan(root, plan => {
    if (plan.kind !== 'filter' || isCorrelated(plan.child)) return plan;
    const { staying, moved } = dispatch(conjuncts(plan.condition).map(conditionOf), 1, ({ expr }) =>
      readsOuter(expr) ? undefined : 0,
    );
    const isKey = (term: Expr): boolean => {
      const key = joinKeyOf(term, new Set(), idsOf(plan.child.output));
      return key !== undefined && !readsOuter(key.right);
    };
    if (!exprsOf(staying).some(isKey)) return plan;
    const child = filter(plan.child, exprsOf(moved[0]));
    const right: Plan = { kind: 'broadcast', child, output: child.output };
    return {
      kind: 'join',
      type: 'inner',
      left: ONE_ROW,
      right,
      condition: logical('and', exprsOf(staying)),
      output: plan.output,
    };
  });
}

const isAtHand = (plan: Plan): boolean =>
  plan.kind === 'scan' ? plan.source instanceof MemorySource : inputsOf(plan).length === 0;

/** The parts that do not depend on the outer row are computed once. */
export function shareUncorrelated(root: Plan): Plan {
  const shared = (source: Plan): Plan =>
    isCorrelated(source) || source.kind === 'broadcast' || isAtHand(source)
      ? source
      : { kind: 'shared', source, columns: source.output, output: source.output };
  return rewritePlan(root, plan => (isCorrelated(plan) ? withInputs(plan, inputsOf(plan).map(shared)) : plan));
}

/** A lateral join's condition becomes a filter of its right side, where the left's columns are outer references. */
export function absorbCondition(plan: LateralJoin): LateralJoin {
  if (!plan.condition) return plan;
  const leftIds = idsOf(plan.left.output);
  const read = [...referencesOf(plan.condition).values()].filter(({ id }) => leftIds.has(id));
  const outer = replaceExpr(plan.condition, node =>
    node.kind === 'attribute' && leftIds.has(node.id) ? { ...node, kind: 'outer' } : undefined,
  );
  const condition = rewriteExpr(outer, node =>
    node.kind === 'subquery' ? { ...node, correlated: node.correlated.filter(({ id }) => !leftIds.has(id)) } : node,
  );
  return {
    ...plan,
    condition: undefined,
    right: filter(plan.right, [condition]),
    correlated: [...plan.correlated, ...read],
  };
}
