import { notImplemented } from '../../errors/index.js';
import { ONE_ROW } from '../../plan/build.js';
import type { HintNode, QueryNode } from '../../syntax/query.js';
import type { Cursor } from '../cursor.js';
import { expression, namedExpression } from '../expression/operators.js';
import { primary } from '../expression/primary.js';
import { windowDefinitions } from '../expression/window.js';
import { endsItem, identifier } from '../names.js';
import { groupBy } from './group-by.js';
import { fromClause, lateralViews } from './relation.js';

type Hint = Pick<HintNode, 'name' | 'parameters'>;

/** SELECT and its clauses up to WINDOW. `from` is given when FROM was written first. */
export function select(cursor: Cursor, from?: QueryNode): QueryNode {
  cursor.expect('SELECT');
  const hints = hintComments(cursor);
  const quantified = !endsItem(cursor, 1) && cursor.key(1) !== 'FROM';
  const distinct = quantified && cursor.takeAny('DISTINCT', 'ALL') === 'DISTINCT';
  if (cursor.at('TRANSFORM', '(') && ['USING', 'ROW', 'RECORDWRITER'].includes(cursor.key(cursor.pastParentheses(1)))) {
    throw notImplemented('TRANSFORM ... USING, which runs a program. Use a UDF');
  }
  const items = cursor.list(selectItem);
  let child = from ?? (cursor.take('FROM') ? fromClause(cursor) : { kind: 'source', plan: ONE_ROW });
  child = lateralViews(cursor, child);
  if (cursor.take('WHERE')) child = { kind: 'filter', condition: expression(cursor), child };
  const grouping = cursor.take('GROUP', 'BY') ? groupBy(cursor) : undefined;
  const having = cursor.take('HAVING') ? expression(cursor) : undefined;
  const windows = cursor.take('WINDOW') ? windowDefinitions(cursor) : undefined;
  const qualify = cursor.take('QUALIFY') ? expression(cursor) : undefined;
  child = { kind: 'specification', items, child, groupBy: grouping, having, qualify };
  if (distinct) child = { kind: 'distinct', child };
  child = windows ? { kind: 'namedWindows', windows, child } : namedWindows(cursor, child);
  for (const hint of hints) child = { kind: 'hint', ...hint, child };
  return child;
}

function selectItem(cursor: Cursor): ReturnType<typeof namedExpression> {
  if (cursor.at('FROM') && cursor.peek(1).kind === 'word' && !['FROM', 'AS'].includes(cursor.key(1))) {
    const message = 'FROM stands where a column should. Remove the comma before it, or name a column.';
    throw cursor.error('PARSE_SYNTAX_ERROR', message);
  }
  return namedExpression(cursor);
}

export function namedWindows(cursor: Cursor, child: QueryNode): QueryNode {
  return cursor.take('WINDOW') ? { kind: 'namedWindows', windows: windowDefinitions(cursor), child } : child;
}

export function hintComments(cursor: Cursor): Hint[] {
  const hints: Hint[] = [];
  while (cursor.take('/*+')) {
    do {
      hints.push({ name: identifier(cursor), parameters: cursor.at('(') ? cursor.parenthesizedList(primary) : [] });
      cursor.take(',');
    } while (!cursor.take('*/'));
  }
  return hints;
}
