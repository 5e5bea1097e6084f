import { evaluatorOf, type Runtime, Slots } from '../interpreter/evaluate.js';
import { conjuncts, logical } from '../plan/build.js';
import type { Attribute, Expr } from '../plan/expr.js';
import { isFoldable, referencesOf, someExpr } from '../plan/expr-tree.js';
import type { Plan } from '../plan/plan.js';
import type { Value } from '../values/value.js';
import { type ColumnTest, columnTestOf, hasSubquery, isEquality } from './conditions.js';
import { originsOf, statisticsOf } from './statistics.js';

/** A condition is tried on so many sampled rows. Fewer matches than the second number say little. */
const [TRIED_ROWS, LEAST_MATCHES] = [2048, 4];

const sampled = new WeakMap<Expr, { readonly length: number; readonly share?: { matches: number; rows: number } }>();

/** Tries conditions on the sample of the one source that all their columns come from. */
function tried(input: Plan, conditions: readonly Expr[]): { matches: number; rows: number } | undefined {
  const known = sampled.get(conditions[0]);
  if (known?.length === conditions.length) return known.share;
  const condition = logical('and', conditions);
  const columns = [...referencesOf(condition).values()];
  const origins = columns.map(({ id }) => originsOf(input, id)[0]);
  const isCostly = (expr: Expr): boolean =>
    expr.kind === 'call' && (!expr.implementation.run || expr.name.includes('rlike') || expr.name.includes('regexp'));
  if (columns.length === 0 || !origins.every(origin => origin?.source.sample && origin.source === origins[0].source))
    return undefined;
  if (!isFoldable(condition, columns) || someExpr(condition, isCostly)) return undefined;
  const slots = new Slots();
  const evaluate = evaluatorOf(condition, slots, undefined as unknown as Runtime);
  const [samples, places] = [
    origins.map(({ source, place }) => source.sample!(place)),
    columns.map(({ id }) => slots.of(id)),
  ];
  const [values, step] = [slots.newRow(), Math.ceil(samples[0].length / TRIED_ROWS)];
  let share: { matches: number; rows: number } | undefined = { matches: 0, rows: 0 };
  try {
    for (let row = 0; row < samples[0].length; row += step, share.rows++) {
      for (let i = 0; i < places.length; i++) values[places[i]] = samples[i][row];
      if (evaluate(values) === true) share.matches++;
    }
  } catch {
    // The query itself may never reach the row that failed.
    share = undefined;
  }
  sampled.set(conditions[0], { length: conditions.length, share });
  return share;
}

/** The share that meets some tests of one column, from its bounds and the number of its values. */
function byStatistics(input: Plan, column: Attribute, tests: readonly ColumnTest[]): number {
  const [origin] = originsOf(input, column.id);
  const { min, max, nulls = 0, distinct = 10 } = origin ? statisticsOf(origin, column) : {};
  const hasRange = typeof min === 'number' && typeof max === 'number' && min < max;
  let [share, from, to] = [1, min as number, max as number];
  for (const { test, value } of tests) {
    const ofNulls = origin ? nulls / (origin.source.rows || 1) : 0;
    if (test === '=' || test === 'in')
      share *= Math.min((test === 'in' ? (value as Value[]).length : 1) / Math.max(distinct, 1), 1);
    else if (test === 'null' || test === 'notNull') share *= test === 'null' ? Math.max(ofNulls, 0.02) : 1 - ofNulls;
    else if (!hasRange || typeof value !== 'number') share *= 0.3;
    else if (test.startsWith('<')) to = Math.min(to, value);
    else from = Math.max(from, value);
  }
  return hasRange ? share * Math.max((to - from) / (max - min), 1 / Math.max(distinct, 1)) : share;
}

function guessed(input: Plan, condition: Expr): number {
  if (condition.kind === 'or')
    return 1 - condition.args.reduce((rest, arg) => rest * (1 - selectivity(input, conjuncts(arg))), 1);
  if (condition.kind === 'literal') return Number(condition.value === true);
  if (condition.kind !== 'call') return 0.3;
  if (condition.name === 'not') return 1 - 0.9 * selectivity(input, conjuncts(condition.args[0]));
  if (condition.name === '!=') return 0.9;
  if (condition.name === 'like') return 0.1;
  return isEquality(condition) ? (hasSubquery(condition) ? 0.02 : 0.1) : 0.3;
}

/** The share of a plan's rows that meet the conditions. Those on different columns count as independent. */
export function selectivity(input: Plan, conditions: readonly Expr[]): number {
  const byColumns = new Map<string, Expr[]>();
  for (const condition of conditions.slice(0, 64)) {
    const key = `${[...referencesOf(condition).keys()].sort()}`;
    byColumns.set(key, [...(byColumns.get(key) ?? []), condition]);
  }
  let share = 1;
  for (const own of byColumns.values()) {
    const found = tried(input, own);
    if (found && (found.matches >= LEAST_MATCHES || found.rows < TRIED_ROWS / 2)) {
      share *= Math.max(found.matches, 0.5) / Math.max(found.rows, 1);
      continue;
    }
    const tests = own.map(columnTestOf);
    const known = tests.filter(test => test !== undefined);
    const estimate = own.reduce(
      (rest, expr, i) => (tests[i] ? rest : rest * guessed(input, expr)),
      known.length ? byStatistics(input, known[0].column, known) : 1,
    );
    share *= found ? Math.min(estimate, (found.matches + 1) / found.rows) : estimate;
  }
  return share;
}
