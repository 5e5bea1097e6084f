import type { Limit, Plan } from '../plan/plan.js';
import { rewritePlan } from '../plan/plan-tree.js';

export function limited(child: Plan, count: number): Limit {
  return { kind: 'limit', child, offset: 0, count, output: child.output };
}

function onlyFirst(plan: Plan, count: number): Plan {
  if (plan.kind === 'project') return { ...plan, child: onlyFirst(plan.child, count) };
  if (plan.kind === 'union') return { ...plan, inputs: plan.inputs.map(input => limited(input, count)) };
  return plan.kind === 'sort' ? { ...plan, top: count } : plan;
}

/** Tells a sort or a union below a limit how few of its rows are read. */
export function pushLimits(plan: Plan): Plan {
  return rewritePlan(plan, node =>
    node.kind === 'limit' && Number.isFinite(node.count)
      ? { ...node, child: onlyFirst(node.child, node.offset + node.count) }
      : node,
  );
}
