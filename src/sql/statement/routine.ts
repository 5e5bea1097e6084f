import { notImplemented } from '../../errors/index.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { QueryNode } from '../../syntax/query.js';
import type { ColumnDefinition, Create, CreateFunction } from '../../syntax/statement.js';
import type { Cursor } from '../cursor.js';
import { column, dataType } from '../data-type.js';
import { expression } from '../expression/operators.js';
import { identifier } from '../names.js';
import { query, startsQuery } from '../query/query.js';
import { adjacentStrings } from '../strings.js';
import { columnDefinition } from './parts.js';

/** The words of clauses that describe a function, and change no answer. */
const TRAITS = 'NOT DETERMINISTIC CONTAINS READS MODIFIES NO SQL DATA CALLED ON NULL INPUT SECURITY INVOKER DEFINER';

function parameter(cursor: Cursor): ColumnDefinition {
  for (let at = 1; ![',', ')', ''].includes(cursor.key(at)); at++) {
    if (cursor.key(at) !== 'GENERATED') continue;
    const errorClass = 'INVALID_SQL_SYNTAX.CREATE_FUNC_WITH_GENERATED_COLUMNS_AS_PARAMETERS';
    throw cursor.error(errorClass, 'A parameter cannot be generated. Give it a DEFAULT.');
  }
  return columnDefinition(cursor);
}

/** A query as one value. With no FROM or other clause, that is its only item. */
function singleValue(rows: QueryNode): ExprNode {
  const isBare = rows.kind === 'specification' && rows.child.kind === 'source' && !rows.groupBy && !rows.having;
  if (!isBare || rows.items.length > 1) return { kind: 'subquery', mode: 'scalar', query: rows, values: [] };
  const [item] = rows.items;
  return item.kind === 'alias' ? item.child : item;
}

/** What follows a function's name in CREATE FUNCTION. */
export function routine(cursor: Cursor, head: Create, temporary: boolean): CreateFunction {
  if (cursor.at('AS')) throw notImplemented('a function that is a Java class. Use spark.udf.register');
  const parameters = cursor.parenthesizedList(parameter, true);
  const isTable = cursor.take('RETURNS', 'TABLE');
  const columns = isTable && cursor.at('(') ? cursor.parenthesizedList(() => column(cursor)) : undefined;
  const type = !isTable && cursor.key(1) !== 'NULL' && cursor.take('RETURNS') ? dataType(cursor) : undefined;
  let comment: string | undefined;
  while (!cursor.take('RETURN')) {
    if (cursor.take('COMMENT')) comment = adjacentStrings(cursor);
    else if (cursor.at('RETURNS', 'NULL')) throw notImplemented('RETURNS NULL ON NULL INPUT');
    else if (cursor.take('SPECIFIC')) identifier(cursor);
    else if (cursor.take('LANGUAGE') && !cursor.at('SQL')) throw notImplemented(`a function in ${cursor.key()}`);
    else if (!cursor.takeAny(...TRAITS.split(' '))) throw cursor.unexpected('RETURN');
  }
  const isQuery =
    startsQuery(cursor, 0) ||
    (cursor.at('(') && startsQuery(cursor, 1) && cursor.peek(cursor.pastParentheses(0)).kind === 'end');
  if (isTable && !isQuery) {
    throw cursor.error(
      'USER_DEFINED_FUNCTIONS.SQL_TABLE_UDF_BODY_MUST_BE_A_QUERY',
      'A table function returns a query.',
    );
  }
  const body = isTable
    ? { rows: query(cursor), columns }
    : { value: startsQuery(cursor, 0) ? singleValue(query(cursor)) : expression(cursor), type };
  return { kind: 'createFunction', ...head, temporary, parameters, comment, body };
}
