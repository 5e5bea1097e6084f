import type { ExprNode } from '../syntax/expr.js';
import type { Statement } from '../syntax/statement.js';
import { type DataType, StructType } from '../types/index.js';
import { Settings } from '../values/settings.js';
import { Cursor } from './cursor.js';
import { column, dataType } from './data-type.js';
import { namedExpression } from './expression/operators.js';
import { dottedName } from './names.js';
import { settingStatement } from './statement/setting.js';
import { statement } from './statement/statement.js';
import { substituted } from './substitute.js';

export { parseName } from './names.js';

function parseAll<Result>(text: string, settings: Settings, rule: (cursor: Cursor) => Result): Result {
  const cursor = new Cursor(text, settings);
  if (cursor.peek().kind === 'end') throw cursor.error('PARSE_EMPTY_STATEMENT', 'The text is empty.');
  const result = rule(cursor);
  cursor.expectEnd();
  return result;
}

/** Reads one expression, which may have an alias. */
export function parseExpression(text: string, settings: Settings): ExprNode {
  return parseAll(substituted(text, settings), settings, namedExpression);
}

/** Reads one query or command. Text that was computed from values is not `written`, and has no setting put in it. */
export function parseStatement(given: string, settings: Settings, written = true): Statement {
  const text = written ? substituted(given, settings) : given;
  return settingStatement(text) ?? parseAll(text, settings, statement);
}

/** Reads a name as SQL writes it, such as that of a view: ``global_temp.`my view` ``. */
export function parseIdentifier(text: string): string[] {
  return parseAll(text, new Settings(), dottedName);
}

/** Reads a type, such as `ARRAY<DECIMAL(10,2)>`. */
export function parseDataType(text: string, settings = new Settings()): DataType {
  return parseAll(text, settings, dataType);
}

/** Reads a list of columns, such as `a INT, b STRING`, or a struct type. */
export function parseSchema(text: string, settings = new Settings()): StructType {
  return parseAll(text, settings, cursor => {
    if (cursor.at('STRUCT', '<') || cursor.at('STRUCT', '<>')) return dataType(cursor) as StructType;
    return new StructType(cursor.list(() => column(cursor, true)));
  });
}
