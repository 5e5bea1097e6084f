import { notImplemented } from '../../errors/index.js';
import type { ColumnDefinition, Constraint, PartitionValues, Properties, TableName } from '../../syntax/statement.js';
import type { Cursor } from '../cursor.js';
import { dataType } from '../data-type.js';
import { expression } from '../expression/operators.js';
import { primary } from '../expression/primary.js';
import { declaredName, dottedName, endsItem, identifier, isName, nameList } from '../names.js';
import { tableName } from '../query/relation.js';
import { adjacentStrings } from '../strings.js';

export const SCHEMA_WORDS = ['SCHEMA', 'DATABASE', 'NAMESPACE'];

/** The error for a command that starts with these words and goes on with one that is not built. */
export function unbuilt(cursor: Cursor, start: string): Error {
  return isName(cursor.peek()) ? notImplemented(`${start} ${cursor.key()}`.trim()) : cursor.unexpected('a keyword');
}

/** Steps over a keyword that could also be the whole name after it. */
export const takeBeforeName = <Key extends string>(cursor: Cursor, ...keys: Key[]): Key | undefined =>
  isName(cursor.peek(1)) || cursor.peek(1).kind === 'string' ? cursor.takeAny(...keys) : undefined;

export const nameOrString = (cursor: Cursor): TableName =>
  cursor.peek().kind === 'string' ? { kind: 'table', name: [adjacentStrings(cursor)] } : tableName(cursor);

export const propertyKey = (cursor: Cursor): string =>
  cursor.peek().kind === 'string' ? adjacentStrings(cursor) : dottedName(cursor).join('.');

/** `(key = value, ...)`, in which the `=` may be left out. */
export function properties(cursor: Cursor): Properties {
  const property = (): [string, string] => {
    const isText = cursor.peek().kind === 'string';
    const key = isText ? cursor.next().text.slice(1, -1) : propertyKey(cursor);
    cursor.take('=');
    if (cursor.peek().kind === 'string') return [key, adjacentStrings(cursor)];
    if (endsItem(cursor, 0)) throw cursor.unexpected(`a value for ${key}`);
    return [key, (cursor.takeAny('-') ?? '') + cursor.next().text.toLowerCase()];
  };
  return new Map(cursor.parenthesizedList(property));
}

/** A type, with the length of a CHAR or a VARCHAR. */
export function columnType(cursor: Cursor): Pick<ColumnDefinition, 'dataType' | 'limit'> {
  const isLimited = ['CHAR', 'CHARACTER', 'VARCHAR'].includes(cursor.key());
  const limit = isLimited ? { length: Number(cursor.peek(2).text), padded: !cursor.at('VARCHAR') } : undefined;
  return { dataType: dataType(cursor), limit };
}

export const commentOf = (cursor: Cursor): Pick<ColumnDefinition, 'metadata'> => ({
  metadata: { comment: adjacentStrings(cursor) },
});

export function columnDefinition(cursor: Cursor): ColumnDefinition {
  const name = declaredName(cursor);
  if (cursor.at('.')) throw notImplemented('ALTER TABLE on a field inside a column');
  let column: ColumnDefinition = { name, ...columnType(cursor), nullable: true };
  for (;;) {
    if (cursor.take('NOT', 'NULL')) column = { ...column, nullable: false };
    else if (cursor.take('DEFAULT')) column = { ...column, fallback: expression(cursor) };
    else if (cursor.take('COMMENT')) column = { ...column, ...commentOf(cursor) };
    else if (cursor.at('GENERATED')) throw notImplemented('generated and identity columns');
    else if (!cursor.take('PRIMARY', 'KEY')) return column;
  }
}

/** The constraint that comes next, if one does. */
export function constraint(cursor: Cursor): Constraint | undefined {
  const isNamed = ['CHECK', 'PRIMARY', 'FOREIGN', 'UNIQUE'].includes(cursor.key(2)) && cursor.take('CONSTRAINT');
  const name = isNamed ? identifier(cursor) : '';
  if (cursor.key(1) === '(' && cursor.take('CHECK')) return { name, condition: cursor.parenthesized(expression) };
  const isKey = cursor.take('PRIMARY', 'KEY') || cursor.take('FOREIGN', 'KEY');
  if (!isKey && !(cursor.key(1) === '(' && cursor.take('UNIQUE'))) return undefined;
  nameList(cursor);
  if (cursor.take('REFERENCES')) dottedName(cursor);
  cursor.skipParentheses();
  while (cursor.takeAny('NOT', 'ENFORCED', 'RELY', 'NORELY'));
  return { name };
}

/** The columns of `PARTITION (...)` that have a value. */
export function partitionValues(cursor: Cursor): PartitionValues {
  const fixedValue = (): PartitionValues => {
    const column = identifier(cursor);
    return cursor.take('=') ? [[column, primary(cursor)]] : [];
  };
  return cursor.take('PARTITION') ? cursor.parenthesizedList(fixedValue).flat() : [];
}
