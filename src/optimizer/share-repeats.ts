import type { Attribute, Expr } from '../plan/expr.js';
import { childrenOf, isDeterministic, sameExpr, someExpr } from '../plan/expr-tree.js';
import type { Aggregate, Plan } from '../plan/plan.js';
import { expressionsOf, foldPlan, inputsOf, somePlan, withInputs } from '../plan/plan-tree.js';
import { codeOf } from '../plan/recipe.js';

/** Every pair of aggregations is compared, so a plan with more than these is left as it is. */
const MOST_COMPARED = 64;
const MAX_DEPTH = 64;

const staysApart = (expr: Expr): boolean =>
  expr.kind === 'subquery' || expr.kind === 'outer' || !!(codeOf(expr) as { userCode?: object } | undefined)?.userCode;

/** Calls of one name may differ by the settings that they were bound under. */
function boundAlike(a: Expr, b: Expr): boolean {
  const [first, second] = [a, b].map(expr => codeOf(expr)?.provenance?.recipe.settings);
  const isAlike = codeOf(a) === codeOf(b) || (!!first && first.entries === second?.entries);
  const others = childrenOf(b);
  return isAlike && childrenOf(a).every((child, place) => boundAlike(child, others[place]));
}

/** The columns that a node makes, or nothing for a kind of node that is not compared. */
function madeBy(plan: Plan): readonly Attribute[] | undefined {
  if (plan.kind === 'scan') return plan.columns;
  if (plan.kind === 'project') return plan.computed.map(({ attribute }) => attribute);
  if (plan.kind === 'aggregate') return [...plan.groups, ...plan.aggregates].map(({ attribute }) => attribute);
  return plan.kind === 'filter' || plan.kind === 'join' ? [] : undefined;
}

const traitOf = (plan: Plan): unknown =>
  plan.kind === 'scan'
    ? plan.source
    : plan.kind === 'join'
      ? plan.type
      : plan.kind === 'aggregate' && plan.groups.length;

const pairwise = <Item>(a: readonly Item[], b: readonly Item[], test: (a: Item, b: Item) => boolean): boolean =>
  a.length === b.length && a.every((item, place) => test(item, b[place]));

/** Whether two plans differ only in their columns' ids, which `paired` gathers. */
function samePlan(a: Plan, b: Plan, paired: Map<number, number>, depth = 0): boolean {
  const [made, others] = [madeBy(a), madeBy(b)];
  if (!made || made.length !== others?.length || a.kind !== b.kind || traitOf(a) !== traitOf(b) || depth > MAX_DEPTH)
    return false;
  if (!pairwise(inputsOf(a), inputsOf(b), (x, y) => samePlan(x, y, paired, depth + 1))) return false;
  for (const [place, { id }] of made.entries()) paired.set(id, others[place].id);
  const isSame = (x: Expr, y: Expr): boolean =>
    isDeterministic(x) && !someExpr(x, staysApart) && sameExpr(x, y, paired) && boundAlike(x, y);
  return pairwise(expressionsOf(a), expressionsOf(b), isSame) && pairwise<Expr>(a.output, b.output, isSame);
}

/**
 * Computes an aggregation once when a plan has it in several places. Filters have been pushed down by now, so the one
 * that stays meets only rows that each of the others would have.
 */
export function shareRepeats(root: Plan): Plan {
  const found: Aggregate[] = [];
  somePlan(root, plan => plan.kind === 'aggregate' && found.push(plan) > MOST_COMPARED);
  if (found.length < 2 || found.length > MOST_COMPARED) return root;
  const models = new Map<Plan, Plan>();
  for (const [place, plan] of found.entries()) {
    const model = found.slice(0, place).find(earlier => samePlan(earlier, plan, new Map()));
    if (model) models.set(plan, model).set(model, model);
  }
  if (models.size === 0) return root;
  return foldPlan<undefined, Plan>(root, undefined, plan => {
    const source = models.get(plan);
    return source
      ? { visits: [], build: () => ({ kind: 'shared', source, columns: plan.output, output: plan.output }) }
      : { visits: inputsOf(plan).map(input => [input, undefined]), build: inputs => withInputs(plan, inputs) };
  });
}
