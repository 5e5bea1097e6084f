import { extentOf } from '../columns/extent.js';
import type { Vector } from '../columns/table.js';
import { conjuncts } from '../plan/build.js';
import type { Expr } from '../plan/expr.js';
import { MemorySource } from '../plan/memory-source.js';
import type { Plan } from '../plan/plan.js';
import { foldPlan, inputsOf } from '../plan/plan-tree.js';
import { isEquality } from './conditions.js';

// These are rough. They choose only between plans that give the same rows.

const rowCounts = new WeakMap<Plan, number>();

function shareOf(input: Plan, condition: Expr): number {
  if (condition.kind === 'and') return selectivity(input, condition.args);
  if (condition.kind === 'or')
    return Math.min(
      condition.args.reduce((sum, arg) => sum + shareOf(input, arg), 0),
      1,
    );
  if (!isEquality(condition)) return 0.3;
  const [column, value] = condition.args;
  const vector = value.kind === 'literal' ? storedVector(input, column) : undefined;
  return vector ? 1 / Math.max(distinctIn(vector), 1) : 0.1;
}

/** The share of a plan's rows that meet the conditions. */
export const selectivity = (input: Plan, conditions: readonly Expr[]): number =>
  conditions.reduce((share, condition) => share * shareOf(input, condition), 1);

function rowsFrom(plan: Plan, inputs: readonly number[]): number {
  const [first, second] = inputs;
  switch (plan.kind) {
    case 'scan':
      return plan.source.rows;
    case 'range':
      return Math.max((Number(plan.end) - Number(plan.start)) / Number(plan.step), 0);
    case 'shared':
      return plan.store?.table?.length ?? estimatedRows(plan.source);
    case 'filter':
      return first * selectivity(plan.child, conjuncts(plan.condition));
    case 'limit':
      return Math.min(first, plan.count);
    case 'aggregate':
      return plan.groups.length ? first / 4 : 1;
    case 'union':
      return inputs.reduce((sum, rows) => sum + rows, 0);
    case 'join': {
      if (plan.rows !== undefined) return plan.rows;
      if (plan.type === 'semi' || plan.type === 'anti') return first / 2;
      return conjuncts(plan.condition).some(isEquality) ? Math.max(first, second) : first * second;
    }
    default:
      return first;
  }
}

export function estimatedRows(root: Plan): number {
  return foldPlan<null, number>(root, null, plan => ({
    visits: rowCounts.has(plan) ? [] : inputsOf(plan).map(input => [input, null]),
    build(inputs) {
      if (!rowCounts.has(plan)) rowCounts.set(plan, rowsFrom(plan, inputs));
      return rowCounts.get(plan)!;
    },
  }));
}

function distinctIn(vector: Vector): number {
  if (vector.layout === 'dictionary') return vector.dictionary.length;
  if (vector.layout !== 'int32' && vector.layout !== 'float64' && vector.layout !== 'boolean')
    return vector.data.length;
  const { data } = vector;
  const [lowest, highest] = extentOf(data);
  return Math.min(highest - lowest + 1, data.length) || data.length;
}

/** Looking further down would make long chains quadratic. */
const MAX_STEPS = 16;

/** The stored column that an expression over the plan merely passes on. */
function storedVector(root: Plan, expr: Expr): Vector | undefined {
  let [plan, source] = [root, expr];
  for (
    let steps = 0;
    steps < MAX_STEPS && source.kind === 'attribute' && (plan.kind === 'filter' || plan.kind === 'project');
    steps++
  ) {
    const { id } = source;
    if (plan.kind === 'project') source = plan.computed.find(({ attribute }) => attribute.id === id)?.expr ?? source;
    plan = plan.child;
  }
  if (source.kind !== 'attribute' || plan.kind !== 'scan') return undefined;
  const { id } = source;
  if (!(plan.source instanceof MemorySource)) return undefined;
  return plan.source.batches[0]?.vectors[plan.columns.findIndex(column => column.id === id)];
}

/** How many values an expression over the plan can take. */
export function estimatedDistinct(root: Plan, expr: Expr): number {
  const vector = storedVector(root, expr);
  return vector ? distinctIn(vector) : estimatedRows(root);
}

const [MANY_GROUPS, MOST_ROWS_HELD] = [2 ** 17, 2 ** 26];

/** Whether the keys have so many values that it is better to read all the input, and then code them at once. */
export function expectsManyGroups(input: Plan, keys: readonly Expr[]): boolean {
  const rows = estimatedRows(input);
  if (input.kind === 'expand' || rows < MANY_GROUPS || rows > MOST_ROWS_HELD) return false;
  // A computed number is more often a year or a bucket than an id.
  if (keys.length === 1 && keys[0].type.kind !== 'string' && !storedVector(input, keys[0])) return false;
  return keys.reduce((product, key) => product * estimatedDistinct(input, key), 1) >= MANY_GROUPS;
}
