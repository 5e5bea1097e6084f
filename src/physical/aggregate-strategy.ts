import { costs } from '../optimizer/costs.js';
import { isSmall } from '../optimizer/sizes.js';
import { isDivisible, stateTypes } from '../plan/aggregate-state.js';
import { newAttribute } from '../plan/build.js';
import type { AggregateCall, Attribute } from '../plan/expr.js';
import { mapSame, referencesOf } from '../plan/expr-tree.js';
import { InlineSource } from '../plan/memory-source.js';
import type * as Logical from '../plan/plan.js';
import type { Settings } from '../values/settings.js';
import { Computed } from './computed.js';
import type { Aggregate, Physical } from './plan.js';

/** A run should have this many rows for each group, or merging would cost as much as the runs saved. */
const ROWS_PER_GROUP = 8;
const [RUN_ROWS, MAX_RUNS] = [2 ** 18, 32];

/** The rows of the scans that a node's stages would be handed down to. */
function scannedRows(node: Physical): number {
  let own = node;
  while (own.kind === 'loop' || own.kind === 'join' || own.kind === 'expand' || own.kind === 'generate')
    own = own.child;
  if (own.kind === 'union') return own.inputs.reduce((sum, input) => sum + scannedRows(input), 0);
  return own.kind === 'scan' ? own.source.rows : own.kind === 'shared' ? own.rows : 0;
}

function readsInlineTable(node: Physical): boolean {
  let own = node;
  while (own.kind === 'loop') own = own.child;
  return own.kind === 'scan' && own.source instanceof InlineSource;
}

/** Into how many runs the input is cut. It depends on the plan alone, never on the threads, since it moves last digits. */
function runsFor(
  calls: readonly AggregateCall[],
  child: Physical,
  rows: number,
  groups: number,
  { splitRows }: Settings,
): number {
  if (!calls.every(isDivisible)) return 1;
  if (readsInlineTable(child)) return calls.some(call => call.accumulator.gather) ? 0 : 1;
  if (!costs.areKnown) return 1;
  if (splitRows !== undefined) return scannedRows(child) > splitRows ? MAX_RUNS : 1;
  const runs = Math.floor(Math.min(MAX_RUNS, rows / (groups * ROWS_PER_GROUP), scannedRows(child) / RUN_ROWS));
  // An even number suits two threads as well as one.
  return runs < 2 ? 1 : runs & ~1;
}

/** The typed states come with the fast paths, and a plan that was made without those must not meet them later. */
const byDefinition = (call: AggregateCall): AggregateCall => ({
  ...call,
  accumulator: { ...call.accumulator, kernel: undefined, ofNumbers: undefined },
});

/** Chooses between one hash aggregation, and partial ones whose states a last one merges. */
export function aggregateStrategy(plan: Logical.Aggregate, input: Physical, settings: Settings): Aggregate {
  const isLarge = !isSmall(plan.child);
  const rows = isLarge ? costs.estimatedRows(plan.child) : 0;
  const groups = isLarge
    ? Math.max(
        costs.estimatedGroups(
          plan.child,
          plan.groups.map(group => group.expr),
        ),
        1,
      )
    : 1;
  const computed = new Computed();
  const keys = plan.groups.map(group => computed.column(group.expr));
  let calls: readonly AggregateCall[] = plan.aggregates.map(({ expr }) => (costs.areKnown ? expr : byDefinition(expr)));
  const runs = runsFor(calls, input, rows, groups, settings);
  // One aggregation runs on the main thread, so the threads below it compute its arguments.
  if (runs === 1 && rows > RUN_ROWS && calls.length <= 8)
    calls = calls.map(call => (call.filter ? call : { ...call, args: mapSame(call.args, arg => computed.value(arg)) }));
  const read = new Map<number, Attribute>();
  for (const expr of [...keys, ...calls]) referencesOf(expr, read);
  const child = computed.over(input, ({ id }) => read.has(id));
  const columns = [...plan.groups, ...plan.aggregates].map(binding => binding.attribute);
  const last = { kind: 'aggregate', keys, groups, rows, columns, output: plan.output } as const;
  if (runs === 1) return { ...last, child, calls };
  const states = calls.map(call => stateTypes(call).map(type => newAttribute(`${call.name} state`, type, true)));
  return {
    ...last,
    child: { kind: 'partialAggregate', child, keys, calls, groups, runs, output: [...keys, ...states.flat()] },
    calls: calls.map((call, index) => ({ ...call, args: states[index], filter: undefined, merges: true })),
  };
}
