import { conjuncts } from '../plan/build.js';
import type { Expr } from '../plan/expr.js';
import { referencesOf } from '../plan/expr-tree.js';
import type { Join, Plan } from '../plan/plan.js';
import { bare, columnTestOf, idsOf, joinKeyOf } from './conditions.js';
import { selectivity } from './selectivity.js';
import { bottomUp, rangeRows } from './sizes.js';
import { type Origin, originsOf, statisticsOf } from './statistics.js';

// Estimates choose only between plans that give the same rows. They depend on the data alone, so a plan never varies.

/** What is assumed of a key whose values nobody has counted. */
const UNKNOWN_GROUPS = 200;

function joinRows(plan: Join, left: number, right: number): number {
  const [leftIds, rightIds] = [idsOf(plan.left.output), idsOf(plan.right.output)];
  let [leftValues, rightValues, share, hasKeys] = [1, 1, 1, false];
  for (const condition of conjuncts(plan.condition)) {
    const key = joinKeyOf(condition, leftIds, rightIds);
    hasKeys ||= key !== undefined;
    if (!key) share *= 0.5;
    leftValues = Math.min(leftValues * (key ? estimatedDistinct(plan.left, key.left) : 1), Math.max(left, 1));
    rightValues = Math.min(rightValues * (key ? estimatedDistinct(plan.right, key.right) : 1), Math.max(right, 1));
  }
  const matched = Math.min(rightValues / leftValues, 1) * share;
  if (plan.type === 'semi') return left * matched;
  if (plan.type === 'anti') return left * Math.max(1 - matched, 0.2);
  const pairs = ((left * right) / (hasKeys ? Math.max(leftValues, rightValues) : 1)) * share;
  return Math.max(
    pairs,
    plan.type === 'left' || plan.type === 'full' ? left : 0,
    plan.type === 'right' || plan.type === 'full' ? right : 0,
  );
}

export const estimatedRows: (plan: Plan) => number = bottomUp<number>((plan, inputs) => {
  const [first, second] = inputs;
  switch (plan.kind) {
    case 'scan':
      return plan.source.rows;
    case 'range':
      return rangeRows(plan);
    case 'shared':
      return plan.store?.rows?.rows ?? estimatedRows(plan.source);
    case 'filter':
      return first * selectivity(plan.child, conjuncts(plan.condition));
    case 'limit':
      return Math.min(first, plan.count);
    case 'aggregate':
      return plan.groups.length
        ? estimatedGroups(
            plan.child,
            plan.groups.map(group => group.expr),
          )
        : 1;
    case 'distinct':
      return estimatedGroups(plan.child, plan.keys);
    case 'expand':
      return first * plan.variants.length;
    case 'generate':
      return first * 4;
    case 'sample':
      return first * (plan.upper - plan.lower);
    case 'union':
      return inputs.reduce((sum, rows) => sum + rows, 0);
    case 'intersect':
      return Math.min(first, second) / 2;
    case 'join':
      return plan.rows ?? joinRows(plan, first, second);
    default:
      return first;
  }
});

/** How many values a filter on the way leaves of a column, by listing them. */
function listedValues({ passed }: Origin, id: number): number {
  let most = Number.POSITIVE_INFINITY;
  for (const plan of passed) {
    for (const condition of plan.kind === 'filter' ? conjuncts(plan.condition) : []) {
      const tests = (condition.kind === 'or' ? condition.args : [condition]).map(columnTestOf);
      if (tests.every(test => test?.column.id === id && (test.test === '=' || test.test === 'in')))
        most = Math.min(
          most,
          tests.reduce((sum, test) => sum + (test!.test === 'in' ? (test!.value as unknown[]).length : 1), 0),
        );
    }
  }
  return most;
}

/** Gives nothing when no source says. */
function knownDistinct(plan: Plan, given: Expr, atSource: boolean): number | undefined {
  const expr = bare(given);
  if (expr.kind === 'literal') return 1;
  if (expr.type.kind === 'boolean') return 2;
  if (expr.kind !== 'attribute') return undefined;
  const counts = originsOf(plan, expr.id).map(origin => {
    const { distinct } = statisticsOf(origin, expr);
    if (atSource || distinct === undefined) return distinct;
    return Math.min(distinct, listedValues(origin, origin.id), ...origin.passed.map(estimatedRows));
  });
  return counts.length && !counts.includes(undefined) ? Math.max(...(counts as number[]), 1) : undefined;
}

/** How many values a join key can take: in the plan's rows, or with `atSource` where it is first read. */
export function estimatedDistinct(plan: Plan, expr: Expr, atSource = false): number {
  const [column, another] = referencesOf(expr).values();
  const rows = Math.max(estimatedRows(plan), 1);
  const known = column && !another ? knownDistinct(plan, column, atSource) : undefined;
  return atSource ? (known ?? rows) : Math.min(known ?? rows, rows);
}

/** How many groups some keys make of the plan's rows. */
export function estimatedGroups(plan: Plan, keys: readonly Expr[]): number {
  const rows = estimatedRows(plan);
  if (plan.kind === 'expand') {
    const placeOf = (key: Expr): number => plan.added.findIndex(({ id }) => key.kind === 'attribute' && id === key.id);
    const groupsOf = (variant: readonly Expr[]): number =>
      estimatedGroups(
        plan.child,
        keys.map(key => variant[placeOf(key)] ?? key),
      );
    return Math.min(
      plan.variants.slice(0, 16).reduce((sum, variant) => sum + groupsOf(variant), 0),
      rows,
    );
  }
  // The keys from one source have no more combinations than it has rows.
  const bySource = new Map<unknown, number>();
  for (const key of keys.slice(0, 32)) {
    const [column] = referencesOf(key).values();
    const [origin] = column ? originsOf(plan, column.id) : [];
    const isText = key.type.kind === 'string';
    // A computed number is more often a year or a bucket than an id.
    const ofColumn = (column && knownDistinct(plan, column, false)) ?? UNKNOWN_GROUPS;
    const own = knownDistinct(plan, key, false) ?? (isText ? ofColumn : Math.min(ofColumn, UNKNOWN_GROUPS));
    const most = origin ? Math.min(origin.source.rows, ...origin.passed.map(estimatedRows)) : rows;
    const group = origin?.passed.at(-1) ?? origin?.source ?? key;
    bySource.set(group, Math.min((bySource.get(group) ?? 1) * own, Math.max(most, 1)));
  }
  const combinations = [...bySource.values()].reduce((product, count) => product * count, 1);
  return combinations > rows * 1000 ? rows : combinations * -Math.expm1(-rows / combinations);
}
