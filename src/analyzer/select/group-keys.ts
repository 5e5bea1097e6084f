import { AnalysisError } from '../../errors/index.js';
import type { Expr } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import { childrenOf } from '../../plan/expr-tree.js';
import type { ExprNode, NameNode } from '../../syntax/expr.js';
import type { GroupByClause } from '../../syntax/sql.js';
import { INT } from '../../types/index.js';
import type { Found, Scope } from '../context.js';
import { featuresOf, Has } from '../expression/features.js';
import { resolve } from '../expression/resolve.js';
import { sameName } from '../names/same-name.js';
import type { Item } from './items.js';

export interface GroupKeys {
  readonly keys: readonly Expr[];
  readonly sets?: readonly (readonly Expr[])[];
}

/** The position from 1 that a key of GROUP BY or ORDER BY stands for, if it is a plain integer. */
export const ordinalOf = (node: ExprNode): number | undefined =>
  node.kind === 'literal' && node.type === INT && node.value !== null ? (node.value as number) : undefined;

/** Whether the keys are just the word ALL, and no column has that name. */
export function isAll(keys: readonly ExprNode[], scope: Scope): boolean {
  const [key] = keys;
  if (keys.length !== 1 || key.kind !== 'name' || key.parts.length !== 1) return false;
  return key.parts[0].toUpperCase() === 'ALL' && !scope.find(key, scope) && !scope.fallback?.(key);
}

/** Resolves SQL's GROUP BY, whose keys may be positions and aliases in the select list. */
export function resolveGroupBy(
  { keys, sets }: GroupByClause,
  items: readonly Item[],
  hasStar: boolean,
  base: Scope,
): GroupKeys {
  const { settings } = base.context;
  const fallback = ({ parts }: NameNode): Found | undefined => {
    if (parts.length > 1 || !settings.flag('spark.sql.groupByAliases')) return undefined;
    const item = items.find(({ columns }) => columns.length === 1 && sameName(columns[0].name, parts[0], settings));
    return item && { expr: item.expr, fields: [] };
  };
  const scope = { ...base, fallback };
  if (!sets && isAll(keys, scope)) return { keys: keysOfAll(items) };
  const resolved = new Map<ExprNode, Expr>();
  const resolveKey = (node: ExprNode): Expr => {
    const ordinal = settings.flag('spark.sql.groupByOrdinal') ? ordinalOf(node) : undefined;
    if (ordinal !== undefined) return itemAt(ordinal, items, hasStar);
    if (!resolved.has(node)) resolved.set(node, resolve(node, scope));
    return resolved.get(node)!;
  };
  return { keys: keys.map(resolveKey), sets: sets?.map(set => set.map(resolveKey)) };
}

function itemAt(ordinal: number, items: readonly Item[], hasStar: boolean): Expr {
  if (hasStar)
    throw new AnalysisError('STAR_GROUP_BY_POS', 'GROUP BY cannot use positions when the select list has a *.');
  const item = items[ordinal - 1];
  if (!item) {
    const message = `GROUP BY ${ordinal} is outside the select list, which has ${items.length} columns.`;
    throw new AnalysisError('GROUP_BY_POS_OUT_OF_RANGE', message);
  }
  if (!(item.features & Has.aggregate)) return item.expr;
  throw new AnalysisError('GROUP_BY_POS_AGGREGATE', `GROUP BY ${ordinal} is ${exprText(item.expr)}, which aggregates.`);
}

function readsUngrouped(expr: Expr): boolean {
  if (expr.kind === 'aggregate') return false;
  if (expr.kind === 'subquery' && expr.correlated.length > 0) return true;
  return expr.kind === 'attribute' ? !!(featuresOf(expr) & Has.column) : childrenOf(expr).some(readsUngrouped);
}

function keysOfAll(items: readonly Item[]): Expr[] {
  const keys = items.filter(({ features }) => !(features & Has.aggregate)).map(({ expr }) => expr);
  const mixed = keys.length === 0 && items.find(({ expr }) => readsUngrouped(expr));
  if (!mixed) return keys;
  const message = `GROUP BY ALL finds no key in ${exprText(mixed.expr)}, which mixes columns and aggregates. List the keys.`;
  throw new AnalysisError('UNRESOLVED_ALL_IN_GROUP_BY', message);
}
