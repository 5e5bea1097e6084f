import { AnalysisError } from '../../errors/index.js';
import type { Attribute } from '../../plan/expr.js';
import type { Plan } from '../../plan/plan.js';
import { expressionsOf, foldPlan, inputsOf } from '../../plan/plan-tree.js';
import type { QueryNode } from '../../plan/syntax-query.js';
import type { Outer, Scope } from '../context.js';
import { featuresOfAll, Has } from '../expression/features.js';
import { analyzeQuery } from '../query/analyze-query.js';
import { type Relation, visiblePlan } from '../relation.js';
import { outerReferencesOf } from './outer.js';

export interface Correlated {
  readonly relation: Relation;
  /** The scope's columns that the subquery reads, once for each time that it does. */
  readonly reads: readonly Attribute[];
}

/** Analyses a query that may read the columns of `scope`. */
export function analyzeSubquery(query: QueryNode, scope: Scope): Correlated {
  const outer: Outer = { scope, read: new Map() };
  const whole = analyzeQuery(query, { ...scope.context, outer });
  const relation = { plan: visiblePlan(whole), columns: whole.columns, lineage: whole.lineage };
  if (outer.read.size === 0) return { relation, reads: [] };
  checkCorrelation(relation.plan);
  return { relation, reads: outerReferencesOf(relation.plan).flatMap(({ id }) => outer.read.get(id) ?? []) };
}

export const distinctColumns = (columns: readonly Attribute[]): Attribute[] => [
  ...new Map(columns.map(column => [column.id, column])).values(),
];

/** Whether Spark lets the input at that place read the outer query, given that its parent may. */
function mayCorrelate(plan: Plan, index: number): boolean {
  if (plan.kind !== 'join') return plan.kind !== 'sample' && plan.kind !== 'mapRows';
  return plan.type === 'inner' || (plan.type !== 'full' && index === (plan.type === 'right' ? 1 : 0));
}

function checkCorrelation(root: Plan): void {
  foldPlan(root, true, (plan, allowed) => {
    if (!allowed && featuresOfAll(expressionsOf(plan)) & Has.outer) {
      throw new AnalysisError(
        'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.ACCESSING_OUTER_QUERY_COLUMN_IS_NOT_ALLOWED',
        "A subquery cannot read the outer query's columns under a sample, or on the side of a join that may be absent.",
      );
    }
    const visits = inputsOf(plan).map((input, index) => [input, allowed && mayCorrelate(plan, index)] as const);
    return { visits, build: () => null };
  });
}
