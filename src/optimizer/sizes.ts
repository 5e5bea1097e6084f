import type { Plan } from '../plan/plan.js';
import { foldPlan, inputsOf } from '../plan/plan-tree.js';

/** Sources with fewer rows than this are not worth estimating, and are joined in the order written. */
const SMALL_ROWS = 1000;

export const rangeRows = ({ start, end, step }: Plan & { kind: 'range' }): number =>
  Math.max((Number(end) - Number(start)) / Number(step), 0);

/** A figure for each node, from those of its inputs, computed once. */
export function bottomUp<Figure>(figureOf: (plan: Plan, inputs: readonly Figure[]) => Figure): (plan: Plan) => Figure {
  const known = new WeakMap<Plan, Figure>();
  return root =>
    known.get(root) ??
    foldPlan<null, Figure>(root, null, plan => ({
      visits: known.has(plan) ? [] : inputsOf(plan).map(input => [input, null]),
      build(inputs) {
        if (!known.has(plan)) known.set(plan, figureOf(plan, inputs));
        return known.get(plan)!;
      },
    }));
}

const largestSource: (plan: Plan) => number = bottomUp<number>((plan, inputs) => {
  if (plan.kind === 'scan') return plan.source.rows;
  if (plan.kind === 'shared') return plan.store?.rows?.rows ?? mostRows(plan.source);
  return plan.kind === 'range' ? rangeRows(plan) : inputs.reduce((most, rows) => Math.max(most, rows));
});

/** The rows of the plan's largest source. */
export function mostRows(root: Plan): number {
  let plan = root;
  for (let steps = 0; 'child' in plan && steps < 16; steps++) plan = plan.child;
  return plan.kind === 'scan' ? plan.source.rows : largestSource(plan);
}

export const isSmall = (plan: Plan): boolean => mostRows(plan) <= SMALL_ROWS;
