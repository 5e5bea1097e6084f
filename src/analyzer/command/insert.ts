import { implicitCast } from '../../builtins/coercion/cast.js';
import { withinLimit } from '../../builtins/coercion/text-limit.js';
import { AnalysisError, SparkError } from '../../errors/index.js';
import { bindingOf, callOf, filter, literal, logical, project } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import type { Plan } from '../../plan/plan.js';
import { callNode } from '../../sql/nodes.js';
import type { ExprNode } from '../../syntax/expr.js';
import type { QueryNode } from '../../syntax/query.js';
import type { ColumnDefinition, Insert } from '../../syntax/statement.js';
import { isNumeric } from '../../types/index.js';
import type { Value } from '../../values/value.js';
import type { StoredTable } from '../catalog.js';
import { type Context, scopeOver } from '../context.js';
import { constantScope } from '../expression/constant.js';
import { resolve } from '../expression/resolve.js';
import { partsText, unresolvedColumn } from '../names/lookup.js';
import { repeatedName, sameName } from '../names/same-name.js';
import { analyzeQuery } from '../query/analyze-query.js';
import { tableScan } from '../query/table.js';
import { relationOf } from '../relation.js';
import { canAssign } from './assignment.js';

/** All the rows that a table has after an INSERT. OVERWRITE keeps only those of other partitions. */
export function rowsAfterInsert(insert: Insert, table: StoredTable, context: Context): Plan {
  const added = insertedRows(insert, table, context);
  if (insert.overwrite && insert.partition.length === 0) return added;
  const old = tableScan(table);
  const scope = scopeOver(relationOf(old), context);
  const inPartition = insert.partition.map(([name, value]) => callNode('<=>', { kind: 'name', parts: [name] }, value));
  const outside = inPartition.map(test => resolve(callNode('not', test), scope));
  const kept = insert.overwrite ? filter(old, [logical('or', outside)]) : old;
  return { kind: 'union', inputs: [kept, added], output: tableScan(table).output };
}

/** The rows that an INSERT adds, in the table's columns and types. */
function insertedRows(insert: Insert, table: StoredTable, context: Context): Plan {
  const { settings } = context;
  const named = (name: string): ColumnDefinition => {
    const column = table.columns.find(other => sameName(other.name, name, settings));
    if (column) return column;
    throw unresolvedColumn([name], table.columns);
  };
  const scope = constantScope(context);
  const values = new Map<ColumnDefinition, Expr>();
  for (const [name, node] of insert.partition) {
    values.set(named(name), implicitCast(resolve(node, scope), named(name).dataType, settings, 'ansi'));
  }
  const listed = typeof insert.columns === 'object' ? insert.columns : undefined;
  const repeated = listed && repeatedName(listed, settings);
  if (repeated !== undefined) throw new AnalysisError('COLUMN_ALREADY_EXISTS', `INSERT names ${repeated} twice.`);
  const byPosition = listed?.map(named) ?? table.columns.filter(column => !values.has(column));
  const source = analyzeQuery(withDefaults(insert.query, byPosition), context);
  const targets = insert.columns === 'byName' ? source.columns.map(({ name }) => named(name)) : byPosition;
  if (targets.length !== source.columns.length) {
    throw new AnalysisError(
      `INSERT_COLUMN_ARITY_MISMATCH.${targets.length < source.columns.length ? 'TOO_MANY' : 'NOT_ENOUGH'}_DATA_COLUMNS`,
      `${partsText(table.name)} takes ${targets.length} columns here, and was given ${source.columns.length}.`,
    );
  }
  for (const [index, target] of targets.entries()) values.set(target, source.columns[index]);
  const computed = table.columns.map(column =>
    bindingOf(column.name, stored(values.get(column) ?? resolve(defaultOf(column), scope), column, context)),
  );
  return project(
    source.plan,
    computed,
    computed.map(({ attribute }) => attribute),
  );
}

function defaultOf({ fallback, dataType }: ColumnDefinition): ExprNode {
  return { kind: 'cast', child: fallback ?? literal(null, dataType), type: dataType, orNull: false };
}

/** The query with each column's default in place of the word DEFAULT in VALUES. */
function withDefaults(query: QueryNode, targets: readonly ColumnDefinition[]): QueryNode {
  if (query.kind !== 'values') return query;
  const cell = (node: ExprNode, index: number): ExprNode =>
    node.kind === 'name' && node.parts.join().toUpperCase() === 'DEFAULT' && targets[index]
      ? defaultOf(targets[index])
      : node;
  return { ...query, rows: query.rows.map(row => row.map(cell)) };
}

function stored(value: Expr, { name, dataType, nullable, limit }: ColumnDefinition, { settings }: Context): Expr {
  if (!canAssign(value.type, dataType)) {
    const message = `${value.type.sql} cannot be stored in ${name}, which is ${dataType.sql}. Cast it.`;
    throw new AnalysisError('INCOMPATIBLE_DATA_FOR_TABLE.CANNOT_SAFELY_CAST', message);
  }
  const cast = implicitCast(value, dataType, settings, 'ansi');
  const fitted = cast !== value && cast.kind === 'call' && isNumeric(dataType) ? overflowChecked(cast, name) : cast;
  const checked = limit ? withinLimit(fitted, limit, name) : fitted;
  if (nullable) return checked;
  const run = (cell: Value): Value => {
    if (cell !== null) return cell;
    throw new SparkError('NOT_NULL_ASSERT_VIOLATION', `The column ${name} is NOT NULL, and was given a null.`);
  };
  return callOf('assert_not_null', [checked], dataType, { run, acceptsNull: true }, false);
}

function overflowChecked(cast: Expr & { kind: 'call' }, column: string): Expr {
  const convert = cast.implementation.run as (value: Value) => Value;
  const run = (value: Value): Value => {
    try {
      return convert(value);
    } catch (cause) {
      const message = `A value does not fit in ${column}, which is ${cast.type.sql}. Use try_cast to store null instead.`;
      throw new SparkError('CAST_OVERFLOW_IN_TABLE_INSERT', message, { cause });
    }
  };
  return { ...cast, implementation: { run } };
}
