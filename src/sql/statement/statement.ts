import { notImplemented } from '../../errors/index.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { Insert, Statement } from '../../syntax/statement.js';
import { type Cursor, keywords } from '../cursor.js';
import { primary } from '../expression/primary.js';
import { dottedName, identifier, nameList } from '../names.js';
import { query, startsQuery, withCtes } from '../query/query.js';
import { tableName } from '../query/relation.js';
import { stringToken } from '../strings.js';
import { create } from './create.js';

const OTHER_COMMANDS = keywords(`
  ADD ALTER ANALYZE BEGIN CACHE CALL CLEAR COMMENT DECLARE DELETE EXECUTE LIST LOAD MERGE MSCK REFRESH REPAIR REPLACE
  UNCACHE UPDATE USE`);

export function statement(cursor: Cursor): Statement {
  if (OTHER_COMMANDS.has(cursor.key())) throw notImplemented(`the ${cursor.key()} command`);
  if (cursor.take('CREATE')) return create(cursor);
  if (cursor.take('DROP')) return drop(cursor);
  if (cursor.take('TRUNCATE', 'TABLE')) return { kind: 'truncate', target: tableName(cursor) };
  if (cursor.take('SET', 'TIME', 'ZONE')) {
    return { kind: 'setTimeZone', zone: cursor.take('LOCAL') ? undefined : primary(cursor) };
  }
  if (cursor.take('EXPLAIN')) {
    const mode = cursor.takeAny('EXTENDED', 'FORMATTED', 'CODEGEN', 'COST');
    return { kind: 'explain', extended: mode === 'EXTENDED', query: query(cursor) };
  }
  if (cursor.takeAny('DESCRIBE', 'DESC')) return describe(cursor);
  if (cursor.take('SHOW')) return show(cursor);
  const underCtes = withCtes(cursor);
  if (cursor.at('WITH')) throw cursor.unexpected('a comma or a query');
  if (!cursor.take('INSERT')) return { kind: 'query', query: underCtes(query(cursor)) };
  const command = insert(cursor);
  return { ...command, query: underCtes(command.query) };
}

function drop(cursor: Cursor): Statement {
  const what = cursor.takeAny('TABLE', 'VIEW');
  if (!what) throw notImplemented(`DROP ${identifier(cursor).toUpperCase()}`);
  const ifExists = cursor.take('IF', 'EXISTS');
  const target = tableName(cursor);
  if (what === 'TABLE') cursor.take('PURGE');
  return { kind: 'drop', what: what === 'TABLE' ? 'table' : 'view', target, ifExists };
}

function describe(cursor: Cursor): Statement {
  if (cursor.peek(1).kind !== 'end' && cursor.takeAny('FUNCTION', 'DATABASE', 'SCHEMA', 'EXTENDED', 'FORMATTED')) {
    throw notImplemented(`DESCRIBE ${cursor.key(-1)}`);
  }
  const isQuery = (cursor.peek(1).kind !== 'end' && cursor.take('QUERY')) || startsQuery(cursor, 0);
  return { kind: 'describe', query: isQuery ? query(cursor) : tableName(cursor) };
}

function show(cursor: Cursor): Statement {
  const what = cursor.takeAny('TABLES', 'VIEWS');
  if (!what) throw notImplemented(`SHOW ${identifier(cursor).toUpperCase()}`);
  const namespace = cursor.takeAny('FROM', 'IN') && dottedName(cursor).at(-1);
  const pattern = cursor.take('LIKE') || cursor.peek().kind === 'string' ? stringToken(cursor) : undefined;
  return { kind: 'show', what: what === 'TABLES' ? 'tables' : 'views', namespace, pattern };
}

function insert(cursor: Cursor): Insert {
  const overwrite = cursor.expectAny('INTO', 'OVERWRITE') === 'OVERWRITE';
  cursor.take('TABLE');
  const target = tableName(cursor);
  const fixedValue = (): [string, ExprNode][] => {
    const column = identifier(cursor);
    return cursor.take('=') ? [[column, primary(cursor)]] : [];
  };
  const partition = cursor.take('PARTITION') ? cursor.parenthesizedList(fixedValue).flat() : [];
  const listed = cursor.at('(') && !startsQuery(cursor, 1) ? nameList(cursor) : undefined;
  const columns = cursor.take('BY', 'NAME') ? 'byName' : listed;
  return { kind: 'insert', target, overwrite, partition, columns, query: query(cursor) };
}
