import type { Context } from '../analyzer/context.js';
import { variableKey } from '../analyzer/expression/variable.js';
import { tableNameOf } from '../analyzer/query/table.js';
import { AnalysisError } from '../errors/index.js';
import type { Dropping } from '../syntax/statement.js';

export function dropVariable({ target, ifExists }: Dropping, context: Context): void {
  const { state } = context;
  const name = variableKey(tableNameOf(target, context));
  if (!ifExists && !state.variables.has(name))
    throw new AnalysisError('VARIABLE_NOT_FOUND', `There is no variable called ${name}.`);
  state.variables = state.variables.delete(name);
}
