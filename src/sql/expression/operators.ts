import type { ExprNode, SortNode } from '../../syntax/expr.js';
import type { Cursor } from '../cursor.js';
import { atBareAlias, declaredName, endsItem, nameList } from '../names.js';
import { callNode, callWith } from '../nodes.js';
import { predicate } from './predicate.js';
import { primary } from './primary.js';

/** The binary operators, the loosest first. A pair is a spelling and the function that it calls. */
const LEVELS: readonly (readonly (string | [string, string])[])[] = [
  ['=', ['==', '='], '<=>', '!=', ['<>', '!='], '<', '<=', ['!>', '<='], '>', '>=', ['!<', '>=']],
  ['|'],
  ['^'],
  ['&'],
  ['<<', '>>', '>>>'],
  ['+', '-', ['||', 'concat']],
  ['*', '/', '%', ['DIV', 'div']],
];

const BINARY = new Map(
  LEVELS.flatMap((operators, level) =>
    operators.map(operator => {
      const [key, name] = typeof operator === 'string' ? [operator, operator] : operator;
      return [key, { name, level }] as const;
    }),
  ),
);

const UNARY = new Map(Object.entries({ '-': '-', '+': 'positive', '~': '~' }));

export function expression(cursor: Cursor): ExprNode {
  return cursor.nested(disjunction);
}

const joined = (name: string, args: ExprNode[]): ExprNode => (args.length === 1 ? args[0] : callWith(name, args));

function disjunction(cursor: Cursor): ExprNode {
  return joined('or', cursor.list(conjunction, 'OR'));
}

function conjunction(cursor: Cursor): ExprNode {
  return joined('and', cursor.list(negation, 'AND'));
}

function negation(cursor: Cursor): ExprNode {
  if (!endsItem(cursor, 1) && cursor.takeAny('NOT', '!')) return callNode('not', cursor.nested(negation));
  return predicate(cursor, valueExpression(cursor));
}

/** An expression with no AND, OR, NOT or predicate at its top. */
export function valueExpression(cursor: Cursor, lowest = 0): ExprNode {
  let left = unary(cursor);
  for (;;) {
    const operator = BINARY.get(cursor.key());
    if (!operator || operator.level < lowest || (cursor.at('DIV') && endsItem(cursor, 1))) return left;
    cursor.next();
    left = callNode(operator.name, left, valueExpression(cursor, operator.level + 1));
  }
}

function unary(cursor: Cursor): ExprNode {
  const name = UNARY.get(cursor.key());
  if (!name || (name === '-' && cursor.peek(1).kind === 'number')) return primary(cursor);
  cursor.next();
  return callNode(name, cursor.nested(unary));
}

/** An expression, and its alias if it has one. */
export function namedExpression(cursor: Cursor): ExprNode {
  const child = expression(cursor);
  if (!cursor.take('AS') && !atBareAlias(cursor) && !cursor.at('(')) return child;
  return { kind: 'alias', child, names: cursor.at('(') ? nameList(cursor) : [declaredName(cursor)] };
}

export function sortItem(cursor: Cursor): SortNode {
  const child = expression(cursor);
  const descending = cursor.takeAny('ASC', 'DESC') === 'DESC';
  const nullsFirst = cursor.take('NULLS') ? cursor.expectAny('FIRST', 'LAST') === 'FIRST' : !descending;
  return { kind: 'sort', child, descending, nullsFirst };
}
