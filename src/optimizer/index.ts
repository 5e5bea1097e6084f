import { conjuncts, project } from '../plan/build.js';
import type { Expr, Subquery } from '../plan/expr.js';
import { isDeterministic, rewriteExpr } from '../plan/expr-tree.js';
import type { QueryContext } from '../plan/implementation.js';
import type { Plan } from '../plan/plan.js';
import {
  expressionsOf,
  foldPlan,
  inputsOf,
  mapExpressions,
  rewritePlan,
  somePlan,
  withInputs,
} from '../plan/plan-tree.js';
import type { Settings } from '../values/settings.js';
import { CommonTables } from './common-tables.js';
import { hasSubquery } from './conditions.js';
import { costs } from './costs.js';
import { decorrelate } from './decorrelate.js';
import { foldConstants } from './fold-constants.js';
import { liftAwaited } from './lift-awaited.js';
import { absorbCondition, indexCorrelatedFilters, shareUncorrelated } from './prepare-correlated.js';
import { pruneColumns } from './prune-columns.js';
import { pushFilters } from './push-filters.js';
import { limited, pushLimits } from './push-limits.js';
import { isSmall } from './sizes.js';

export { outerReferencesOf } from './outer-references.js';

type Query = QueryContext & { readonly settings: Settings };

/** A rewrite that keeps a plan's rows, and adds no error. */
interface Rule {
  readonly name: string;
  /** When it can do anything: only if the plan holds other plans, or only if it is large. */
  readonly when?: 'nested' | 'large';
  /** Whether a plan cannot run without it. */
  readonly isNeeded?: boolean;
  apply(plan: Plan, run: Optimisation): Plan;
}

/** These choose a plan's shape. */
const RESTRUCTURE: readonly Rule[] = [
  {
    name: 'OpenCommonTables',
    when: 'nested',
    isNeeded: true,
    apply: (plan, { tables }) => rewritePlan(plan, node => (node.kind === 'shared' ? tables.open(node) : node)),
  },
  { name: 'FoldConstants', apply: (plan, { query }) => foldConstants(plan, query) },
  { name: 'PushFiltersAndOrderJoins', apply: pushFilters },
  {
    name: 'Decorrelate',
    when: 'nested',
    apply: (plan, run) =>
      decorrelate(plan, { settings: run.query.settings, restructure: inner => run.apply(RESTRUCTURE, inner) }),
  },
  { name: 'RollUpFromFinest', when: 'large', apply: (plan, { query }) => costs.rollUpFromFinest(plan, query.settings) },
  {
    name: 'AggregateBeforeJoins',
    when: 'large',
    apply: (plan, { query }) => costs.aggregateBeforeJoins(plan, query.settings),
  },
];

/** These trim what the shape leaves, and then turn to the plans inside it. */
const FINISH: readonly Rule[] = [
  {
    name: 'AbsorbLateralConditions',
    when: 'nested',
    isNeeded: true,
    apply: plan => rewritePlan(plan, node => (node.kind === 'lateralJoin' ? absorbCondition(node) : node)),
  },
  { name: 'PruneColumns', isNeeded: true, apply: pruneColumns },
  { name: 'PushLimits', apply: pushLimits },
  { name: 'LimitRanks', when: 'large', apply: plan => costs.limitRanks(plan) },
  { name: 'OptimiseInnerPlans', when: 'nested', isNeeded: true, apply: (plan, run) => run.inner(plan) },
];

const REPEATS: Rule = { name: 'ShareRepeats', when: 'large', apply: plan => costs.shareRepeats(plan) };
const INDEX: Rule = { name: 'IndexCorrelatedFilters', apply: indexCorrelatedFilters };
const SHARE: Rule = { name: 'ShareUncorrelated', isNeeded: true, apply: shareUncorrelated };

/** A subquery may be run again and again, for one outer row after another. */
const SUBQUERY = [...RESTRUCTURE, INDEX, ...FINISH, SHARE];
const LATERAL = [RESTRUCTURE[2], INDEX, SHARE];

/** As much of a subquery as decides its value. */
function decisivePart({ mode, plan }: Subquery): Plan {
  if (mode === 'in') return plan;
  return mode === 'scalar' ? limited(plan, 2) : limited(project(plan, [], []), 1);
}

const holdsPlans = (plan: Plan): boolean =>
  plan.kind === 'lateralJoin' || plan.kind === 'shared' || expressionsOf(plan).some(hasSubquery);

/** One run of the rules, over a query and all the plans inside it. */
class Optimisation {
  readonly tables = new CommonTables(plan => this.apply(RESTRUCTURE, plan));
  private readonly excluded: readonly string[];

  constructor(readonly query: Query) {
    this.excluded = query.settings.entries.get('spark.sql.optimizer.excludedRules')?.split(/\s*,\s*/) ?? [];
  }

  apply(rules: readonly Rule[], root: Plan): Plan {
    const holds = { nested: somePlan(root, holdsPlans), large: !isSmall(root) };
    let plan = root;
    for (const { name, when, isNeeded, apply } of rules) {
      const isExcluded = !isNeeded && (this.excluded.includes(name) || this.excluded.includes('*'));
      const before = plan;
      if (!isExcluded && (!when || holds[when])) plan = apply(plan, this);
      holds.nested ||= name === REPEATS.name && plan !== before;
    }
    return plan;
  }

  inner(root: Plan): Plan {
    const inSubquery = (expr: Expr): Expr =>
      expr.kind === 'subquery' ? { ...expr, plan: this.apply(SUBQUERY, decisivePart(expr)) } : expr;
    // Each node gets the conditions of a filter just above it.
    return foldPlan<readonly Expr[], Plan>(root, [], (node, conditions) => ({
      visits: inputsOf(node).map(input => [
        input,
        node.kind === 'filter' && isDeterministic(node.condition) ? conjuncts(node.condition) : [],
      ]),
      build: inputs => {
        const plan = withInputs(node, inputs);
        if (plan.kind === 'shared') return this.tables.read(plan, conditions);
        if (plan.kind === 'lateralJoin') return { ...plan, right: this.apply(LATERAL, plan.right) };
        return mapExpressions(plan, expr => rewriteExpr(expr, inSubquery));
      },
    }));
  }
}

const ALL = [...RESTRUCTURE, REPEATS, ...FINISH];

/** Gives a plan with the same rows that is cheaper to run, and that raises no error that the first would not. */
export function optimize(root: Plan, query: Query): Plan {
  const run = new Optimisation(query);
  const plan = run.apply(ALL, root);
  run.tables.close(table => run.apply(FINISH, table));
  return liftAwaited(plan, query);
}
