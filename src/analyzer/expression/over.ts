import { AnalysisError } from '../../errors/index.js';
import type { AggregateCall, Expr, Over, WindowCall } from '../../plan/expr.js';
import { exprText, sortKeysText } from '../../plan/expr-text.js';
import { childrenOf } from '../../plan/expr-tree.js';
import type { OverNode, WindowNode } from '../../syntax/expr.js';
import type { Scope } from '../context.js';
import { bindNode } from './call.js';
import { checkClause, checkOrderable } from './clause.js';
import { resolveFrame } from './frame.js';
import { resolve, resolveSortKey, shownAs, unwrapped } from './resolve.js';

function windowOf({ window }: OverNode, scope: Scope): WindowNode {
  const found = typeof window === 'string' ? scope.context.windows.get(window) : window;
  if (found) return found;
  throw new AnalysisError('MISSING_WINDOW_SPECIFICATION', `No WINDOW clause defines ${window}.`);
}

function windowCall(node: OverNode, scope: Scope): AggregateCall | WindowCall {
  const child = unwrapped(node.child, scope);
  const call = child.kind === 'call' ? bindNode(child, scope, true) : resolve(child, scope);
  if (call.kind === 'windowFunction') return call;
  const text = exprText(call);
  if (call.kind !== 'aggregate') {
    throw new AnalysisError('UNSUPPORTED_EXPR_FOR_WINDOW', `${text} is neither an aggregate nor a window function.`);
  }
  if (call.distinct) {
    throw new AnalysisError('DISTINCT_WINDOW_FUNCTION_UNSUPPORTED', `${text} cannot run over a window with DISTINCT.`);
  }
  if (call.filter) throw new AnalysisError('_LEGACY_ERROR_TEMP_1030', `${text} cannot run over a window with FILTER.`);
  return call;
}

/** The aggregates that sort their own input, and so run only over whole partitions. */
const SELF_ORDERED = /^(?:percentile_cont|percentile_disc|median)\b|^listagg (?:asc|desc)/;

export function resolveOver(node: OverNode, scope: Scope): Expr {
  const window = windowOf(node, scope);
  const call = windowCall(node, scope);
  const partitionBy = window.partitionBy.map(key => resolve(key, scope));
  for (const key of partitionBy) checkOrderable(key, 'EXPRESSION_TYPE_IS_NOT_ORDERABLE');
  const orderBy = window.orderBy.map(key => resolveSortKey(key, scope));
  const { frame, text } = resolveFrame(window.frame, call, orderBy, scope);
  if (call.kind === 'windowFunction' && orderBy.length === 0) {
    throw new AnalysisError('_LEGACY_ERROR_TEMP_1037', `${exprText(call)} needs a window with an ORDER BY.`);
  }
  const isWhole = orderBy.length === 0 && frame.start.kind === 'unbounded' && frame.end.kind === 'unbounded';
  if (!isWhole && SELF_ORDERED.test(call.name)) {
    const message = `The window of ${exprText(call)} can have neither an ORDER BY nor a frame.`;
    throw new AnalysisError('INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC', message);
  }
  const over: Over = { kind: 'over', call, partitionBy, orderBy, frame, type: call.type, nullable: call.nullable };
  checkClause('A window expression', over);
  // Spark computes a larger expression below the window, where it may read an outer column.
  for (const part of childrenOf(over)) if (part.kind === 'outer') checkClause('A window', part);
  return shownAs(over, [call, ...partitionBy], ([callText, ...keys]) => {
    const partition = keys.length ? `PARTITION BY ${keys.join(', ')} ` : '';
    const order = orderBy.length ? `ORDER BY ${sortKeysText(orderBy)} ` : '';
    return `${callText} OVER (${partition}${order}${text})`;
  });
}
