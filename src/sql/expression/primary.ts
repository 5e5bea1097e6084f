import type { ExprNode, StarNode } from '../../syntax/expr.js';
import { BOOLEAN, NULL } from '../../types/index.js';
import { type Cursor, keywords } from '../cursor.js';
import { collationName, dataType } from '../data-type.js';
import { dottedName, endsItem, identifier, isName, nameList } from '../names.js';
import { callNode, callWith, literalNode, ROW, textNode } from '../nodes.js';
import { startsQuery, subquery } from '../query/query.js';
import { adjacentStrings } from '../strings.js';
import { functionCall } from './call.js';
import { numberLiteral } from './number.js';
import { expression, namedExpression, valueExpression } from './operators.js';
import { specialForm } from './special-forms.js';
import { atIntervalPart, intervalLiteral, typedLiteral } from './typed-literal.js';

/** After one of these, CASE is a column's name. */
const AFTER_NAME = keywords('FROM AS . = IS');

/** A term, with the subscripts, fields, casts and collations after it. */
export function primary(cursor: Cursor): ExprNode {
  let node = term(cursor);
  for (;;) {
    if (cursor.take('[')) {
      node = { kind: 'extract', child: node, key: cursor.nested(valueExpression) };
      cursor.expect(']');
    } else if (cursor.take('.')) {
      const field = identifier(cursor);
      node =
        node.kind === 'name'
          ? { kind: 'name', parts: [...node.parts, field] }
          : { kind: 'extract', child: node, key: textNode(field) };
    } else if (cursor.take('::')) {
      node = { kind: 'cast', child: node, type: dataType(cursor), orNull: false };
    } else if (isName(cursor.peek(1)) && cursor.take('COLLATE')) {
      node = callNode('collate', node, textNode(collationName(cursor)));
    } else {
      return node;
    }
  }
}

function term(cursor: Cursor): ExprNode {
  const { kind, key } = cursor.peek();
  if (kind === 'number' || key === '-') return numberLiteral(cursor);
  if (kind === 'string') return textNode(adjacentStrings(cursor));
  if (kind === 'word') return keywordTerm(cursor) ?? nameTerm(cursor);
  if (kind === 'quoted') return nameTerm(cursor);
  if (key === '(') return parenthesizedTerm(cursor);
  if (key === '*') return star(cursor, undefined);
  if (cursor.take('?')) return { kind: 'parameter', key: cursor.parameterCount++ };
  if (cursor.take(':')) return { kind: 'parameter', key: identifier(cursor) };
  throw cursor.unexpected('an expression');
}

function keywordTerm(cursor: Cursor): ExprNode | undefined {
  if (cursor.take('NULL')) return literalNode(null, NULL);
  if (cursor.take('TRUE')) return literalNode(true, BOOLEAN);
  if (cursor.take('FALSE')) return literalNode(false, BOOLEAN);
  if (cursor.at('CASE') && !endsItem(cursor, 1) && !AFTER_NAME.has(cursor.key(1))) return caseExpression(cursor);
  if (cursor.at('INTERVAL') && atIntervalPart(cursor, 1)) return intervalLiteral(cursor);
  if (cursor.peek(1).kind === 'string') return typedLiteral(cursor);
  return cursor.key(1) === '(' ? specialForm(cursor) : undefined;
}

function nameTerm(cursor: Cursor): ExprNode {
  const parts = [identifier(cursor)];
  if (cursor.take('->')) return { kind: 'lambda', parameters: parts, body: expression(cursor) };
  while (cursor.take('.')) {
    if (cursor.at('*')) return star(cursor, parts);
    parts.push(identifier(cursor));
  }
  return cursor.at('(') ? functionCall(cursor, parts.join('.')) : { kind: 'name', parts };
}

function star(cursor: Cursor, qualifier: readonly string[] | undefined): StarNode {
  cursor.expect('*');
  const excepts = cursor.at('EXCEPT', '(') && !startsQuery(cursor, 2) && cursor.take('EXCEPT');
  return { kind: 'star', qualifier, except: excepts ? cursor.parenthesizedList(dottedName) : undefined };
}

function parenthesizedTerm(cursor: Cursor): ExprNode {
  if (startsQuery(cursor, 1)) return subquery(cursor, 'scalar');
  if (cursor.key(cursor.pastParentheses(0)) === '->') {
    const parameters = nameList(cursor);
    cursor.expect('->');
    return { kind: 'lambda', parameters, body: expression(cursor) };
  }
  const items = cursor.parenthesized(() => {
    const list = cursor.list(namedExpression);
    if (list.length === 1 && list[0].kind === 'alias') throw cursor.unexpected('a comma');
    return list;
  });
  return items.length === 1 ? items[0] : callWith(ROW, items);
}

function caseExpression(cursor: Cursor): ExprNode {
  cursor.expect('CASE');
  const subject = cursor.at('WHEN') ? undefined : expression(cursor);
  const branches: [ExprNode, ExprNode][] = [];
  do {
    cursor.expect('WHEN');
    const test = expression(cursor);
    cursor.expect('THEN');
    branches.push([subject ? callNode('=', subject, test) : test, expression(cursor)]);
  } while (cursor.at('WHEN'));
  const otherwise = cursor.take('ELSE') ? expression(cursor) : undefined;
  cursor.expect('END');
  return { kind: 'case', branches, otherwise };
}
