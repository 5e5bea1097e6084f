import type { CallNode, ExprNode } from '../../syntax/expr.js';
import type { Cursor } from '../cursor.js';
import { endsItem, identifier, isName } from '../names.js';
import { expression, sortItem } from './operators.js';
import { windowSpec } from './window.js';

/** The parenthesised arguments of a call, by position or by name. */
export function callArguments(cursor: Cursor, name: string, value = expression): CallNode {
  cursor.expect('(');
  const distinct = !endsItem(cursor, 1) && cursor.takeAny('DISTINCT', 'ALL') === 'DISTINCT';
  const names: (string | undefined)[] = [];
  const argument = (): ExprNode => {
    const named = isName(cursor.peek()) && cursor.key(1) === '=>';
    names.push(named ? identifier(cursor) : undefined);
    if (named) cursor.next();
    return value(cursor);
  };
  const args = cursor.at(')') ? [] : cursor.list(argument);
  // These three take IGNORE NULLS inside their parentheses too.
  const ignoreNulls = /^(first|last|any_value)$/i.test(name) && cursor.take('IGNORE', 'NULLS');
  cursor.expect(')');
  const argumentNames = names.some(key => key !== undefined) ? names : undefined;
  return { kind: 'call', name, args, argumentNames, distinct, ignoreNulls };
}

/** A call's arguments and the clauses after them. `wrap` changes the call before OVER takes it. */
export function functionCall(cursor: Cursor, name: string, wrap = (call: CallNode): ExprNode => call): ExprNode {
  let call = callArguments(cursor, name);
  if (cursor.take('WITHIN', 'GROUP')) {
    cursor.expect('(', 'ORDER', 'BY');
    call = { ...call, withinGroup: cursor.list(sortItem) };
    cursor.expect(')');
  }
  if (cursor.take('FILTER', '(', 'WHERE')) {
    call = { ...call, filter: expression(cursor) };
    cursor.expect(')');
  }
  if (cursor.take('IGNORE', 'NULLS')) call = { ...call, ignoreNulls: true };
  else cursor.take('RESPECT', 'NULLS');
  if (endsItem(cursor, 1) || !cursor.take('OVER')) return wrap(call);
  return { kind: 'over', child: wrap(call), window: windowSpec(cursor) };
}
