import { conjuncts, filter, logical, project } from '../plan/build.js';
import { withFields } from '../plan/copy.js';
import type { Attribute, Expr } from '../plan/expr.js';
import { isDeterministic } from '../plan/expr-tree.js';
import type { Binding, Filter, Join, Plan, Union } from '../plan/plan.js';
import { type Descent, foldPlan, inputsOf, somePlan, withInputs } from '../plan/plan-tree.js';
import {
  type Condition,
  conditionOf,
  dispatch,
  exprsOf,
  groupsLoosely,
  hasSubquery,
  idsOf,
  isEquality,
  readsOnly,
  rejectsNulls,
  substituted,
} from './conditions.js';
import { costs } from './costs.js';
import { reorderJoins } from './reorder-joins.js';
import { isSmall } from './sizes.js';

type Conditions = readonly Condition[];
type Step = Descent<Conditions, Plan>;

/** Ordering an input's joins just to estimate it is done at one depth only, and for few, or it would multiply. */
const MAX_ESTIMATED_JOINS = 32;
let estimating = false;

/** Hands some conditions to each input, and filters the node by the rest. */
function descend(plan: Plan, moved: readonly Conditions[], staying: Conditions): Step {
  return {
    visits: inputsOf(plan).map((input, index) => [input, moved[index] ?? []]),
    build: inputs => filter(withInputs(plan, inputs), exprsOf(staying)),
  };
}

function renamed(condition: Condition, names: ReadonlyMap<number, Expr>): Condition {
  return condition.columns.some(id => names.has(id)) ? conditionOf(substituted(condition.expr, names)) : condition;
}

/** Moves the conditions that read only the columns that `passes`, and those that are other names for the child's. */
function throughUnary(
  plan: Plan,
  conditions: Conditions,
  passes: (id: number) => boolean,
  aliases: readonly Binding[] = [],
): Step {
  const names = new Map<number, Expr>();
  for (const { attribute, expr } of aliases) if (expr.kind === 'attribute') names.set(attribute.id, expr);
  const moves = ({ columns, expr }: Condition): boolean =>
    columns.every(id => passes(id) || (names.has(id) && !hasSubquery(expr)));
  const { staying, moved } = dispatch(conditions, 1, condition => (moves(condition) ? 0 : undefined));
  return descend(plan, [moved[0].map(condition => renamed(condition, names))], staying);
}

function throughKeys(plan: Plan, conditions: Conditions, keys: readonly Expr[]): Step {
  const ids = idsOf(keys.filter((key): key is Attribute => key.kind === 'attribute' && !groupsLoosely(key)));
  return throughUnary(plan, conditions, id => ids.has(id));
}

function throughFilter(plan: Filter, conditions: Conditions): Step {
  const own = conjuncts(plan.condition).filter(expr => expr.kind !== 'literal' || expr.value !== true);
  return {
    visits: [[plan.child, [...own.map(conditionOf), ...conditions]]],
    build: ([child]) => (plan.output === plan.child.output ? child : project(child, [], plan.output)),
  };
}

function throughUnion(plan: Union, conditions: Conditions): Step {
  const { staying, moved } = dispatch(conditions, 1, ({ expr }) => (hasSubquery(expr) ? undefined : 0));
  const perInput = plan.inputs.map(({ output }) => {
    const names = new Map(plan.output.map(({ id }, index) => [id, output[index]]));
    return moved[0].map(condition => renamed(condition, names));
  });
  return descend(plan, perInput, staying);
}

/** An outer join needs no rows without a partner if a condition above it would drop them all. */
function narrowedType({ type, left, right }: Join, above: Conditions): Join['type'] {
  if ((type !== 'left' && type !== 'right' && type !== 'full') || (isSmall(left) && isSmall(right))) return type;
  const firstVarying = above.findIndex(({ deterministic }) => !deterministic);
  const needs = (side: Plan): boolean =>
    above
      .slice(0, firstVarying < 0 ? undefined : firstVarying)
      .some(({ expr }) => rejectsNulls(expr, idsOf(side.output)));
  const [keepsLeft, keepsRight] = [type !== 'right' && !needs(right), type !== 'left' && !needs(left)];
  return keepsLeft ? (keepsRight ? 'full' : 'left') : keepsRight ? 'right' : 'inner';
}

/** An input of a join, in a form whose rows can be estimated: with any joins inside it in order. */
function estimable(input: Plan): Plan {
  const count = { joins: 0 };
  somePlan(input, node => node.kind === 'join' && node.rows === undefined && ++count.joins > MAX_ESTIMATED_JOINS);
  if (count.joins === 0 || count.joins > MAX_ESTIMATED_JOINS || estimating) return input;
  estimating = true;
  try {
    return pushFilters(input);
  } finally {
    estimating = false;
  }
}

function throughJoin(given: Join, above: Conditions): Step {
  const plan = withFields(given, { type: narrowedType(given, above) });
  const reordered = reorderJoins(plan, above, estimable);
  if (reordered) return { visits: [[reordered.plan, reordered.conditions]], build: ([joined]) => joined };
  const { type } = plan;
  const ids = [idsOf(plan.left.output), idsOf(plan.right.output)];
  const own = conjuncts(plan.condition).map(conditionOf);
  // A key is computed for all of a side's rows. If that can fail, whatever guards it must get there first.
  const keyMayFail = [...own, ...(type === 'inner' ? above : [])].some(
    ({ expr, harmless, columns }) => !harmless && isEquality(expr) && columns.length > 1 && !hasSubquery(expr),
  );
  const toSides = (
    conditions: Conditions,
    open: readonly boolean[],
    reachesAll = false,
  ): ReturnType<typeof dispatch> => {
    const sideOf = (condition: Condition): number | undefined => {
      const side = ids.findIndex((columns, index) => open[index] && readsOnly(condition, columns));
      return side >= 0 && (condition.harmless || keyMayFail || reachesAll) ? side : undefined;
    };
    return dispatch(conditions, 2, sideOf, { guarded: !keyMayFail });
  };

  const [keepsLeft, keepsRight] = [
    type === 'left' || type === 'anti' || type === 'full',
    type === 'right' || type === 'full',
  ];
  const inside = toSides(type === 'inner' ? [...own, ...above] : own, [!keepsLeft, !keepsRight]);
  const outside = toSides(
    type === 'inner' ? [] : above,
    [!keepsRight, type === 'right'],
    type === 'left' || type === 'right',
  );
  if (type === 'left') inside.moved[1].push(...costs.inferredAcross(own, outside.moved[0], ids[1]));
  // A subquery is left above an inner join, where it can become a join of its own.
  const cut =
    type === 'inner' ? inside.staying.findIndex(({ expr, deterministic }) => !deterministic || hasSubquery(expr)) : -1;
  const isLate = (condition: Condition, index: number): boolean =>
    cut >= 0 &&
    index >= cut &&
    (!condition.deterministic || hasSubquery(condition.expr) || !(condition.harmless || isEquality(condition.expr)));
  const lateAllowed = plan.output.length === plan.left.output.length + plan.right.output.length;
  const late = lateAllowed ? inside.staying.filter(isLate) : [];
  const on = inside.staying.filter(condition => !late.includes(condition));
  const joined = { ...plan, condition: on.length ? logical('and', exprsOf(on)) : undefined };
  return descend(
    joined,
    [0, 1].map(side => [...outside.moved[side], ...inside.moved[side]]),
    [...late, ...outside.staying],
  );
}

function enter(plan: Plan, conditions: Conditions): Step {
  if (plan.kind === 'filter') return throughFilter(plan, conditions);
  if (plan.kind === 'join') return throughJoin(plan, conditions);
  if (conditions.length === 0) return descend(plan, [], []);
  switch (plan.kind) {
    case 'project': {
      // Which rows reach a nondeterministic column decides its values.
      if (!plan.computed.every(({ expr }) => isDeterministic(expr))) break;
      const computed = idsOf(plan.computed.map(({ attribute }) => attribute));
      const aliases = plan.computed.filter(({ expr }) => expr.kind === 'attribute' && !computed.has(expr.id));
      return throughUnary(plan, conditions, id => !computed.has(id), aliases);
    }
    case 'sort':
    case 'broadcast':
      return throughUnary(plan, conditions, () => true);
    case 'aggregate':
      if (plan.groups.length === 0) break;
      return throughUnary(
        plan,
        conditions,
        () => false,
        plan.groups.filter(({ expr }) => !groupsLoosely(expr)),
      );
    case 'distinct':
      return throughKeys(plan, conditions, plan.keys);
    case 'window':
      return throughKeys(plan, conditions, plan.partitionBy);
    case 'generate': {
      if (!isDeterministic(plan.generator)) break;
      const ids = idsOf(plan.child.output);
      const { staying, moved } = dispatch(conditions, 1, each =>
        each.harmless && readsOnly(each, ids) ? 0 : undefined,
      );
      return descend(plan, moved, staying);
    }
    case 'union':
      return throughUnion(plan, conditions);
  }
  return descend(plan, [], conditions);
}

/** Moves each condition as near to the data as it can go without a change of rows or errors. */
export function pushFilters(plan: Plan): Plan {
  return foldPlan<Conditions, Plan>(plan, [], enter);
}
