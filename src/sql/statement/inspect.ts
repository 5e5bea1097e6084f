import { notImplemented } from '../../errors/index.js';
import type { Show, Statement } from '../../syntax/statement.js';
import type { Cursor } from '../cursor.js';
import { dottedName, isName } from '../names.js';
import { query, startsQuery } from '../query/query.js';
import { tableName } from '../query/relation.js';
import { adjacentStrings } from '../strings.js';
import { propertyKey, SCHEMA_WORDS, takeBeforeName, unbuilt } from './parts.js';

/** What follows DESCRIBE. */
export function describe(cursor: Cursor): Statement {
  if (takeBeforeName(cursor, 'HISTORY', 'DETAIL', 'CATALOG')) throw notImplemented(`DESCRIBE ${cursor.key(-1)}`);
  const isFunction = cursor.key(1) !== '.' && cursor.peek(1).kind !== 'end' && cursor.take('FUNCTION');
  const isSchema = !isFunction && takeBeforeName(cursor, ...SCHEMA_WORDS);
  if (!isFunction && !isSchema) {
    const isQuery = cursor.peek(1).kind !== 'end' && cursor.take('QUERY');
    if (isQuery || (!takeBeforeName(cursor, 'TABLE') && startsQuery(cursor, 0))) {
      return { kind: 'describe', query: query(cursor) };
    }
  }
  const extended = !!takeBeforeName(cursor, 'EXTENDED', 'FORMATTED');
  if (isFunction && !isName(cursor.peek())) {
    const name = cursor.peek().kind === 'string' ? adjacentStrings(cursor) : cursor.next().text;
    return { kind: 'describeFunction', target: { kind: 'table', name: [name] } };
  }
  const target = tableName(cursor);
  if (isFunction || isSchema) return { kind: isFunction ? 'describeFunction' : 'describeSchema', target };
  if (cursor.at('PARTITION', '(') || cursor.at('AS', 'JSON')) throw unbuilt(cursor, 'DESCRIBE ...');
  return { kind: 'describe', query: target, extended, column: isName(cursor.peek()) ? dottedName(cursor) : undefined };
}

/** What follows SHOW. */
export function show(cursor: Cursor): Show {
  const functions = cursor.takeAny('USER', 'SYSTEM', 'ALL');
  const what = cursor.takeAny('SCHEMAS', 'DATABASES', 'NAMESPACES')
    ? 'SCHEMAS'
    : cursor.takeAny('TABLES', 'VIEWS', 'CATALOGS', 'CURRENT', 'FUNCTIONS', 'COLUMNS', 'PARTITIONS', 'TBLPROPERTIES');
  if (!what) throw unbuilt(cursor, 'SHOW');
  if (what === 'CURRENT') cursor.expectAny(...SCHEMA_WORDS);
  if (what === 'COLUMNS') cursor.expectAny('FROM', 'IN');
  const target = ['COLUMNS', 'PARTITIONS', 'TBLPROPERTIES'].includes(what) ? tableName(cursor) : undefined;
  if (cursor.at('PARTITION')) throw unbuilt(cursor, `SHOW ${what} ...`);
  const namespace = cursor.takeAny('FROM', 'IN') && tableName(cursor);
  cursor.take('LIKE');
  const pattern = cursor.at('(')
    ? cursor.parenthesized(propertyKey)
    : cursor.peek().kind === 'end'
      ? undefined
      : propertyKey(cursor);
  return { kind: 'show', what, target, namespace, pattern, functions };
}
