import { notImplemented } from '../../errors/index.js';
import type { Alter, ColumnChange, ColumnDefinition, Position, Statement } from '../../syntax/statement.js';
import type { Cursor } from '../cursor.js';
import { expression } from '../expression/operators.js';
import { dottedName, endsItem, identifier } from '../names.js';
import { query } from '../query/query.js';
import { tableName } from '../query/relation.js';
import { adjacentStrings } from '../strings.js';
import { skipLayout } from './create.js';
import {
  columnDefinition,
  columnType,
  commentOf,
  constraint,
  partitionValues,
  properties,
  propertyKey,
  SCHEMA_WORDS,
  unbuilt,
} from './parts.js';

function subject(cursor: Cursor, command: string): Alter {
  const word = cursor.takeAny('TABLE', 'VIEW', ...SCHEMA_WORDS);
  if (!word) throw unbuilt(cursor, command);
  const what = word === 'TABLE' ? 'table' : word === 'VIEW' ? 'view' : 'schema';
  return { kind: 'alter', what, target: tableName(cursor) };
}

/** What follows COMMENT ON. */
export function commentOn(cursor: Cursor): Alter {
  const head = subject(cursor, 'COMMENT ON');
  cursor.expect('IS');
  return { ...head, comment: cursor.take('NULL') ? '' : adjacentStrings(cursor) };
}

/** What follows ALTER. */
export function alter(cursor: Cursor): Statement {
  const head = subject(cursor, 'ALTER');
  const { what, target } = head;
  if (cursor.take('RENAME', 'TO')) return { ...head, renameTo: tableName(cursor) };
  if (/PROPERTIES$/.test(cursor.key(1)) && cursor.takeAny('SET', 'UNSET')) {
    const sets = cursor.key(-1) === 'SET';
    cursor.next();
    cursor.take('IF', 'EXISTS');
    return sets
      ? { ...head, properties: properties(cursor) }
      : { ...head, unset: cursor.parenthesizedList(propertyKey) };
  }
  if (what === 'view' && cursor.take('AS')) {
    return { ...head, query: query(cursor) };
  }
  const isIdle =
    cursor.at('OWNER', 'TO') ||
    cursor.at('SET', 'OWNER') ||
    cursor.at('RECOVER', 'PARTITIONS') ||
    (what === 'schema' && cursor.at('SET', 'LOCATION')) ||
    (cursor.at('ADD') && cursor.key(cursor.key(1) === 'IF' ? 4 : 1) === 'PARTITION');
  if (isIdle) cursor.skipRest();
  if (isIdle || skipLayout(cursor)) return head;
  if (what !== 'table') throw unbuilt(cursor, `ALTER ${what.toUpperCase()} ...`);
  if (cursor.take('ADD')) {
    const addConstraint = constraint(cursor);
    return addConstraint ? { ...head, addConstraint } : { ...head, columns: columnList(cursor, addition) };
  }
  if (cursor.take('RENAME', 'COLUMN')) {
    const name = columnName(cursor);
    cursor.expect('TO');
    return { ...head, columns: [{ kind: 'change', name, to: { name: identifier(cursor) } }] };
  }
  if (cursor.takeAny('ALTER', 'CHANGE')) return { ...head, columns: columnList(cursor, change) };
  if (!cursor.take('DROP')) throw unbuilt(cursor, 'ALTER TABLE ...');
  const part = cursor.takeAny('CONSTRAINT', 'COLUMNS', 'COLUMN');
  const ifExists = cursor.take('IF', 'EXISTS');
  if (part === 'CONSTRAINT') return { ...head, dropConstraint: { name: identifier(cursor), ifExists } };
  if (part)
    return { ...head, columns: columnList(cursor, () => ({ kind: 'remove', name: columnName(cursor), ifExists })) };
  if (!cursor.at('PARTITION')) throw unbuilt(cursor, 'ALTER TABLE ... DROP');
  const partitions = cursor.list(partitionValues);
  cursor.take('PURGE');
  return { kind: 'truncate', target, partitions };
}

function columnList(cursor: Cursor, item: (cursor: Cursor) => ColumnChange): ColumnChange[] {
  cursor.takeAny('COLUMNS', 'COLUMN');
  return cursor.at('(') ? cursor.parenthesizedList(item) : cursor.list(item);
}

function columnName(cursor: Cursor): string {
  const [name, field] = dottedName(cursor);
  if (field !== undefined) throw notImplemented('ALTER TABLE on a field inside a column');
  return name;
}

function positionOf(cursor: Cursor): Position | undefined {
  if (cursor.take('AFTER')) return { after: identifier(cursor) };
  return cursor.take('FIRST') ? {} : undefined;
}

const addition = (cursor: Cursor): ColumnChange => ({
  kind: 'add',
  column: columnDefinition(cursor),
  position: positionOf(cursor),
});

function change(cursor: Cursor): ColumnChange {
  return { kind: 'change', name: columnName(cursor), to: changedParts(cursor), position: positionOf(cursor) };
}

function changedParts(cursor: Cursor): Partial<ColumnDefinition> {
  if (cursor.take('TYPE')) return columnType(cursor);
  if (cursor.take('COMMENT')) return commentOf(cursor);
  if (cursor.take('SET', 'NOT', 'NULL')) return { nullable: false };
  if (cursor.take('DROP', 'NOT', 'NULL')) return { nullable: true };
  if (cursor.take('SET', 'DEFAULT')) return { fallback: expression(cursor) };
  if (cursor.take('DROP', 'DEFAULT')) return { fallback: undefined };
  // Hive's form gives the whole new definition.
  return endsItem(cursor, 1) || cursor.at('AFTER') ? {} : columnDefinition(cursor);
}
