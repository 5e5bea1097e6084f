import type { ExprNode } from '../../syntax/expr.js';
import type { QueryNode } from '../../syntax/query.js';
import type { UnpivotClauseNode } from '../../syntax/sql.js';
import type { Cursor } from '../cursor.js';
import { namedExpression } from '../expression/operators.js';
import { atBareAlias, dottedName, identifier, nameList, tableAlias } from '../names.js';
import { callWith, ROW } from '../nodes.js';

const columnName = (cursor: Cursor): ExprNode => ({ kind: 'name', parts: dottedName(cursor) });

export function pivot(cursor: Cursor, child: QueryNode): QueryNode {
  cursor.expect('PIVOT', '(');
  const aggregates = cursor.list(namedExpression);
  cursor.expect('FOR');
  const columns = cursor.at('(') ? cursor.parenthesizedList(columnName) : [columnName(cursor)];
  cursor.expect('IN');
  const values = cursor.parenthesizedList(namedExpression);
  cursor.expect(')');
  return {
    kind: 'pivot',
    child,
    aggregates,
    column: columns.length === 1 ? columns[0] : callWith(ROW, columns),
    values,
  };
}

export function unpivot(cursor: Cursor, input: QueryNode): QueryNode {
  cursor.expect('UNPIVOT');
  const keepNulls = cursor.take('INCLUDE', 'NULLS');
  if (!keepNulls) cursor.take('EXCLUDE', 'NULLS');
  cursor.expect('(');
  const several = cursor.at('(');
  const valueNames = several ? nameList(cursor) : [identifier(cursor)];
  cursor.expect('FOR');
  const variableName = identifier(cursor);
  cursor.expect('IN');
  const groups = cursor.parenthesizedList(() => ({
    columns: several ? cursor.parenthesizedList(columnName) : [columnName(cursor)],
    label: cursor.take('AS') || atBareAlias(cursor) ? identifier(cursor) : undefined,
  }));
  cursor.expect(')');
  const child: UnpivotClauseNode = { kind: 'unpivotClause', child: input, groups, variableName, valueNames, keepNulls };
  const alias = tableAlias(cursor);
  return alias ? { kind: 'alias', ...alias, child } : child;
}
