import { copyWith, withFields } from './copy.js';
import type { Expr, GeneratorCall } from './expr.js';
import { type ExprRewrite, mapChildren, mapFrame, mapSame, mapSortKeys } from './expr-tree.js';
import type { Binding, Plan } from './plan.js';

export function inputsOf(plan: Plan): readonly Plan[] {
  if ('child' in plan) return [plan.child];
  if ('left' in plan) return [plan.left, plan.right];
  return plan.kind === 'union' ? plan.inputs : [];
}

/** The node over other inputs, or the same node when they are the same. */
export function withInputs(plan: Plan, inputs: readonly Plan[]): Plan {
  if (inputsOf(plan).every((input, i) => input === inputs[i])) return plan;
  if ('child' in plan) return copyWith(plan, { child: inputs[0] });
  if ('left' in plan) return { ...plan, left: inputs[0], right: inputs[1] };
  return plan.kind === 'union' ? { ...plan, inputs } : plan;
}

/** A node to visit, with what its parent hands down. */
export type Visit<Down> = readonly [plan: Plan, down: Down];

/** The inputs that a node wants visited, and how it makes its result from theirs. */
export interface Descent<Down, Up> {
  readonly visits: readonly Visit<Down>[];
  readonly build: (results: Up[]) => Up;
}

/** Walks down a plan and back up. It keeps its own stack, since a chain of calls can make a plan thousands deep. */
export function foldPlan<Down, Up>(root: Plan, down: Down, enter: (plan: Plan, down: Down) => Descent<Down, Up>): Up {
  const stack = [{ descent: enter(root, down), results: [] as Up[] }];
  for (;;) {
    const { descent, results } = stack[stack.length - 1];
    if (results.length < descent.visits.length) {
      stack.push({ descent: enter(...descent.visits[results.length]), results: [] });
      continue;
    }
    const result = descent.build(results);
    stack.pop();
    if (stack.length === 0) return result;
    stack[stack.length - 1].results.push(result);
  }
}

/** Rewrites from the leaves up, and returns the same plan when the rule changed nothing. */
export function rewritePlan(root: Plan, rule: (plan: Plan) => Plan): Plan {
  return foldPlan<null, Plan>(root, null, plan => ({
    visits: inputsOf(plan).map(input => [input, null]),
    build: inputs => rule(withInputs(plan, inputs)),
  }));
}

/** Whether the node, or one below it, passes the test. It does not look into subqueries. */
export function somePlan(root: Plan, test: (plan: Plan) => boolean): boolean {
  const pending = [root];
  for (let plan = pending.pop(); plan; plan = pending.pop()) {
    if (test(plan)) return true;
    for (const input of inputsOf(plan)) pending.push(input);
  }
  return false;
}

/** Changes the node's own expressions. Of an aggregate, window or generator call, `change` gets the arguments. */
export function mapExpressions(plan: Plan, change: ExprRewrite): Plan {
  const bindings = (list: readonly Binding[]): readonly Binding[] =>
    mapSame(list, binding => withFields(binding, { expr: change(binding.expr) }));
  const inside = <Called extends Expr>(call: Called): Called => mapChildren(call, change) as Called;
  switch (plan.kind) {
    case 'project':
      return withFields(plan, { computed: bindings(plan.computed) });
    case 'filter':
      return withFields(plan, { condition: change(plan.condition) });
    case 'join':
    case 'lateralJoin':
      return withFields<typeof plan>(plan, { condition: plan.condition && change(plan.condition) });
    case 'aggregate':
      return withFields(plan, {
        groups: bindings(plan.groups),
        aggregates: mapSame(plan.aggregates, binding => withFields(binding, { expr: inside(binding.expr) })),
      });
    case 'expand':
      return withFields(plan, { variants: mapSame(plan.variants, variant => mapSame(variant, change)) });
    case 'window':
      return withFields(plan, {
        partitionBy: mapSame(plan.partitionBy, change),
        orderBy: mapSortKeys(plan.orderBy, change),
        columns: mapSame(plan.columns, column =>
          withFields(column, { expr: inside(column.expr), frame: mapFrame(column.frame, change) }),
        ),
      });
    case 'sessionWindow':
      return withFields(plan, { keys: mapSame(plan.keys, change), start: change(plan.start), end: change(plan.end) });
    case 'sort':
      return withFields(plan, { keys: mapSortKeys(plan.keys, change) });
    case 'generate':
      return withFields(plan, { generator: inside<GeneratorCall>(plan.generator) });
    default:
      return plan;
  }
}

/** The expressions that `mapExpressions` visits. */
export function expressionsOf(plan: Plan): Expr[] {
  const found: Expr[] = [];
  mapExpressions(plan, expr => {
    found.push(expr);
    return expr;
  });
  return found;
}
