import { bindingOf, prefix } from '../plan/build.js';
import type { AggregateCall, Attribute, WindowCall } from '../plan/expr.js';
import type { Accumulator } from '../plan/implementation.js';
import { MemorySource } from '../plan/memory-source.js';
import type { Plan, WindowColumn } from '../plan/plan.js';
import { rewritePlan, somePlan } from '../plan/plan-tree.js';
import { INT } from '../types/index.js';
import type { Settings } from '../values/settings.js';

// The last digits of a variance or a regression depend on how Spark splits the rows. It cuts an inline table into
// `spark.sql.leafNodeDefaultParallelism` even runs, and the answers in its documentation were made with two.

function readsInlineTable(plan: Plan): boolean {
  let source = plan;
  while (source.kind === 'project' || source.kind === 'filter') source = source.child;
  return source.kind === 'scan' && source.source instanceof MemorySource && source.source.batches[0]?.inline === true;
}

/** The number of the run that each row falls in. */
function partitionColumn(count: number): WindowColumn {
  const call: WindowCall = {
    kind: 'windowFunction',
    name: 'partition',
    args: [],
    type: INT,
    nullable: false,
    display: prefix('partition'),
    usesFrame: false,
    implementation: ({ start, end }, emit) => {
      for (let row = 1; row <= end - start; row++) emit(Math.ceil((row * count) / (end - start)) - 1);
    },
  };
  return {
    ...bindingOf('partition', call),
    frame: { unit: 'rows', start: { kind: 'unbounded' }, end: { kind: 'current' } },
  };
}

/** Keeps a state for each partition, whose number is a new first argument. Without one, all rows are in the same. */
function gathered(call: AggregateCall, partition?: Attribute): AggregateCall {
  const { gather, ...whole } = call.accumulator;
  if (!gather) return call;
  const result = (states: unknown[]) => whole.result(gather(states));
  if (!partition || call.distinct) return { ...call, accumulator: { ...whole, result: state => result([state]) } };
  const accumulator: Accumulator<Map<number, unknown>> = {
    init: () => new Map(),
    add: (states, number: number, ...args) =>
      states.set(number, whole.add(states.get(number) ?? whole.init(), ...args)),
    result: states => result([...states.values()]),
  };
  return { ...call, args: [partition, ...call.args], accumulator };
}

const gathers = (plan: Plan): boolean =>
  plan.kind === 'aggregate' && plan.aggregates.some(({ expr }) => expr.accumulator.gather);

/** Finishes the statistical aggregates as Spark does, by merging the states of its partitions. */
export function gatherPartitions(root: Plan, settings: Settings): Plan {
  if (!somePlan(root, gathers)) return root;
  return rewritePlan(root, plan => {
    if (plan.kind !== 'aggregate' || !gathers(plan)) return plan;
    const count = settings.inlinePartitions;
    const column = count > 1 && readsInlineTable(plan.child) ? partitionColumn(count) : undefined;
    const aggregates = plan.aggregates.map(binding => ({
      ...binding,
      expr: gathered(binding.expr, column?.attribute),
    }));
    if (!column) return { ...plan, aggregates };
    const output = [...plan.child.output, column.attribute];
    const child: Plan = { kind: 'window', child: plan.child, partitionBy: [], orderBy: [], columns: [column], output };
    return { ...plan, child, aggregates };
  });
}
