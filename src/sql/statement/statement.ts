import { notImplemented } from '../../errors/index.js';
import type { QueryNode } from '../../syntax/query.js';
import type { Cache, Insert, Statement } from '../../syntax/statement.js';
import { type Cursor, keywords } from '../cursor.js';
import { primary } from '../expression/primary.js';
import { query, startsQuery, underCtes, withClause } from '../query/query.js';
import { fromClause, tableName } from '../query/relation.js';
import { create, table } from './create.js';
import { insert } from './insert.js';
import { describe, show } from './inspect.js';
import { scriptRules } from './on-request.js';
import { nameOrString, partitionValues, properties, SCHEMA_WORDS, unbuilt } from './parts.js';

const OTHER_COMMANDS = keywords(`
  ADD BEGIN CALL COMMIT CONVERT COPY DFS EXPORT FSCK GENERATE GRANT IMPORT LIST LOAD LOCK MAP REDUCE REORG RESTORE
  REVOKE ROLLBACK START UNLOCK`);

const MAINTENANCE = keywords('ANALYZE MSCK OPTIMIZE REFRESH REPAIR VACUUM');

export function statement(cursor: Cursor): Statement {
  if (OTHER_COMMANDS.has(cursor.key())) throw notImplemented(`the ${cursor.key()} command`);
  if (cursor.take('CREATE')) return create(cursor);
  if (cursor.take('REPLACE', 'TABLE')) {
    return { ...table(cursor, { target: tableName(cursor), ifExists: 'replace' }, false), mustExist: true };
  }
  if (cursor.take('DROP')) return drop(cursor);
  if (cursor.take('ALTER')) return scriptRules().alter(cursor);
  if (cursor.take('COMMENT', 'ON')) return scriptRules().commentOn(cursor);
  if (cursor.take('TRUNCATE', 'TABLE')) {
    return { kind: 'truncate', target: tableName(cursor), partitions: [partitionValues(cursor)] };
  }
  if (cursor.take('SET')) return set(cursor);
  if (cursor.take('USE')) return scriptRules().use(cursor);
  if (cursor.take('DECLARE')) return scriptRules().declare(cursor);
  if (cursor.take('EXECUTE', 'IMMEDIATE')) return scriptRules().executeImmediate(cursor);
  if (cursor.take('EXPLAIN')) {
    const mode = cursor.takeAny('EXTENDED', 'FORMATTED', 'CODEGEN', 'COST');
    const explained = cursor.nested(statement);
    if (explained.kind !== 'query') throw notImplemented('EXPLAIN of a command');
    return { kind: 'explain', extended: mode === 'EXTENDED', query: explained.query };
  }
  if (cursor.takeAny('DESCRIBE', 'DESC')) return describe(cursor);
  if (cursor.take('SHOW')) return show(cursor);
  if (MAINTENANCE.has(cursor.key())) return scriptRules().maintenance(cursor);
  return cache(cursor) ?? overRows(cursor);
}

/** A query, or a command that changes rows. Each may follow a WITH clause. */
function overRows(cursor: Cursor): Statement {
  const ctesSoFar = withClause(cursor);
  if (cursor.at('WITH')) throw cursor.unexpected('a comma or a query');
  const scoped = (command: Insert): Insert => ({ ...command, query: underCtes(ctesSoFar(), command.query) });
  if (cursor.take('INSERT')) return scoped(insert(cursor));
  if (cursor.take('UPDATE')) return { ...scriptRules().update(cursor), ctes: ctesSoFar() };
  if (cursor.take('DELETE')) return { ...scriptRules().deletion(cursor), ctes: ctesSoFar() };
  if (cursor.take('MERGE')) return { ...scriptRules().merge(cursor), ctes: ctesSoFar() };
  if (!startsMultiInsert(cursor)) {
    const child = query(cursor);
    return { kind: 'query', query: underCtes(ctesSoFar(), child) };
  }
  cursor.expect('FROM');
  const from: QueryNode = fromClause(cursor);
  const inserts: Insert[] = [];
  while (cursor.take('INSERT')) inserts.push(insert(cursor, from));
  return { kind: 'multiInsert', inserts: inserts.map(scoped) };
}

function startsMultiInsert(cursor: Cursor): boolean {
  for (let at = 1; cursor.at('FROM') && cursor.peek(at).kind !== 'end'; at++) {
    if (cursor.key(at) === 'INSERT' && ['INTO', 'OVERWRITE'].includes(cursor.key(at + 1))) return true;
  }
  return false;
}

function drop(cursor: Cursor): Statement {
  const temporary = !!cursor.takeAny('TEMPORARY', 'TEMP');
  if (!temporary && cursor.at('VARIABLE')) throw cursor.unexpected('TEMPORARY');
  const what = temporary
    ? cursor.expectAny('FUNCTION', 'VARIABLE', 'VAR')
    : cursor.takeAny('TABLE', 'VIEW', 'FUNCTION', 'CATALOG', ...SCHEMA_WORDS);
  if (!what) throw unbuilt(cursor, 'DROP');
  const head = { ifExists: cursor.take('IF', 'EXISTS'), target: tableName(cursor) };
  if (what === 'FUNCTION') return { kind: 'dropFunction', ...head, temporary };
  if (temporary) return { kind: 'dropVariable', ...head };
  if (what === 'TABLE') cursor.take('PURGE');
  if (what === 'TABLE' || what === 'VIEW') return { kind: 'drop', what: what === 'TABLE' ? 'table' : 'view', ...head };
  const cascade = cursor.takeAny('CASCADE', 'RESTRICT') === 'CASCADE';
  return { kind: 'dropSchema', ...head, cascade, isCatalog: what === 'CATALOG' };
}

/** The forms of SET that do not name a setting. */
function set(cursor: Cursor): Statement {
  if (cursor.takeAny('VARIABLE', 'VAR')) return scriptRules().setVariables(cursor);
  if (cursor.take('CATALOG')) return { kind: 'use', what: 'catalog', target: nameOrString(cursor) };
  if (!cursor.take('TIME', 'ZONE')) throw notImplemented(cursor.at('ROLE') ? 'SET ROLE' : 'SET -v');
  return { kind: 'setTimeZone', zone: cursor.take('LOCAL') ? undefined : primary(cursor) };
}

function cache(cursor: Cursor): Cache | undefined {
  if (cursor.take('CLEAR', 'CACHE')) return { kind: 'cache', mode: 'off' };
  if (cursor.take('UNCACHE', 'TABLE')) {
    return { kind: 'cache', mode: 'off', ifExists: cursor.take('IF', 'EXISTS'), target: tableName(cursor) };
  }
  if (!cursor.take('CACHE')) return undefined;
  const mode = cursor.take('LAZY') ? 'lazy' : 'now';
  if (!cursor.take('TABLE')) throw unbuilt(cursor, 'CACHE');
  const target = tableName(cursor);
  if (cursor.take('OPTIONS')) properties(cursor);
  return {
    kind: 'cache',
    mode,
    target,
    query: cursor.take('AS') || startsQuery(cursor, 0) ? query(cursor) : undefined,
  };
}
