import { conjuncts } from '../plan/build.js';
import type { Expr } from '../plan/expr.js';
import { isDeterministic, referencesOf } from '../plan/expr-tree.js';
import type { Join, Plan } from '../plan/plan.js';
import type { DataType } from '../types/index.js';
import { idsOf, isEquality } from './conditions.js';
import { estimatedRows } from './estimates.js';

export interface JoinKey {
  readonly left: Expr;
  readonly right: Expr;
  readonly type: DataType;
  readonly nullSafe: boolean;
}

export interface JoinStrategy {
  readonly keys: readonly JoinKey[];
  /** The conditions that are tested on each pair of rows with equal keys. */
  readonly residual: readonly Expr[];
  readonly build: 'left' | 'right';
  /** Whether a hint chose the build side. */
  readonly broadcast: boolean;
}

/** Below this many rows the right side is always built, so that the result follows the left side's order. */
const SMALL_SIDE = 1000;

/** The key that a condition is, if it equates something of each side. */
export function joinKeyOf(
  condition: Expr,
  leftIds: ReadonlySet<number>,
  rightIds: ReadonlySet<number>,
): JoinKey | undefined {
  if (!isEquality(condition) || !isDeterministic(condition)) return undefined;
  const within = (expr: Expr, ids: ReadonlySet<number>): boolean =>
    expr.kind !== 'literal' && [...referencesOf(expr).keys()].every(id => ids.has(id));
  const [a, b] = condition.args;
  const [left, right] = within(a, leftIds) && within(b, rightIds) ? [a, b] : [b, a];
  if (!within(left, leftIds) || !within(right, rightIds)) return undefined;
  return { left, right, type: left.type, nullSafe: condition.name === '<=>' };
}

function isHinted(side: Plan): boolean {
  let plan = side;
  while (plan.kind === 'project' || plan.kind === 'filter') plan = plan.child;
  return plan.kind === 'broadcast';
}

export function joinStrategyOf({ left, right, condition, type }: Join): JoinStrategy {
  const [leftIds, rightIds] = [idsOf(left.output), idsOf(right.output)];
  const keys: JoinKey[] = [];
  const residual: Expr[] = [];
  for (const term of conjuncts(condition)) {
    const key = joinKeyOf(term, leftIds, rightIds);
    if (key) keys.push(key);
    else residual.push(term);
  }
  const [leftHinted, rightHinted] = [isHinted(left), isHinted(right)];
  const [leftRows, rightRows] = [estimatedRows(left), estimatedRows(right)];
  const bySize = Math.max(leftRows, rightRows) > SMALL_SIDE ? leftRows * 2 < rightRows : type === 'right';
  const buildsLeft = leftHinted === rightHinted ? bySize : leftHinted;
  return { keys, residual, build: buildsLeft ? 'left' : 'right', broadcast: leftHinted || rightHinted };
}
