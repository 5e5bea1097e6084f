import { conjuncts, project } from '../plan/build.js';
import type { Join, Plan } from '../plan/plan.js';
import { type Condition, conditionOf, idsOf, impliedBy, readsOnly } from './conditions.js';
import { estimatedDistinct, estimatedRows, selectivity } from './estimates.js';
import { joinKeyOf } from './join-strategy.js';

/** Joins that give fewer rows than this are all as good, so the written order decides. */
const CHEAP = 1000;
/** Finding an order takes cubic time. */
const MAX_INPUTS = 64;

interface Group {
  readonly plan: Plan;
  readonly rows: number;
  readonly members: ReadonlySet<number>;
}

/** An equality between two inputs, and how many values its key can take. */
interface Link {
  readonly from: number;
  readonly to: number;
  readonly distinct: number;
  readonly smallerRows: number;
}

const isPlainInner = (plan: Plan): plan is Join =>
  plan.kind === 'join' &&
  plan.type === 'inner' &&
  plan.rows === undefined &&
  plan.output.length === plan.left.output.length + plan.right.output.length;

function linksOf(inputs: readonly Plan[], conditions: readonly Condition[]): Link[] {
  const ids = inputs.map(input => idsOf(input.output));
  return conditions.flatMap(({ expr, columns }) => {
    const [from, to] = [columns[0], columns.at(-1)!].map(id => ids.findIndex(own => own.has(id)));
    const key = from !== to && from >= 0 && to >= 0 && joinKeyOf(expr, ids[from], ids[to]);
    if (!key) return [];
    return [
      {
        from,
        to,
        smallerRows: Math.min(estimatedRows(inputs[from]), estimatedRows(inputs[to])),
        distinct: Math.max(estimatedDistinct(inputs[from], key.left), estimatedDistinct(inputs[to], key.right), 1),
      },
    ];
  });
}

/** The rows of joining two groups, or infinity when nothing links them. */
function joinedRows(a: Group, b: Group, links: readonly Link[]): number {
  const between = links.filter(
    ({ from, to }) => (a.members.has(from) && b.members.has(to)) || (a.members.has(to) && b.members.has(from)),
  );
  if (between.length === 0) return Number.POSITIVE_INFINITY;
  const combinations = between.reduce((product, link) => product * link.distinct, 1);
  // Several keys together most likely name a row of the smaller input.
  const most = Math.max(...between.map(link => Math.max(link.smallerRows, link.distinct)));
  return (a.rows * b.rows) / Math.min(combinations, most);
}

function crossJoin(left: Plan, right: Plan): Join {
  return { kind: 'join', type: 'inner', left, right, output: [...left.output, ...right.output] };
}

/**
 * Orders a list of tables, as in `FROM a, b, c WHERE ...`, so that each join has a key if any order gives it one.
 * It keeps joining the two that give the fewest rows. The conditions are left for the caller to push down.
 */
export function reorderJoins(
  root: Join,
  above: readonly Condition[],
): { plan: Plan; conditions: Condition[] } | undefined {
  const joins: Join[] = [];
  let first: Plan = root;
  for (; isPlainInner(first); first = first.left) joins.unshift(first);
  if (joins.length < 2 || joins.length >= MAX_INPUTS || joins.every(join => join.condition)) return undefined;
  const inputs = [first, ...joins.map(join => join.right)];
  const conditions = [...joins.flatMap(join => conjuncts(join.condition).map(conditionOf)), ...above];
  if (!conditions.every(condition => condition.deterministic)) return undefined;

  const links = linksOf(inputs, conditions);
  const written = [...conditions];
  const groups = inputs.map((plan, index): Group => {
    const ids = idsOf(plan.output);
    conditions.push(...written.flatMap(condition => impliedBy(condition, ids)));
    const own = conditions.filter(condition => readsOnly(condition, ids)).map(({ expr }) => expr);
    return { plan, rows: estimatedRows(plan) * selectivity(plan, own), members: new Set([index]) };
  });
  while (groups.length > 1) {
    let best = { i: 0, j: 1, rows: Number.POSITIVE_INFINITY };
    for (let i = 0; i < groups.length; i++) {
      for (let j = i + 1; j < groups.length; j++) {
        const rows = joinedRows(groups[i], groups[j], links);
        if (Math.max(rows, CHEAP) < Math.max(best.rows, CHEAP)) best = { i, j, rows };
      }
    }
    const [a, [b]] = [groups[best.i], groups.splice(best.j, 1)];
    const rows = Math.min(best.rows, a.rows * b.rows);
    groups[best.i] = {
      plan: { ...crossJoin(a.plan, b.plan), rows },
      rows,
      members: new Set([...a.members, ...b.members]),
    };
  }
  return { plan: project(groups[0].plan, [], root.output), conditions };
}
