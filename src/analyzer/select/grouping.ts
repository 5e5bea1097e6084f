import { AnalysisError } from '../../errors/index.js';
import { bindingOf } from '../../plan/build.js';
import type { AggregateCall, Attribute, Call, Expr, Subquery } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { childrenOf, mapChildren, replaceExpr } from '../../plan/expr-tree.js';
import type { Aggregate, Binding, Plan } from '../../plan/plan.js';
import { containsType } from '../../types/index.js';
import { checkClause } from '../expression/clause.js';
import { isGroupingCall, type Marked } from '../expression/features.js';
import type { Relation } from '../relation.js';
import { distinctColumns } from '../subquery/correlate.js';
import { redirectOuter } from '../subquery/outer.js';
import { ExprMap } from './expr-map.js';
import { GroupingSets } from './grouping-sets.js';

/** What an aggregation groups by. */
export class Grouping {
  /** Each key over the input, and its column in the result. */
  readonly keys: Binding[] = [];
  readonly sets?: GroupingSets;
  private readonly places = new ExprMap<number>();

  constructor(
    readonly input: Relation,
    keys: readonly Expr[],
    sets?: readonly (readonly Expr[])[],
  ) {
    for (const expr of keys) {
      if (this.placeOf(expr) !== undefined) continue;
      checkKey(expr);
      const { attribute } = bindingOf(expr.kind === 'attribute' ? expr.name : `key${this.keys.length + 1}`, expr);
      this.places.set(expr, this.keys.length);
      this.keys.push({ attribute: sets ? { ...attribute, nullable: true } : attribute, expr });
    }
    this.sets = sets && new GroupingSets(this, sets);
  }

  placeOf(expr: Expr): number | undefined {
    return this.places.get(expr);
  }

  plan(child: Plan, aggregates: readonly Binding<AggregateCall>[]): Aggregate {
    const grouped = this.sets?.expand(child) ?? { child, groups: this.keys };
    const output = [...grouped.groups, ...aggregates].map(({ attribute }) => attribute);
    return { kind: 'aggregate', ...grouped, aggregates, output };
  }
}

function checkKey(key: Expr): void {
  checkClause('GROUP BY', key);
  if (!containsType(key.type, ({ kind }) => kind === 'variant')) return;
  throw new AnalysisError(
    'GROUP_EXPRESSION_TYPE_IS_NOT_ORDERABLE',
    `Cannot group by ${exprText(key)}: it is ${key.type.sql}.`,
  );
}

/** Rewrites expressions over an aggregation's input into ones over its result, and collects their aggregates. */
export class Lifter {
  readonly aggregates: Binding<AggregateCall>[] = [];
  private readonly known = new ExprMap<Attribute>();
  private readonly parameters = new Set<number>();

  constructor(
    private readonly grouping: Grouping,
    /** Deals with a column that is neither a key nor inside an aggregate. */
    private readonly stray: (column: Attribute) => Expr,
    existing: readonly Binding<AggregateCall>[] = [],
  ) {
    for (const { expr, attribute } of existing) this.known.set(expr, attribute);
  }

  lift(expr: Expr): Expr {
    if (expr.kind === 'aggregate') return this.known.get(expr) ?? this.addAggregate(expr);
    const place = expr.kind === 'literal' && !this.grouping.sets ? undefined : this.grouping.placeOf(expr);
    if (place !== undefined) return this.grouping.keys[place].attribute;
    if (expr.kind === 'attribute') return this.parameters.has(expr.id) ? expr : this.stray(expr);
    if (isGroupingCall(expr)) return this.indicator(expr, false);
    if (expr.kind === 'lambda') for (const { id } of expr.parameters) this.parameters.add(id);
    const lifted = mapChildren(expr, child => this.lift(child));
    if (lifted.kind === 'subquery') return this.liftCorrelation(lifted);
    return this.grouping.sets && gainedNull(expr, lifted) ? { ...lifted, nullable: true } : lifted;
  }

  private indicator(call: Expr, insideAggregate: boolean): Expr {
    if (!this.grouping.sets) checkClause('A select list', call);
    return this.grouping.sets!.indicator(call as Call, insideAggregate);
  }

  private addAggregate(call: AggregateCall): Attribute {
    const rewritten = replaceExpr(call, inner => (isGroupingCall(inner) ? this.indicator(inner, true) : undefined));
    const binding = bindingOf(exprText(call), rewritten as AggregateCall);
    this.aggregates.push(binding);
    return this.known.set(call, binding.attribute);
  }

  private liftCorrelation(subquery: Subquery): Subquery {
    if (subquery.correlated.length === 0) return subquery;
    const correlated = subquery.correlated.map((column: Marked) => this.lift(column.aggregate ?? column) as Attribute);
    const targets = new Map(subquery.correlated.map(({ id }, index) => [id, correlated[index]]));
    return { ...subquery, correlated: distinctColumns(correlated), plan: redirectOuter(subquery.plan, targets) };
  }
}

/** Whether a grouping set has made null an argument that could not be before. */
function gainedNull(before: Expr, after: Expr): boolean {
  const old = childrenOf(before);
  return !after.nullable && childrenOf(after).some((child, index) => child.nullable && !old[index].nullable);
}
