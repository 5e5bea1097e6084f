import type { ExprNode } from '../../syntax/expr.js';
import { type Cursor, keywords } from '../cursor.js';
import { dataType } from '../data-type.js';
import { identifier, isName } from '../names.js';
import { callNode, callWith, textNode } from '../nodes.js';
import { startsQuery, subquery } from '../query/query.js';
import { functionCall } from './call.js';
import { expression, namedExpression, valueExpression } from './operators.js';

const DATETIME_UNITS = keywords('YEAR QUARTER MONTH WEEK DAY DAYOFYEAR HOUR MINUTE SECOND MILLISECOND MICROSECOND');

/** A call whose arguments have a grammar of their own, if one comes next. The cursor is at a word before `(`. */
export function specialForm(cursor: Cursor): ExprNode | undefined {
  const word = cursor.key();
  const form = (inner: (cursor: Cursor) => ExprNode): ExprNode => {
    cursor.next();
    return cursor.parenthesized(() => cursor.nested(inner));
  };
  switch (word) {
    case 'CAST':
    case 'TRY_CAST':
      return holds(cursor, 'AS') ? form(() => cast(cursor, word === 'TRY_CAST')) : undefined;
    case 'STRUCT':
      return form(() => callWith('struct', cursor.at(')') ? [] : cursor.list(namedExpression)));
    case 'EXISTS':
      return startsQuery(cursor, 2) && cursor.take('EXISTS') ? subquery(cursor, 'exists') : undefined;
    case 'EXTRACT':
      return cursor.key(3) === 'FROM' ? form(extract) : undefined;
    case 'POSITION':
      return holds(cursor, 'IN') && !holds(cursor, ',') ? form(position) : undefined;
    case 'SUBSTR':
    case 'SUBSTRING':
      return holds(cursor, 'FROM') || holds(cursor, 'FOR') ? form(substring) : undefined;
    case 'TRIM':
      return holds(cursor, 'FROM') ? form(trim) : undefined;
    case 'OVERLAY':
      return holds(cursor, 'PLACING') ? form(overlay) : undefined;
    case 'TIMESTAMPADD':
    case 'DATEADD':
    case 'DATE_ADD':
      return startsWithUnit(cursor) ? form(() => withUnit(cursor, 'timestampadd', word)) : undefined;
    case 'TIMESTAMPDIFF':
    case 'DATEDIFF':
    case 'DATE_DIFF':
    case 'TIMEDIFF':
      return startsWithUnit(cursor) ? form(() => withUnit(cursor, 'timestampdiff', word)) : undefined;
    case 'IDENTIFIER': {
      const text = form(expression);
      if (!cursor.at('(')) return { kind: 'identifier', text };
      return functionCall(cursor, '', call => ({ kind: 'identifier', text, call }));
    }
    default:
      return undefined;
  }
}

/** How many times a keyword stands directly inside the parentheses of the call that comes next. */
function countInside(cursor: Cursor, key: string): number {
  const end = cursor.pastParentheses(1);
  let count = 0;
  for (let ahead = 2; ahead < end; ahead = cursor.key(ahead) === '(' ? cursor.pastParentheses(ahead) : ahead + 1) {
    if (cursor.key(ahead) === key) count++;
  }
  return count;
}

const holds = (cursor: Cursor, key: string): boolean => countInside(cursor, key) > 0;

function cast(cursor: Cursor, orNull: boolean): ExprNode {
  const child = expression(cursor);
  cursor.expect('AS');
  return { kind: 'cast', child, type: dataType(cursor), orNull };
}

function after(cursor: Cursor, ...keys: string[]): ExprNode {
  cursor.expectAny(...keys);
  return valueExpression(cursor);
}

function extract(cursor: Cursor): ExprNode {
  return callNode('extract', textNode(identifier(cursor)), after(cursor, 'FROM'));
}

function position(cursor: Cursor): ExprNode {
  return callNode('locate', valueExpression(cursor), after(cursor, 'IN'));
}

function substring(cursor: Cursor): ExprNode {
  const args = [valueExpression(cursor), after(cursor, 'FROM', ',')];
  if (!cursor.at(')')) args.push(after(cursor, 'FOR', ','));
  return callWith('substring', args);
}

function trim(cursor: Cursor): ExprNode {
  const side = cursor.takeAny('BOTH', 'LEADING', 'TRAILING');
  const characters = cursor.at('FROM') ? [] : [valueExpression(cursor)];
  const name = side === 'LEADING' ? 'ltrim' : side === 'TRAILING' ? 'rtrim' : 'trim';
  return callWith(name, [...characters, after(cursor, 'FROM')]);
}

function overlay(cursor: Cursor): ExprNode {
  const args = [valueExpression(cursor), after(cursor, 'PLACING'), after(cursor, 'FROM')];
  if (!cursor.at(')')) args.push(after(cursor, 'FOR'));
  return callWith('overlay', args);
}

function startsWithUnit(cursor: Cursor): boolean {
  const first = cursor.peek(2);
  const unit = isName(first) ? DATETIME_UNITS.has(first.key) : first.kind === 'string';
  return unit && cursor.key(3) === ',' && countInside(cursor, ',') === 2;
}

function withUnit(cursor: Cursor, name: string, word: string): ExprNode {
  if (cursor.peek().kind === 'string') {
    const message = `Write the unit of ${word} without quotes, as one of ${[...DATETIME_UNITS].join(', ')}.`;
    throw cursor.error('INVALID_PARAMETER_VALUE.DATETIME_UNIT', message);
  }
  return callNode(name, textNode(cursor.next().text), after(cursor, ','), after(cursor, ','));
}
