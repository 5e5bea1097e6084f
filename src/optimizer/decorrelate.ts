import { callBuiltin } from '../builtins/registry.js';
import { bindingOf, conjuncts, filter, literal, logical, newAttribute, project } from '../plan/build.js';
import type { AggregateCall, Attribute, Expr, Subquery } from '../plan/expr.js';
import { isDeterministic, referencesOf, replaceExpr } from '../plan/expr-tree.js';
import type { Aggregate, Filter, Join, Plan, Project } from '../plan/plan.js';
import { expressionsOf, mapExpressions, rewritePlan } from '../plan/plan-tree.js';
import { INT, LONG } from '../types/index.js';
import type { Settings } from '../values/settings.js';
import { hasSubquery, isEquality, substituted } from './conditions.js';
import { isCorrelated, outerReferencesOf, readsOuter } from './outer-references.js';
import { isSmall } from './sizes.js';

/** A plan that reads no outer column, and the conditions that were taken out of it to make it so. */
interface Pulled {
  readonly plan: Plan;
  readonly conditions: readonly Expr[];
}

export interface Decorrelation {
  readonly settings: Settings;
  /** Optimises what was a subquery, before it becomes a side of a join. */
  restructure(plan: Plan): Plan;
}

function columnsRead(exprs: readonly Expr[]): Attribute[] {
  const found = new Map<number, Attribute>();
  for (const expr of exprs) referencesOf(expr, found);
  return [...found.values()];
}

function pullConditions(plan: Plan): Pulled | undefined {
  if (!isCorrelated(plan)) return { plan, conditions: [] };
  if ((plan.kind !== 'filter' && plan.kind !== 'project') || !expressionsOf(plan).every(isDeterministic))
    return undefined;
  const below = pullConditions(plan.child);
  if (!below) return undefined;
  if (plan.kind === 'project') {
    if (expressionsOf(plan).some(readsOuter)) return undefined;
    return { ...below, plan: project(below.plan, plan.computed, [...plan.output, ...columnsRead(below.conditions)]) };
  }
  const terms = conjuncts(plan.condition);
  const conditions = [...below.conditions, ...terms.filter(readsOuter)];
  if (conditions.some(hasSubquery)) return undefined;
  const filtered = filter(
    below.plan,
    terms.filter(term => !readsOuter(term)),
  );
  return { plan: project(filtered, [], [...plan.output, ...columnsRead(conditions)]), conditions };
}

/** Reads the outer references that a subquery's own input supplies as the columns that they are. */
function madeLocal(expr: Expr, { correlated }: Subquery): Expr {
  return replaceExpr(expr, node => (node.kind === 'outer' ? correlated.find(({ id }) => id === node.id) : undefined));
}

const readsOnlyOwnInput = ({ plan, correlated }: Subquery): boolean =>
  [...outerReferencesOf(plan).keys()].every(id => correlated.some(column => column.id === id));

/** EXISTS and IN as a semi join, and NOT EXISTS as an anti join. NOT IN has its own rule for nulls, and stays. */
function asFilteringJoin(left: Plan, term: Expr, { settings, restructure }: Decorrelation): Join | undefined {
  const negated = term.kind === 'call' && term.name === 'not';
  const subquery = negated ? term.args[0] : term;
  if (subquery.kind !== 'subquery' || subquery.mode === 'scalar' || (negated && subquery.mode === 'in'))
    return undefined;
  const pulled = readsOnlyOwnInput(subquery) && !subquery.args.some(hasSubquery) && pullConditions(subquery.plan);
  if (!pulled || (subquery.mode === 'exists' && !pulled.conditions.some(isEquality))) return undefined;
  // The subquery may read the same table as its outer query, under the same ids.
  const values = subquery.mode === 'in' ? subquery.plan.output : [];
  const copies = columnsRead([...values, ...pulled.conditions]).map(column => bindingOf(column.name, column));
  const names = new Map(copies.map(({ expr, attribute }) => [expr.id, attribute]));
  const right = project(restructure(pulled.plan), copies, [...names.values()]);
  const conditions = [
    ...values.map((column, index) => callBuiltin('=', [subquery.args[index], names.get(column.id)!], settings)),
    ...pulled.conditions.map(condition => madeLocal(substituted(condition, names), subquery)),
  ];
  return {
    kind: 'join',
    type: negated ? 'anti' : 'semi',
    left,
    right,
    condition: logical('and', conditions),
    output: left.output,
  };
}

/** The value of each aggregate after a left join, which finds no row where the aggregate had no input. */
function afterLeftJoin({ aggregates }: Aggregate, results: readonly Attribute[]): Map<number, Expr> | undefined {
  const values = new Map<number, Expr>();
  for (const [index, { attribute, expr }] of aggregates.entries()) {
    const { type } = expr;
    const ofNothing = expr.accumulator.result(expr.accumulator.init());
    if (ofNothing !== null && expr.nullable) return undefined;
    const args = [results[index], literal(ofNothing, type)];
    values.set(attribute.id, ofNothing === null ? results[index] : { kind: 'coalesce', args, type, nullable: false });
  }
  return values;
}

/** An aggregate that is correlated by equalities alone, as a left join to all its groups. */
function asAggregateJoin(
  left: Plan,
  subquery: Subquery,
  { restructure }: Decorrelation,
): { join: Join; value: Expr } | undefined {
  let [top, value]: [Plan, Expr] = [subquery.plan, subquery.plan.output[0]];
  for (; top.kind === 'project'; top = top.child) {
    for (const { attribute, expr } of top.computed.toReversed())
      value = substituted(value, new Map([[attribute.id, expr]]));
  }
  if (top.kind !== 'aggregate' || top.groups.length || expressionsOf(top).some(readsOuter)) return undefined;
  const pulled = readsOnlyOwnInput(subquery) && !hasSubquery(value) && pullConditions(top.child);
  if (!pulled || pulled.conditions.length === 0) return undefined;

  const groups = [];
  const conditions: Expr[] = [];
  for (const condition of pulled.conditions) {
    if (!isEquality(condition)) return undefined;
    const inner = condition.args.find(arg => !readsOuter(arg));
    if (!inner || condition.args.some(arg => arg !== inner && referencesOf(arg).size > 0)) return undefined;
    const group = bindingOf('key', inner);
    groups.push(group);
    conditions.push({
      ...condition,
      args: condition.args.map(arg => (arg === inner ? group.attribute : madeLocal(arg, subquery))),
    });
  }
  const aggregates = top.aggregates.map(({ attribute, expr }) => ({
    attribute: newAttribute(attribute.name, expr.type, true),
    expr,
  }));
  const results = aggregates.map(({ attribute }) => attribute);
  const values = afterLeftJoin(top, results);
  if (!values) return undefined;
  const output = [...groups.map(({ attribute }) => attribute), ...results];
  const right: Aggregate = { kind: 'aggregate', child: restructure(pulled.plan), groups, aggregates, output };
  return {
    join: {
      kind: 'join',
      type: 'left',
      left,
      right,
      condition: logical('and', conditions),
      output: [...left.output, ...results],
    },
    value: madeLocal(substituted(value, values), subquery),
  };
}

/** EXISTS as the scalar subquery `count(1) > 0`. */
function asCount(subquery: Subquery, { settings }: Decorrelation): Subquery {
  const count = bindingOf('count', callBuiltin('count', [literal(1, INT)], settings) as AggregateCall);
  const counted: Plan = {
    kind: 'aggregate',
    child: subquery.plan,
    groups: [],
    aggregates: [count],
    output: [count.attribute],
  };
  const exists = bindingOf('exists', callBuiltin('>', [count.attribute, literal(0, LONG)], settings));
  return { ...subquery, mode: 'scalar', plan: project(counted, [exists], [exists.attribute]) };
}

function joinAggregates(plan: Filter | Project, context: Decorrelation): Plan {
  let { child } = plan;
  const inChild = ({ id }: Attribute): boolean => child.output.some(column => column.id === id);
  const rewritten = mapExpressions(plan, expr =>
    replaceExpr(expr, node => {
      if (node.kind !== 'subquery' || node.mode === 'in' || !node.correlated.every(inChild)) return undefined;
      if (node.mode === 'exists' && isSmall(child)) return undefined;
      const joined = asAggregateJoin(child, node.mode === 'exists' ? asCount(node, context) : node, context);
      child = joined?.join ?? child;
      return joined?.value;
    }),
  );
  return { ...rewritten, child } as Plan;
}

function decorrelateFilter(plan: Filter, context: Decorrelation): Plan {
  let { child } = plan;
  for (const term of conjuncts(plan.condition)) {
    child = asFilteringJoin(child, term, context) ?? joinAggregates(filter(child, [term]) as Filter, context);
  }
  return project(child, [], plan.output);
}

/** Turns the common shapes of subquery into joins. The engine runs any other once for each distinct outer row. */
export function decorrelate(root: Plan, context: Decorrelation): Plan {
  return rewritePlan(root, plan => {
    if ((plan.kind !== 'filter' && plan.kind !== 'project') || !expressionsOf(plan).some(hasSubquery)) return plan;
    return plan.kind === 'filter' ? decorrelateFilter(plan, context) : joinAggregates(plan, context);
  });
}
