import type { StoredTable } from '../analyzer/catalog.js';
import { canAssign } from '../analyzer/command/assignment.js';
import type { Context } from '../analyzer/context.js';
import { partsText } from '../analyzer/names/lookup.js';
import { implicitCast } from '../builtins/coercion/cast.js';
import { withinLimit } from '../builtins/coercion/text-limit.js';
import type { Table } from '../columns/table.js';
import { AnalysisError, SparkError } from '../errors/index.js';
import { callOf, literal } from '../plan/build.js';
import type { Expr } from '../plan/expr.js';
import type { ExprNode } from '../syntax/expr.js';
import type { QueryNode } from '../syntax/query.js';
import type { ColumnDefinition } from '../syntax/statement.js';
import { isNumeric } from '../types/index.js';
import type { Value } from '../values/value.js';
import type { Work } from './result.js';
import { overTable, rowsOf } from './tables.js';

export function defaultOf({ fallback, dataType }: Pick<ColumnDefinition, 'fallback' | 'dataType'>): ExprNode {
  return { kind: 'cast', child: fallback ?? literal(null, dataType), type: dataType, orNull: false };
}

/** The word DEFAULT stands for the target's default, where no column has that name. */
export const orDefault = (node: ExprNode, target?: Pick<ColumnDefinition, 'fallback' | 'dataType'>): ExprNode =>
  target && node.kind === 'name' && node.parts.join().toUpperCase() === 'DEFAULT'
    ? { ...node, otherwise: defaultOf(target) }
    : node;

/** The query with the word DEFAULT given its meaning in VALUES, or in the outermost select list. */
export function withDefaults(
  query: QueryNode,
  targets: readonly Pick<ColumnDefinition, 'fallback' | 'dataType'>[],
): QueryNode {
  const row = (cells: readonly ExprNode[]): ExprNode[] => cells.map((cell, index) => orDefault(cell, targets[index]));
  if (query.kind === 'values') return { ...query, rows: query.rows.map(row) };
  if (query.kind === 'specification') return { ...query, items: row(query.items) };
  const wraps = query.kind === 'with' || query.kind === 'limit' || query.kind === 'order' || query.kind === 'alias';
  return wraps ? { ...query, child: withDefaults(query.child, targets) } : query;
}

/** A value as a column stores it. Delta makes any cast that ANSI allows, and has its own names for the faults. */
export function stored(
  value: Expr,
  { name, dataType, nullable, limit }: ColumnDefinition,
  { settings }: Context,
  isDelta: boolean,
): Expr {
  if (!isDelta && !canAssign(value.type, dataType)) {
    const message = `${value.type.sql} cannot be stored in ${name}, which is ${dataType.sql}. Cast it.`;
    throw new AnalysisError('INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST', message);
  }
  const cast = implicitCast(value, dataType, settings, 'ansi');
  const mayOverflow = cast !== value && cast.kind === 'call' && isNumeric(dataType) && isNumeric(value.type);
  const fitted = mayOverflow ? overflowChecked(cast, name, isDelta) : cast;
  const checked = limit ? withinLimit(fitted, limit, name) : fitted;
  if (nullable) return checked;
  const run = (cell: Value): Value => {
    if (cell !== null) return cell;
    const errorClass = isDelta ? 'DELTA_NOT_NULL_CONSTRAINT_VIOLATED' : 'NOT_NULL_ASSERT_VIOLATION';
    throw new SparkError(errorClass, `The column ${name} is NOT NULL, and was given a null.`);
  };
  return callOf('assert_not_null', [checked], dataType, { run, acceptsNull: true }, false);
}

function overflowChecked(cast: Expr & { kind: 'call' }, column: string, isDelta: boolean): Expr {
  const convert = cast.implementation.run as (value: Value) => Value;
  const run = (value: Value): Value => {
    try {
      return convert(value);
    } catch (cause) {
      const message = `A value does not fit in ${column}, which is ${cast.type.sql}. Use try_cast to store null instead.`;
      throw new SparkError(isDelta ? 'DELTA_CAST_OVERFLOW_IN_TABLE_WRITE' : 'CAST_OVERFLOW_IN_TABLE_INSERT', message, {
        cause,
      });
    }
  };
  return { ...cast, implementation: { run } };
}

/** Fails unless the new rows meet the table's constraints. As in Delta, a null does not. */
export function* checkConstraints(
  table: StoredTable,
  rows: readonly Table[],
  context: Context,
  errorClass = 'DELTA_VIOLATE_CONSTRAINT_WITH_VALUES',
): Work {
  for (const { name, condition } of table.constraints ?? []) {
    if (!condition) continue;
    const { length } = yield rowsOf(overTable({ ...table, batches: rows }), condition, false, context);
    if (length > 0)
      throw new SparkError(errorClass, `${length} rows fail the constraint ${name} of ${partsText(table.name)}.`);
  }
}
