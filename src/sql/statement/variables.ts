import { ONE_ROW } from '../../plan/build.js';
import type { Declare, ExecuteImmediate, SetVariables } from '../../syntax/statement.js';
import type { Cursor } from '../cursor.js';
import { dataType } from '../data-type.js';
import { expression, namedExpression } from '../expression/operators.js';
import { dottedName, isName } from '../names.js';
import { textNode } from '../nodes.js';
import { query } from '../query/query.js';
import { tableName } from '../query/relation.js';
import { adjacentStrings } from '../strings.js';
import { assignment } from './changes.js';

/** What follows DECLARE. */
export function declare(cursor: Cursor): Declare {
  const ifExists = cursor.take('OR', 'REPLACE') ? 'replace' : 'fail';
  if (isName(cursor.peek(1)) && cursor.key(1) !== 'DEFAULT') cursor.takeAny('VARIABLE', 'VAR');
  const target = tableName(cursor);
  if (cursor.at('NOT')) throw cursor.unexpected('a data type');
  const type = cursor.at('DEFAULT') || cursor.at('=') ? undefined : dataType(cursor);
  return { kind: 'declare', target, ifExists, type, fallback: cursor.takeAny('DEFAULT', '=') && expression(cursor) };
}

/** What follows SET VAR. */
export function setVariables(cursor: Cursor): SetVariables {
  if (cursor.at('(')) {
    const names = cursor.parenthesizedList(dottedName);
    cursor.expect('=');
    return { kind: 'setVariables', names, row: cursor.parenthesized(query) };
  }
  const assignments = cursor.list(assignment);
  const items = assignments.map(([, value]) => value);
  return {
    kind: 'setVariables',
    names: assignments.map(([name]) => name),
    row: { kind: 'specification', items, child: { kind: 'source', plan: ONE_ROW } },
  };
}

/** What follows EXECUTE IMMEDIATE. The text is never a parameter, which would make a value into SQL. */
export function executeImmediate(cursor: Cursor): ExecuteImmediate {
  const text =
    cursor.peek().kind === 'string'
      ? textNode(adjacentStrings(cursor))
      : ({ kind: 'name', parts: dottedName(cursor) } as const);
  const into = cursor.take('INTO') ? cursor.list(dottedName) : undefined;
  if (!cursor.take('USING')) return { kind: 'execute', text, into, using: [] };
  const isEnclosed = cursor.at('(') && cursor.peek(cursor.pastParentheses(0)).kind === 'end';
  const using = isEnclosed ? cursor.parenthesizedList(namedExpression) : cursor.list(namedExpression);
  return { kind: 'execute', text, into, using };
}
