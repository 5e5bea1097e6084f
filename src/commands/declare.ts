import type { Context } from '../analyzer/context.js';
import { constantScope } from '../analyzer/expression/constant.js';
import { resolve } from '../analyzer/expression/resolve.js';
import { variableKey } from '../analyzer/expression/variable.js';
import { tableNameOf } from '../analyzer/query/table.js';
import { implicitCast } from '../builtins/coercion/cast.js';
import { rowReaderOf } from '../columns/index.js';
import { AnalysisError } from '../errors/index.js';
import { bindingOf, ONE_ROW, project } from '../plan/build.js';
import { someExpr } from '../plan/expr-tree.js';
import { literalNode } from '../sql/nodes.js';
import type { Declare } from '../syntax/statement.js';
import { NULL } from '../types/index.js';
import type { Work } from './result.js';

export function* declare(
  { target, ifExists, type, fallback = literalNode(null, NULL) }: Declare,
  context: Context,
): Work {
  const { state } = context;
  const name = variableKey(tableNameOf(target, context));
  if (ifExists === 'fail' && state.variables.has(name)) {
    throw new AnalysisError(
      'VARIABLE_ALREADY_EXISTS',
      `The variable ${name} already exists. Write DECLARE OR REPLACE.`,
    );
  }
  const given = resolve(fallback, constantScope(context));
  if (someExpr(given, ({ kind }) => kind === 'subquery')) {
    throw new AnalysisError(
      'INVALID_DEFAULT_VALUE.SUBQUERY_EXPRESSION',
      `The default of ${name} cannot hold a subquery. Use SET VAR.`,
    );
  }
  const first = bindingOf(name, implicitCast(given, type ?? given.type, context.settings, 'ansi'));
  const [value] = rowReaderOf(yield project(ONE_ROW, [first], [first.attribute]))(0);
  state.variables = state.variables.set(name, { name, type: first.expr.type, value, fallback });
}
