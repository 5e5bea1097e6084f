import { callBuiltin } from '../builtins/registry.js';
import { storageOf } from '../columns/vector.js';
import { kernelOf } from '../plan/aggregate-state.js';
import { bindingOf, project } from '../plan/build.js';
import type { AggregateCall, Attribute, Expr } from '../plan/expr.js';
import { isDeterministic, referencesOf } from '../plan/expr-tree.js';
import type { Aggregate, Binding, Join, Plan } from '../plan/plan.js';
import { rewritePlan } from '../plan/plan-tree.js';
import type { Settings } from '../values/settings.js';
import { bare, conditionOf, groupsLoosely, hasSubquery, idsOf, isNullWith } from './conditions.js';
import { estimatedGroups, estimatedRows } from './estimates.js';
import { isSmall } from './sizes.js';

// These rules aggregate in two stages, the first of which makes fewer rows for what lies between. They take only the
// aggregates whose results cannot depend on that: counts, extremes, and totals that are exact and cannot overflow.

const MIN_ROWS = 50_000;

/** The aggregates that give a call's partial state, or nothing if it has none that is exact. */
function partsOf(call: AggregateCall, settings: Settings): AggregateCall[] | undefined {
  const kernel = kernelOf(call);
  if (!kernel || call.distinct || call.filter || call.merges || !call.args.every(isDeterministic) || hasSubquery(call))
    return undefined;
  if (kernel !== 'sum' && kernel !== 'avg') return groupsLoosely(call) ? undefined : [call];
  const { type } = bare(call.args[0]);
  const isSafe =
    type.kind === 'decimal' ? type.precision <= 28 : storageOf(type) === 'int32' && type.kind !== 'yearMonthInterval';
  return isSafe
    ? (kernel === 'sum' ? ['sum'] : ['sum', 'count']).map(
        name => callBuiltin(name, [bare(call.args[0])], settings) as AggregateCall,
      )
    : undefined;
}

interface Split {
  /** The first stage over some input, by these of its columns. */
  first(child: Plan, keys: readonly Attribute[]): Plan;
  readonly states: readonly Attribute[];
  readonly merges: readonly Binding<AggregateCall>[];
}

function split({ aggregates }: Aggregate, settings: Settings): Split | undefined {
  const parts = aggregates.map(({ expr }) => partsOf(expr, settings)?.map(part => bindingOf(part.name, part)));
  if (!parts.every(own => own !== undefined)) return undefined;
  const stateOf = ({ attribute }: Binding<AggregateCall>): Attribute => ({ ...attribute, nullable: true });
  const states = parts.flat().map(stateOf);
  return {
    first(child, keys) {
      const groups = keys.map(key => bindingOf(key.name, key));
      const output = [...groups.map(group => group.attribute), ...states];
      // The keys get their own ids back, so that the nodes above still read them.
      const renamed = keys.map((attribute, place) => ({ attribute, expr: groups[place].attribute }));
      return project({ kind: 'aggregate', child, groups, aggregates: parts.flat(), output }, renamed, [
        ...keys,
        ...states,
      ]);
    },
    states,
    merges: aggregates.map(({ attribute, expr }, index) => ({
      attribute,
      expr: { ...expr, args: parts[index].map(stateOf), merges: true },
    })),
  };
}

function columnsRead(exprs: readonly Expr[], among: Plan): Attribute[] {
  const [read, ids] = [new Map<number, Attribute>(), idsOf(among.output)];
  for (const expr of exprs) referencesOf(expr, read);
  return [...read.values()].filter(({ id }) => ids.has(id));
}

/** A rollup or a cube is computed from its finest grouping, and not from a copy of each row for each set. */
export function rollUpFromFinest(root: Plan, settings: Settings): Plan {
  return rewritePlan(root, plan => {
    if (plan.kind !== 'aggregate' || plan.child.kind !== 'expand' || isSmall(plan)) return plan;
    const expand = plan.child;
    const keys = columnsRead([...expand.variants.flat(), ...plan.groups.map(group => group.expr)], expand.child);
    const readsSets = plan.aggregates.some(({ expr }) => expand.added.some(({ id }) => referencesOf(expr).has(id)));
    const own = keys.length > 0 && !readsSets && !keys.some(groupsLoosely) && split(plan, settings);
    if (!own) return plan;
    const child = own.first(expand.child, keys);
    return { ...plan, aggregates: own.merges, child: { ...expand, child, output: [...child.output, ...expand.added] } };
  });
}

/** The join with the first stage on the side that has all the arguments, at the highest place where it pays. */
function belowJoin(plan: Plan, calls: readonly AggregateCall[], own: Split, needed: readonly Expr[]): Plan | undefined {
  if (plan.kind === 'project' && plan.computed.every(({ expr }) => isDeterministic(expr))) {
    const child = belowJoin(plan.child, calls, own, [...needed, ...plan.computed.map(binding => binding.expr)]);
    const ids = child && idsOf([...child.output, ...plan.computed.map(binding => binding.attribute)]);
    return child && project(child, plan.computed, [...plan.output.filter(({ id }) => ids!.has(id)), ...own.states]);
  }
  if (
    plan.kind !== 'join' ||
    !plan.condition ||
    !isDeterministic(plan.condition) ||
    (plan.type !== 'inner' && plan.type !== 'left')
  )
    return undefined;
  const args = calls.flatMap(call => [...referencesOf(call).keys()]);
  const holds = (side: Plan): boolean => args.every(id => side.output.some(column => column.id === id));
  const side = (['left', 'right'] as const)
    .filter(name => holds(plan[name]))
    .sort((a, b) => estimatedRows(plan[b]) - estimatedRows(plan[a]))[0];
  if (!side) return undefined;
  const input = plan[side];
  // A row without a partner has no state, which is right only for an aggregate that would have skipped it.
  if (
    plan.type === 'left' &&
    side === 'right' &&
    !calls.every(call => call.args.some(arg => isNullWith(arg, idsOf(input.output))))
  )
    return undefined;
  const read = [...needed, plan.condition];
  const [keys, rows] = [columnsRead(read, input), estimatedRows(input)];
  const pays =
    keys.length > 0 && rows >= MIN_ROWS && estimatedRows(plan) * 2 >= rows && estimatedGroups(input, keys) * 3 <= rows;
  const reduced = pays && !keys.some(groupsLoosely) ? own.first(input, keys) : belowJoin(input, calls, own, read);
  if (!reduced) return undefined;
  const kept = idsOf([...reduced.output, ...plan[side === 'left' ? 'right' : 'left'].output]);
  const join: Join = {
    ...plan,
    [side]: reduced,
    output: [...plan.output.filter(({ id }) => kept.has(id)), ...own.states],
  };
  return { ...join, rows: Math.max((estimatedRows(plan) * estimatedRows(reduced)) / rows, 1) };
}

/** Grouping by several texts costs more than by a join's key, so the side with the arguments is aggregated first. */
export function aggregateBeforeJoins(root: Plan, settings: Settings): Plan {
  return rewritePlan(root, plan => {
    if (plan.kind !== 'aggregate' || isSmall(plan)) return plan;
    const [keys, calls] = [plan.groups.map(group => group.expr), plan.aggregates.map(binding => binding.expr)];
    let below = plan.child;
    while (below.kind === 'project') below = below.child;
    const isCostly =
      below.kind === 'join' && (below.type === 'left' || keys.filter(key => key.type.kind === 'string').length >= 3);
    // The first stage also sees rows that the join would have dropped.
    const own =
      isCostly && calls.every(call => call.args.every(arg => conditionOf(arg).harmless)) && split(plan, settings);
    const child = own && belowJoin(plan.child, calls, own, keys);
    return own && child ? { ...plan, child, aggregates: own.merges } : plan;
  });
}
