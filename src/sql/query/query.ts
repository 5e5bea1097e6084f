import type { ExprNode, SortNode, SubqueryNode } from '../../syntax/expr.js';
import type { QueryNode, SetOperationNode } from '../../syntax/query.js';
import type { CteNode } from '../../syntax/sql.js';
import { type Cursor, keywords } from '../cursor.js';
import { wholeNumber } from '../data-type.js';
import { expression, sortItem } from '../expression/operators.js';
import { declaredName, endsItem, isName, nameList } from '../names.js';
import { pipeOperator } from './pipe.js';
import { fromClause, inlineTable, tableName } from './relation.js';
import { namedWindows, select } from './select.js';

const AFTER_QUERY = keywords(') |> UNION EXCEPT MINUS INTERSECT ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET');

/** Whether a query, and not an expression or a join, starts so many tokens ahead. */
export function startsQuery(cursor: Cursor, ahead: number): boolean {
  let at = ahead;
  for (; cursor.key(at) === '('; at++) if (!AFTER_QUERY.has(cursor.key(cursor.pastParentheses(at)))) return false;
  const following = cursor.peek(at + 1);
  switch (cursor.key(at)) {
    case 'SELECT':
      return !endsItem(cursor, at + 1);
    case 'WITH':
    case 'TABLE':
      return isName(following);
    case 'FROM':
    case 'VALUES':
      return following.kind !== 'symbol' || ['(', '-', '?', ':'].includes(following.key);
    default:
      return false;
  }
}

export function query(cursor: Cursor): QueryNode {
  return cursor.nested(() => {
    const ctesSoFar = withClause(cursor);
    const child = organized(cursor, setOperations(cursor));
    return underCtes(ctesSoFar(), child);
  });
}

/** A query in parentheses, as an expression. */
export function subquery(cursor: Cursor, mode: SubqueryNode['mode'], values: readonly ExprNode[] = []): SubqueryNode {
  const spelling = cursor.spelling(cursor.pastParentheses(0));
  return { kind: 'subquery', mode, query: cursor.parenthesized(query), values, spelling };
}

/** Reads the WITH clause, if there is one. The function gives its CTEs, once what uses them has been read. */
export function withClause(cursor: Cursor): () => CteNode[] {
  if (!cursor.take('WITH')) return () => [];
  const isRecursive = cursor.key(1) !== 'AS' && isName(cursor.peek(1)) && cursor.take('RECURSIVE');
  const reads = (name: string): number => cursor.tableReads.get(name.toLowerCase()) ?? 0;
  const seen = new Set<string>();
  const ctes = cursor.list(() => {
    const token = cursor.peek();
    const name = declaredName(cursor);
    if (seen.has(name)) throw cursor.error('DUPLICATED_CTE_NAMES', `WITH defines ${name} twice.`, token);
    seen.add(name);
    const columns = cursor.at('(') && !startsQuery(cursor, 1) ? nameList(cursor) : undefined;
    const maxLevels = cursor.take('MAX', 'RECURSION', 'LEVEL') ? wholeNumber(cursor) : undefined;
    cursor.take('AS');
    const readsOutside = reads(name);
    const body: QueryNode = { kind: 'alias', name, columns, child: cursor.parenthesized(query) };
    const recursion = isRecursive && reads(name) > readsOutside ? { maxLevels } : undefined;
    return { name, query: body, recursion, readsBefore: reads(name) };
  });
  return () => ctes.map(({ readsBefore, ...cte }) => ({ ...cte, uses: reads(cte.name) - readsBefore }));
}

export const underCtes = (ctes: readonly CteNode[], child: QueryNode): QueryNode =>
  ctes.length > 0 ? { kind: 'with', ctes, child } : child;

function setOperations(cursor: Cursor): QueryNode {
  let left = intersections(cursor);
  for (;;) {
    const operation = setOperator(cursor);
    if (operation) left = setOperation(cursor, operation, left, intersections);
    else if (cursor.take('|>')) left = pipeOperator(cursor, left);
    else return left;
  }
}

export function setOperator(cursor: Cursor): 'union' | 'except' | undefined {
  const word = cursor.takeAny('UNION', 'EXCEPT', 'MINUS');
  return word && (word === 'UNION' ? 'union' : 'except');
}

function intersections(cursor: Cursor): QueryNode {
  let left = queryPrimary(cursor);
  while (cursor.take('INTERSECT')) left = setOperation(cursor, 'intersect', left, queryPrimary);
  return left;
}

export function setOperation(
  cursor: Cursor,
  operation: SetOperationNode['operation'],
  left: QueryNode,
  operand: (cursor: Cursor) => QueryNode,
): QueryNode {
  const all = cursor.takeAny('ALL', 'DISTINCT') === 'ALL';
  return { kind: 'setOperation', operation, all, left, right: operand(cursor) };
}

export function queryPrimary(cursor: Cursor): QueryNode {
  if (cursor.at('SELECT')) return select(cursor);
  if (cursor.at('VALUES')) return inlineTable(cursor);
  if (cursor.at('(')) return cursor.parenthesized(query);
  if (cursor.take('TABLE')) return tableName(cursor);
  if (!cursor.take('FROM')) throw cursor.unexpected('a query');
  const from = fromClause(cursor);
  if (!cursor.at('SELECT')) return from;
  let selected = select(cursor, from);
  while (cursor.at('SELECT')) {
    selected = { kind: 'setOperation', operation: 'union', all: true, left: selected, right: select(cursor, from) };
  }
  return selected;
}

const ascending = (child: ExprNode): SortNode => ({ kind: 'sort', child, descending: false, nullsFirst: true });

/** The clauses that order and cut a query's rows. All rows are in one partition, so SORT BY sorts them all. */
export function organized(cursor: Cursor, input: QueryNode): QueryNode {
  const first = cursor.peek();
  const by = <Item>(word: string, item: (cursor: Cursor) => Item): Item[] | undefined =>
    cursor.take(word, 'BY') ? cursor.list(item) : undefined;
  const order = by('ORDER', sortItem);
  const cluster = by('CLUSTER', expression);
  const distribute = by('DISTRIBUTE', expression);
  const sort = by('SORT', sortItem);
  if ([order, cluster, distribute ?? sort].filter(Boolean).length > 1) {
    const message = 'Use only one of ORDER BY, CLUSTER BY, and DISTRIBUTE BY with SORT BY.';
    throw cursor.error('UNSUPPORTED_FEATURE.COMBINATION_QUERY_RESULT_CLAUSES', message, first);
  }
  let child = input;
  if (distribute) child = { kind: 'hint', name: 'repartition', parameters: distribute, child };
  const keys = order ?? sort ?? cluster?.map(ascending);
  if (keys) child = { kind: 'order', keys, child };
  child = namedWindows(cursor, child);
  const limit = cursor.take('LIMIT') && !cursor.take('ALL') ? expression(cursor) : undefined;
  const offset = cursor.take('OFFSET') ? expression(cursor) : undefined;
  return limit || offset ? { kind: 'limit', limit, offset, child } : child;
}
