import type { ExprNode } from '../../syntax/expr.js';
import type { QueryNode } from '../../syntax/query.js';

/**
 * Whether a node that was parsed here may have no form in the protocol. Among calls, those are the ones with clauses
 * and those that the parser names itself, such as `like any`.
 */
export function isOnlySql(node: QueryNode | ExprNode): boolean {
  if (node.kind === 'subquery' || node.kind === 'identifier' || node.kind === 'parameter') return true;
  return node.kind === 'call' && (/[ (]/.test(node.name) || !!(node.argumentNames ?? node.filter ?? node.withinGroup));
}
