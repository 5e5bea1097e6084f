import { AnalysisError } from '../../errors/index.js';
import type { AggregateCall } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { checkBoolean, checkClause } from './clause.js';
import { featuresOf, featuresOfAll, Has } from './features.js';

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
