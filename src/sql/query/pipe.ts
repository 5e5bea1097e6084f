import type { ExprNode } from '../../syntax/expr.js';
import type { QueryNode } from '../../syntax/query.js';
import type { Cursor } from '../cursor.js';
import { expression, namedExpression } from '../expression/operators.js';
import { declaredName, endsItem, identifier } from '../names.js';
import { organized, queryPrimary, setOperation, setOperator } from './query.js';
import { relationStep } from './relation.js';
import { sampled } from './sample.js';
import { hintComments, namedWindows } from './select.js';

/** One operator after `|>`, applied to the query before it. */
export function pipeOperator(cursor: Cursor, child: QueryNode): QueryNode {
  const operation = setOperator(cursor) ?? (cursor.take('INTERSECT') ? 'intersect' : undefined);
  if (operation) return setOperation(cursor, operation, child, queryPrimary);
  switch (cursor.takeAny('SELECT', 'EXTEND', 'SET', 'DROP', 'AS', 'WHERE', 'AGGREGATE')) {
    case 'SELECT': {
      hintComments(cursor);
      const distinct = cursor.takeAny('DISTINCT', 'ALL') === 'DISTINCT';
      const selected: QueryNode = {
        kind: 'specification',
        items: cursor.list(namedExpression),
        child,
        piped: 'select',
      };
      return namedWindows(cursor, distinct ? { kind: 'distinct', child: selected } : selected);
    }
    case 'EXTEND':
      return {
        kind: 'specification',
        items: [{ kind: 'star' }, ...cursor.list(namedExpression)],
        child,
        piped: 'extend',
      };
    case 'SET':
      return cursor.list(assignment).reduce((input, column): QueryNode => {
        return { kind: 'withColumns', columns: [column], child: input, replacesOnly: true };
      }, child);
    case 'DROP':
      return {
        kind: 'specification',
        items: [{ kind: 'star', except: cursor.list(() => [declaredName(cursor)]) }],
        child,
        piped: 'extend',
      };
    case 'AS':
      return { kind: 'alias', name: declaredName(cursor), child };
    case 'WHERE':
      return { kind: 'filter', condition: expression(cursor), child, piped: true };
    case 'AGGREGATE':
      return aggregate(cursor, child);
    default:
      return otherOperator(cursor, child);
  }
}

function assignment(cursor: Cursor): [string, ExprNode] {
  const name = identifier(cursor);
  if (cursor.at('.')) throw cursor.error('_LEGACY_ERROR_TEMP_0035', 'After |> SET, name a column without its table.');
  cursor.expect('=');
  return [name, expression(cursor)];
}

function aggregate(cursor: Cursor, child: QueryNode): QueryNode {
  if (endsItem(cursor, 0)) throw cursor.error('_LEGACY_ERROR_TEMP_0035', 'AGGREGATE needs aggregates, or GROUP BY.');
  const aggregates = cursor.at('GROUP', 'BY') ? [] : cursor.list(namedExpression);
  const key = (): ExprNode => {
    const isSets = cursor.at('GROUPING', 'SETS') || cursor.at('ROLLUP', '(') || cursor.at('CUBE', '(');
    if (!isSets && !(cursor.at('ALL') && endsItem(cursor, 1))) return namedExpression(cursor);
    const message = `After |> AGGREGATE, list the keys in place of ${cursor.key()}.`;
    throw cursor.error('UNSUPPORTED_FEATURE.PIPE_OPERATOR_AGGREGATE_UNSUPPORTED_CASE', message);
  };
  return { kind: 'group', keys: cursor.take('GROUP', 'BY') ? cursor.list(key) : [], aggregates, child, piped: true };
}

function otherOperator(cursor: Cursor, child: QueryNode): QueryNode {
  const first = cursor.peek();
  const result = cursor.at('TABLESAMPLE')
    ? sampled(cursor, child)
    : (relationStep(cursor, child) ?? organized(cursor, child));
  if (result === child && cursor.key(-1) !== 'ALL') throw cursor.unexpected('a pipe operator such as SELECT or WHERE');
  if (/PIVOT$/.test(first.key) && /^(UN)?PIVOT$/.test(cursor.key()) && cursor.key() !== first.key) {
    throw cursor.error('NOT_ALLOWED_IN_FROM.UNPIVOT_WITH_PIVOT', 'Put |> between PIVOT and UNPIVOT.');
  }
  if (result.kind === 'limit' && result.child !== child) {
    throw cursor.error('MULTIPLE_QUERY_RESULT_CLAUSES_WITH_PIPE_OPERATORS', 'Put |> before LIMIT and OFFSET.', first);
  }
  return result.kind === 'order' ? { ...result, piped: true } : result;
}
