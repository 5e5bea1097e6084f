import { storageOf } from '../columns/vector.js';
import { bare, idsOf, joinKeyOf, sidesOf } from '../optimizer/conditions.js';
import { costs } from '../optimizer/costs.js';
import { isCorrelated } from '../optimizer/outer-references.js';
import { isSmall } from '../optimizer/sizes.js';
import { conjuncts } from '../plan/build.js';
import type { Expr } from '../plan/expr.js';
import type * as Logical from '../plan/plan.js';
import { sameType } from '../types/index.js';
import { type Join, type JoinBound, type JoinKey, type Physical, rolesOf } from './plan.js';

/** Below this many rows the right side is always built, so that the result follows the left side's order. */
const SMALL_SIDE = 1000;

function isHinted(side: Logical.Plan): boolean {
  let plan = side;
  while (plan.kind === 'project' || plan.kind === 'filter') plan = plan.child;
  return plan.kind === 'broadcast';
}

function buildsLeft({ left, right, type }: Logical.Join): boolean {
  if (isHinted(left) !== isHinted(right)) return isHinted(left);
  if (isSmall(left) && isSmall(right)) return type === 'right';
  const [leftRows, rightRows] = [costs.estimatedRows(left), costs.estimatedRows(right)];
  return Math.max(leftRows, rightRows) > SMALL_SIDE
    ? leftRows * (type === 'inner' ? 1.25 : 2) < rightRows
    : type === 'right';
}

type Ids = ReadonlySet<number>;

function keyOf(condition: Expr, probeIds: Ids, buildIds: Ids): JoinKey[] {
  const key = joinKeyOf(condition, probeIds, buildIds);
  return key
    ? [{ probe: bare(key.left), build: bare(key.right), type: key.type, nullSafe: key.nullSafe, condition }]
    : [];
}

/** Up to two inequalities between the sides, on opposite ends of a range if there are such. */
function boundsOf(conditions: readonly Expr[], probeIds: Ids, buildIds: Ids): JoinBound[] {
  const all = conditions.flatMap((condition): JoinBound[] => {
    const sides =
      condition.kind === 'call' && /^[<>]=?$/.test(condition.name) && sidesOf(condition, probeIds, buildIds);
    if (!sides || !sameType(sides[0].type, sides[1].type)) return [];
    return [
      { probe: sides[0], build: sides[1], above: condition.name.startsWith('<') === (condition.args[0] === sides[0]) },
    ];
  });
  const second = all.find(bound => bound.above !== all[0].above) ?? all[1];
  return second ? [all[0], second] : all;
}

/** The keys of each branch of an OR, if each has some. */
function alternativesOf(conditions: readonly Expr[], probeIds: Ids, buildIds: Ids): JoinKey[][] {
  for (const condition of conditions) {
    const branches =
      condition.kind === 'or'
        ? condition.args.map(branch => conjuncts(branch).flatMap(term => keyOf(term, probeIds, buildIds)))
        : [];
    if (branches.length > 0 && branches.every(keys => keys.length > 0)) return branches;
  }
  return [];
}

/** Chooses the side to build, and how its rows are found. */
export function joinStrategy(plan: Logical.Join, left: Physical, right: Physical): Join {
  const buildSide = buildsLeft(plan) ? 'left' : 'right';
  const [probePlan, buildPlan] = buildSide === 'left' ? [plan.right, plan.left] : [plan.left, plan.right];
  const [probeIds, buildIds] = [idsOf(probePlan.output), idsOf(buildPlan.output)];
  const [keys, residual]: [JoinKey[], Expr[]] = [[], []];
  for (const term of conjuncts(plan.condition)) {
    const own = keyOf(term, probeIds, buildIds);
    keys.push(...own);
    if (own.length === 0) residual.push(term);
  }
  const alternatives = keys.length === 0 ? alternativesOf(residual, probeIds, buildIds) : [];
  const bounds = alternatives.length === 0 ? boundsOf(residual, probeIds, buildIds) : [];
  const [child, build] = buildSide === 'left' ? [right, left] : [left, right];
  const method = {
    type: plan.type,
    buildSide,
    probeColumns: child.output,
    buildColumns: build.output,
    keys,
    residual,
    bounds,
    alternatives,
    output: plan.output,
  } as const;
  const { filters, keepsProbe } = rolesOf(method);
  const maySend = !keepsProbe && !(filters === 'probe' && plan.type === 'anti') && !isSmall(probePlan);
  const sentKeys = keys.flatMap(({ probe, type, nullSafe }, key) =>
    maySend && !nullSafe && probe.kind === 'attribute' && (storageOf(type) === 'int32' || storageOf(type) === 'long')
      ? [{ key, distinct: costs.estimatedDistinct(probePlan, probe, true) }]
      : [],
  );
  const read = [...keys, ...bounds, ...alternatives.flat()].map(each => each.build);
  const broadcast = isHinted(plan.left) || isHinted(plan.right);
  return { kind: 'join', ...method, child, build, broadcast, sentKeys, hasFixedBuild: !isCorrelated(buildPlan, read) };
}
