import type { Context } from '../analyzer/context.js';
import { findFunction, functionOf } from '../analyzer/expression/call.js';
import { tableNameOf } from '../analyzer/query/table.js';
import { bodyScope } from '../analyzer/routine/arguments.js';
import { scalarBody } from '../analyzer/routine/call.js';
import { findRoutine } from '../analyzer/routine/find.js';
import { callNode } from '../sql/nodes.js';
import type { QueryNode } from '../syntax/query.js';
import type { ColumnDefinition, TableName } from '../syntax/statement.js';
import { textResult } from './result.js';

const listed = (columns: readonly ColumnDefinition[]): string =>
  columns.map(({ name, dataType }) => `${name} ${dataType.sql}`).join(', ');

function functionLines(name: string, context: Context): string[] {
  const routine = findRoutine(name, context);
  if (routine) {
    const { body, parameters, comment } = routine;
    const [type, returns] =
      'rows' in body
        ? ['TABLE', listed(body.columns ?? [])]
        : ['SCALAR', scalarBody(routine, bodyScope(routine, context)).type.sql];
    const lines = [
      `Function: ${routine.name.join('.')}`,
      `Type: ${type}`,
      `Input: ${listed(parameters)}`,
      `Returns: ${returns}`,
    ];
    return comment ? [...lines, `Comment: ${comment}`] : lines;
  }
  const call = callNode(name);
  const { signature, summary } = findFunction(call, context) ?? functionOf(call, context);
  const forms = [signature].flat().map(form => `Usage: ${name}(${form.replace(/ ?->(?!.*->)/, ') ->')}`);
  return [`Function: ${name}`, ...forms, summary].filter(Boolean);
}

export const describeFunction = (target: TableName, context: Context): QueryNode =>
  textResult(
    'function_desc',
    functionLines(tableNameOf(target, context).join('.').toLowerCase(), context).map(line => [line]),
  );
