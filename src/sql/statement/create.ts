import { notImplemented } from '../../errors/index.js';
import type { QueryNode } from '../../syntax/query.js';
import type {
  ColumnDefinition,
  Constraint,
  Create,
  CreateTable,
  CreateView,
  Statement,
} from '../../syntax/statement.js';
import type { Cursor } from '../cursor.js';
import { expression } from '../expression/operators.js';
import { declaredName, dottedName, endsItem, identifier } from '../names.js';
import { query, startsQuery } from '../query/query.js';
import { tableName } from '../query/relation.js';
import { adjacentStrings } from '../strings.js';
import { scriptRules } from './on-request.js';
import { columnDefinition, constraint, properties, SCHEMA_WORDS, unbuilt } from './parts.js';

type Clauses = Pick<CreateTable, 'comment' | 'properties' | 'format' | 'options' | 'partitionBy'>;

/** What follows CREATE. */
export function create(cursor: Cursor): Statement {
  const replace = cursor.take('OR', 'REPLACE');
  const global = cursor.take('GLOBAL');
  const temporary = !!(global ? cursor.expectAny('TEMPORARY', 'TEMP') : cursor.takeAny('TEMPORARY', 'TEMP'));
  cursor.take('EXTERNAL');
  const what = cursor.takeAny('TABLE', 'VIEW', 'FUNCTION', 'CATALOG', ...SCHEMA_WORDS);
  if (!what) throw unbuilt(cursor, 'CREATE');
  const token = cursor.peek();
  const ignore = cursor.take('IF', 'NOT', 'EXISTS');
  if (ignore && (replace || temporary)) {
    const errorClass = replace ? 'CREATE_VIEW_WITH_IF_NOT_EXISTS_AND_REPLACE' : '_LEGACY_ERROR_TEMP_0053';
    throw cursor.error(errorClass, `IF NOT EXISTS does not go with ${replace ? 'OR REPLACE' : 'TEMPORARY'}.`, token);
  }
  const head: Create = { target: tableName(cursor), ifExists: replace ? 'replace' : ignore ? 'ignore' : 'fail' };
  if (what === 'FUNCTION') return scriptRules().routine(cursor, head, temporary);
  const typed = cursor.at('(') && !endsItem(cursor, 2) && cursor.key(2) !== 'COMMENT';
  if (what === 'TABLE' || (temporary && typed)) return table(cursor, head, temporary);
  if (what === 'VIEW') return view(cursor, head, global ? 'global' : temporary ? 'temporary' : 'permanent');
  return { kind: 'createSchema', ...head, ...clauses(cursor), isCatalog: what === 'CATALOG' };
}

function view(cursor: Cursor, head: Create, lifetime: CreateView['lifetime']): CreateView {
  const comments: (string | undefined)[] = [];
  const commentedName = (): string => {
    const name = declaredName(cursor);
    comments.push(cursor.take('COMMENT') ? adjacentStrings(cursor) : undefined);
    return name;
  };
  const columns = cursor.at('(') ? cursor.parenthesizedList(commentedName) : undefined;
  const { format, options, ...description } = clauses(cursor);
  const path = options?.get('path');
  const body = (): QueryNode => {
    if (format && path !== undefined) return { kind: 'table', name: [format, path], options };
    cursor.expect('AS');
    return query(cursor);
  };
  return { kind: 'createView', ...head, ...description, lifetime, columns, comments, query: body() };
}

/** What follows a table's name in CREATE TABLE and REPLACE TABLE. */
export function table(cursor: Cursor, head: Create, temporary: boolean): CreateTable {
  cursor.takeAny('SHALLOW', 'DEEP');
  const copy = cursor.takeAny('LIKE', 'CLONE');
  const like = copy && { source: tableName(cursor), withRows: copy === 'CLONE' };
  const columns: ColumnDefinition[] = [];
  const constraints: Constraint[] = [];
  if (cursor.at('(') && !startsQuery(cursor, 1)) {
    cursor.parenthesizedList(() => {
      const found = constraint(cursor);
      return found ? constraints.push(found) : columns.push(columnDefinition(cursor));
    });
  }
  const rest = clauses(cursor, columns);
  const selected = cursor.take('AS') || startsQuery(cursor, 0);
  return {
    kind: 'createTable',
    ...head,
    ...rest,
    temporary,
    like,
    columns: columns.length > 0 ? columns : undefined,
    constraints,
    query: selected ? query(cursor) : undefined,
  };
}

/** The clauses after a name or its columns, in any order. A partition column that has a type is added to `columns`. */
function clauses(cursor: Cursor, columns: ColumnDefinition[] = []): Clauses {
  const found: { -readonly [Key in keyof Clauses]: Clauses[Key] } = { partitionBy: [] };
  const partitionColumn = (): string[] => {
    if (endsItem(cursor, 1)) return [identifier(cursor)];
    if (cursor.key(1) !== '(') return [columns[columns.push(columnDefinition(cursor)) - 1].name];
    // A transform, such as days(time), only lays files out.
    expression(cursor);
    return [];
  };
  const addOptions = (options: Iterable<readonly [string, string]>): void => {
    const named = Array.from(options, ([key, value]) => [/^path$/i.test(key) ? 'path' : key, value] as const);
    found.options = new Map([...(found.options ?? []), ...named]);
  };
  for (;;) {
    if (cursor.take('COMMENT')) found.comment = adjacentStrings(cursor);
    else if (cursor.take('USING') || cursor.take('STORED', 'AS'))
      found.format = dottedName(cursor).at(-1)!.toLowerCase();
    else if (cursor.take('PARTITIONED', 'BY')) found.partitionBy = cursor.parenthesizedList(partitionColumn).flat();
    else if (cursor.take('OPTIONS')) addOptions(properties(cursor));
    else if (cursor.take('LOCATION') || cursor.take('MANAGED', 'LOCATION'))
      addOptions([['path', adjacentStrings(cursor)]]);
    else if (cursor.take('WITH', 'SCHEMA')) schemaMode(cursor);
    else if (cursor.take('TBLPROPERTIES') || cursor.take('WITH', 'DBPROPERTIES') || cursor.take('WITH', 'PROPERTIES'))
      found.properties = properties(cursor);
    else if (
      ['ROW', 'STORED', 'SKEWED', 'DEFAULT', 'PARTITIONED'].includes(cursor.key()) ||
      cursor.key(-1) === 'INPUTFORMAT'
    )
      throw notImplemented(`${cursor.key()} ${cursor.key(1)} in CREATE`);
    else if (!skipLayout(cursor)) return found;
  }
}

function schemaMode(cursor: Cursor): void {
  if (!cursor.takeAny('BINDING', 'COMPENSATION')) throw unbuilt(cursor, 'a view WITH SCHEMA');
}

/** Steps over a clause that says how rows lie in files, which a table in memory has no use for. */
export function skipLayout(cursor: Cursor): boolean {
  if (cursor.take('INTO')) {
    cursor.next();
    cursor.expect('BUCKETS');
  } else if (cursor.key(1) === 'BY' && cursor.takeAny('CLUSTER', 'CLUSTERED', 'SORTED')) {
    cursor.next();
    if (!cursor.takeAny('AUTO', 'NONE')) cursor.skipParentheses();
  } else {
    return false;
  }
  return true;
}
