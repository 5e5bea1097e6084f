import { crossSets, cubeSets, rollupSets } from '../../plan/grouping-sets.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { GroupByClause } from '../../syntax/sql.js';
import type { Cursor } from '../cursor.js';
import { expression } from '../expression/operators.js';
import { startsQuery } from './query.js';

type Sets = ExprNode[][];

/** What follows GROUP BY, with ROLLUP and CUBE written out as sets. */
export function groupBy(cursor: Cursor): GroupByClause {
  const items = cursor.list(() => analytics(cursor) ?? expression(cursor));
  const keys = items.filter((item): item is ExprNode => !Array.isArray(item));
  if (keys.length < items.length) {
    const lists = items.map(item => (Array.isArray(item) ? item : [[item]]));
    return { keys: [...new Set(lists.flat(2))], sets: crossSets(lists) };
  }
  if (cursor.take('WITH')) {
    const expand = cursor.expectAny('ROLLUP', 'CUBE') === 'ROLLUP' ? rollupSets : cubeSets;
    return { keys, sets: expand(keys.map(key => [key])) };
  }
  const sets = cursor.at('GROUPING', 'SETS') ? analytics(cursor) : undefined;
  return { keys: keys.concat(sets?.flat() ?? []), sets };
}

function analytics(cursor: Cursor): Sets | undefined {
  if (cursor.take('GROUPING', 'SETS')) {
    return cursor.parenthesizedList(() => cursor.nested(analytics) ?? [groupingSet(cursor)]).flat();
  }
  const token = cursor.peek();
  const word = cursor.key(1) === '(' && cursor.takeAny('ROLLUP', 'CUBE');
  if (!word) return undefined;
  const elements = cursor.parenthesizedList(groupingSet);
  if (elements.some(element => element.length === 0)) {
    throw cursor.error('_LEGACY_ERROR_TEMP_0064', `${word} cannot hold an empty set.`, token);
  }
  return word === 'ROLLUP' ? rollupSets(elements) : cubeSets(elements);
}

function groupingSet(cursor: Cursor): ExprNode[] {
  const listed =
    cursor.at('(') && !startsQuery(cursor, 1) && [',', ')'].includes(cursor.key(cursor.pastParentheses(0)));
  return listed ? cursor.parenthesizedList(expression, true) : [expression(cursor)];
}
