import { project } from '../plan/build.js';
import { copyWith } from '../plan/copy.js';
import type { Attribute } from '../plan/expr.js';
import { referencesOf } from '../plan/expr-tree.js';
import type { Binding, Plan, Project } from '../plan/plan.js';
import { type Descent, expressionsOf, foldPlan, inputsOf, withInputs } from '../plan/plan-tree.js';

/** Whether a node's parent reads its columns by position, so that its output must stay as it is. */
type Exact = boolean;

/** Drops the columns that nothing reads, and merges each run of projections into one. */
export function pruneColumns(root: Plan): Plan {
  // One map serves the whole walk: a column that is wanted in another branch only costs some work in this one.
  const needed = new Map<number, Attribute>();
  const need = (columns: readonly Attribute[]): void => {
    for (const column of columns) needed.set(column.id, column);
  };
  const isNeeded = ({ id }: Attribute): boolean => needed.has(id);
  const used = <Bound extends Binding>(bindings: readonly Bound[]): Bound[] =>
    bindings.filter(({ attribute }) => isNeeded(attribute));

  function projections(top: Project, output: readonly Attribute[]): Descent<Exact, Plan> {
    const computed: Binding[] = [];
    let below: Plan = top;
    for (; below.kind === 'project'; below = below.child) {
      for (const binding of below.computed.toReversed()) {
        if (!isNeeded(binding.attribute)) continue;
        computed.push(binding);
        referencesOf(binding.expr, needed);
      }
    }
    return { visits: [[below, false]], build: ([child]) => project(child, computed.reverse(), output) };
  }

  function narrowed(plan: Plan, output: readonly Attribute[]): Plan {
    switch (plan.kind) {
      case 'aggregate':
        return { ...plan, output, aggregates: used(plan.aggregates) };
      case 'window': {
        const columns = used(plan.columns);
        return columns.length ? { ...plan, output, columns } : project(plan.child, [], output);
      }
      case 'union': {
        const kept = (input: Plan): Attribute[] => input.output.filter((_, index) => isNeeded(plan.output[index]));
        return { ...plan, output, inputs: plan.inputs.map(input => project(input, [], kept(input))) };
      }
      case 'intersect':
      case 'except':
      case 'mapRows':
        return plan;
      default:
        return copyWith(plan, { output });
    }
  }

  return foldPlan<Exact, Plan>(root, true, (original, exact) => {
    if (exact) need(original.output);
    const output = exact ? original.output : original.output.filter(isNeeded);
    const plan = narrowed(original, output);
    if (plan.kind === 'project') return projections(plan, output);
    for (const expr of expressionsOf(plan)) referencesOf(expr, needed);
    if (plan.kind === 'distinct') need(plan.keys);
    if (plan.kind === 'lateralJoin') need(plan.correlated);
    const byPosition = ['union', 'intersect', 'except', 'mapRows'].includes(plan.kind);
    return { visits: inputsOf(plan).map(input => [input, byPosition]), build: inputs => withInputs(plan, inputs) };
  });
}
