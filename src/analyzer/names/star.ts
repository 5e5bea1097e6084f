import { structField } from '../../builtins/collection/extract.js';
import { callBuiltin } from '../../builtins/registry.js';
import { AnalysisError } from '../../errors/index.js';
import { evaluateConstant } from '../../interpreter/evaluate.js';
import { literal } from '../../plan/build.js';
import type { Expr } from '../../plan/expr.js';
import type { StarNode } from '../../syntax/expr.js';
import { STRING } from '../../types/index.js';
import type { Settings } from '../../values/settings.js';
import type { Scope } from '../context.js';
import { pickFields } from '../expression/name.js';
import { shownWithAlias } from '../expression/resolve.js';
import { findMetadata } from '../file-columns.js';
import type { Column, Relation } from '../relation.js';
import { outerReference } from '../subquery/outer.js';
import { foreignColumn, frameColumns } from './lineage.js';
import { columnText, findAmong, findByName, hasQualifier, partsText, unresolvedColumn } from './lookup.js';
import { sameName } from './same-name.js';

/** One of the things that a star stands for. */
export interface Named {
  readonly name: string;
  readonly expr: Expr;
}

const named = (column: Column): Named => ({ name: column.name, expr: column });

export function expandStar(node: StarNode, scope: Scope): Named[] {
  if (scope.aboveAggregation && scope.insideAggregate) {
    const message = 'In HAVING and ORDER BY, only count(*) may aggregate a *. List the columns.';
    throw new AnalysisError('INVALID_USAGE_OF_STAR_OR_REGEX', message);
  }
  const { settings, outer } = scope.context;
  const items =
    starIn(scope.input, node, settings) ??
    (outer && starIn(outer.scope.input, node, settings, column => outerReference(column, outer)));
  if (items) return node.except ? without(items, node.except, settings) : items;
  if (!node.qualifier) throw foreignColumn('*');
  const known = scope.input.columns.slice(0, 20).map(columnText).join(', ');
  throw new AnalysisError(
    'CANNOT_RESOLVE_STAR_EXPAND',
    `${partsText(node.qualifier)} is neither a table nor a struct, so it has no *. The columns are: ${known}.`,
  );
}

function starIn(
  input: Relation,
  { qualifier, frame, pattern }: StarNode,
  settings: Settings,
  read = (column: Column): Expr => column,
): Named[] | undefined {
  const columns = frame === undefined ? input.columns : frameColumns(input, frame);
  if (!columns) return undefined;
  if (pattern !== undefined) return matching(columns, pattern, settings).map(named);
  if (!qualifier?.length) return columns.map(named);
  const owned = [...(input.hidden ?? []), ...columns].filter(column => hasQualifier(column, qualifier, settings));
  if (owned.length > 0) return owned.map(column => ({ name: column.name, expr: read(column) }));
  const found = findByName(input, qualifier, settings) ?? findMetadata(input, qualifier, settings);
  if (!found) return undefined;
  const struct = pickFields({ ...found, expr: read(found.expr) }, settings);
  if (struct.type.kind === 'struct')
    return fieldsOf(found.fields.length > 0 ? shownWithAlias(struct, qualifier.at(-1)!) : struct);
  const message = `${partsText(qualifier)} is ${struct.type.sql}, and only a struct or a table has a *.`;
  throw new AnalysisError('_LEGACY_ERROR_TEMP_1050', message);
}

function fieldsOf(struct: Expr): Named[] {
  const fields = struct.type.kind === 'struct' ? struct.type.fields : [];
  return fields.map(({ name }, index) => ({ name, expr: shownWithAlias(structField(struct, index), name) }));
}

function matching(columns: readonly Column[], pattern: string, settings: Settings): Column[] {
  const anchored = literal(`${settings.caseSensitive ? '' : '(?i)'}\\A(?:${pattern})\\z`, STRING);
  const matches = (name: string): boolean =>
    evaluateConstant(callBuiltin('rlike', [literal(name, STRING), anchored], settings)) === true;
  return columns.filter(column => matches(column.name));
}

/** `* EXCEPT (...)`, which may leave out a field at any depth. */
function without(items: readonly Named[], names: readonly (readonly string[])[], settings: Settings): Named[] {
  const columns = items.map(({ name, expr }, id): Column => {
    const qualifier = (expr as Column).qualifier;
    return { kind: 'attribute', id, name, type: expr.type, nullable: expr.nullable, qualifier };
  });
  const paths = names.map(parts => {
    const found = findAmong(columns, parts, settings);
    if (!found) throw unresolvedColumn(parts, columns);
    pickFields(found, settings);
    return { index: found.expr.id, fields: found.fields };
  });
  const pathsInto = (index: number): (readonly string[])[] =>
    paths.filter(path => path.index === index).map(path => path.fields);
  return items.flatMap((item, index) => pruned(item, pathsInto(index), settings));
}

function pruned(item: Named, paths: readonly (readonly string[])[], settings: Settings): Named[] {
  if (paths.length === 0) return [item];
  if (paths.some(path => path.length === 0)) {
    if (paths.length === 1) return [];
    throw new AnalysisError('EXCEPT_OVERLAPPING_COLUMNS', `EXCEPT names ${item.name}, or a part of it, twice.`);
  }
  if (item.expr.type.kind !== 'struct') {
    const message = `EXCEPT cannot reach into ${item.name}, which is ${item.expr.type.sql} and not a struct.`;
    throw new AnalysisError('EXCEPT_NESTED_COLUMN_INVALID_TYPE', message);
  }
  const kept = fieldsOf(item.expr).flatMap(field => {
    const inside = paths.filter(([first]) => sameName(first, field.name, settings)).map(path => path.slice(1));
    return pruned(field, inside, settings);
  });
  return [{ name: item.name, expr: structOf(kept, settings) }];
}

/** A struct with these fields. */
export function structOf(fields: readonly Named[], settings: Settings): Expr {
  const args = fields.flatMap(({ name, expr }) => [literal(name, STRING), expr]);
  return callBuiltin('named_struct', args, settings);
}
