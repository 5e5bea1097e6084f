import type { ExprNode } from '../../syntax/expr.js';
import type { Assignment, Changing, Delete, Merge, MergeClause, Update } from '../../syntax/statement.js';
import type { Cursor } from '../cursor.js';
import { expression } from '../expression/operators.js';
import { dottedName, tableAlias } from '../names.js';
import { relationPrimary, tableName } from '../query/relation.js';

function changing(cursor: Cursor): Changing {
  return { target: tableName(cursor), alias: cursor.at('SET') ? undefined : tableAlias(cursor)?.name };
}

export function assignment(cursor: Cursor): Assignment {
  const name = dottedName(cursor);
  cursor.expect('=');
  return [name, expression(cursor)];
}

const conditionAfter = (cursor: Cursor, word: string): ExprNode | undefined =>
  cursor.take(word) ? expression(cursor) : undefined;

/** What follows UPDATE. */
export function update(cursor: Cursor): Update {
  const head = changing(cursor);
  cursor.expect('SET');
  return { kind: 'update', ...head, assignments: cursor.list(assignment), condition: conditionAfter(cursor, 'WHERE') };
}

/** What follows DELETE. */
export function deletion(cursor: Cursor): Delete {
  cursor.expect('FROM');
  return { kind: 'delete', ...changing(cursor), condition: conditionAfter(cursor, 'WHERE') };
}

/** What follows MERGE. */
export function merge(cursor: Cursor): Merge {
  const evolves = cursor.take('WITH', 'SCHEMA', 'EVOLUTION');
  cursor.expect('INTO');
  const head = changing(cursor);
  cursor.expect('USING');
  const source = relationPrimary(cursor);
  cursor.expect('ON');
  const on = expression(cursor);
  const clauses: MergeClause[] = [];
  while (cursor.take('WHEN')) clauses.push(mergeClause(cursor));
  return { kind: 'merge', ...head, source, on, clauses, evolves };
}

function mergeClause(cursor: Cursor): MergeClause {
  const isMatched = !cursor.take('NOT');
  cursor.expect('MATCHED');
  const lacking = !isMatched && cursor.take('BY') ? cursor.expectAny('TARGET', 'SOURCE') : 'TARGET';
  const when = isMatched ? 'both' : lacking === 'TARGET' ? 'source' : 'target';
  const condition = conditionAfter(cursor, 'AND');
  cursor.expect('THEN');
  if (when !== 'source' && cursor.take('DELETE')) return { when, condition, action: 'delete' };
  cursor.expect(...(when === 'source' ? ['INSERT'] : ['UPDATE', 'SET']));
  if (when !== 'target' && cursor.take('*')) return { when, condition, action: 'all' };
  if (when !== 'source') return { when, condition, action: cursor.list(assignment) };
  const names = cursor.parenthesizedList(dottedName);
  const token = cursor.peek();
  cursor.expect('VALUES');
  const values = cursor.parenthesizedList(expression);
  if (values.length === names.length) return { when, condition, action: names.map((name, i) => [name, values[i]]) };
  const message = `INSERT names ${names.length} columns, and has ${values.length} values.`;
  throw cursor.error('_LEGACY_ERROR_TEMP_0006', message, token);
}
