import { someExpr } from '../../plan/expr-tree.js';
import type { Plan, Scan } from '../../plan/plan.js';
import { expressionsOf, inputsOf } from '../../plan/plan-tree.js';
import type { Source } from '../../plan/source.js';

/** One place where a plan reads a table. */
export interface Reading {
  readonly scan: Scan;
  /** Whether it is read in one pass that can pause. A subquery is computed in the middle of a row, and cannot. */
  readonly canWait: boolean;
  /** The most rows that it reads. */
  readonly most: number;
}

function mostBelow(plan: Plan, most: number): number {
  if (plan.kind === 'limit') return plan.offset + Math.min(plan.count, most);
  return plan.kind === 'project' ? most : Number.POSITIVE_INFINITY;
}

export function readingsOf(root: Plan): Map<Source, Reading[]> {
  const readings = new Map<Source, Reading[]>();
  const pending = [{ plan: root, canWait: true, most: Number.POSITIVE_INFINITY }];
  const inner = new Set<Plan>();
  const addInner = (plan: Plan): void => {
    if (!inner.has(plan)) pending.push({ plan, canWait: false, most: Number.POSITIVE_INFINITY });
    inner.add(plan);
  };
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { plan, canWait, most } = next;
    if (plan.kind === 'scan')
      readings.set(plan.source, [...(readings.get(plan.source) ?? []), { scan: plan, canWait, most }]);
    if (plan.kind === 'shared' && !plan.store?.rows) addInner(plan.source);
    for (const input of inputsOf(plan)) {
      const pauses = plan.kind !== 'lateralJoin' && !(plan.kind === 'mapRows' && plan.whole);
      pending.push({ plan: input, canWait: canWait && pauses, most: mostBelow(plan, most) });
    }
    for (const root of expressionsOf(plan)) {
      someExpr(root, expr => {
        if (expr.kind === 'subquery') addInner(expr.plan);
        return false;
      });
    }
  }
  return readings;
}
