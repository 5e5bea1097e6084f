import { conjuncts } from '../plan/build.js';
import { withFields } from '../plan/copy.js';
import type { Attribute, Expr } from '../plan/expr.js';
import { childrenOf, isDeterministic, referencesOf } from '../plan/expr-tree.js';
import type { Binding, Filter, Plan, Project } from '../plan/plan.js';
import { hasSubquery, substituted } from './conditions.js';

export type Step = ({ readonly kind: 'compute' } & Binding) | { readonly kind: 'filter'; readonly expr: Expr };

/** No expression is made deeper than this many columns written into each other. */
const MAX_INLINED_DEPTH = 16;

function writtenSteps(chain: readonly (Filter | Project)[]): Step[] {
  return chain.flatMap((plan): Step[] =>
    plan.kind === 'filter'
      ? conjuncts(plan.condition).map(expr => ({ kind: 'filter', expr }))
      : plan.computed.map(({ attribute, expr }) => ({ kind: 'compute', attribute, expr })),
  );
}

/** A use in a lambda, or by a subquery's plan, counts as many. */
function countUses(expr: Expr, uses: Map<number, number>, weight = 1): void {
  if (expr.kind === 'attribute') uses.set(expr.id, (uses.get(expr.id) ?? 0) + weight);
  if (expr.kind === 'subquery') for (const column of expr.correlated) countUses(column, uses, 2);
  for (const child of childrenOf(expr)) countUses(child, uses, expr.kind === 'lambda' ? 2 : weight);
}

/** A column that is used once is computed in that place, so a branch that is not taken does not compute it. */
function inlineSingleUses(steps: readonly Step[], output: readonly Attribute[]): Step[] {
  const uses = new Map<number, number>();
  for (const { expr } of steps) countUses(expr, uses);
  for (const column of output) countUses(column, uses, 2);
  const inlined = new Map<number, Expr>();
  const depths = new Map<number, number>();
  return steps.flatMap(step => {
    const expr = inlined.size ? substituted(step.expr, inlined) : step.expr;
    if (step.kind === 'compute' && uses.get(step.attribute.id) === 1 && isDeterministic(expr)) {
      const depth =
        [...referencesOf(step.expr).keys()].reduce((deepest, id) => Math.max(deepest, depths.get(id) ?? 0), 0) + 1;
      if (depth <= MAX_INLINED_DEPTH) {
        inlined.set(step.attribute.id, expr);
        depths.set(step.attribute.id, depth);
        return [];
      }
    }
    return [withFields(step, { expr })];
  });
}

/** Each column is computed as late as it can be, so a row that is filtered out computes no more than it must. */
function deferred(steps: readonly Step[]): Step[] {
  const waiting = new Map<number, { step: Step; place: number }>();
  const ordered: Step[] = [];
  for (const [place, step] of steps.entries()) {
    if (step.kind === 'compute' && isDeterministic(step.expr)) {
      waiting.set(step.attribute.id, { step, place });
      continue;
    }
    const due = [{ step, place }];
    for (const next of due) {
      for (const id of referencesOf(next.step.expr).keys()) {
        if (waiting.has(id)) due.push(waiting.get(id)!);
        waiting.delete(id);
      }
    }
    for (const next of due.sort((a, b) => a.place - b.place)) ordered.push(next.step);
  }
  return [...ordered, ...[...waiting.values()].map(({ step }) => step)];
}

/** The chain of filters and projections that ends in a node, as the steps of one loop over `source`. */
export function stepsOf(top: Plan): { source: Plan; steps: readonly Step[]; output: readonly Attribute[] } {
  const chain: (Filter | Project)[] = [];
  let source = top;
  for (; source.kind === 'filter' || source.kind === 'project'; source = source.child) chain.push(source);
  const steps = writtenSteps(chain.reverse());
  // A column that is only another's new name needs no step, and keeps sharing its vector.
  const originals = new Map<number, Attribute>();
  const hasPlans = steps.some(({ expr }) => hasSubquery(expr));
  const remaining = steps.flatMap(step => {
    const expr = originals.size ? substituted(step.expr, originals) : step.expr;
    if (step.kind !== 'compute' || expr.kind !== 'attribute' || hasPlans) return [withFields(step, { expr })];
    originals.set(step.attribute.id, expr);
    return [];
  });
  const output = originals.size ? top.output.map(column => originals.get(column.id) ?? column) : top.output;
  return { source, steps: deferred(inlineSingleUses(remaining, output)), output };
}
