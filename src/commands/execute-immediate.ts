import type { Context } from '../analyzer/context.js';
import { constantScope } from '../analyzer/expression/constant.js';
import { resolve } from '../analyzer/expression/resolve.js';
import { findSessionVariable, unresolvedVariable } from '../analyzer/expression/variable.js';
import { AnalysisError } from '../errors/index.js';
import { evaluateConstant } from '../interpreter/evaluate.js';
import { isFoldable } from '../plan/expr-tree.js';
import { parseStatement } from '../sql/index.js';
import { literalNode } from '../sql/nodes.js';
import type { ExprNode } from '../syntax/expr.js';
import type { Parameters } from '../syntax/sql.js';
import type { ExecuteImmediate, Statement } from '../syntax/statement.js';
import { checkDistinctNames } from './tables.js';

/** A constant or a variable, as a literal. */
function constantOf(node: ExprNode, context: Context): ExprNode & { kind: 'literal' } {
  if (node.kind === 'name' && !findSessionVariable(node, context)) throw unresolvedVariable(node.parts);
  const expr = resolve(node, constantScope(context));
  const isCollection = node.kind === 'call' && /^(array|map\w*|(named_)?struct)$/i.test(node.name) && isFoldable(expr);
  if (node.kind === 'name' || expr.kind === 'literal' || isCollection)
    return literalNode(evaluateConstant(expr), expr.type);
  throw new AnalysisError(
    'UNSUPPORTED_EXPR_FOR_PARAMETER',
    'USING takes constants and variables. Put an expression in a variable first.',
  );
}

/** Which kinds of key the parameters in a syntax tree have. */
function markersIn(node: unknown, found = new Set<string>()): Set<string> {
  if (typeof node !== 'object' || node === null) return found;
  const { kind, key } = node as { kind?: string; key?: unknown };
  if (kind === 'parameter') found.add(typeof key);
  else if (kind !== 'literal' && kind !== 'source') for (const part of Object.values(node)) markersIn(part, found);
  return found;
}

/** The statement that the text holds, and the values of its parameters. */
export function immediateStatement({ text, into, using }: ExecuteImmediate, context: Context): [Statement, Parameters] {
  const { value, type } = constantOf(text, context);
  if (type.kind !== 'string') {
    throw new AnalysisError(
      'INVALID_VARIABLE_TYPE_FOR_QUERY_EXECUTE_IMMEDIATE',
      `The statement is ${type.sql}, and must be a STRING.`,
    );
  }
  if (typeof value !== 'string')
    throw new AnalysisError('NULL_QUERY_STRING_EXECUTE_IMMEDIATE', 'The statement to execute is null.');
  const inner = parseStatement(value, context.settings, false);
  if (inner.kind === 'execute')
    throw new AnalysisError('NESTED_EXECUTE_IMMEDIATE', 'EXECUTE IMMEDIATE cannot run another.');
  if (into && inner.kind !== 'query')
    throw new AnalysisError('INVALID_STATEMENT_FOR_EXECUTE_INTO', 'INTO needs a query, and not a command.');
  const statement: Statement =
    into && inner.kind === 'query' ? { kind: 'setVariables', names: into, row: inner.query } : inner;
  const values = using.map(node => constantOf(node.kind === 'alias' ? node.child : node, context));
  const markers = markersIn(inner);
  if (!markers.has('string')) return [statement, values];
  if (markers.has('number'))
    throw new AnalysisError('INVALID_QUERY_MIXED_QUERY_PARAMETERS', 'Use either ? or :name in one statement.');
  const named = using.map(node => {
    if (node.kind === 'alias' || node.kind === 'name')
      return { name: (node.kind === 'alias' ? node.names : node.parts).at(-1)! };
    throw new AnalysisError(
      'ALL_PARAMETERS_MUST_BE_NAMED',
      'The statement names its parameters, so write USING value AS name.',
    );
  });
  checkDistinctNames(named, context, 'EXEC_IMMEDIATE_DUPLICATE_ARGUMENT_ALIASES');
  return [statement, new Map(named.map(({ name }, index) => [name, values[index]]))];
}
