import type { Plan } from '../plan/plan.js';
import { inputsOf } from '../plan/plan-tree.js';

/** How many rows a plan's sources say that they have. It is a guide for a progress bar, and no more. */
export function inputRowsOf(root: Plan): number {
  let rows = 0;
  const shared = new Set<Plan>();
  const pending = [root];
  for (let plan = pending.pop(); plan; plan = pending.pop()) {
    if (plan.kind === 'scan') rows += plan.source.rows;
    else if (plan.kind === 'range') rows += Math.max((Number(plan.end) - Number(plan.start)) / Number(plan.step), 0);
    else if (plan.kind === 'shared' && shared.size < shared.add(plan.source).size) pending.push(plan.source);
    for (const input of inputsOf(plan)) pending.push(input);
  }
  return rows;
}
