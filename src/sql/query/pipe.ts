import { notImplemented } from '../../errors/index.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { QueryNode } from '../../syntax/query.js';
import type { Cursor } from '../cursor.js';
import { expression, namedExpression } from '../expression/operators.js';
import { declaredName, identifier } from '../names.js';
import { organized, queryPrimary, setOperation, setOperator } from './query.js';
import { relationStep } from './relation.js';
import { sampled } from './sample.js';
import { namedWindows } from './select.js';

/** One operator after `|>`, applied to the query before it. */
export function pipeOperator(cursor: Cursor, child: QueryNode): QueryNode {
  const operation = setOperator(cursor) ?? (cursor.take('INTERSECT') ? 'intersect' : undefined);
  if (operation) return setOperation(cursor, operation, child, queryPrimary);
  switch (cursor.takeAny('SELECT', 'EXTEND', 'SET', 'DROP', 'AS', 'WHERE', 'AGGREGATE')) {
    case 'SELECT': {
      const distinct = cursor.takeAny('DISTINCT', 'ALL') === 'DISTINCT';
      const selected: QueryNode = { kind: 'specification', items: cursor.list(namedExpression), child, piped: true };
      return namedWindows(cursor, distinct ? { kind: 'distinct', child: selected } : selected);
    }
    case 'EXTEND':
      return { kind: 'specification', items: [{ kind: 'star' }, ...cursor.list(namedExpression)], child, piped: true };
    case 'SET':
      return cursor.list(assignment).reduce((input, column): QueryNode => {
        return { kind: 'withColumns', columns: [column], child: input, replacesOnly: true };
      }, child);
    case 'DROP':
      return { kind: 'select', items: [{ kind: 'star', except: cursor.list(() => [declaredName(cursor)]) }], child };
    case 'AS':
      return { kind: 'alias', name: declaredName(cursor), child };
    case 'WHERE':
      return { kind: 'filter', condition: expression(cursor), child };
    case 'AGGREGATE':
      return aggregate(cursor, child);
    default:
      return otherOperator(cursor, child);
  }
}

function assignment(cursor: Cursor): [string, ExprNode] {
  const name = identifier(cursor);
  cursor.expect('=');
  return [name, expression(cursor)];
}

function aggregate(cursor: Cursor, child: QueryNode): QueryNode {
  const aggregates = cursor.at('GROUP', 'BY') ? [] : cursor.list(namedExpression);
  const keys = cursor.take('GROUP', 'BY') ? cursor.list(namedExpression) : [];
  if (keys.some(({ kind }) => kind === 'literal')) throw notImplemented('grouping by position after |> AGGREGATE');
  return { kind: 'group', keys, aggregates, child };
}

function otherOperator(cursor: Cursor, child: QueryNode): QueryNode {
  const result = cursor.at('TABLESAMPLE')
    ? sampled(cursor, child)
    : (relationStep(cursor, child) ?? organized(cursor, child));
  if (result === child && cursor.key(-1) !== 'ALL') throw cursor.unexpected('a pipe operator such as SELECT or WHERE');
  return result;
}
