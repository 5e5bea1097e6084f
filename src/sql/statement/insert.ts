import { notImplemented } from '../../errors/index.js';
import type { QueryNode } from '../../syntax/query.js';
import type { Insert } from '../../syntax/statement.js';
import type { Cursor } from '../cursor.js';
import { expression } from '../expression/operators.js';
import { nameList } from '../names.js';
import { organized, query, startsQuery } from '../query/query.js';
import { tableName } from '../query/relation.js';
import { select } from '../query/select.js';
import { partitionValues } from './parts.js';

/** What follows INSERT. `from` is given when FROM was written first. */
export function insert(cursor: Cursor, from?: QueryNode): Insert {
  const overwrite = cursor.expectAny('INTO', 'OVERWRITE') === 'OVERWRITE';
  if (overwrite && (cursor.at('LOCAL', 'DIRECTORY') || cursor.at('DIRECTORY'))) {
    throw notImplemented('INSERT OVERWRITE DIRECTORY. SQL writes no files: use df.write');
  }
  cursor.take('TABLE');
  const target = tableName(cursor);
  const partition = partitionValues(cursor);
  if (cursor.at('IF', 'NOT')) throw notImplemented('IF NOT EXISTS in INSERT');
  const listed = cursor.at('(') && !startsQuery(cursor, 1) ? nameList(cursor) : undefined;
  const columns = cursor.take('BY', 'NAME') ? 'byName' : listed;
  const replaces = cursor.take('REPLACE', 'WHERE') ? expression(cursor) : undefined;
  const rows = from ? organized(cursor, select(cursor, from)) : query(cursor);
  return { kind: 'insert', target, overwrite, partition, replaces, columns, query: rows };
}
