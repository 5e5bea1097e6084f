import { AnalysisError } from '../../errors/index.js';
import type { Expr } from '../../plan/expr.js';
import { childrenOf } from '../../plan/expr-tree.js';
import type { Plan } from '../../plan/plan.js';
import { expressionsOf, foldPlan, inputsOf } from '../../plan/plan-tree.js';
import { containsType } from '../../types/index.js';
import { featuresOf, featuresOfAll, Has } from '../expression/features.js';

/** What lies between the top of a subquery and one of its nodes. */
interface Above {
  readonly mayCorrelate: boolean;
  readonly aggregates: boolean;
}

const refusal = (subclass: string, message: string): Error =>
  new AnalysisError(`UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.${subclass}`, message);

/** Whether Spark lets the input at that place read the outer query, given that its parent may. */
function mayCorrelate(plan: Plan, index: number): boolean {
  if (plan.kind !== 'join') return plan.kind !== 'sample' && plan.kind !== 'expand' && plan.kind !== 'mapRows';
  return plan.type === 'inner' || (plan.type !== 'full' && index === (plan.type === 'right' ? 1 : 0));
}

/** Whether a whole outer map is needed. A lookup by a key that is itself outer is done before the subquery. */
function needsOuterMap(expr: Expr): boolean {
  if (expr.kind === 'outer') return containsType(expr.type, ({ kind }) => kind === 'map');
  const [first] = childrenOf(expr);
  const isOuterLookup = first?.type.kind === 'map' && childrenOf(expr).length === 2 && !(featuresOf(expr) & Has.column);
  return !isOuterLookup && childrenOf(expr).some(needsOuterMap);
}

function checkReader(plan: Plan, above: Above): void {
  if (!above.mayCorrelate) {
    throw refusal(
      'ACCESSING_OUTER_QUERY_COLUMN_IS_NOT_ALLOWED',
      "A subquery cannot read the outer query's columns under a sample or grouping sets, or on the side of a join that may be absent.",
    );
  }
  if (plan.kind === 'generate' && plan.child.output.length > 0) {
    throw refusal('CORRELATED_REFERENCE', "A generator over a table cannot read the outer query's columns.");
  }
  if (above.aggregates && expressionsOf(plan).some(needsOuterMap)) {
    throw refusal(
      'UNSUPPORTED_CORRELATED_REFERENCE_DATA_TYPE',
      'An aggregating subquery cannot read a map of the outer query.',
    );
  }
}

/** Refuses the correlated subqueries that Spark cannot turn into joins. */
export function checkCorrelation(root: Plan): void {
  foldPlan<Above, null>(root, { mayCorrelate: true, aggregates: false }, (plan, above) => {
    if (featuresOfAll(expressionsOf(plan)) & Has.outer) checkReader(plan, above);
    const aggregates = above.aggregates || plan.kind === 'aggregate';
    return {
      visits: inputsOf(plan).map((input, i) => [
        input,
        { mayCorrelate: above.mayCorrelate && mayCorrelate(plan, i), aggregates },
      ]),
      build: () => null,
    };
  });
}
