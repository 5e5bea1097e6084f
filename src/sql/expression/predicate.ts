import type { ExprNode } from '../../syntax/expr.js';
import { BOOLEAN } from '../../types/index.js';
import { type Cursor, keywords } from '../cursor.js';
import { endsItem } from '../names.js';
import { callNode, callWith, literalNode, rowValues, textNode } from '../nodes.js';
import { startsQuery, subquery } from '../query/query.js';
import { stringToken } from '../strings.js';
import { expression, valueExpression } from './operators.js';

const PREDICATE_WORDS = keywords('BETWEEN IN LIKE ILIKE RLIKE REGEXP');

const negatedIf = (negated: boolean, node: ExprNode): ExprNode => (negated ? callNode('not', node) : node);

/** The IS, IN, BETWEEN or LIKE that may follow a value. */
export function predicate(cursor: Cursor, value: ExprNode): ExprNode {
  const bang = cursor.at('IS', '!') ? 1 : cursor.at('!') && PREDICATE_WORDS.has(cursor.key(1)) ? 0 : -1;
  if (bang >= 0)
    throw cursor.error('SYNTAX_DISCONTINUED.BANG_EQUALS_NOT', 'Write NOT here in place of !.', cursor.peek(bang));
  if (cursor.take('IS')) return isPredicate(cursor, value);
  const negated = cursor.at('NOT') && PREDICATE_WORDS.has(cursor.key(1));
  if (negated) cursor.next();
  else if (!PREDICATE_WORDS.has(cursor.key()) || endsItem(cursor, 1)) return value;
  const word = cursor.next().key;
  if (word === 'IN') return negatedIf(negated, inPredicate(cursor, value));
  if (word === 'LIKE' || word === 'ILIKE') return likePredicate(cursor, value, word.toLowerCase(), negated);
  const operand = valueExpression(cursor);
  if (word !== 'BETWEEN') return negatedIf(negated, callNode('rlike', value, operand));
  cursor.expect('AND');
  return negatedIf(negated, callNode('between', value, operand, valueExpression(cursor)));
}

function isPredicate(cursor: Cursor, value: ExprNode): ExprNode {
  const negated = cursor.take('NOT');
  const word = cursor.expectAny('NULL', 'TRUE', 'FALSE', 'UNKNOWN', 'DISTINCT');
  if (word === 'NULL') return callNode(negated ? 'isnotnull' : 'isnull', value);
  if (word === 'UNKNOWN') return callNode(negated ? 'is not unknown' : 'is unknown', value);
  if (word !== 'DISTINCT') return negatedIf(negated, callNode('<=>', value, literalNode(word === 'TRUE', BOOLEAN)));
  cursor.expect('FROM');
  return negatedIf(!negated, callNode('<=>', value, valueExpression(cursor)));
}

function inPredicate(cursor: Cursor, value: ExprNode): ExprNode {
  // `IN ((SELECT ...))` is a list of one scalar subquery.
  const wrapped = cursor.key(1) === '(' && cursor.key(cursor.pastParentheses(1)) === ')';
  if (wrapped || !startsQuery(cursor, 1)) return callWith('in', [value, ...cursor.parenthesizedList(expression)]);
  return subquery(cursor, 'in', rowValues(value));
}

function likePredicate(cursor: Cursor, value: ExprNode, name: string, negated: boolean): ExprNode {
  const quantifier = cursor.key(1) === '(' && cursor.takeAny('ANY', 'SOME', 'ALL');
  if (quantifier) {
    if (cursor.at('(', ')')) throw cursor.error('_LEGACY_ERROR_TEMP_0064', `${quantifier} needs at least one pattern.`);
    const operands = [value, ...cursor.parenthesizedList(expression)];
    const args = name === 'like' ? operands : operands.map(operand => callNode('lower', operand));
    return callWith(`${negated ? 'not ' : ''}like ${quantifier === 'ALL' ? 'all' : 'any'}`, args);
  }
  const args = [value, valueExpression(cursor)];
  if (cursor.peek(1).kind === 'string' && cursor.take('ESCAPE')) {
    const token = cursor.peek();
    const character = stringToken(cursor);
    if (character.length !== 1) throw cursor.error('INVALID_ESC', 'ESCAPE takes exactly one character.', token);
    args.push(textNode(character));
  }
  return negatedIf(negated, callWith(name, args));
}
