import { internalError } from '../../errors/index.js';
import type { AggregateCall, Attribute } from '../../plan/expr.js';
import type { Binding, Plan } from '../../plan/plan.js';

type Aggregates = readonly Binding<AggregateCall>[];

/** The aggregates of the first aggregation under a chain of nodes that each have one input. */
export function nearestAggregates(root: Plan): Aggregates {
  let plan = root;
  while (plan.kind !== 'aggregate' && 'child' in plan) plan = plan.child;
  return plan.kind === 'aggregate' ? plan.aggregates : [];
}

function lacking(wanted: readonly Attribute[], present: readonly Attribute[]): Attribute[] {
  const ids = new Set(present.map(({ id }) => id));
  return wanted.filter(({ id }) => !ids.has(id));
}

/** Passes dropped columns up to the top of a plan again, and adds aggregates to its nearest aggregation. */
export function expose(root: Plan, wanted: readonly Attribute[], added: Aggregates): Plan {
  const path: [node: Extract<Plan, { child: Plan }>, missing: Attribute[]][] = [];
  let plan = root;
  let missing = lacking(wanted, plan.output);
  while (plan.kind !== 'aggregate' && (missing.length > 0 || added.length > 0)) {
    if (!('child' in plan)) throw internalError(`The column ${missing[0]?.name} was lost from a plan`);
    path.push([plan, missing]);
    const own = plan.kind === 'project' ? plan.computed.map(({ attribute }) => attribute) : [];
    plan = plan.child;
    missing = lacking(lacking(missing, own), plan.output);
  }
  if (plan.kind === 'aggregate' && added.length > 0) {
    const output = [...plan.output, ...added.map(({ attribute }) => attribute)];
    plan = { ...plan, aggregates: [...plan.aggregates, ...added], output };
  }
  for (const [node, columns] of path.reverse()) plan = { ...node, child: plan, output: [...node.output, ...columns] };
  return plan;
}
