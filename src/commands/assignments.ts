import { reordered } from '../analyzer/command/reshape.js';
import type { Context, Scope } from '../analyzer/context.js';
import { checkClause } from '../analyzer/expression/clause.js';
import { pickFields } from '../analyzer/expression/name.js';
import { resolve } from '../analyzer/expression/resolve.js';
import { findAmong, unresolvedColumn } from '../analyzer/names/lookup.js';
import { sameName } from '../analyzer/names/same-name.js';
import { structOf } from '../analyzer/names/star.js';
import type { Relation } from '../analyzer/relation.js';
import { implicitCast } from '../builtins/coercion/cast.js';
import { structField } from '../builtins/collection/extract.js';
import { AnalysisError, notImplemented } from '../errors/index.js';
import type { Expr } from '../plan/expr.js';
import type { Assignment, ColumnDefinition } from '../syntax/statement.js';
import { type DataType, StructType } from '../types/index.js';
import { orDefault, stored } from './values.js';

/** CASE, of conditions and results in turn and then the ELSE value. The results have one type already. */
export const chosen = (args: readonly Expr[]): Expr =>
  args.length === 1 ? args[0] : { kind: 'case', args, type: args.at(-1)!.type, nullable: true };

/** Structs with the same field names are matched by those, and others by position. */
function inFieldOrder(value: Expr, type: DataType, { settings }: Context): Expr {
  const from = value.type;
  if (from.kind !== 'struct' || type.kind !== 'struct' || from.fields.length !== type.fields.length) return value;
  const fields = type.fields.flatMap(({ name }) => from.fields.filter(other => sameName(other.name, name, settings)));
  return fields.length === type.fields.length ? reordered(value, new StructType(fields), settings) : value;
}

type Change = { readonly fields: readonly string[]; readonly value: Expr };

/** A value with some of its fields, or all of it, replaced. */
function changed(old: Expr, changes: readonly Change[], column: ColumnDefinition, context: Context): Expr {
  const whole = changes.find(({ fields }) => fields.length === 0);
  if (whole && changes.length > 1) throw new AnalysisError('DELTA_CONFLICT_SET_COLUMN', `${column.name} is set twice.`);
  if (whole) return stored(inFieldOrder(whole.value, column.dataType, context), column, context, true);
  if (changes.length === 0 || old.type.kind !== 'struct') return old;
  const fields = old.type.fields.map((field, index) => {
    const inner = changes.flatMap(({ fields: [first, ...rest], value }) =>
      sameName(first, field.name, context.settings) ? [{ fields: rest, value }] : [],
    );
    return { name: field.name, expr: changed(structField(old, index), inner, field, context) };
  });
  return implicitCast(structOf(fields, context.settings), old.type, context.settings);
}

/** Each column's value after the assignments. One that none names is `unset`'s, by its position. */
export function assigned(
  assignments: readonly Assignment[],
  columns: readonly ColumnDefinition[],
  target: Relation,
  scope: Scope,
  unset: readonly Expr[] = target.columns,
): Expr[] {
  const { context } = scope;
  const changes = columns.map((): Change[] => []);
  for (const [name, node] of assignments) {
    const found = findAmong(target.columns, name, context.settings);
    if (!found) throw unresolvedColumn(name, target.columns);
    pickFields(found, context.settings);
    const index = target.columns.findIndex(({ id }) => id === found.expr.id);
    const value = resolve(orDefault(node, found.fields.length > 0 ? undefined : columns[index]), scope);
    checkClause('An assignment', value);
    if (found.fields.length > 0 && found.expr.type.kind !== 'struct')
      throw notImplemented('setting a part of an array or a map');
    changes[index].push({ fields: found.fields, value });
  }
  return columns.map((column, index) => changed(unset[index], changes[index], column, context));
}
