import type { Expr, OuterReference } from '../plan/expr.js';
import { childrenOf } from '../plan/expr-tree.js';
import type { Plan } from '../plan/plan.js';
import { expressionsOf, foldPlan, inputsOf } from '../plan/plan-tree.js';

type Found = Map<number, OuterReference>;

const known = new WeakMap<Plan, ReadonlyMap<number, OuterReference>>();

function addUnbound(found: Found, plan: Plan, bound: readonly { id: number }[]): void {
  for (const [id, reference] of outerReferencesOf(plan))
    if (!bound.some(column => column.id === id)) found.set(id, reference);
}

/** The columns of enclosing queries that an expression reads. */
function outerReferencesIn(expr: Expr, found: Found = new Map()): Found {
  if (expr.kind === 'outer') found.set(expr.id, expr);
  if (expr.kind === 'subquery') addUnbound(found, expr.plan, expr.correlated);
  for (const child of childrenOf(expr)) outerReferencesIn(child, found);
  return found;
}

/** The columns of enclosing queries that a plan reads. */
export function outerReferencesOf(root: Plan): ReadonlyMap<number, OuterReference> {
  if (known.has(root)) return known.get(root)!;
  foldPlan<null, void>(root, null, plan => ({
    visits: inputsOf(plan).flatMap(input => (known.has(input) ? [] : [[input, null] as const])),
    build() {
      const found: Found = new Map();
      for (const expr of expressionsOf(plan)) outerReferencesIn(expr, found);
      for (const [index, input] of inputsOf(plan).entries()) {
        addUnbound(found, input, plan.kind === 'lateralJoin' && index === 1 ? plan.correlated : []);
      }
      known.set(plan, found);
    },
  }));
  return known.get(root)!;
}

export const readsOuter = (expr: Expr): boolean => outerReferencesIn(expr).size > 0;

/** Whether the plan, or one of the expressions, depends on the row of an enclosing query. */
export const isCorrelated = (plan: Plan, exprs: readonly Expr[] = []): boolean =>
  outerReferencesOf(plan).size > 0 || exprs.some(readsOuter);
