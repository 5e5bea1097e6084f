import { conjuncts } from '../plan/build.js';
import { withFields } from '../plan/copy.js';
import { isDeterministic } from '../plan/expr-tree.js';
import type { Plan } from '../plan/plan.js';
import { rewritePlan } from '../plan/plan-tree.js';
import { type ColumnTest, columnTestOf } from './conditions.js';

const RANKS = ['row_number', 'rank'];

/** Tells a window of ranks how few of each partition's rows the filter above it keeps. */
export function limitRanks(root: Plan): Plan {
  return rewritePlan(root, plan => {
    if (plan.kind !== 'filter') return plan;
    const tests = conjuncts(plan.condition).every(isDeterministic)
      ? conjuncts(plan.condition).flatMap(term => columnTestOf(term) ?? [])
      : [];
    const child = tests.reduce((below, test) => ranked(below, test, test.column.id), plan.child);
    return child === plan.child ? plan : { ...plan, child };
  });
}

function ranked(plan: Plan, test: ColumnTest, id: number, depth = 0): Plan {
  if (plan.kind === 'project' && depth < 8 && plan.computed.every(({ expr }) => isDeterministic(expr))) {
    let source = id;
    for (const { attribute, expr } of plan.computed.toReversed())
      if (attribute.id === source) source = expr.kind === 'attribute' ? expr.id : -1;
    return withFields(plan, { child: ranked(plan.child, test, source, depth + 1) });
  }
  if (plan.kind !== 'window' || typeof test.value !== 'number' || !['=', '<', '<='].includes(test.test)) return plan;
  const areRanks = plan.columns.every(({ expr }) => expr.kind === 'windowFunction' && RANKS.includes(expr.name));
  if (!areRanks || !plan.columns.some(({ attribute }) => attribute.id === id)) return plan;
  return { ...plan, top: Math.max(test.value - Number(test.test === '<'), 1) };
}
