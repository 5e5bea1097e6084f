import { notImplemented } from '../../errors/index.js';
import type { ColumnDefinition, Create, CreateTable, CreateView, Statement } from '../../syntax/statement.js';
import type { Cursor } from '../cursor.js';
import { column } from '../data-type.js';
import { expression } from '../expression/operators.js';
import { declaredName, dottedName, endsItem, identifier } from '../names.js';
import { query, startsQuery } from '../query/query.js';
import { tableName } from '../query/relation.js';
import { stringToken } from '../strings.js';

/** What follows CREATE. */
export function create(cursor: Cursor): Statement {
  const replace = cursor.take('OR', 'REPLACE');
  const global = cursor.take('GLOBAL');
  const temporary = !!(global ? cursor.expectAny('TEMPORARY', 'TEMP') : cursor.takeAny('TEMPORARY', 'TEMP'));
  const what = cursor.takeAny('TABLE', 'VIEW');
  if (!what) throw notImplemented(`CREATE ${identifier(cursor).toUpperCase()}`);
  const token = cursor.peek();
  const ignore = cursor.take('IF', 'NOT', 'EXISTS');
  if (ignore && (replace || temporary)) {
    const errorClass = replace ? 'CREATE_VIEW_WITH_IF_NOT_EXISTS_AND_REPLACE' : '_LEGACY_ERROR_TEMP_0053';
    throw cursor.error(errorClass, `IF NOT EXISTS does not go with ${replace ? 'OR REPLACE' : 'TEMPORARY'}.`, token);
  }
  const head: Create = { target: tableName(cursor), ifExists: replace ? 'replace' : ignore ? 'ignore' : 'fail' };
  const typed = cursor.at('(') && !endsItem(cursor, 2) && cursor.key(2) !== 'COMMENT';
  if (what === 'TABLE' || (temporary && typed)) return table(cursor, head, temporary);
  return view(cursor, head, global ? 'global' : temporary ? 'temporary' : 'permanent');
}

function view(cursor: Cursor, head: Create, lifetime: CreateView['lifetime']): CreateView {
  const commentedName = (): string => {
    const name = declaredName(cursor);
    if (cursor.take('COMMENT')) stringToken(cursor);
    return name;
  };
  const columns = cursor.at('(') ? cursor.parenthesizedList(commentedName) : undefined;
  while (skipDescription(cursor));
  if (cursor.at('USING')) throw notImplemented('a view over files. Load them with spark.read');
  cursor.expect('AS');
  return { kind: 'createView', ...head, lifetime, columns, query: query(cursor) };
}

function table(cursor: Cursor, head: Create, temporary: boolean): CreateTable {
  const columns = cursor.at('(') && !startsQuery(cursor, 1) ? cursor.parenthesizedList(columnDefinition) : undefined;
  if (cursor.take('USING')) dottedName(cursor);
  const partitionColumn = (): string => {
    if (endsItem(cursor, 1)) return identifier(cursor);
    const definition = column(cursor);
    columns?.push(definition);
    return definition.name;
  };
  let partitionBy: string[] = [];
  for (;;) {
    if (cursor.take('PARTITIONED', 'BY')) partitionBy = cursor.parenthesizedList(partitionColumn);
    else if (cursor.take('STORED', 'AS')) identifier(cursor);
    else if (cursor.at('LOCATION') || cursor.at('OPTIONS')) throw notImplemented('a table over files. Use spark.read');
    else if (!skipDescription(cursor)) break;
  }
  const selected = cursor.take('AS') || startsQuery(cursor, 0);
  return { kind: 'createTable', ...head, temporary, columns, partitionBy, query: selected ? query(cursor) : undefined };
}

function columnDefinition(cursor: Cursor): ColumnDefinition {
  const isLimited = ['CHAR', 'CHARACTER', 'VARCHAR'].includes(cursor.key(1));
  const limit = isLimited ? { length: Number(cursor.peek(3).text), padded: cursor.key(1) !== 'VARCHAR' } : undefined;
  const field = column(cursor);
  const fallback = cursor.take('DEFAULT') ? expression(cursor) : undefined;
  const required = cursor.take('NOT', 'NULL');
  if (cursor.take('COMMENT')) stringToken(cursor);
  return { ...field, nullable: field.nullable && !required, fallback, limit };
}

/** Steps over a comment or a list of properties, neither of which changes an answer. */
function skipDescription(cursor: Cursor): boolean {
  if (cursor.take('COMMENT')) stringToken(cursor);
  else if (cursor.take('TBLPROPERTIES')) cursor.parenthesizedList(expression);
  else return false;
  return true;
}
