import type { Context } from '../analyzer/context.js';
import { analyzeQuery } from '../analyzer/query/analyze-query.js';
import { visiblePlan } from '../analyzer/relation.js';
import { explain } from '../execution/index.js';
import type { QueryNode } from '../syntax/query.js';
import { resultOf, textField } from './result.js';

export function explainQuery(query: QueryNode, extended: boolean, context: Context): QueryNode {
  const { analyzed, optimized, physical } = explain(visiblePlan(analyzeQuery(query, context)), context.settings);
  const logical = extended
    ? `== Analyzed Logical Plan ==\n${analyzed}\n\n== Optimized Logical Plan ==\n${optimized}\n\n`
    : '';
  return resultOf([textField('plan', true)], [[`${logical}== Physical Plan ==\n${physical}\n`]]);
}
