import { AnalysisError } from '../../errors/index.js';
import type { AggregateCall, Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { Scope } from '../context.js';
import { checkBoolean, checkClause } from './clause.js';
import { featuresOf, featuresOfAll, Has } from './features.js';
import { resolve } from './resolve.js';

/** Checks the arguments and the FILTER of an aggregate that groups rows. */
export function checkAggregate(call: AggregateCall): void {
  const features = featuresOfAll(call.args);
  if (call.filter) {
    checkBoolean(call.filter, 'INVALID_AGGREGATE_FILTER.NOT_BOOLEAN');
    checkClause("An aggregate's FILTER", call.filter);
  }
  checkClause("An aggregate's argument", call, features);
  const reads = features | (call.filter ? featuresOf(call.filter) : 0);
  if (reads & Has.outer && reads & Has.column) {
    throw new AnalysisError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.AGGREGATE_FUNCTION_MIXED_OUTER_LOCAL_REFERENCES',
      `${exprText(call)} reads both its own query's columns and the outer query's. It may read only one or the other.`,
    );
  }
}

/** No seed would make a random function fit for a FILTER, so that is the fault to report. */
export function resolveFilter(filter: ExprNode, scope: Scope): Expr {
  try {
    return resolve(filter, scope);
  } catch (cause) {
    if (!(cause instanceof AnalysisError) || cause.errorClass !== 'SEED_EXPRESSION_IS_UNFOLDABLE') throw cause;
    const message =
      "An aggregate's FILTER cannot hold a random function. Compute it in a subquery, and use its column.";
    throw new AnalysisError('INVALID_AGGREGATE_FILTER.NON_DETERMINISTIC', message, { cause });
  }
}
